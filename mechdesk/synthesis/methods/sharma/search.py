"""Path synthesis by Fourier descriptors, after Sharma, Purwar and Ge (2017).

A task curve is fitted to the points, and four-bars to its descriptors. Unlike the paper, the
crank may turn either way, the limits are penalties in the fit, an open path is also compared
over its stroke alone, and the fits are then refined against the true error.
"""

from dataclasses import replace

from ....model import Candidate, InputError, Linkage, PathTarget
from ...job import Job
from ...ranking import alike, merit
from ...refiner import refine
from ...verifier import verify
from .fit import Fit, FourBarFit, Measure
from .task_curve import TaskCurve, task_curves

_TRIALS_AND_FITS = {"quick": (1000, 4), "normal": (3000, 8), "thorough": (12000, 24)}


def run(job: Job) -> None:
    target, options = job.target, job.options
    if not isinstance(target, PathTarget):
        raise InputError("The Fourier method needs a path.")
    if not job.wants("four-bar"):
        raise InputError("The Fourier method makes four-bars only: allow that family.")
    curves = task_curves(target, job.limits, options)
    # Each α of a sweep gets its share of the list, so that the solutions differ.
    share = -(-options.count // len(curves))
    for done, curve in enumerate(curves):
        job.progress(done / len(curves), f"Fitting four-bars at α = {curve.alpha:.2f}")
        rankings = [_fits(job, target, curve, measure) for measure in _measures(target, curve)]
        notes = {
            "alpha": curve.alpha,
            "span_deg": 360 * curve.span,
            "harmonics": curve.harmonics,
            "task_length": curve.length,
            "task_speed_ratio": curve.speed_ratio,
        }
        fresh = 0
        for linkage, seed in _results(job, target, rankings, keep=share + 3):
            fresh += not any(alike(linkage, each.mechanism) for each in job.candidates)
            job.offer(linkage, "fourier", seed, notes)
            if fresh == share:
                break


def _results(
    job: Job, target: PathTarget, rankings: list[list[Fit]], keep: int
) -> list[tuple[Linkage, Linkage | None]]:
    """Four-bars with their seeds, best first."""
    if job.options.refine:
        seeds = [fit.linkage for fits in rankings for fit in fits]
        refined = refine(seeds, target, job.limits, keep=keep, check=job.check)
        return [(each.linkage, each.seed) for each in refined]
    # The costs of two measures cannot be compared, so the true error decides between them.
    measured = []
    for fit in (fit for fits in rankings for fit in fits[:keep]):
        job.check()
        measured.append(Candidate(fit.linkage, verify(fit.linkage, target, job.limits), "fourier"))
    return [
        (each.linkage, None)
        for each in sorted(measured, key=lambda each: merit(each, on_paper=True))
    ]


def _measures(target: PathTarget, curve: TaskCurve) -> list[Measure]:
    if target.closed and target.weights is None:
        return [Measure.of_descriptors(curve)]
    return [Measure.of_descriptors(curve), Measure.of_stroke(curve)]


def _fits(job: Job, target: PathTarget, curve: TaskCurve, measure: Measure) -> list[Fit]:
    limits = replace(job.limits, full_turn=job.limits.needs_full_turn(target.closed))
    trials, keep = _TRIALS_AND_FITS[job.options.effort]
    fits = [
        fit
        for direction in (1, -1)
        for fit in FourBarFit(curve, direction, measure, limits, target.size).search(
            job.rng, trials, keep, job.check
        )
    ]
    return sorted(fits, key=lambda fit: fit.cost)
