"""The status bar: a hint or a message, the running task, and where the pointer is."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from ...system import with_key_names
from ..session.tasks import Tasks
from ..widgets import Line, label, plain_tip, row, set_role


class StatusBar(QStatusBar):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._hint = self._warning = ""
        self.line = Line(role="muted")
        self.place = label(role="muted")
        self.place.setFixedSize(self.fontMetrics().size(0, "x −8888.88   y −8888.88 mm"))
        self.place.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.task_text = label()
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setFixedWidth(140)
        self.cancel_button = QToolButton()
        self.cancel_button.setText("Cancel")
        self.cancel_button.setToolTip("Stop this work (Esc)")
        self.cancel_button.setStyleSheet("padding: 0 4px; text-decoration: underline")
        self.cancel_button.clicked.connect(tasks.cancel)
        self._busy = row(self.task_text, self.progress, self.cancel_button)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 6, 0)
        self.setFixedHeight(self.fontMetrics().height() + 12)
        self.addWidget(self.line, 1)
        self.addPermanentWidget(self._busy)
        self.addPermanentWidget(self.place)
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(self.clear_message)
        tasks.changed.connect(self._show_task)
        self._show_task()

    def set_hint(self, hint: str) -> None:
        hint = with_key_names(hint)
        if hint != self._hint:
            self._hint = hint
            if not self._expiry.isActive():
                self.clear_message()

    def set_warning(self, text: str) -> None:
        """Show this in place of every hint, until it is set to nothing."""
        if text != self._warning:
            self._warning = text
            self.clear_message()

    def say(self, text: str, problem: bool = False) -> None:
        """Show a message in place of the hint, for about as long as it takes to read twice."""
        self.line.setText(f"⚠ {text}" if problem else text)
        self.line.setToolTip(plain_tip(text))
        set_role(self.line, "bad" if problem else "")
        self._expiry.start(4000 + 60 * len(text))

    def clear_message(self) -> None:
        self._expiry.stop()
        self.line.setText(f"⚠ {self._warning}" if self._warning else self._hint)
        self.line.setToolTip(plain_tip(self._warning or self._hint))
        set_role(self.line, "bad" if self._warning else "muted")

    def _show_task(self) -> None:
        task = self._tasks.shown
        self._busy.setVisible(task is not None)
        if task:
            self.task_text.setText(task.text[:70])
            # Left to itself the bar would paint at once, along with all else that is pending.
            self.progress.setUpdatesEnabled(False)
            self.progress.setValue(round(1000 * task.fraction))
            self.progress.setUpdatesEnabled(True)
