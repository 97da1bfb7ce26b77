"""Background work with progress and Cancel. Results are handed over on the window's thread."""

import gc
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, Signal

from ...model import Cancelled, Candidate, InputError
from ...synthesis.job import Watch
from ...system import STACK_BYTES, give_way, release_memory
from .pacing import Pacer

Result = TypeVar("Result")
Ranked = tuple[Candidate, ...]


class BackgroundTask(QThread):
    """One piece of work. Once it is cancelled, none of its callbacks is called."""

    progressed = Signal(float, str)
    streamed = Signal()

    def __init__(
        self,
        title: str,
        work: Callable[[Watch], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], object],
        found: Callable[[Ranked], object] | None,
    ) -> None:
        super().__init__()
        self.setStackSize(STACK_BYTES)
        self.title, self.text, self.fraction = title, title, 0.0
        self._work, self._done, self._failed, self._found = work, done, failed, found
        self._stop = threading.Event()
        self._handed_over = False
        self._result: Any = None
        self._error: Exception | None = None
        self._latest: Ranked = ()
        self._shown: Ranked = ()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    @property
    def over(self) -> bool:
        """Whether nothing more will be heard of it."""
        return self.cancelled or self._handed_over

    def cancel(self) -> None:
        self._stop.set()

    def run(self) -> None:
        give_way()
        watch = Watch(self._stop, self.progressed.emit, self._stream)
        try:
            self._result = self._work(watch)
        except Exception as error:
            self._error = error
        if self.title and not self.cancelled:
            release_memory()

    def hand_over(self) -> None:
        error, self._handed_over = self._error, True
        if self.cancelled or isinstance(error, Cancelled):
            return
        if error is None:
            self._done(self._result)
        elif isinstance(error, InputError):
            self._failed(str(error))
        else:
            sys.excepthook(type(error), error, error.__traceback__)

    def hand_over_candidates(self) -> None:
        # A burst of results costs one repaint: only the newest ranking is shown.
        if self._found and not self.over and self._latest is not self._shown:
            self._shown = self._latest
            self._found(self._shown)

    def _stream(self, ranked: Ranked) -> None:
        self._latest = ranked
        self.streamed.emit()


class Tasks(QObject):
    changed = Signal()
    """A task began, moved on or ended."""
    failed = Signal(str)

    def __init__(self, parent: QObject, pacer: Pacer) -> None:
        super().__init__(parent)
        self._pacer = pacer
        self._running: list[BackgroundTask] = []

    @property
    def idle(self) -> bool:
        return not self._running

    @property
    def shown(self) -> BackgroundTask | None:
        """The newest task that has a title."""
        return next((t for t in reversed(self._running) if t.title and not t.cancelled), None)

    def run(
        self,
        title: str,
        work: Callable[[Watch], Result],
        done: Callable[[Result], object],
        *,
        failed: Callable[[str], object] | None = None,
        found: Callable[[Ranked], object] | None = None,
    ) -> BackgroundTask:
        """Call `work` on a thread, then `done` with its result. Without a title it is not shown.

        `failed` gets the message of an InputError, and `found` the candidates so far.
        """
        task = BackgroundTask(title, work, done, failed or self.failed.emit, found)
        task.progressed.connect(self._note_progress)
        task.streamed.connect(self._note_candidates)
        task.finished.connect(self._finish)
        self._running.append(task)
        # The collector runs on whichever thread wakes it, and widgets must die on their own.
        gc.disable()
        task.start(QThread.Priority.LowPriority)
        self.changed.emit()
        return task

    def cancel(self) -> None:
        """Stop the task that is shown."""
        if task := self.shown:
            task.cancel()
            self.changed.emit()

    def shut_down(self) -> None:
        for task in self._running:
            task.cancel()
        for task in self._running:
            task.wait()
        gc.enable()

    def _note_progress(self, fraction: float, text: str) -> None:
        task = self.sender()
        if isinstance(task, BackgroundTask):
            task.fraction, task.text = fraction, text or task.title
            self.changed.emit()

    def _note_candidates(self) -> None:
        task = self.sender()
        if isinstance(task, BackgroundTask):
            self._pacer.run(task.hand_over_candidates)

    def _finish(self) -> None:
        task = self.sender()
        if not isinstance(task, BackgroundTask):
            return
        task.wait()
        self._running.remove(task)
        task.deleteLater()
        if self.idle:
            gc.enable()
        try:
            task.hand_over()
        except InputError as error:
            self.failed.emit(str(error))
        finally:
            self.changed.emit()
