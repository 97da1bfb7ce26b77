"""pylinkage, set to the same tasks through its compiled simulator."""

import time

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.bridge.solver_conversion import linkage_to_solver_data
from pylinkage.components import Ground
from pylinkage.dyads import FixedDyad, RRRDyad
from pylinkage.optimization import differential_evolution_optimization
from pylinkage.simulation import Linkage
from pylinkage.solver.simulation import simulate

from mechdesk.synthesis.verifier.matching import squares_to_line

SAMPLES = 64
GENERATIONS = 55
"""About six seconds of search."""


class FourBar:
    """It calls the simulator directly, which spares pylinkage its own Python overhead."""

    def __init__(self):
        first, second = Ground(0, 0), Ground(3, 0)
        crank = Crank(first, 1)
        joint = RRRDyad(crank.output, second, 3, 2.5)
        tracer = FixedDyad(crank.output, joint, 2, 1)
        self.linkage = Linkage([first, second, crank, joint, tracer])
        self.data = linkage_to_solver_data(self.linkage)

    def joints(self, lengths, angle, start, sweep, assembly, samples):
        ground, crank, coupler, rocker, arm = lengths
        data, step = self.data, sweep / (samples - 1)
        pin = crank * np.exp(1j * (start - step))
        data.positions[1:4] = (ground, 0), (pin.real, pin.imag), (ground / 2, 10 * assembly)
        data.constraints[:] = crank, step, coupler, rocker, arm, angle
        tables = data.joint_types, data.parent_indices, data.constraint_offsets, data.solve_order
        return simulate(data.positions, data.constraints, *tables, samples, 1.0).view(complex)[
            ..., 0
        ]


def positions_per_second():
    four_bar, samples = FourBar(), 20_000
    times = []
    for _ in range(20):
        start = time.perf_counter()
        joints = four_bar.joints((3, 1, 3, 2.5, 2), 1, 0, 500, 1, samples)
        times.append(time.perf_counter() - start)
    assert np.isfinite(joints).all()
    return samples / min(times)


def evolve(target):
    """Seconds, and RMS error in %, under the default limits.

    The error is the distance from the points to the curve, in any order, which flatters it.
    """
    points = (target.points - target.points.mean()) / target.size
    some = points[:: -(-len(points) // 48)]
    outline = np.append(some, points[0] if target.closed else points[-1])
    four_bar = FourBar()

    def moved(x, samples):
        sweep = 2 * np.pi if target.closed else x[11]
        joints = four_bar.joints(x[:5], x[5], x[9], sweep, np.sign(x[10]), samples)
        return joints, complex(x[6], x[7]) + joints[:, 4] * np.exp(1j * x[8])

    def cost(_, x, __):
        joints, trace = moved(x, SAMPLES)
        if not np.isfinite(trace).all():
            return 100.0
        cosine = abs(x[2] ** 2 + x[3] ** 2 - abs(joints[:, 2] - x[0]) ** 2).max() / (
            2 * x[2] * x[3]
        )
        excess = max(cosine - np.cos(np.pi / 6), 0) + max(abs(joints[0, 4] - joints[0, 3]) - 3, 0)
        error = squares_to_line(some, trace).mean()
        stray = squares_to_line(trace, outline).mean()
        return np.sqrt(abs(error + 0.1 * stray)) + 5 * excess

    turn = 2 * np.pi
    low = [0.05] * 5 + [-turn / 2, -3, -3, 0, 0, -1, 0.3]
    high = [3] * 5 + [turn / 2, 3, 3, turn, turn, 1, turn]
    # pylinkage counts the variables on the linkage, so this stand-in declares all twelve.
    start = time.perf_counter()
    best = differential_evolution_optimization(
        cost,
        _Declared(four_bar.linkage),
        (low, high),
        min,
        maxiter=GENERATIONS,
        seed=0,
        verbose=False,
    )[0]
    seconds = time.perf_counter() - start
    trace = moved(np.array(best.dimensions), 720)[1]
    return seconds, 100 * np.sqrt(abs(squares_to_line(points, trace).mean()))


class _Declared:
    def __init__(self, linkage):
        self._linkage = linkage

    def get_constraints(self):
        return [1.0] * 12

    def __getattr__(self, name):
        return getattr(self._linkage, name)
