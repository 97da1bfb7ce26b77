"""The ways in: a whole search, and improving one candidate."""

import math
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
    Report,
    SpatialTarget,
    Stock,
    Target,
)
from .job import Job, Watch, built_with
from .methods import families_for, runner
from .opening import with_opening
from .preparation import is_prepared, load_kernels, prepare, warm_up
from .ranking import merit
from .refiner import enter_seeds, finish
from .refiner.race import FINISH, Race, Stage
from .verifier import verify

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
    return job.candidates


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
