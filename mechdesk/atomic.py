"""Writing a file so that it is either wholly new or wholly old."""

import errno
import os
import re
import shutil
import stat
import uuid
from pathlib import Path

_OPEN_STREAM = re.compile(r"/dev/(stdout|stderr|fd/\d+)")


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step. Raises OSError, and then the old file is untouched.

    A pipe or a device is written into, since there is no old content to keep.
    """
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None:
        if stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "It is a folder", str(path))
        if not stat.S_ISREG(mode) or _OPEN_STREAM.fullmatch(str(path)):
            with path.open("ab") as stream:
                stream.write(content)
            return
        # Renaming asks only the folder, and `access` says yes to the superuser.
        if not (mode & 0o222 and os.access(path, os.W_OK)):
            raise PermissionError(errno.EACCES, "It is read-only", str(path))
    path = path.resolve()  # write through a link instead of replacing it
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as stream:
            if mode is not None:
                shutil.copymode(path, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
