"""Yang's formulations, each run from several guesses, with the refiner after it."""

from collections.abc import Callable, Sequence

from ....model import InputError, Linkage, SpatialTarget
from ...job import Job
from ...opening import with_opening
from .guesses import Guess, guesses, ready
from .optimise import Optimisation, Outcome, solve_broken, solve_direct
from .tree import spanning_tree

GUESSES = {"quick": 1, "normal": 3, "thorough": 10}
STEPS_BEFORE_REFINING = 32
STEPS_ALONE = 200
REFINER_STEPS = 600
GUESSES_PER_TRY = 4
"""The refiner is so much quicker that it can race more guesses."""


def direct(job: Job) -> None:
    """Keep the linkage assembled, and minimise its output error."""
    task, tries = begin(job)
    search(job, task, tries, "direct", lambda guess: solve_direct(task, guess))


def broken_joint(job: Job) -> None:
    """Cut joints, put the output on the target, and close the gaps.

    Yang wrote out each mechanism's loops and summed the gaps. Here a spanning tree finds the loops,
    the gaps are squared, and stations between the precision points keep the linkage assembled.
    """
    _search_broken(job, *begin(job))


def automatic(job: Job) -> None:
    """The best that can be had from a given start: the refiner at once, and then broken joints."""
    task, tries = begin(job, GUESSES_PER_TRY)
    if job.options.refine:
        offer_refined(job, task, [guess.seed for guess in tries], "direct", {})
    _search_broken(job, task, tries[: -(-len(tries) // GUESSES_PER_TRY)])


def _search_broken(job: Job, task: Optimisation, tries: Sequence[Guess]) -> None:
    cuts = job.options.cuts
    search(job, task, tries, "broken-joint", lambda guess: solve_broken(task, guess, cuts))


def begin(job: Job, guesses_per_try: int = 1) -> tuple[Optimisation, list[Guess]]:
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
    task = Optimisation(job.target, job.limits, job.locks, steps, job.check, job.options.refine)
    return task, guesses(start, job.target, job.locks, count)


def search(
    job: Job,
    task: Optimisation,
    tries: Sequence[Guess],
    method: str,
    solve: Callable[[Guess], Outcome],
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
    job: Job,
    task: Optimisation,
    seeds: Sequence[Linkage],
    method: str,
    notes: dict[str, float | str],
) -> None:
    from ...refiner import refine

    for result in refine(
        seeds,
        task.target,
        job.limits,
        steps=REFINER_STEPS,
        locks=job.locks,
        check=job.check,
        sizes=job.sizes,
    ):
        linkage = with_opening(result.linkage, job.target, job.limits)
        job.offer(linkage, method, result.seed, notes)
