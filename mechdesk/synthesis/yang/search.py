"""Runs a formulation from several guesses, and hands each result to the refiner."""

from collections.abc import Callable, Sequence

from ...model import InputError, Linkage, SpatialTarget
from ..job import Job
from .guesses import Guess, guesses, ready
from .opening import with_opening
from .optimise import Outcome, Task
from .tree import spanning_tree

GUESSES = {"quick": 1, "normal": 3, "thorough": 10}
STEPS_BEFORE_REFINING = 32
STEPS_ALONE = 200
REFINER_STEPS = 600


def begin(job: Job, guesses_per_try: int = 1) -> tuple[Task, list[Guess]]:
    if job.start is None:
        raise InputError(
            "This method needs a linkage to start from. Give one, or use the automatic method."
        )
    if isinstance(job.target, SpatialTarget):
        raise InputError("This method is for planar targets.")
    steps = STEPS_BEFORE_REFINING if job.options.refine else STEPS_ALONE
    start = ready(job.start, job.target, job.locks)
    spanning_tree(start, job.options.cuts)  # refuses a cut that names no joint
    count = guesses_per_try * GUESSES[job.options.effort]
    task = Task(job.target, job.limits, job.locks, steps, job.check, job.options.refine)
    return task, guesses(start, job.target, job.locks, count)


def search(
    job: Job, task: Task, tries: Sequence[Guess], method: str, solve: Callable[[Guess], Outcome]
) -> None:
    """A guess that the formulation cannot begin from is passed over, unless they all are."""
    refusals = []
    for done, guess in enumerate(tries):
        job.progress(done / len(tries), f"Optimising the linkage, try {done + 1} of {len(tries)}")
        try:
            outcome = solve(guess)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        job.offer(
            with_opening(outcome.linkage, job.target, job.limits), method, notes=outcome.notes
        )
        if job.options.refine:
            offer_refined(job, task, [outcome.linkage], method, outcome.notes)
    if not job.candidates:
        raise refusals[0]


def offer_refined(
    job: Job, task: Task, seeds: Sequence[Linkage], method: str, notes: dict[str, float | str]
) -> None:
    from ..refiner import refine

    for result in refine(
        seeds, task.target, job.limits, steps=REFINER_STEPS, locks=job.locks, check=job.check
    ):
        linkage = with_opening(result.linkage, job.target, job.limits)
        job.offer(linkage, method, result.seed, notes)
