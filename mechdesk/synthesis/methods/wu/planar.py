"""Wu's (1994) method: the four-bars whose curves in image space pass nearest to the poses.

Departures: the fit starts from many pairs of separately fitted dyads, either side may drive, and
the best fits free of defects are listed beside the best of all, which E alone cannot tell apart.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ....kinematics import four_bar_joints
from ....model import LENGTH_PER_RADIAN, Floats, Linkage, PoseTarget
from ...job import Job
from ...poses.assembly import linkages, settled
from ...poses.dyads import (
    PIN,
    Dyads,
    burmester_points,
    centres,
    distinct,
    fit,
    joined,
    misses,
    reaches,
    scatter,
)
from ...poses.pairs import Pairs
from ...poses.search import varied
from ...poses.selection import Selection
from ...poses.task import Guidance, solvable_task
from .manifolds import descend, image_error, image_points

METHOD = "image-space"

_STARTS = {"quick": 100, "normal": 240, "thorough": 1000}
_GLOBAL_RUNS = {"quick": 2, "normal": 4, "thorough": 12}


@dataclass(frozen=True)
class ImageSpace:
    """A task's poses as image points, and its dyads as designs in the same coordinates."""

    task: Guidance
    raw: bool

    @cached_property
    def _frame(self) -> tuple[float, complex, complex]:
        """The scale and shift from the task's frame, and the body's direction in the first pose."""
        task = self.task
        facing = complex(np.exp(1j * np.radians(task.body_deg)))
        if self.raw:
            return task.size, task.origin, facing
        # In this unit, E weighs angles against lengths as the rest of the program does.
        return 1 / LENGTH_PER_RADIAN, complex(-task.points.mean() / LENGTH_PER_RADIAN), facing

    @cached_property
    def image(self) -> Floats:
        scale, shift, facing = self._frame
        return image_points(scale * self.task.points + shift, np.angle(facing * self.task.turns))

    def designs(self, pairs: Pairs) -> Floats:
        sides = pairs.driver, pairs.follower
        return np.hstack([self._row(d, self.task.mean(reaches(self.task, d))) for d in sides])

    def design_of(self, linkage: Linkage) -> Floats:
        names, task = four_bar_joints(linkage), self.task
        assert names is not None
        a0, a, b, b0 = task.from_world(np.array([linkage.joints[name] for name in names]))
        tracer = task.from_world(np.array(linkage.joints[linkage.tracer.joint]))
        turn = np.exp(1j * np.radians(linkage.tracer.angle_deg - task.body_deg))
        dyads = Dyads(np.array([a0, b0]), (np.array([a, b]) - tracer) / turn)
        return self._row(dyads, abs(np.array([a - a0, b - b0]))).ravel()

    def pairs(self, designs: Floats) -> tuple[Pairs, tuple[Floats, Floats]]:
        """The designs' dyads, and the lengths of their two links."""
        scale, shift, facing = self._frame
        first, second = (
            Dyads((x + 1j * y - shift) / scale, (u + 1j * v) * facing / scale)
            for x, y, u, v, _ in (designs.T[:5], designs.T[5:])
        )
        lengths = abs(designs[:, 4]) / scale, abs(designs[:, 9]) / scale
        return Pairs(self.task, first, second), lengths

    def completed(self, pins: Floats) -> Floats:
        """Designs from the x and y of two moving pivots, each with the circle that fits it best."""
        moving = np.ascontiguousarray(pins).view(complex).reshape(-1)
        dyads = Dyads(centres(self.task, moving, moving), moving)
        return self._row(dyads, self.task.mean(reaches(self.task, dyads))).reshape(-1, 10)

    def _row(self, dyads: Dyads, lengths: Floats) -> Floats:
        scale, shift, facing = self._frame
        pivots = np.stack([scale * dyads.fixed + shift, scale * dyads.moving / facing], 1)
        return np.column_stack([pivots.view(float), scale * lengths])


def run(job: Job) -> None:
    assert isinstance(job.target, PoseTarget)
    task, options = solvable_task(job.target, job.limits), job.options
    space = ImageSpace(task, options.raw_coordinates)
    job.progress(0.05, "Fitting constraint manifolds")
    selection = Selection(task.spread(12), job.rng, options.effort, job.check)
    close = selection.approximate(PIN, _STARTS[options.effort] // 4)
    if options.optimiser == "least-squares":
        designs = np.vstack([space.designs(pairs) for pairs in (*_starts(selection), close)])
    else:
        designs = _global_search(job, space)
    some = space.image[:: len(task) // 24 + 1]
    designs = descend(some, designs, 8, job.check)
    job.progress(0.6, "Fitting constraint manifolds")
    designs = descend(some, _finalists(space, designs, 24), 100, job.check)
    if len(some) < len(task):
        designs = descend(space.image, designs, 5, job.check)
    # Refined designs take up to half of the list, so that the method's own stay in view.
    refined = options.count // 2 if options.refine else 0
    found = linkages(*space.pairs(_finalists(space, designs, options.count - refined)))
    for linkage in found:
        _offer(job, space, linkage)
    if refined:
        from ...refiner import refine

        # The lowest E often has a defect, which no refinement mends: some sound starts join in.
        seeds = linkages(*space.pairs(_finalists(space, designs, 16))) + linkages(close[:12])
        job.progress(0.8, "Refining within the limits")
        for result in refine(seeds, job.target, job.limits, keep=refined, check=job.check):
            _offer(job, space, result.linkage, result.seed)


def _offer(job: Job, space: ImageSpace, linkage: Linkage, seed: Linkage | None = None) -> None:
    error = float(image_error(space.image, space.design_of(linkage)))
    job.offer(linkage, METHOD, seed, {"E": error})


def _starts(selection: Selection) -> list[Pairs]:
    """Exact pairs, pairs of the best circles, and random pairs."""
    task, count = selection.task, _STARTS[selection.effort]
    loose = scatter(task, count, selection.rng)
    circles = fit(task, loose, 12)
    circles = joined(burmester_points(task), circles) if len(task) > 4 else circles
    circles = distinct(circles[np.argsort(misses(task, circles).std(0), kind="stable")], 0.1)[:10]
    first, second = np.triu_indices(len(circles), 1)
    return [
        selection.exact(),
        Pairs(task, circles[first], circles[second]),
        Pairs(task, loose[: count // 2], loose[count // 2 :]),
    ]


def _global_search(job: Job, space: ImageSpace) -> Floats:
    """Designs from several runs of annealing or evolution, for least squares to finish.

    Only the moving pivots are searched: four unknowns in place of ten.
    """
    from scipy.optimize import Bounds, differential_evolution, dual_annealing

    def error(pins: Any) -> Any:
        job.check()
        return np.log(image_error(space.image, space.completed(pins.T)) + 1e-30).squeeze()

    found: list[Floats] = []
    reach = np.full(4, min(job.limits.max_size, 1.5))
    runs, bounds = _GLOBAL_RUNS[job.options.effort], Bounds(-reach, reach)
    for done in range(runs):
        job.progress(0.05 + 0.5 * done / runs, f"Searching by {job.options.optimiser}")
        if job.options.optimiser == "annealing":
            annealed = dual_annealing(
                error,
                bounds,
                maxiter=100,
                no_local_search=True,
                rng=job.rng,
                callback=lambda design, *_: found.append(design.copy()),
            )
            found.append(annealed.x)
        else:
            evolved = differential_evolution(
                error,
                bounds,
                maxiter=40,
                popsize=20,
                polish=False,
                updating="deferred",
                vectorized=True,
                rng=job.rng,
            )
            found.extend([evolved.x, *evolved.population[::2]])
    return space.completed(np.array(found))


def _finalists(space: ImageSpace, designs: Floats, count: int) -> Floats:
    """Distinct designs, each with its better driver.

    They are taken in turn from the lowest E of all, of those without a defect, and of the sound.
    """
    both = np.stack([designs, np.roll(designs, 5, 1)], 1).reshape(-1, 10)
    pairs, lengths = space.pairs(both)
    near = settled(replace(pairs, task=space.task.spread(24)), lengths)
    faults = np.nan_to_num(
        near.excess + 1e3 * (near.defect > 0) + 1e3 * (near.defect == 2), nan=1e9
    )
    better = 2 * np.arange(len(designs)) + faults.reshape(-1, 2).argmin(1)
    # Two dyads that have merged into one guide nothing.
    better = better[np.maximum(*near.lengths[1:3])[better] > 1e-3]
    errors = np.nan_to_num(image_error(space.image, both[better]), nan=np.inf)
    # A defective design is only of interest for its low E.
    errors = np.maximum(errors, 1e-18)
    worthy = (faults[better] < 1e3) | (errors < 10 * errors.min(initial=np.inf))
    better = better[worthy][np.argsort(errors[worthy], kind="stable")]
    places: dict[int, int] = {}
    for rows in (better, better[faults[better] < 1e3], better[faults[better] == 0]):
        for place, row in enumerate(rows[varied(space.pairs(both[rows])[0], count, 0.1)]):
            places[row] = min(place, places.get(row, place))
    return both[sorted(places, key=places.__getitem__)[:count]]
