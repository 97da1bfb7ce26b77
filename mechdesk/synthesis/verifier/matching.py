"""Matching target points, in order, to places along one continuous stroke."""

from dataclasses import dataclass

import numpy as np

from ...kinematics import Motion
from ...model import LENGTH_PER_RADIAN, Floats, Indices, Points
from ...model.arrays import evenly
from ...model.geometry import wrap

MOST_MATCHED = 400
"""More points than this are matched through a sample, so that the cost grows linearly."""


@dataclass(frozen=True)
class Wanted:
    """Points, and optionally the turn that the tracer's link should have made at each."""

    points: Points
    size: float
    turns: Floats | None = None

    def cost(self, trace: Points, turns: Floats) -> Floats:
        """Squared error, as a share of the size; target points run along the first axis."""
        across = (slice(None),) + (None,) * (trace.ndim - 1)
        cost = abs((trace - self.points[across]) / self.size) ** 2
        if self.turns is not None:
            cost = cost + (LENGTH_PER_RADIAN * wrap(turns - self.turns[across])) ** 2
        return np.asarray(cost)

    def __getitem__(self, index: Indices) -> "Wanted":
        turns = None if self.turns is None else self.turns[index]
        return Wanted(self.points[index], self.size, turns)


@dataclass(frozen=True)
class Match:
    met: Motion
    """The linkage at each target point."""
    unordered: float
    """The RMS error, as a share of the size, if the points could be met in any order."""


def match(motion: Motion, wanted: Wanted, penalty: Floats | None = None) -> Match:
    """Where the tracer passes a point twice, the samples' `penalty` chooses the pass."""
    count = len(wanted.points)
    chosen = evenly(count, MOST_MATCHED)
    cost, share = _segment_costs(motion, wanted[chosen])
    either_way = motion.linkage.drive.stroke is None
    columns = _in_order(
        cost if penalty is None else cost + 1e-6 * penalty[:-1], motion.cyclic, either_way
    )
    steps = np.diff(motion.arc)
    arc: Floats = motion.arc[columns] + steps[columns] * share[np.arange(len(chosen)), columns]
    if len(chosen) < count:
        period = float(motion.arc[-1])
        arc = np.unwrap(arc, period=period) if motion.cyclic else arc
        arc = _inside(motion, np.interp(np.arange(count), chosen, arc))
    met = motion.sampled(arc)
    for _ in range(1 if len(chosen) == count else 2):
        met = _slide(motion, met, wanted, float(steps.mean()))
    return Match(met, float(np.sqrt(cost.min(1).clip(0).mean())))


def squares_to_segments(points: Points, line: Points) -> tuple[Floats, Floats]:
    """Squared distance from each point to each segment of a polyline, and the share along it."""
    points, line = points - line[0], line - line[0]
    start, edge = line[:-1], np.diff(line)
    lifted = np.column_stack([points.real, points.imag, np.ones(len(points))])
    length = np.maximum(edge.real**2 + edge.imag**2, 1e-300)
    along = lifted @ np.array([edge.real, edge.imag, -(start * edge.conj()).real])
    squares = lifted @ np.array([-2 * start.real, -2 * start.imag, abs(start) ** 2])
    squares += abs(points[:, None]) ** 2
    share = (along / length).clip(0, 1)
    squares -= share * (2 * along - share * length)
    return squares, share


def _segment_costs(motion: Motion, wanted: Wanted) -> tuple[Floats, Floats]:
    if wanted.turns is None:
        return squares_to_segments(wanted.points / wanted.size, motion.trace / wanted.size)
    turns = LENGTH_PER_RADIAN * motion.turns[motion.linkage.tracer.link]
    gap = (motion.trace[:-1] - wanted.points[:, None]) / wanted.size
    twist = LENGTH_PER_RADIAN * wrap(turns[:-1] / LENGTH_PER_RADIAN - wanted.turns[:, None])
    edge, swing = np.diff(motion.trace) / wanted.size, np.diff(turns)
    length = np.maximum(abs(edge) ** 2 + swing**2, 1e-300)
    share = (-((gap * edge.conj()).real + twist * swing) / length).clip(0, 1)
    return abs(gap + share * edge) ** 2 + (twist + share * swing) ** 2, share


def _in_order(cost: Floats, cyclic: bool, either_way: bool) -> Indices:
    """The cheapest segment for each point, never going backwards."""
    count = cost.shape[1]
    nearest: Indices = cost.argmin(1)
    if (np.diff((nearest - cyclic * nearest[0]) % count) >= 0).all():
        return nearest
    starts = np.zeros(1, int)
    if cyclic:
        dips = np.flatnonzero((cost[0] <= np.roll(cost[0], 1)) & (cost[0] <= np.roll(cost[0], -1)))
        starts = dips[np.argsort(cost[0, dips])[:6]]
    best, picks = np.inf, nearest
    for start in starts:
        for way in (1, -1) if either_way else (1,):
            if cyclic and cost[0, start] >= best:
                continue
            columns = (start + way * np.arange(count + cyclic)) % count
            totals = cost[:, columns]
            for row in range(1, len(totals)):
                totals[row] += np.minimum.accumulate(totals[row - 1])
            if totals[-1].min() < best:
                best, last = totals[-1].min(), len(columns) - 1
                picks = np.empty(len(totals), int)
                for row in reversed(range(len(totals))):
                    last = int(totals[row, : last + 1].argmin())
                    picks[row] = columns[last]
    return picks


def _slide(motion: Motion, met: Motion, wanted: Wanted, reach: float) -> Motion:
    """Move each match from the sampled polyline onto the true curve's nearest point."""
    link = motion.linkage.tracer.link
    velocity, spins = met.rates_along_arc()
    velocity = velocity / wanted.size
    slope = ((met.trace - wanted.points) / wanted.size * velocity.conj()).real
    steepness = abs(velocity) ** 2 + 1e-300
    if wanted.turns is not None:
        slope = slope + LENGTH_PER_RADIAN**2 * wrap(met.turns[link] - wanted.turns) * spins[link]
        steepness = steepness + (LENGTH_PER_RADIAN * spins[link]) ** 2
    moved = motion.sampled(_inside(motion, met.arc - (slope / steepness).clip(-reach, reach)))
    gain = wanted.cost(met.trace, met.turns[link]) - wanted.cost(moved.trace, moved.turns[link])
    return (
        moved if (gain > -1e-12).all() else motion.sampled(np.where(gain > 0, moved.arc, met.arc))
    )


def _inside(motion: Motion, arc: Floats) -> Floats:
    end = motion.arc[-1]
    # A hair before the start of a cycle is the start, not the end.
    return np.asarray(((arc + 1e-7) % end - 1e-7 if motion.cyclic else arc).clip(0, end))
