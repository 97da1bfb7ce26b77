"""Where compiled kernels are kept.

numba's own cache notices edits only in a function's own file, cannot write beside an installed
package, and runs damaged machine code. So each entry point is a file with a checksum, in a
per-user folder named after the kernels' source and the processor. An index lists a complete set.
"""

import hashlib
import os
import sys
from functools import cache
from pathlib import Path

from ....folders import cache_dir, keep_in_cache
from ....system import processor

CHECKED = os.environ.get("MECHDESK_CHECKED_KERNELS") == "1"
"""Compile with every index checked, and keep nothing."""

_INDEX = "index.nbi"
_NUMBA_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX")
_CHECKSUM_BYTES = 32

held: dict[str, bytes] = {}
"""The machine code that this process has, by file name. It serves where the disk does not."""


@cache
def _fingerprint() -> str:
    import importlib.metadata

    settings = [os.environ.get(name) for name in _NUMBA_SETTINGS]
    machine = (sys.version, sys.platform, processor(), importlib.metadata.version("numba"))
    digest = hashlib.sha256(repr((machine, settings)).encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def kernel_dir() -> Path:
    return cache_dir() / "kernels" / _fingerprint()


def fetch(name: str) -> bytes | None:
    """An entry point's machine code, or None if it is missing or damaged."""
    if name not in held and (code := _read(name)):
        held[name] = code
    return held.get(name)


def keep(name: str, code: bytes) -> None:
    held[name] = code
    _write(name, code)


def mark_complete() -> None:
    """Record that what is held is all that a solve needs."""
    if held:
        _write(_INDEX, "\n".join(sorted(held)).encode())


def is_compiled() -> bool:
    """Whether the disk holds a complete set, undamaged."""
    index = _read(_INDEX)
    return index is not None and all(_read(name) for name in index.decode().split())


def _read(name: str) -> bytes | None:
    try:
        stored = (kernel_dir() / name).read_bytes()
    except OSError:
        return None
    content = stored[_CHECKSUM_BYTES:]
    return content if stored[:_CHECKSUM_BYTES] == _checksum(name, content) else None


def _write(name: str, content: bytes) -> None:
    if _read(name) != content:
        keep_in_cache(kernel_dir() / name, _checksum(name, content) + content)


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(f"{_fingerprint()}/{name}".encode() + content).digest()
