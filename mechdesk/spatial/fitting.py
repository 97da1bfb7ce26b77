"""Wu's fit of whole linkages: the least normal distance from the poses, from many starts.

Wu minimises E alone. That is done here too, and then again with defects and limits as extra
residuals, since the least E often belongs to a linkage that cannot be used.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..kinematics.least_squares import minimise
from ..model import (
    Floats,
    Indices,
    InputError,
    Limits,
    Options,
    SpatialLinkage,
    SpatialPoses,
    SpatialTarget,
)
from ..model.spatial import FAMILY_LEGS, RSSR, SPHERICAL
from . import algebra, direct, figures
from .building import build, row_of
from .legs import Pool, distinct, fit_legs
from .loop import assembled_legs, own_length
from .manifolds import Ends
from .margins import NO_DEFECTS, Aims, shortfalls
from .task import ScaledPoses, join
from .verifier import suits

EXACT_POSES = {SPHERICAL: 5, "4c": 5, "rccc": 3, "rssr-ss": 4}
"""The most poses that each family can meet exactly."""
EXACT = 1e-18
"""An E below this is rounding."""

_STARTS = {"quick": 60, "normal": 120, "thorough": 500}
_SEARCHED_POSES, _FITTED_POSES = 16, 200
_ALIKE = 0.05

Notes = dict[str, float | str]


def families_for(target: SpatialTarget) -> tuple[str, ...]:
    if target.spherical:
        return (SPHERICAL,)
    return ("rccc", "rssr-ss", "4c") if isinstance(target, SpatialPoses) else (RSSR,)


def propose(
    target: SpatialTarget,
    limits: Limits,
    options: Options,
    check: Callable[[], None] = lambda: None,
) -> Iterator[tuple[SpatialLinkage, Notes]]:
    """The best linkages of each family, not yet verified. `check` is called often, to cancel."""
    target.check()
    if not isinstance(target, SpatialPoses):
        yield from ((found, {}) for found in direct.search(target, limits, options, check))
        return
    families = [f for f in families_for(target) if f in options.families or not options.families]
    aims = Aims.of(limits, target.closed)
    task, whole = ScaledPoses(target, _SEARCHED_POSES), ScaledPoses(target, _FITTED_POSES)
    starts, pools = _STARTS[options.effort], {}
    for number, family in enumerate(families):
        for kind in FAMILY_LEGS[family]:
            if kind not in pools:
                rng = np.random.default_rng([options.seed, *kind.encode()])
                pools[kind] = fit_legs(kind, task, starts, rng, check)
        fit = _Fit(family, task, aims, check)
        seeds = _combinations(family, pools, 8 * starts, np.random.default_rng(options.seed))
        rows = fit.search(seeds, starts // 6, options.refine)
        share = len(range(number, options.count, len(families)))
        for row in rows[fit.choose(rows, max(share, 2))]:
            linkage = build(family, row, task, aims.full_turn)
            if len(whole) > len(task):
                steer = options.refine and fit.measure(row)[1] == 0
                linkage = _refitted(linkage, _Fit(family, whole, aims, check), steer)
            yield linkage, {"E": fit_error(linkage, target)}


def refit(
    linkage: SpatialLinkage,
    target: SpatialTarget,
    limits: Limits,
    check: Callable[[], None] = lambda: None,
) -> tuple[SpatialLinkage, Notes]:
    """The best linkage near this one, for a target or limits that have changed."""
    target.check()
    if not suits(linkage, target):
        raise InputError(f"This {linkage.title} cannot be fitted to a {target.kind} target.")
    if not isinstance(target, SpatialPoses):
        return direct.refit(linkage, target, limits, check), {}
    fit = _Fit(
        linkage.family, ScaledPoses(target, _FITTED_POSES), Aims.of(limits, target.closed), check
    )
    fitted = _refitted(linkage, fit, steer=True)
    return fitted, {"E": fit_error(fitted, target)}


def fit_error(linkage: SpatialLinkage, target: SpatialPoses) -> float:
    """Wu's E: the squared normal distances in image space, added up over the poses."""
    task = ScaledPoses(target, len(target))
    _, twists = task.twists(FAMILY_LEGS[linkage.family], row_of(linkage, task))
    return float((twists**2).sum() / 4)


def alike(first: SpatialLinkage, second: SpatialLinkage) -> bool:
    """Whether two linkages are much the same, and driven by the same link."""
    if first.family != second.family:
        return False
    origin, length = np.array(first.position), own_length(first)

    def marks(linkage: SpatialLinkage) -> Floats:
        return figures.likeness(
            [
                leg._replace(
                    fixed_point=(leg.fixed_point - origin) / length,
                    point=(leg.point - origin) / length,
                )
                for leg in assembled_legs(linkage)
            ]
        )

    return bool(abs(marks(first) - marks(second)).max() < 0.01)


@dataclass(frozen=True)
class _Fit:
    family: str
    task: ScaledPoses
    aims: Aims
    check: Callable[[], None]

    def assemble(self, rows: Floats) -> tuple[list[Ends], Floats, Floats]:
        """Legs and body origin after the normal step from each pose, and Wu's Δ."""
        legs, twists = self.task.twists(FAMILY_LEGS[self.family], rows)
        origins, shift = self.task.positions, twists[..., 3:]
        turn = algebra.from_turn(twists[..., :3])
        legs = [
            leg._replace(point=leg.point - origins).carried(turn, origins + shift) for leg in legs
        ]
        return legs, origins + shift, twists.reshape(*rows.shape[:-1], -1) / 2

    def measure(self, rows: Floats) -> tuple[Floats, Floats]:
        """E, and the sum of squared shortfalls."""
        legs, origins, distances = self.assemble(rows)
        missing = shortfalls(legs, origins, self.aims)
        return algebra.dot(distances, distances), algebra.dot(missing, missing)

    def free(self, rows: Floats, steps: int) -> Floats:
        """Minimises E alone."""

        def residuals(rows: Floats) -> Floats:
            _, twists = self.task.twists(FAMILY_LEGS[self.family], rows)
            return twists.reshape(*rows.shape[:-1], -1)

        return minimise(residuals, rows, steps, self.check)[0]

    def steered(self, rows: Floats, aims: Aims, weight: float, steps: int) -> Floats:
        """Minimises E together with the shortfalls; the rows come back best first."""

        def residuals(rows: Floats) -> Floats:
            legs, origins, distances = self.assemble(rows)
            return np.concatenate([distances, weight * shortfalls(legs, origins, aims)], axis=-1)

        rows, costs = minimise(residuals, rows, steps, self.check, gain=1e-3)
        return rows[np.argsort(costs)]

    def search(self, seeds: Floats, width: int, steer: bool) -> Floats:
        seeds = seeds[self._usable(seeds)]
        if not len(seeds):
            return seeds
        errors, missing = self.measure(seeds)
        found = self.free(seeds[self._closest_first(seeds)[: width // 2]], 30)
        if steer:
            promising = seeds[np.argsort(errors + 0.01 * missing)[:width]]
            found = np.vstack(
                [self._within_limits(np.vstack([found[: width // 4], promising])), found]
            )
        return found[self._usable(found)]

    def _within_limits(self, rows: Floats) -> Floats:
        """Tightens the limits by stages, on fewer rows. Exact fits are tried for first."""
        cautious, roomy = self.aims.cautious(), len(self.task) <= EXACT_POSES[self.family]
        rows = self.steered(rows, cautious.preferred() if roomy else cautious, 0.05, 10)
        rows = rows[distinct(self._marks(rows), _ALIKE)][: len(rows) // 2]
        rows = self.steered(rows, cautious, 0.1 if roomy else 0.3, 20 if roomy else 10)
        exact = rows[:0]
        if roomy:
            exact = self.free(rows, 30)
            errors, missing = self.measure(exact)
            if ((errors < EXACT) & (missing == 0)).any():
                return exact
            workable = self.steered(rows, NO_DEFECTS.cautious(), 0.1, 15)
            exact = np.vstack([exact, self.free(workable, 30)])
        return np.vstack([exact, self.steered(rows, cautious, 2, 15)])

    def choose(self, rows: Floats, count: int) -> Indices:
        """The closest rows within the limits, and the closest of all as a near miss."""
        if not len(rows):
            return np.array([], int)
        errors, missing = self.measure(rows)
        order = self._closest_first(rows)
        within = order[missing[order] == 0]
        if len(within) and errors[within[0]] < EXACT:
            within = within[errors[within] < EXACT]
        nearly = order[:0] if len(within) else np.argsort(missing)
        order = np.concatenate([within[:1], order[:1], within[1:], nearly])
        # An exact near miss is worth showing even beside a sound linkage much like it.
        marks = np.column_stack([self._marks(rows[order]), errors[order] < EXACT])
        return order[distinct(marks, _ALIKE)][:count]

    def _closest_first(self, rows: Floats) -> Indices:
        """By E to two figures, so that a tie, as between the two drives, goes to the sounder."""
        errors, missing = self.measure(rows)
        _, defects = replace(self, aims=NO_DEFECTS).measure(rows)
        digits = np.round(100 * np.log10(np.maximum(errors, EXACT)))
        return np.lexsort([missing, defects > 0, digits])

    def _marks(self, rows: Floats) -> Floats:
        return figures.likeness(self.assemble(rows)[0])[:, 0]

    def _usable(self, rows: Floats) -> Indices:
        """Leaves out legs that have merged: they fit any poses, and guide nothing."""
        legs, _, distances = self.assemble(rows)
        sizes = figures.twist_sines(legs) if len(legs) == 2 else figures.pin_spans(legs)
        leverage = abs(np.sin(figures.transmission_angles(legs))).max(axis=1).min(axis=1)
        apart = sizes[:, 0].min(axis=1) > 5e-3
        return np.flatnonzero(apart & (leverage > 5e-3) & np.isfinite(distances).all(axis=1))


def _combinations(
    family: str, pools: dict[str, Pool], count: int, rng: np.random.Generator
) -> Floats:
    """Every combination of the best legs, and random ones of them all."""
    kinds = FAMILY_LEGS[family]
    legs = [np.vstack(pools[kind]) for kind in kinds]
    best = itertools.product(*(range(min(len(rows), 6)) for rows in legs))
    drawn = np.column_stack([rng.integers(len(rows), size=count) for rows in legs])
    picks = np.unique(np.vstack([list(best), drawn]), axis=0)
    return join(kinds, [rows[pick] for rows, pick in zip(legs, picks.T, strict=True)])


def _refitted(linkage: SpatialLinkage, fit: _Fit, steer: bool) -> SpatialLinkage:
    start = row_of(linkage, fit.task)[None]
    rows = fit.free(start, 40)
    if steer and fit.measure(rows)[1][0] > 0:
        cautious = fit.aims.cautious()
        rows = fit.steered(fit.steered(start, cautious, 0.3, 15), cautious, 2, 25)
    fitted = build(linkage.family, rows[0], fit.task, fit.aims.full_turn)
    return replace(fitted, units=linkage.units)
