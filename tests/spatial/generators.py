"""Seeded paths and functions of random sound linkages, and errors measured independently."""

import numpy as np
from scipy.optimize import brentq
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from mechdesk import spatial
from mechdesk.model import (
    Drive,
    FunctionTarget,
    Limits,
    SpatialFunction,
    SpatialLinkage,
    SphericalPath,
)
from mechdesk.model.spatial import RSSR, SPHERICAL, SpatialJoint

LINKS = {"ground": ("A0", "B0"), "arm": ("A0", "A"), "rod": ("A", "B"), "horn": ("B0", "B")}


def rssr(shaft, axis, first_ball, second_ball, sweep_deg):
    """The input turns about z."""
    joints = {
        "A0": SpatialJoint("R"),
        "A": SpatialJoint("S", tuple(map(float, first_ball))),
        "B0": SpatialJoint("R", tuple(map(float, shaft)), tuple(map(float, axis))),
        "B": SpatialJoint("S", tuple(map(float, second_ball))),
    }
    return SpatialLinkage(RSSR, joints, LINKS, Drive("arm", sweep_deg), position=joints["B"].point)


def servo_horn(sweep_deg=45):
    return rssr((80, 12, -16), (0, 1, 0), (0, 12, 0), (80, 12, 0), sweep_deg)


def output_deg(linkage, turns_deg):
    """Follows the root of the rod's length in small steps. Shares no code with the product."""
    a0, a, b0, b = (linkage.joints[name] for name in ("A0", "A", "B0", "B"))

    def swung(ball, shaft, angle):
        turn = Rotation.from_rotvec(angle * np.array(shaft.axis))
        return shaft.point + turn.apply(np.subtract(ball.point, shaft.point))

    def stretch(angle, ball):
        return np.linalg.norm(swung(b, b0, angle) - ball) - rod

    rod, found = np.linalg.norm(np.subtract(b.point, a.point)), [0.0]
    fine = np.linspace(0, turns_deg[-1], 31)
    every = np.unique(abs(np.append(fine, turns_deg))) * np.sign(turns_deg[-1])
    for turn in np.radians(every[1:]):
        ball, reach = swung(a, a0, turn), 0.02
        while stretch(found[-1] - reach, ball) * stretch(found[-1] + reach, ball) > 0:
            reach *= 1.3
            assert reach < 3, "the loop does not close"
        found.append(brentq(stretch, found[-1] - reach, found[-1] + reach, (ball,), xtol=1e-13))
    return np.degrees(np.interp(np.abs(turns_deg), abs(every), found))


def function_error_pct(linkage, target):
    inputs, outputs = target.function.input_deg, target.function.output_deg
    return 100 * np.std(output_deg(linkage, inputs - inputs[0]) - outputs) / np.ptp(outputs)


def path_error_pct(linkage, target):
    """To the nearest place on the trace, whatever the order, which the verifier answers for."""
    turns = Rotation.from_quat(spatial.simulate(linkage, 3601).quaternions)
    trace = target.radius * turns.apply([0, 0, 1])
    fine = np.linspace(trace[:-1], trace[1:], 20).reshape(-1, 3)
    return 100 * np.sqrt(np.mean(KDTree(fine).query(target.points)[0] ** 2)) / target.size


def _movable(linkage):
    report = spatial.verify(linkage, None, Limits())
    return report.sound


def path_task(seed):
    """Even seeds give loops and odd ones strokes, of 12 to 40 points at uneven steps."""
    rng, closed = np.random.default_rng([seed, 1]), seed % 2 == 0
    while True:
        axes = rng.normal(size=(5, 3)) + rng.uniform(0, 3) * rng.normal(size=3)
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        names = "A0", "A", "B0", "B"
        joints = {n: SpatialJoint("R", axis=tuple(v)) for n, v in zip(names, axes.tolist())}  # noqa: B905
        sweep_deg = rng.choice([-1, 1]) * (360.0 if closed else rng.uniform(90, 300))
        body = tuple(Rotation.align_vectors(axes[4], [0, 0, 1])[0].as_quat().tolist())
        linkage = SpatialLinkage(SPHERICAL, joints, LINKS, Drive("arm", float(sweep_deg)), body)
        if not _keeps_transmission(axes, sweep_deg):
            continue
        motion = spatial.simulate(linkage)
        shares = np.cumsum([0, *rng.uniform(0.5, 1.5, rng.integers(12, 41) - (not closed))])
        travel = (motion.travel[-1] * shares / shares[-1])[: -1 if closed else None]
        target = SphericalPath(100 * motion.at(travel).trace, 100.0, closed)
        if spatial.verify(linkage, target, Limits()).sound:
            return linkage, target


def _keeps_transmission(axes, sweep_deg):
    """By the law of cosines, which spares simulating the many that do not."""
    shaft, pin, pivot, joint, _ = axes
    pins = Rotation.from_rotvec(np.outer(np.linspace(0, sweep_deg, 60), shaft), True).apply(pin)
    b, c = pin @ joint, joint @ pivot
    return abs(pins @ pivot - b * c).max() < 0.866 * np.sqrt((1 - b * b) * (1 - c * c))


def function_task(seed):
    """Shafts at any angle, a stroke of 60° to 300°, and an output that moves by 10° or more."""
    rng = np.random.default_rng([seed, 2])
    while True:
        tilt_deg, sweep_deg = rng.uniform(15, 165), rng.choice([-1, 1]) * rng.uniform(60, 300)
        shaft, axis = np.array([80, 0, 0]), np.sin(np.radians([0, tilt_deg, 90 - tilt_deg]))
        balls = rng.normal(size=(2, 3)) * rng.uniform(10, 70, (2, 1)) + (0 * shaft, shaft)
        linkage = rssr(shaft, axis, *balls, float(sweep_deg))
        if not _movable(linkage):
            continue
        inputs = np.linspace(0, sweep_deg, rng.integers(9, 32))
        function = FunctionTarget(inputs, output_deg(linkage, inputs), ground=80.0)
        target = SpatialFunction(function, float(tilt_deg))
        if np.ptp(function.output_deg) > 10 and spatial.verify(linkage, target, Limits()).sound:
            return linkage, target


KINDS = {"path": (path_task, path_error_pct), "function": (function_task, function_error_pct)}
