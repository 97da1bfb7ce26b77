"""Broken-joint synthesis (Yang 1984): cut joints, put the output on the target, close the gaps.

Yang wrote out each mechanism's loops and summed the gaps. Here a spanning tree finds the loops,
the gaps are squared, and stations between the precision points keep the linkage assembled.
"""

from ..job import Job
from .optimise import solve_broken
from .search import begin, search


def run(job: Job) -> None:
    task, tries = begin(job)
    cuts = job.options.cuts
    search(job, task, tries, "broken-joint", lambda guess: solve_broken(task, guess, cuts))
