"""Spherical and spatial targets, handed to their own subpackage."""

from .... import spatial
from ....model import SpatialTarget
from ...job import Job


def run(job: Job) -> None:
    assert isinstance(job.target, SpatialTarget)
    families = [family for family in spatial.families_for(job.target) if job.wants(family)]
    job.progress(0, "Fitting in image space")
    for linkage, notes in spatial.propose(job.target, job.limits, job.options, job.check):
        job.offer(linkage, "image-space", notes=notes)
        job.progress(families.index(linkage.family) / len(families), "Fitting in image space")
