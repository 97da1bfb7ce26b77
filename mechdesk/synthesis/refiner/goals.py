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
)
from ...model.arrays import evenly
from ...model.geometry import distance_to_segments, loose_gaps, running_length
from .kernels.layout import POINTS

UNWATCHED = 1e3
LEAST_SLACK = 0.003
UNIMPORTANT_SLACK = 0.05
FREE_SLACK = 0.2
"""Even a free stretch is kept on a leash: nobody wants a return stroke four times the drawing."""
STATION_WEIGHT = 4.0
CORNER = 0.15
"""A point this far from its chord, as a share of the chord, is taken for a corner."""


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
        return float(np.radians(np.ptp(target.input_deg)))
    if isinstance(target, PathTarget) and target.crank_deg is not None:
        return float(np.radians(np.ptp(target.crank_deg)))
    return None


def goals_of(target: PlanarTarget, most: int, exact_weight: float) -> Goals:
    if isinstance(target, PathTarget):
        return _path(target, most)
    chosen = evenly(len(target), most)
    if not isinstance(target, FunctionTarget | HoldTarget):
        marked = [index for index in sorted(target.exact) if index < len(target)]
        chosen = np.union1d(evenly(len(target), min(most, POINTS - 20)), marked[:20]).astype(int)
    weights = np.full(len(chosen), len(chosen) ** -0.5)
    unwatched = np.full(len(chosen), UNWATCHED)
    if isinstance(target, FunctionTarget):
        given = target.input_deg - target.input_deg[0]
        facing = np.exp(1j * np.radians(target.output_deg[chosen]))
        return Goals(0 * facing, facing, 0 * weights, weights, given[chosen] / given[-1], unwatched)
    points = (target.points[chosen] - centre_of(target)) / target.size
    share = np.linspace(0, 1, len(chosen))
    if isinstance(target, HoldTarget):
        facing = np.ones(len(chosen), complex)
        return Goals(points, facing, STATION_WEIGHT * weights, weights, share, unwatched)
    weights[np.isin(chosen, marked)] *= exact_weight
    facing = np.exp(1j * np.radians(target.angle_deg[chosen]))
    return Goals(points, facing, weights, LENGTH_PER_RADIAN * weights, share, unwatched)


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
    share = np.linspace(0, 1, len(target), endpoint=not target.closed)
    if target.crank_deg is not None:
        turned = abs(target.crank_deg - target.crank_deg[0])
        share = turned / (360 if target.closed else turned[-1])
    share = share[chosen] if target.timed else np.linspace(0, 1, len(chosen))
    points, weights = every[chosen], weights / np.linalg.norm(weights)
    slack = _slack(every, chosen, target.closed)
    importance = target.point_weights[chosen]
    slack += UNIMPORTANT_SLACK * (1 - importance / importance.max())
    if target.timed:  # the longer the crank turns between two points, the farther it can go
        slack += 0.05 * (np.diff(share, append=1) * (fixed_sweep(target) or np.pi)) ** 2
    slack[np.searchsorted(chosen, np.flatnonzero(target.point_weights == FREE)) - 1] += FREE_SLACK
    return Goals(points, np.ones(len(points), complex), weights, 0 * weights, share, slack)


def _onto_corners(points: Points, picks: Indices, closed: bool) -> Indices:
    """Move picks onto the corners that they would cut, so that those stay corners."""
    owners = np.searchsorted(picks, np.arange(len(points)), side="right") - 1
    starts, ends = points[picks][owners], np.roll(points[picks], -1)[owners]
    cut = distance_to_segments(points, starts, ends) / (abs(ends - starts) + LEAST_SLACK)
    moved, fixed = picks.copy(), {0, 0 if closed else len(picks) - 1}
    for owner in np.unique(owners[cut > CORNER]).tolist():
        corner = int(np.argmax(cut * (owners == owner)))
        beside = [pick for pick in (owner, owner + 1) if pick < len(picks) and pick not in fixed]
        if beside:
            nearer = min(beside, key=lambda pick: abs(picks[pick] - corner))
            moved[nearer] = corner
            fixed.add(nearer)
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
    cornering = 2 * gaps**2 * np.maximum(turns, after)
    bulge[real] = gaps * (0.015 + (np.minimum(turns, after) + cornering) / 6)
    owners = np.searchsorted(chosen, np.arange(len(every)), side="right") - 1
    points, slack = every[chosen], np.zeros(len(chosen))
    skipped = distance_to_segments(every, points[owners], np.roll(points, -1)[owners])
    np.maximum.at(slack, owners, skipped + bulge)
    return LEAST_SLACK + slack
