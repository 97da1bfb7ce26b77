"""Spherical and spatial targets, handed to their own subpackage."""

from .... import spatial
from ....model import SpatialPoses, SpatialTarget
from ...job import Job


def run(job: Job) -> None:
    assert isinstance(job.target, SpatialTarget)
    families = [family for family in spatial.families_for(job.target) if job.wants(family)]
    posed = isinstance(job.target, SpatialPoses)
    method, text = ("image-space", "Fitting in image space") if posed else ("auto", "Fitting")
    job.progress(0, text)
    for linkage, notes in spatial.propose(job.target, job.limits, job.options, job.check):
        job.offer(linkage, method, notes=notes)
        job.progress(families.index(linkage.family) / len(families), text)
