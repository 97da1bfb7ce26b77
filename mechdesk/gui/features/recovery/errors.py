"""Unexpected errors, on any thread, are logged and shown, and the program goes on."""

import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox

from ....folders import data_dir
from ....model import InputError
from ....version import __version__
from ...host import Host
from .autosave import Autosave

_LONGEST_LOG = 2**20


class _Relay(logging.Handler):
    """The warnings that a command prints, such as that the cache cannot be written."""

    def __init__(self, show: Callable[[InputError], object]) -> None:
        super().__init__(logging.WARNING)
        self._show = show

    def emit(self, record: logging.LogRecord) -> None:
        self._show(InputError(record.getMessage()))


class ErrorReporter(QObject):
    _caught = Signal(object)

    def __init__(self, host: Host, autosave: Autosave) -> None:
        super().__init__(host.window())
        self._host, self._autosave = host, autosave
        self._hooks = sys.excepthook, threading.excepthook
        self._started = False
        self._seen: set[str] = set()
        self._box: QMessageBox | None = None
        # Queued, so that nothing is shown from another thread or in the middle of painting.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)
        self._relay = _Relay(self._caught.emit)
        logging.getLogger("mechdesk").addHandler(self._relay)  # first-run work may precede `start`

    def start(self) -> None:
        if not self._started:
            self._hooks, self._started = (sys.excepthook, threading.excepthook), True
            sys.excepthook, threading.excepthook = self._catch, self._catch_in_thread

    def stop(self) -> None:
        logging.getLogger("mechdesk").removeHandler(self._relay)
        if self._started:
            (sys.excepthook, threading.excepthook), self._started = self._hooks, False

    def _catch(self, _: type, error: BaseException, trace: TracebackType | None) -> None:
        self._caught.emit(error.with_traceback(trace))

    def _catch_in_thread(self, caught: threading.ExceptHookArgs) -> None:
        if caught.exc_value and not isinstance(caught.exc_value, SystemExit):
            self._caught.emit(caught.exc_value)

    def _report(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self._host.complain(str(error))
            return
        summary = f"{type(error).__name__}: {error}"[:300]
        origin = type(error).__name__ + "".join(traceback.format_tb(error.__traceback__))
        # A fault in painting comes again with every frame.
        if origin in self._seen:
            self._host.complain(f"The same unexpected error came again. {summary}")
            return
        self._seen.add(origin)
        kept = _log("".join(traceback.format_exception(error)))
        if self._box is None:
            where = f"The details are in {kept}." if kept else "The log could not be written."
            detail = f"Your design is still open, and can be saved.\n\n{summary}\n\n{where}"
            self._box = self._host.alert("Something unexpected went wrong.", detail)
            self._box.finished.connect(self._forget_box)
        self._host.canvas.cancel()  # a drag that was cut short would never end
        self._autosave.flush()

    def _forget_box(self) -> None:
        self._box = None


def _log(details: str) -> Path | None:
    path = data_dir() / "errors.log"
    heading = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S}  mechdesk {__version__}, "
        f"Python {platform.python_version()}, {platform.platform()}"
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LONGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{details}\n")
    except OSError:
        print(details, file=sys.stderr)
        return None
    return path
