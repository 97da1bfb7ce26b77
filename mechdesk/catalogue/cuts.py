"""Loops and strokes cut from the curves of a user's catalogue, and standing a mechanism on one."""

import math
from dataclasses import dataclass

import numpy as np

from ..kinematics import simulate
from ..model import Floats, Linkage, Points
from ..model.geometry import running_length
from .descriptors import STROKE_SAMPLES, describe, overlay
from .normal_form import Placement
from .search import Query
from .variations import CURVE_SAMPLES, Group

_STEPS = CURVE_SAMPLES - 1
_STROKES_TRIED = 60_000
"""Shared among all the entries, so that a small catalogue is cut more finely."""


@dataclass(frozen=True)
class Cut:
    """A part of a linkage's motion, as shares of it. On a loop `last` may lie beyond 1."""

    linkage: Linkage
    first: float = 0.0
    last: float = 1.0

    def placed(self, move: Placement, query: Query) -> Linkage:
        """The linkage laid on the target, at its first point, with the stroke that follows it."""
        motion = simulate(self.linkage, CURVE_SAMPLES)
        shares = np.linspace(0, 1, CURVE_SAMPLES)
        sweep_deg = self.linkage.drive.sweep_deg
        if query.closed:
            along = shares if query.timed else running_length(motion.trace)
            start = float(np.interp(move.start / (2 * np.pi) * along[-1], along, shares))
            if not motion.reverses:
                sweep_deg = move.direction * round(math.degrees(motion.drive[-1]), 6)
        else:
            start, end = (self.first, self.last)[:: move.direction]
            laps, within = np.divmod([start, end], 1)
            start, drive = within[0] if motion.cyclic else start, laps * motion.drive[-1]
            sweep = np.diff(drive + np.interp(within, shares, motion.drive))[0]
            sweep_deg = math.degrees(math.copysign(query.sweep or sweep, sweep))
        standing = motion.at(float(np.interp(start, shares, motion.travel))).with_sweep(sweep_deg)
        return (standing.mirrored() if move.mirrored else standing).transformed(
            move.factor, move.shift
        )


@dataclass(frozen=True)
class Cuts:
    """For each row of a group, the descriptors of the part of its curve that suits a target."""

    group: Group
    descriptors: Points
    bounds: Floats

    def cut(self, row: int) -> Cut:
        return Cut(self.group.member(row), *self.bounds[row].tolist())


def cuts_for(group: Group, query: Query, entries: int) -> Cuts | None:
    """None if the group has no curve of the kind. `entries` counts all that are being searched."""
    tracer = list(group.linkage.joints).index(group.linkage.tracer.joint)
    curves = group.curves + group.joints[:, [tracer]]
    motion = simulate(group.linkage, CURVE_SAMPLES)
    if query.timed and motion.reverses:
        return None
    if query.closed:
        if not group.closed or (query.timed and motion.travel[-1] > 2.01 * np.pi):
            return None
        shares = np.arange(_STEPS) / _STEPS if query.timed else None
        return Cuts(
            group, describe(curves[:, :-1], True, shares), np.tile([0, 1.0], (len(group), 1))
        )
    share = None if query.sweep is None else query.sweep / motion.travel[-1]
    bounds = _stroke_bounds(group.closed, share, _STROKES_TRIED // entries)
    if motion.reverses:  # a stroke cannot be driven through a dead point
        way = np.tile(np.sign(np.diff(motion.drive)), 2)
        steps = np.column_stack([np.floor(bounds[:, 0] * _STEPS), np.ceil(bounds[:, 1] * _STEPS)])
        bounds = bounds[[np.ptp(way[first:last]) == 0 for first, last in steps.astype(int)]]
    if not len(bounds):
        return None
    even = np.linspace(0, 1, STROKE_SAMPLES)
    places = _STEPS * (bounds[:, :1] + even * np.diff(bounds))
    step = np.minimum(places.astype(int), 2 * _STEPS - 1 if group.closed else _STEPS - 1)
    before, after = curves[:, step % _STEPS], curves[:, step % _STEPS + 1]
    strokes = (before + (places - step) * (after - before)).reshape(-1, STROKE_SAMPLES)
    with np.errstate(invalid="ignore", divide="ignore"):  # the tracer may dwell
        descriptors = describe(strokes, False, even if query.timed else None)
        distance = np.nan_to_num(overlay(descriptors, query.descriptor, False).distance, nan=1)
    best = distance.reshape(len(group), -1).argmin(1)
    return Cuts(group, descriptors[np.arange(len(group)) * len(bounds) + best], bounds[best])


def _stroke_bounds(closed: bool, share: float | None, count: int) -> Floats:
    """About `count` strokes, as first and last share; all of the length `share` if it is given."""
    side = int(np.clip(math.sqrt(count), 6, 60))
    lengths = np.linspace(0.08, 1, side) if share is None else np.array([share])
    starts = np.linspace(0, 1, side if share is None else min(side**2, 360), endpoint=not closed)
    lengths = lengths[lengths <= 1 + 1e-9, None].clip(0, 1)
    first = starts * (np.ones_like(lengths) if closed else 1 - lengths)
    return np.column_stack([first.ravel(), (first + lengths).ravel()])
