"""Draw a path or place poses, and get a linkage that works.

The names in `__all__` are the public API (docs/api.md); every submodule is internal. They load
on first use, so that the command can set numpy's threads before numpy is imported.
"""

import importlib
from typing import TYPE_CHECKING

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .api import analyse, export, forces, read_mechanism, read_target, solve
    from .model import FunctionTarget, InputError, Limits, Options, PathTarget, PoseTarget, Stock

__all__ = [
    "FunctionTarget", "InputError", "Limits", "Options", "PathTarget", "PoseTarget", "Stock",
    "analyse", "export", "forces", "read_mechanism", "read_target", "solve",
]  # fmt: skip

if not TYPE_CHECKING:  # a type checker would take any name for valid

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = ".model" if name[0].isupper() else ".api"
        return getattr(importlib.import_module(home, __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})
