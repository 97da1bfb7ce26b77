"""From a target and its limits to verified candidates. Importing this loads no compiler."""

from .job import Job, Watch
from .verifier import verify

__all__ = ["Job", "Watch", "verify"]
