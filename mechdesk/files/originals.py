"""The files that were read, which no result may replace.

They are known by what they are, not by name, so links and other spellings lead to the same one.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from ..model import InputError

_Identity = tuple[int, int, int, int]


@dataclass(frozen=True)
class _Ledger:
    guarded: bool
    read: set[_Identity] = field(default_factory=set)
    written: set[_Identity] = field(default_factory=set)


_PROCESS = _Ledger(guarded=False)
_ledger = ContextVar("ledger", default=_PROCESS)


@contextmanager
def guarding() -> Iterator[None]:
    """Within this, every write refuses to replace a file that was read within it."""
    token = _ledger.set(_Ledger(guarded=True))
    try:
        yield
    finally:
        _ledger.reset(token)


def note_read(status: os.stat_result) -> None:
    if stat.S_ISREG(status.st_mode):
        _ledger.get().read.add(_identity(status))


@contextmanager
def writing(path: Path) -> Iterator[None]:
    ledger = _ledger.get()
    if ledger.guarded:
        spare(path)
    yield
    with suppress(OSError):
        ledger.written.add(_identity(path.stat()))


def is_original(path: Path) -> bool:
    """Whether the file was read, is still as it was then, and is not one of our own results."""
    try:
        identity = _identity(path.stat())
    except OSError:
        return False
    ledger = _ledger.get()
    return identity in ledger.read and identity not in ledger.written


def spare(path: Path) -> None:
    if is_original(path):
        raise InputError("This is a file being read. Give the result another name.")


def spare_stem(folder: Path, stem: str, *endings: str) -> str:
    """`stem`, or a longer one if a file of that name and any of these endings is an original."""
    while any(is_original(folder / f"{stem}{ending}") for ending in endings):
        stem += "-new"
    return stem


def _identity(status: os.stat_result) -> _Identity:
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
