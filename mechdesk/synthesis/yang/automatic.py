"""The best that can be had from a given start: the refiner at once, and then broken joints."""

from ..job import Job
from .optimise import solve_broken
from .search import begin, offer_refined, search

GUESSES_PER_TRY = 4
"""The refiner is so much quicker that it can race more guesses."""


def run(job: Job) -> None:
    task, tries = begin(job, GUESSES_PER_TRY)
    if job.options.refine:
        offer_refined(job, task, [guess.seed for guess in tries], "direct", {})
    tries, cuts = tries[: -(-len(tries) // GUESSES_PER_TRY)], job.options.cuts
    search(job, task, tries, "broken-joint", lambda guess: solve_broken(task, guess, cuts))
