"""Letting background threads give way to the one that paints."""

import contextlib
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
