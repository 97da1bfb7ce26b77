"""The dyads that a task allows, and the pairs of them worth a closer look."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .curves import burmester_curves
from .dyads import (
    PIN,
    Dyads,
    are_exact,
    burmester_points,
    distinct,
    fit,
    joined,
    misses,
    scatter,
    straightest,
)
from .pairs import Pairs, misplacement
from .search import Check, Cost, best_pairs, by_error, close_in, perimeter, soundest, varied
from .task import Guidance

_BREADTH = {"quick": 0.7, "normal": 1.0, "thorough": 2.5}

SWEEP_TOLERANCE = 1e-3
"""How far a dyad of the five-pose sweep may miss the first pose, as a share of the size."""


@dataclass(frozen=True)
class Selection:
    """One search of a task's dyads. Every method gives its pairs best first."""

    task: Guidance
    rng: np.random.Generator
    effort: str = "normal"
    check: Check = lambda: None

    def exact(self, kind: str = PIN, measure: Cost = perimeter) -> Pairs:
        """Pairs that meet every pose: the sound ones by least `measure`, then the nearly sound."""
        followers = self._exact_cranks if kind == PIN else self._exact_guides(kind)
        free = len(self.task) <= 4
        return self._least(
            self._exact_cranks, followers, self.task if free else None, soundest(measure)
        )

    def swept(self) -> Pairs:
        """Martin's five-pose sweep: dyads exact for poses 2 to 5 that nearly meet the first."""
        later = self.task.only(slice(1, None))
        dyads = joined(self._exact_cranks, *burmester_curves(later, self._count(1500)))
        dyads = dyads[misplacement(self.task, dyads) == 0]
        spread = np.ptp(misses(self.task, dyads), axis=0)
        if len(dyads) < 2:
            return Pairs(self.task, dyads[:0], dyads[:0])
        # Where the curve passes the first pose by, take the part of it that comes closest.
        tolerance = max(SWEEP_TOLERANCE, float(np.quantile(spread, 0.25)))
        dyads = dyads[spread <= tolerance].thinned(self._count(300))
        return self._least(dyads, dyads, later, soundest(perimeter, tolerance))

    def approximate(self, kind: str, count: int) -> Pairs:
        """Varied pairs that come close to the poses and nearly keep the limits."""
        followers = self._close_cranks
        if kind != PIN:
            guides = scatter(self.task, self._count(36), self.rng, kind)
            followers = joined(straightest(self.task, kind), guides)
        return best_pairs(self.task, self._close_cranks, followers, by_error, count, self.check)

    def _least(
        self, drivers: Dyads, followers: Dyads, exact_for: Guidance | None, cost: Cost
    ) -> Pairs:
        count = self._count(12 if followers.kind == PIN else 5)
        found = best_pairs(self.task, drivers, followers, cost, count, self.check)
        if exact_for is None or not len(found):
            return found
        rounds = self._count(12 if followers.kind == PIN else 5)
        best = close_in(found, exact_for, cost, rounds, self.rng, self.check)
        # Many starts end at one optimum; the starts themselves remain as other choices.
        both = Pairs(
            self.task, joined(best.driver, found.driver), joined(best.follower, found.follower)
        )
        both = both[np.argsort(cost(both), kind="stable")]
        return both[varied(both, count, 0.1)]

    @cached_property
    def _exact_cranks(self) -> Dyads:
        task = self.task
        if len(task) > 4:
            # The scattered ones find the endless families of special motions.
            dyads = joined(burmester_points(task), fit(task, scatter(task, 24, self.rng), 8))
            return distinct(dyads[are_exact(task, dyads)], 1e-4)
        curves = burmester_curves(task, self._count(600)) if len(task) == 4 else []
        dyads = scatter(task, self._count(60 if curves else 1200), self.rng)
        pinned = np.isin(dyads.fixed, task.limits.pins)
        dyads = joined(*curves, fit(task, dyads, 8 if len(task) == 4 else 1, pinned))
        return self._best_placed(dyads[are_exact(task, dyads)], self._count(260))

    def _exact_guides(self, kind: str) -> Dyads:
        dyads = scatter(self.task, self._count(60), self.rng, kind)
        if len(self.task) > 3:
            dyads = joined(straightest(self.task, kind), dyads)
        return dyads[are_exact(self.task, dyads)]

    @cached_property
    def _close_cranks(self) -> Dyads:
        """Dyads at several stages on their way to the best fits, which the limits may forbid."""
        task = self.task.spread(12)
        stages = [scatter(task, self._count(400), self.rng)]
        pinned = np.isin(stages[0].fixed, task.limits.pins)
        for steps in (1, 6):
            stages.append(fit(task, stages[-1], steps, pinned))
        dyads = joined(burmester_points(task), *stages) if len(task) > 4 else joined(*stages)
        cost = (misses(task, dyads).std(0) + 1e-3) * (1 + 30 * misplacement(task, dyads))
        dyads = dyads[np.argsort(cost, kind="stable")]
        held = dyads[np.isin(dyads.fixed, task.limits.pins)]
        return joined(distinct(held, 0.05)[:24], distinct(dyads, 0.12)[: self._count(150)])

    def _best_placed(self, dyads: Dyads, count: int) -> Dyads:
        """At most `count` dyads: those within the limits, then those nearest to them."""
        excess = misplacement(self.task, dyads)
        allowed = dyads[excess == 0].thinned(count)
        outside = np.argsort(excess, kind="stable")[int((excess == 0).sum()) :]
        return joined(allowed, dyads[outside[: max(0, count // 5 - len(allowed))]])

    def _count(self, normal: int) -> int:
        return round(normal * _BREADTH[self.effort])
