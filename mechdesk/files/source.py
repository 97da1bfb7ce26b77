"""The bytes of a file on their way in or out: limits on size, and errors that name the file."""

import hashlib
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..atomic import write_atomically
from ..model import InputError
from ..nesting import MAX_DEPTH as MAX_DEPTH
from . import originals

MEGABYTE = 2**20
MAX_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_POINTS = 500_000
MAX_VALUES = 10_000_000
"""Cells of a table, or values in JSON."""


@contextmanager
def naming(place: Path | str) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        if name := (place.name or str(place)) if isinstance(place, Path) else place:
            error.args = (f"{name}: {error}",)
        raise


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("This is a folder, not a file.")
        check_size(status.st_size)
        originals.note_read(status)
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)  # a pipe has no size to check beforehand
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except OSError as error:
        raise InputError(f"The file cannot be read: {_reason(error)}.") from None
    check_size(len(content))
    if not content:
        raise InputError("The file is empty.")
    return content


def write_bytes(path: Path, content: bytes) -> None:
    """Replace the file in one step. On an InputError the old file is untouched."""
    try:
        with originals.writing(path):
            write_atomically(path, content)
    except OSError as error:
        raise InputError(f"The file cannot be written: {_reason(error)}.") from None


def digest_of(path: Path | None) -> str:
    """What tells whether a file has changed. Empty if there is no plain file to read."""
    with suppress(OSError):
        if path is not None and path.is_file():
            with path.open("rb") as stream:
                return hashlib.sha256(stream.read(MAX_BYTES)).hexdigest()
    return ""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_BYTES // MEGABYTE} MB.")


def check_count(points: int) -> None:
    if points > MAX_POINTS:
        raise InputError(f"There are more points than the limit of {MAX_POINTS:,}.")


def check_values(count: int) -> None:
    if count > MAX_VALUES:
        raise InputError(f"There are more values than the limit of {MAX_VALUES:,}.")


def check_depth(depth: int, what: str) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"Its {what} are nested deeper than the limit of {MAX_DEPTH}.")


def quoted(text: str) -> str:
    """A piece of a file, made short and printable for a one-line message."""
    shown = "".join(c if c.isprintable() else "?" for c in text[:40])
    return f"“{shown}{'…' if len(text) > 40 else ''}”"


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
