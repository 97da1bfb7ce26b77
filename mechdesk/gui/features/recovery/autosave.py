"""Keeping a copy of unsaved changes on disk."""

import time

from PySide6.QtCore import QObject, QTimer

from ....model import Design
from ...host import Host, Session
from ...session.tasks import BackgroundTask
from .slots import Slot

DELAY_MS = 1500
_PATIENCE = 10
"""A design that is slow to write is written less often: at most one part in so many of the time."""


class Autosave(QObject):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(host.window())
        self._session, self._host, self._document = session, host, session.document
        self._slot = Slot()
        self._written: Design | None = None
        self._task: BackgroundTask | None = None
        self._running = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.flush)
        self._document.changed.connect(self._schedule)
        self._document.saved.connect(self.flush)
        self._document.loaded.connect(self.flush)

    def start(self) -> None:
        self._running = True
        self._schedule()

    def stop(self) -> None:
        """The window is closing, and the user has saved or discarded the changes."""
        self._running = False
        self._timer.stop()
        self._drop_slot()

    def take_over(self, slot: Slot) -> None:
        """Go on in the slot that was recovered, so that there is never a moment without a copy."""
        self._drop_slot()
        self._slot = slot

    def flush(self) -> None:
        """Bring the copy up to date, in the background."""
        document, slot = self._document, self._slot
        if not self._running:
            return
        if self._task and not self._task.over:
            self._timer.start()
        elif not document.modified:
            slot.clear()
            self._written = None
        elif document.settled is not self._written:
            self._written = design = document.settled
            title, path, digest = self._host.files.title, document.path, document.digest

            def work(_: object) -> float:
                start = time.thread_time()
                slot.write(design, title, path, digest)
                return time.thread_time() - start

            self._task = self._session.tasks.run("", work, self._done, failed=self._failed)

    def _schedule(self) -> None:
        # Not restarted by later changes, or steady work would put it off for ever.
        if self._running and not self._timer.isActive():
            self._timer.start()

    def _done(self, seconds: float) -> None:
        self._host.warn("")
        self._timer.setInterval(max(DELAY_MS, round(1000 * _PATIENCE * seconds)))
        if not self._document.modified:  # it was saved meanwhile
            self.flush()

    def _failed(self, message: str) -> None:
        self._written = None
        self._host.warn(f"Autosave failed, so save your work yourself. {message}")
        self._schedule()  # there may be room again before there is another change

    def _drop_slot(self) -> None:
        if self._task and not self._task.over:
            self._task.cancel()
            self._task.wait()
        self._slot.clear()
        self._slot.release()
        self._written = None
