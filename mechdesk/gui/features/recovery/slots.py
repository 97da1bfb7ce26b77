"""Where autosaves live. Each running copy of the program locks a folder of its own.

A folder whose lock is free belongs to a copy that did not close in the usual way.
"""

import os
import shutil
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from ....files.design import write_design
from ....files.source import write_bytes
from ....folders import data_dir
from ....model import Design, InputError


class Slot:
    def __init__(self, name: str = "") -> None:
        self.folder = data_dir() / "autosave" / (name or uuid.uuid4().hex)
        self.file = self.folder / "design.mechdesk"
        self._label = self.folder / "origin.txt"
        self._lock = QLockFile(f"{self.folder}.lock")
        self._lock.setStaleLockTime(0)  # stale only when its process is gone, however old

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, design: Design, title: str, path: Path | None, digest: str = "") -> None:
        """`path` is where Save would write, and `digest` what it expects to find there."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            if not self.claim():
                raise InputError(f"The folder {self.folder.parent} cannot be written.")
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(
                f"The folder {self.folder} cannot be made: {error.strerror}."
            ) from None
        origin = f"{os.path.realpath(path) if path else ''}\0{title}\0{digest}"
        if origin != self._origin():
            # Until the new design is in place, the old one must not lead Save to the new path.
            write_bytes(self._label, b"")
        write_design(design, self.file)
        write_bytes(self._label, os.fsencode(origin))

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    @property
    def title(self) -> str:
        return self._field(1) or "Untitled"

    @property
    def path(self) -> Path | None:
        path = self._field(0)
        return Path(path) if path else None

    @property
    def digest(self) -> str:
        return self._field(2)

    @property
    def time(self) -> datetime | None:
        """When the design was written, or None if there is none."""
        with suppress(OSError):
            return datetime.fromtimestamp(self.file.stat().st_mtime)
        return None

    def _field(self, index: int) -> str:
        return f"{self._origin()}\0\0".split("\0")[index]

    def _origin(self) -> str:
        with suppress(OSError):
            return os.fsdecode(self._label.read_bytes())
        return ""


def abandoned() -> list[Slot]:
    """The autosaves that no running copy holds, newest first, each claimed for the caller."""
    found = []
    for name in {path.stem for path in (data_dir() / "autosave").glob("*")}:
        slot = Slot(name)
        if len(name) != 32 or not slot.claim():
            continue
        if time := slot.time:
            found.append((time, slot))
        else:
            slot.clear()
            slot.release()
    return [slot for _, slot in sorted(found, key=lambda pair: pair[0], reverse=True)]
