"""Long work started from a dialog, which hides the status bar's own progress and Cancel."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QVBoxLayout, QWidget

from ....synthesis.job import Watch
from ...session.tasks import BackgroundTask, Tasks
from ...widgets import label, row, set_role

Result = TypeVar("Result")


class Progress(QWidget):
    busy = Signal(bool)

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._task: BackgroundTask | None = None
        self.message = label(wrap=True)
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.stop = QPushButton("Stop", autoDefault=False)
        self.stop.setToolTip("Stop this work")
        self.stop.clicked.connect(self.cancel)
        self._running = row(self.bar, self.stop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.message)
        layout.addWidget(self._running)
        self._running.hide()
        self.say("")
        tasks.changed.connect(self._follow)

    def run(
        self, title: str, work: Callable[[Watch], Result], done: Callable[[Result], object]
    ) -> None:
        self._task = self._tasks.run(title, work, done, failed=lambda text: self.say(text, "bad"))
        self._running.show()
        self.busy.emit(True)
        self._follow()

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()
            self._tasks.changed.emit()

    def say(self, text: str, role: str = "") -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))
        set_role(self.message, role)

    def _follow(self) -> None:
        task = self._task
        if task and task.over:
            self._task = None
            self._running.hide()
            if task.cancelled:
                self.say("Stopped.", "muted")
            self.busy.emit(False)
        elif task:
            self.bar.setValue(round(1000 * task.fraction))
            self.say(task.text, "muted")
