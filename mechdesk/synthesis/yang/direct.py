"""Direct synthesis (Yang 1984): keep the linkage assembled, and minimise its output error."""

from ..job import Job
from .optimise import solve_direct
from .search import begin, search


def run(job: Job) -> None:
    task, tries = begin(job)
    search(job, task, tries, "direct", lambda guess: solve_direct(task, guess))
