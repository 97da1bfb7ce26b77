"""The positions at which a linkage is examined, and the rules that their crank angles obey."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....model import FREE, Floats, FunctionTarget, Indices, PathTarget, PlanarTarget, PoseTarget
from ....model.arrays import evenly

MOST_POINTS = 24
"""A longer target is thinned; the refiner and the verifier see all of it."""

WIDEST_STEP = math.radians(20)
BETWEEN = -1


def precision_points(target: PlanarTarget) -> Indices:
    """An even choice of the points that count. Timing is reckoned from the ends, free or not."""
    counted = np.arange(len(target))
    if isinstance(target, PathTarget):
        counted = counted[target.point_weights > FREE]
    picks = evenly(len(counted), MOST_POINTS)
    timed = isinstance(target, PathTarget | PoseTarget) and target.timed
    return np.union1d(counted[picks], [0, len(target) - 1]) if timed else counted[picks]


def prescribed_crank(target: PlanarTarget) -> Floats | None:
    """How far the crank has turned at each target point, if the target says so."""
    if isinstance(target, FunctionTarget):
        return np.asarray(np.radians(target.input_deg - target.input_deg[0]))
    if isinstance(target, PathTarget | PoseTarget) and target.crank_deg is not None:
        return np.asarray(np.radians(target.crank_deg - target.crank_deg[0]))
    if isinstance(target, PathTarget | PoseTarget) and target.timed and target.closed:
        return np.linspace(0, math.tau, len(target), endpoint=False)
    return None


@dataclass(frozen=True)
class Stations:
    """A station for each precision point, and more wherever the crank turns far between two.

    Those between have no task: that the linkage assembles there is what makes it get through.
    """

    points: Indices
    """The target point that each station meets, or BETWEEN."""
    crank: Floats
    """A first guess of the crank's turn from the stored position."""
    lap: float
    """±2π if the stations go round a full turn, and zero otherwise."""
    timed: bool
    sweep_is_free: bool

    @classmethod
    def along(cls, target: PlanarTarget, crank: Floats, full_turn: bool) -> "Stations":
        """`crank` has an angle for each precision point."""
        lap = math.copysign(math.tau, crank[-1] - crank[0]) if full_turn else 0.0
        ends = np.append(crank[1:], crank[0] + lap if full_turn else crank[-1])
        points: list[int] = []
        angles: list[float] = []
        for point, start, end in zip(precision_points(target), crank, ends, strict=True):
            count = max(1, math.ceil(abs(end - start) / WIDEST_STEP - 1e-9))
            points += [point] + [BETWEEN] * (count - 1)
            angles += list(np.linspace(start, end, count, endpoint=False))
        free = prescribed_crank(target) is None
        timed = not free or getattr(target, "timed", False)
        return cls(np.array(points), np.array(angles), lap, timed, free)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def tasks(self) -> Indices:
        """The stations that meet a target point."""
        return np.flatnonzero(self.points != BETWEEN)

    def timing(self) -> tuple[sparse.csr_array, Floats]:
        """(A, b) such that A·crank = b: every angle that is not free lies between free ones."""
        count = len(self)
        free = self.tasks
        if self.timed:
            free = free[[0, -1]] if self.sweep_is_free else free[:1]
        matrix = np.eye(count)
        for station in np.setdiff1d(np.arange(count), free):
            before = free[free < station][-1]
            after = free[free > station][0] if station < free[-1] else 0
            span = self.crank[after] - self.crank[before] + (0 if after else self.lap)
            share = (self.crank[station] - self.crank[before]) / span if span else 0.0
            matrix[station, before] -= 1 - share
            matrix[station, after] -= share
        tied = sparse.csr_array(np.delete(matrix, free, axis=0))
        return tied, tied @ self.crank

    def advances(self) -> tuple[sparse.csr_array, Floats]:
        """(A, b) such that A·crank - b is each step forward, and the rest of the turn last."""
        way = math.copysign(1, self.crank[-1] - self.crank[0])
        at = np.eye(len(self))[self.tasks]
        rest = np.append(np.zeros(len(at) - 1), -math.tau)
        return sparse.csr_array(way * (np.roll(at, -1, axis=0) - at)), rest

    def bends(self, turns: Floats) -> tuple[sparse.csr_array, Floats]:
        """(A, b) such that A·turns - b is how sharply a link's turn bends from station to station.

        `turns` is a guess, from which a link that goes round with the crank is known.
        """
        at = np.eye(len(self))
        steps = np.diff(self.crank, append=self.crank[0] + self.lap)
        spans = np.maximum(abs(steps), 0.1 * abs(steps[:-1]).mean())
        rates = (np.roll(at, -1, axis=0) - at) / spans[:, None]
        rounds = np.zeros(len(self))
        rounds[-1] = -math.tau * round((turns[-1] - turns[0]) / math.tau) / spans[-1]
        inner = slice(None) if self.lap else slice(1, -1)
        matrix = rates - np.roll(rates, 1, axis=0)
        return sparse.csr_array(matrix[inner]), (rounds - np.roll(rounds, 1))[inner]
