"""A whole search."""

from collections.abc import Callable
from dataclasses import replace

from ..catalogue.families import LINK_COUNTS
from ..kinematics.motion import at_start
from ..model import (
    Candidate,
    InputError,
    Limits,
    Linkage,
    Locks,
    Options,
    PoseTarget,
    SpatialTarget,
    Stock,
    Target,
)
from ..model.candidate import EXACT_SCORE, FAR_OFF_PCT
from . import drives
from .growth import search as growth
from .job import Job, Watch
from .methods import families_for, runner
from .opening import with_opening
from .preparation import warm_up
from .refiner import refine

MOST_EXACT_POSES = 9
"""A six-bar has the freedom to meet about so many, whatever they are."""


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
        most = options.max_links
        if most and all(
            LINK_COUNTS.get(family, 0) > most for family in options.families or suitable
        ):
            raise InputError(f"No such linkage has {most} links or fewer, the ground included.")
        raise InputError(
            f"No {' or '.join(job.options.families)} is searched for a {target.kind} target: "
            f"choose from {', '.join(suitable)}."
        )
    if start is not None and isinstance(target, SpatialTarget):
        raise InputError("A starting linkage can be given only for a target in the plane.")
    if start is not None and not drives.refinable(start, target):
        return drives.optimise(job)
    job.start = start and at_start(start)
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
