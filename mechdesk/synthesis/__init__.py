"""From a target and its limits to verified candidates. Importing this loads no compiler."""

from .improving import add_links, polish, refit, remove_links
from .job import Job, Watch
from .methods import families_for, methods_for
from .preparation import is_prepared, prepare, warm_up
from .solving import solve
from .verifier import verify

__all__ = [
    "Job", "Watch", "add_links", "families_for", "is_prepared", "methods_for", "polish", "prepare",
    "refit", "remove_links", "solve", "verify", "warm_up",
]  # fmt: skip
