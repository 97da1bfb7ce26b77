"""A target as the kernels see it: at most so many points, scaled to unit size."""

from dataclasses import dataclass

import numpy as np

from ...model import (
    FREE,
    LENGTH_PER_RADIAN,
    Floats,
    FunctionTarget,
    HoldTarget,
    Indices,
    PathTarget,
    PlanarTarget,
    Points,
    PoseTarget,
)
from ...model.arrays import evenly
from ...model.geometry import corners_of, distance_to_segments, loose_gaps, running_length
from .kernels.layout import POINTS

UNWATCHED = 1e3
LEAST_SLACK = 0.003
UNIMPORTANT_SLACK = 0.05
FREE_SLACK = 0.2
"""Even a free stretch is kept on a leash: nobody wants a return stroke four times the drawing."""
TIMED_SLACK = 0.18
"""For each square radian between timed points: the bulge of a circle that is run twice a turn."""
STATION_WEIGHT = 4.0
MOST_EXACT_ROWS = 4
"""A function of so few rows is a list of positions, which a simple linkage can meet exactly."""
TURNING = 0.008
"""How far to either side of a swing's end its two goals lie, as a share of the quick way."""
ON_THE_WAY = 0.004
"""The weight of a swing's goals between its ends: just enough to keep it from turning back."""


@dataclass(frozen=True)
class Goals:
    points: Points
    facing: Points
    point_weight: Floats
    angle_weight: Floats
    share: Floats
    slack: Floats


def centre_of(target: PlanarTarget) -> complex:
    return 0j if isinstance(target, FunctionTarget) else complex(target.points.mean())


def fixed_sweep(target: PlanarTarget) -> float | None:
    """The size of the stroke, in radians, if the target dictates it."""
    if target.closed:
        return 2 * np.pi
    if isinstance(target, FunctionTarget):
        return abs(target.stroke) / (target.size if target.linear_input else 1)
    if isinstance(target, PathTarget | PoseTarget) and target.crank_deg is not None:
        return float(np.radians(np.ptp(target.crank_deg)))
    return None


def goals_of(target: PlanarTarget, most: int, exact_weight: float) -> Goals:
    if isinstance(target, PathTarget):
        return _path(target, most)
    if isinstance(target, FunctionTarget):
        return _function(target, most, exact_weight)
    chosen = evenly(len(target), most)
    if isinstance(target, PoseTarget):
        marked = [index for index in sorted(target.exact) if index < len(target)]
        chosen = np.union1d(evenly(len(target), min(most, POINTS - 20)), marked[:20]).astype(int)
    weights = np.full(len(chosen), len(chosen) ** -0.5)
    unwatched = np.full(len(chosen), UNWATCHED)
    points = (target.points[chosen] - centre_of(target)) / target.size
    share = np.linspace(0, 1, len(chosen))
    if isinstance(target, HoldTarget):
        facing = np.ones(len(chosen), complex)
        return Goals(points, facing, STATION_WEIGHT * weights, weights, share, unwatched)
    weights[np.isin(chosen, marked)] *= exact_weight
    facing = np.exp(1j * np.radians(target.angle_deg[chosen]))
    share[:] = _timed_shares(target)[chosen] if target.timed else share
    return Goals(points, facing, weights, LENGTH_PER_RADIAN * weights, share, unwatched)


def has_exact_goals(target: PlanarTarget) -> bool:
    """Whether some goals are to be met like limits."""
    if isinstance(target, FunctionTarget):
        return len(target) <= MOST_EXACT_ROWS or target.swing is not None
    return isinstance(target, PoseTarget) and bool(target.exact)


def _function(target: FunctionTarget, most: int, exact_weight: float) -> Goals:
    chosen = evenly(len(target), most)
    given, wanted = (target.input_deg - target.input_deg[0])[chosen], target.output_deg[chosen]
    weights = np.full(len(chosen), len(chosen) ** -0.5)
    if target.swing:
        given, wanted, weights = _swing(target, exact_weight)
    elif has_exact_goals(target):
        weights *= exact_weight
    if target.linear_output:
        facing = np.exp(1j * (wanted - target.output_deg[0]) / target.size)
    else:
        facing = np.exp(1j * np.radians(wanted))
    share = given / (target.input_deg[-1] - target.input_deg[0])
    return Goals(0 * facing, facing, 0 * weights, weights, share, np.full(len(share), UNWATCHED))


def _swing(target: FunctionTarget, exact_weight: float) -> tuple[Floats, Floats, Floats]:
    """The motor's angles, the outputs and their weights.

    An end without a dwell is two exact goals at one height, just before and after it: so the
    output turns back there.
    """
    assert target.swing is not None
    stages, near, far = target.swing.stages_deg, target.output_deg[0], target.output_deg.max()
    far = far if far > near else target.output_deg.min()
    ways = np.diff(stages)[1::2]
    rows = []
    for start, end, level, way in (*stages[:2], near, 1), (*stages[2:4], far, -1):
        if end > start:
            rows += [(angle, level, 0.2) for angle in np.linspace(start, end, 13)]
        else:
            aside = TURNING * ways.min()
            short = way * (far - near) * (np.pi * aside) ** 2 / 4 / ways.prod()
            rows += [(start + side * aside, level + short, exact_weight / 4) for side in (-1, 1)]
    between = np.linspace(stages[1::2], stages[2::2], 6)[1:-1].ravel()
    rows += [(a, np.interp(a, target.input_deg, target.output_deg), ON_THE_WAY) for a in between]
    angles, levels, weights = np.array(sorted((angle % 360, *rest) for angle, *rest in rows)).T
    return angles, levels, weights


def _timed_shares(target: PathTarget | PoseTarget) -> Floats:
    if target.crank_deg is None:
        return np.linspace(0, 1, len(target), endpoint=not target.closed)
    turned = abs(target.crank_deg - target.crank_deg[0])
    return np.asarray(turned / (360 if target.closed else turned[-1]))


def _path(target: PathTarget, most: int) -> Goals:
    every = (target.points - centre_of(target)) / target.size
    counted = np.flatnonzero(target.point_weights > FREE)
    picks: Indices
    if len(counted) <= most:
        picks = np.arange(len(counted))
    else:
        # Half by count and half by length, so that a pause of the pen does not take them all.
        along = running_length(every[counted])
        mixed = along / along[-1] + np.linspace(0, 1, len(counted))
        picks = np.unique(np.searchsorted(mixed, np.linspace(0, 2, most)).clip(0, len(counted) - 1))
        picks = _onto_corners(every[counted], picks, target.closed)
    chosen = counted[picks]
    borders = np.concatenate([[0], (picks[1:] + picks[:-1] + 1) // 2])
    weights = np.sqrt(np.add.reduceat(target.point_weights[counted] ** 2, borders))
    share = _timed_shares(target)[chosen] if target.timed else np.linspace(0, 1, len(chosen))
    points, weights = every[chosen], weights / np.linalg.norm(weights)
    slack = _slack(every, chosen, target.closed)
    importance = target.point_weights[chosen]
    slack += UNIMPORTANT_SLACK * (1 - importance / importance.max())
    if target.timed:  # the longer the crank turns between two points, the farther it can go
        slack += TIMED_SLACK * (np.diff(share, append=1) * (fixed_sweep(target) or np.pi)) ** 2
    slack[np.searchsorted(chosen, np.flatnonzero(target.point_weights == FREE)) - 1] += FREE_SLACK
    return Goals(points, np.ones(len(points), complex), weights, 0 * weights, share, slack)


def _onto_corners(points: Points, picks: Indices, closed: bool) -> Indices:
    """Move picks onto the corners that they would cut, so that those stay corners."""
    reach = max(len(points) // (4 * len(picks)), 1)  # wide enough to pass over a shaky hand
    moved, fixed = picks.copy(), {0, 0 if closed else len(picks) - 1}
    for corner in corners_of(points, closed, reach):
        if (nearest := int(abs(picks - corner).argmin())) not in fixed:
            moved[nearest] = corner
            fixed.add(nearest)
    return np.unique(moved)


def _slack(every: Points, chosen: Indices, closed: bool) -> Floats:
    """How far a smooth curve through all the points could lie from each chosen chord.

    It bulges where the outline turns at both ends of a chord; one turn alone is a corner,
    unless the chord is so long that little is known about it.
    """
    steps = np.roll(every, -1) - every
    real = np.flatnonzero(abs(steps[: len(steps) - (not closed)]) > 1e-9)  # repeats have no turn
    turns = abs(np.angle(steps[real] * np.roll(steps[real], 1).conj()))
    after = np.roll(turns, -1)
    if not closed and len(real):
        turns[0], after[-1] = after[0], turns[-1]
    bulge, gaps = np.zeros(len(every)), loose_gaps(every, closed)[real]
    bend = np.minimum(turns, after) + 2 * gaps**2 * np.maximum(turns, after)
    straight = gaps < 0.999 * abs(steps[real])
    bulge[real] = gaps * (0.015 + np.where(straight, 0, bend) / 6)
    owners = np.searchsorted(chosen, np.arange(len(every)), side="right") - 1
    points, slack = every[chosen], np.zeros(len(chosen))
    skipped = distance_to_segments(every, points[owners], np.roll(points, -1)[owners])
    np.maximum.at(slack, owners, skipped + bulge)
    return LEAST_SLACK + slack
