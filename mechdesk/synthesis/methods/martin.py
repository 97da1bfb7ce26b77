"""Martin's (2007) method: pair the dyads of the Burmester curves, and take the least perimeter.

Departures: both roots of the whole curve are used, the best pairs are refined along it, and
circuit, branch and order defects are filtered out. Two and three poses are searched over their
free choices, and five give their exact dyads as well as the paper's sweep.
"""

from ...model import InputError, PoseTarget
from ..job import Job
from ..poses.assembly import linkages
from ..poses.pairs import Pairs
from ..poses.selection import Selection
from ..poses.task import solvable_task

METHOD = "burmester"


def run(job: Job) -> None:
    assert isinstance(job.target, PoseTarget)
    task = solvable_task(job.target, job.limits)
    if len(task) > 5:
        raise InputError(
            f"Burmester curves take two to five poses, not {len(task)}. "
            "Use the automatic or the image-space method."
        )
    selection = Selection(task, job.rng, job.options.effort, job.check)
    job.progress(0.1, "Pairing dyads")
    _offer(job, selection.exact(), "exact")
    if len(task) == 5:
        job.progress(0.5, "Sweeping the curve of poses 2 to 5")
        # Close sweeps outrank small ones, so no more are offered than can be listed.
        room = job.options.count - sum(c.report.sound for c in job.candidates)
        _offer(job, selection.swept()[:room], "approximate")
    if not job.candidates:
        cause = "The body only shifts, and not along a circle, so no" if task.translates else "No"
        raise InputError(
            f"{cause} two dyads meet these poses exactly. The automatic method finds a close fit."
        )


def _offer(job: Job, pairs: Pairs, fit: str) -> None:
    pairs = pairs[: job.options.count]
    if (pairs.excess == 0).any():
        pairs = pairs[pairs.excess == 0]
    # As in the paper, the lengths are those of the first pose.
    first, second = (abs(side.moving - side.fixed) for side in (pairs.driver, pairs.follower))
    for linkage in linkages(pairs, (first, second)):
        job.offer(linkage, METHOD, notes={"fit": fit})
