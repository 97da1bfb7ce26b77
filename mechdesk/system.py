"""What background threads ask of the operating system. Only Linux needs to be asked."""

import contextlib
import ctypes
import os
import sys
import threading


def give_way() -> None:
    """Lower the calling thread's priority. Qt's own priorities do nothing on Linux."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            own = threading.get_native_id()
            usual = os.getpriority(os.PRIO_PROCESS, os.getpid())
            os.setpriority(os.PRIO_PROCESS, own, usual + 8)


def release_memory() -> None:
    """Hand freed memory back. glibc keeps each thread's, so the program would seem to grow."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
