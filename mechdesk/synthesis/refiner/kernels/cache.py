"""Where compiled kernels are kept.

numba notices edits only in a function's own file, and cannot write beside an installed package.
So the kernels go in a per-user folder named after all of their source.
"""

import hashlib
import platform
import sys
from functools import cache
from pathlib import Path

from ....folders import cache_dir


@cache
def _fingerprint() -> str:
    import importlib.metadata

    digest = hashlib.sha256()
    for part in (sys.version, platform.machine(), importlib.metadata.version("numba")):
        digest.update(part.encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def kernel_dir() -> Path:
    return cache_dir() / "kernels" / _fingerprint()


def is_compiled() -> bool:
    return any(kernel_dir().glob("*.nbc")) and any(kernel_dir().glob("*.nbi"))


class Locator:
    """numba's cache locator interface."""

    @classmethod
    def from_function(cls, function: object, source: str) -> "Locator":
        return cls()

    def ensure_cache_path(self) -> None:
        kernel_dir().mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(kernel_dir())

    def get_source_stamp(self) -> str:
        return _fingerprint()

    def get_disambiguator(self) -> str:
        return "entry"
