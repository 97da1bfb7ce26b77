"""The ways in: a whole search, and improving one candidate."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..kinematics import simulate
from ..model import (
    Candidate,
    InputError,
    Limits,
    Linkage,
    Locks,
    Options,
    PathTarget,
    PlanarTarget,
    PoseTarget,
    Report,
    SpatialTarget,
    Stock,
    Target,
)
from ..model.candidate import EXACT_SCORE, FAR_OFF_PCT
from .growth import search as growth
from .job import Job, Watch, built_with
from .methods import families_for, runner
from .opening import with_opening
from .preparation import is_prepared, load_kernels, prepare, warm_up
from .ranking import merit
from .refiner import enter_seeds, finish, refine
from .refiner.race import FINISH, Race, Stage
from .verifier import verify

MOST_EXACT_POSES = 9
"""A six-bar has the freedom to meet about so many, whatever they are."""
WHILE_DRAGGING = (Stage(48, 60, 40, 8), Stage(48, 72, 5000, 8))
TO_CONVERGENCE = (Stage(100, 120, 15, 300, 2e-4), Stage(200, 180, 60, 500, 5e-5), *FINISH)


def solve(
    target: Target,
    limits: Limits | None = None,
    options: Options | None = None,
    *,
    start: Linkage | None = None,
    locks: Locks | None = None,
    units: str = "mm",
    watch: Watch | None = None,
    stock: Stock | None = None,
) -> tuple[Candidate, ...]:
    """Search for mechanisms, best first. Raises InputError or Cancelled."""
    limits, options = limits or Limits(), options or Options()
    target.check()
    stock = stock or (start.stock if start else Stock())
    job = Job(target, limits, options, start, locks or Locks(), units, watch or Watch(), stock)
    run = runner(target, job.options.method, start is not None)
    suitable = families_for(target)
    if start is None and suitable and not any(map(job.wants, suitable)):
        raise InputError(
            f"No {' or '.join(job.options.families)} is searched for a {target.kind} target: "
            f"choose from {', '.join(suitable)}."
        )
    if start is not None and isinstance(target, SpatialTarget):
        raise InputError("A starting linkage can be given only for a target in the plane.")
    warm_up(target, job.options, job.watch)
    run(job)
    if options.method == "auto" and not isinstance(target, SpatialTarget):
        if job.sizes and _falls_short(job):
            _from_paper(job, run)
        if not (start or options.families or options.catalogues) and options.refine:
            growth.run(job)
    return job.candidates


def _falls_short(job: Job) -> bool:
    """Whether a search on paper may find what the search as built has passed over."""
    reports = [each.report for each in job.candidates if each.report.sound]
    if isinstance(job.target, PoseTarget) and len(job.target) <= MOST_EXACT_POSES:
        return not any(each.score < EXACT_SCORE and each.buildable for each in reports)
    return not any(each.buildable and each.score < FAR_OFF_PCT / 2 for each in reports)


def _from_paper(job: Job, run: Callable[[Job], None]) -> None:
    """Offer the answers on paper as they are, and again refined as built."""
    options, watch = replace(job.options, ideal=True), replace(job.watch, on_candidates=None)
    paper = replace(job, options=options, watch=watch)
    run(paper)
    target = job.target
    assert not isinstance(target, SpatialTarget)
    for found in paper.candidates:
        job.offer(found.mechanism, found.method, found.seed, found.notes)
        if not found.report.sound:
            continue
        wanted = target
        if isinstance(target, PoseTarget) and found.report.score < EXACT_SCORE:
            wanted = replace(target, exact=frozenset(range(len(target))))
        for each in refine(
            [found.linkage], wanted, job.limits, locks=job.locks, check=job.check, sizes=job.sizes
        ):
            job.offer(with_opening(each.linkage, target, job.limits), found.method, found.seed)


def refit(candidate: Candidate, target: Target, limits: Limits, ideal: bool = False) -> Candidate:
    """A few quick steps towards a target that has just moved a little."""
    if not isinstance(target, SpatialTarget) and not is_prepared():
        return replace(candidate, report=verify(candidate.mechanism, target, limits))
    return _improved(candidate, target, limits, WHILE_DRAGGING, Watch(), ideal)


def polish(
    candidate: Candidate,
    target: Target,
    limits: Limits,
    watch: Watch | None = None,
    ideal: bool = False,
) -> Candidate:
    """Refine all that is not locked until it converges. The result is never worse."""
    target.check()
    if not is_prepared() and not isinstance(target, SpatialTarget):
        prepare(watch)
    before = replace(candidate, report=verify(candidate.mechanism, target, limits))
    after = _improved(before, target, limits, TO_CONVERGENCE, watch or Watch(), ideal)
    return min(after, before, key=lambda each: merit(each, ideal))


def _improved(
    candidate: Candidate,
    target: Target,
    limits: Limits,
    stages: tuple[Stage, ...],
    watch: Watch,
    ideal: bool,
) -> Candidate:
    mechanism, report = candidate.mechanism, candidate.report
    target.check()
    if isinstance(target, SpatialTarget) != (not isinstance(mechanism, Linkage)):
        raise InputError(f"A {mechanism.title} cannot be fitted to a {target.kind} target.")
    if isinstance(target, SpatialTarget):
        from .. import spatial

        assert not isinstance(mechanism, Linkage)
        fitted, notes = spatial.refit(mechanism, target, limits, watch.check)
        return replace(
            candidate, mechanism=fitted, report=verify(fitted, target, limits), notes=notes
        )
    linkage = candidate.linkage
    if stuck := next((p for p in report.problems if p.code == "motion" and p.excess > 1), None):
        raise InputError(stuck.message)
    load_kernels()
    sizes = built_with(target, ideal, linkage.stock, linkage.units)
    race = Race(target, limits, candidate.locks, watch.check, sizes)
    seed = _started(linkage, report, target, candidate.locks)
    for refined in finish(race, enter_seeds(race, [seed]), stages):
        moved = replace(refined.linkage, units=linkage.units, stock=linkage.stock)
        linkage = with_opening(moved, target, limits)
    return replace(candidate, mechanism=linkage, report=verify(linkage, target, limits), notes={})


def _started(linkage: Linkage, report: Report, target: PlanarTarget, locks: Locks) -> Linkage:
    """The linkage moved on to the first target, with its stroke ending at the last."""
    travel, sweep_deg = report.travel_deg, linkage.drive.sweep_deg
    timed = target.kind == "function" or (isinstance(target, PathTarget) and target.timed)
    if travel is None or timed:
        return linkage
    if min(travel[0], abs(360 - travel[0])) > 3:
        if locks.joints - set(linkage.pivots):
            return linkage
        linkage = simulate(linkage).at(math.radians(travel[0]))
    if target.closed or sweep_deg is None:
        return linkage
    stroke_deg = float(np.mod(travel[-1] - travel[0], 360))
    return linkage.with_sweep(math.copysign(stroke_deg if stroke_deg > 5 else sweep_deg, sweep_deg))
