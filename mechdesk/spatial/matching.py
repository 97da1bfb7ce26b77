"""Where along a stroke the poses or points of a target are best met, in their order."""

from collections.abc import Callable

import numpy as np

from ..model import LENGTH_PER_RADIAN, Floats, Indices, SpatialPoses, SphericalPath
from . import algebra
from .motion import SpatialMotion, Stance

_STARTS = 4
"""A loop passes near one point only a few times; each is tried as the place to begin."""


def radian_length(target: SpatialPoses) -> float:
    """The distance that counts as much as a radian, so that no answer depends on the units."""
    return LENGTH_PER_RADIAN * target.size or 1.0


def pose_misses(stance: Stance, target: SpatialPoses) -> Floats:
    """The twist from each position to its target, with lengths weighed as angles."""
    turn = algebra.turn_between(stance.quaternions, target.quaternions)
    return np.hstack([turn, (target.origins - stance.positions) / radian_length(target)])


def match_poses(motion: SpatialMotion, target: SpatialPoses) -> Floats:
    """The travel at each pose."""
    length = radian_length(target)
    costs = np.empty((len(target), len(motion.travel)))
    for i, (quaternion, origin) in enumerate(zip(target.quaternions, target.origins, strict=True)):
        angle = 2 * np.arccos(abs(motion.quaternions @ quaternion).clip(max=1))
        costs[i] = angle**2 + (algebra.norm(motion.positions - origin) / length) ** 2

    def measure(stance: Stance) -> tuple[Floats, Floats]:
        return pose_misses(stance, target), np.hstack([stance.spins, stance.velocities / length])

    return _slid(motion, _in_order(costs)[1], measure)


def match_points(motion: SpatialMotion, target: SphericalPath) -> Floats:
    """The travel at each point. Round a cycle they may begin anywhere, and so pass its end."""
    costs = 2 - 2 * target.directions @ motion.trace.T
    if motion.cyclic:
        first, count = costs[0, :-1], len(motion.travel) - 1
        nearest = np.flatnonzero((first <= np.roll(first, 1)) & (first <= np.roll(first, -1)))
        ways = []
        for start in nearest[np.argsort(first[nearest])][:_STARTS]:
            cost, steps = _in_order(costs[:, (start + np.arange(count + 1)) % count])
            ways.append((cost, start + steps))
        samples = min(ways, key=lambda way: way[0])[1]
    else:
        samples = _in_order(costs)[1]

    def measure(stance: Stance) -> tuple[Floats, Floats]:
        return target.directions - stance.trace, algebra.cross(stance.spins, stance.trace)

    return _slid(motion, samples, measure, laps=motion.cyclic)


def _in_order(costs: Floats) -> tuple[float, Indices]:
    """The least total of costs, shaped (targets, samples), and the samples that never go back."""
    totals = costs.copy()
    for i in range(1, len(totals)):
        totals[i] += np.minimum.accumulate(totals[i - 1])
    chosen = [int(totals[-1].argmin())]
    for row in totals[-2::-1]:
        chosen.append(int(row[: chosen[-1] + 1].argmin()))
    return float(totals[-1].min()), np.array(chosen[::-1])


def _slid(
    motion: SpatialMotion,
    samples: Indices,
    measure: Callable[[Stance], tuple[Floats, Floats]],
    laps: bool = False,
) -> Floats:
    """From samples to the true motion. `measure` gives the misses, and the rates that cut them."""
    period, marks = motion.travel[-1], motion.travel
    if laps:
        marks = np.concatenate([marks[:-1] + lap * period for lap in range(-1, 3)])
        samples = samples + len(motion.travel) - 1
    travel, low, high = (marks.take(samples + i, mode="clip") for i in (0, -2, 2))
    for _ in range(12):
        within = travel % period if laps else travel
        misses, rate = measure(motion.at(within))
        ahead = np.diff(motion.drive)[np.searchsorted(motion.travel, within).clip(1) - 1]
        rate = rate * np.sign(ahead)[:, None]
        step = algebra.dot(misses, rate) / np.maximum(algebra.dot(rate, rate), 1e-18)
        before, travel = travel, np.maximum.accumulate((travel + step).clip(low, high))
        if (abs(travel - before) * algebra.norm(rate) < 1e-12 + 1e-3 * algebra.norm(misses)).all():
            break
    return np.asarray(travel % period if laps else travel)
