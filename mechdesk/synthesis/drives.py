"""Improving a linkage whose drive is not a crank that starts in the drawn position."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..kinematics import simulate
from ..kinematics.motion import at_start, run_to
from ..model import (
    Candidate,
    FunctionTarget,
    Limits,
    Linkage,
    Locks,
    MotionError,
    PlanarTarget,
    Target,
)
from ..model.candidate import GOOD_PCT
from ..model.geometry import diagonal, resample
from .adjusting import SAMPLES, adjust, check_task
from .job import Job
from .refiner.program import takes_drive
from .verifier import verify


def refinable(linkage: Linkage, target: Target) -> bool:
    """Whether the compiled refiner knows its drive. A linear one it knows only for a function."""
    by_length = isinstance(target, FunctionTarget) and target.linear_input
    return not linkage.drive.linear or (by_length and takes_drive(linkage))


def optimise(job: Job) -> tuple[Candidate, ...]:
    """Adjust a start with a linear drive as it stands and, unless locked, laid over the target."""
    start, target = job.start, job.target
    assert start is not None and isinstance(target, PlanarTarget)
    check_task(start, target)
    seeds = [start, *(_laid_over(start, target) if job.locks == Locks() else ())]
    for done, seed in enumerate(seeds):
        job.progress(done / len(seeds), f"Optimising the linkage, try {done + 1} of {len(seeds)}")
        found = job.offer(adjust(seed, target, job.limits, job.locks, job.check), "direct", seed)
        if found.report.buildable and found.report.sound and found.report.score < GOOD_PCT / 10:
            break
    return job.candidates


def improved(
    candidate: Candidate,
    target: Target,
    limits: Limits,
    check: Callable[[], None] | None,
    by_refiner: Callable[[Candidate], Candidate],
) -> Candidate:
    """Without a `check` to stop it by, as in a drag, a linear drive is only measured again."""
    linkage, drive = candidate.linkage, candidate.linkage.drive
    if refinable(linkage, target):
        linkage = by_refiner(replace(candidate, mechanism=at_start(linkage))).linkage
        # The drawn position stays at the same share of the stroke.
        start = drive.start * (linkage.drive.stroke or 1) / (drive.stroke or 1)
        with suppress(MotionError):
            linkage = run_to(linkage, -start).with_start(start)
    elif check and isinstance(target, PlanarTarget):
        linkage = adjust(linkage, target, limits, candidate.locks, check)
    return replace(candidate, mechanism=linkage, report=verify(linkage, target, limits), notes={})


def _laid_over(linkage: Linkage, target: PlanarTarget) -> Iterator[Linkage]:
    """Moved, turned and scaled so that its curve lies on the target, run either way."""
    motion = simulate(linkage, SAMPLES)
    if isinstance(target, FunctionTarget) or not (motion.complete and diagonal(motion.trace)):
        return
    wanted = resample(target.points, SAMPLES, False)
    for travel, way in (0, 1), (motion.travel[-1], -1):
        curve = resample(motion.trace[::way], SAMPLES, False)
        arms = curve - curve.mean()
        factor = complex(np.vdot(arms, wanted) / np.vdot(arms, arms))
        if abs(factor) > 1e-6:
            seed = motion.at(travel).with_stroke(way * linkage.drive.travel)
            yield seed.transformed(factor, complex(wanted.mean() - factor * curve.mean()))
