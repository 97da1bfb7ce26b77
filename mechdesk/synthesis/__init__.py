"""From a target and its limits to verified candidates. Importing this loads no compiler."""

from .job import Job, Watch
from .methods import families_for, methods_for
from .preparation import is_prepared, prepare, warm_up
from .solving import polish, refit, solve
from .verifier import verify

__all__ = [
    "Job", "Watch", "families_for", "is_prepared", "methods_for", "polish", "prepare", "refit",
    "solve", "verify", "warm_up",
]  # fmt: skip
