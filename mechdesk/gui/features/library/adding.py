"""Asks which catalogue mechanisms go into, and how many variations to make of each."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QSpinBox, QVBoxLayout, QWidget

from ....catalogue import user
from ....catalogue.variations import MOST_VARIATIONS
from ....files.library import USUAL_SPREAD, Added, add_files, add_mechanisms
from ....model import Mechanism
from ....synthesis.job import Watch
from ...host import Host, Session
from ...widgets import Form, label
from .progress import Progress

MOST_NOTES = 8


class AddDialog(QDialog):
    """`sources` are files and folders, or else mechanisms with their labels."""

    def __init__(
        self,
        session: Session,
        host: Host,
        parent: QWidget,
        sources: Sequence[Path | tuple[str, Mechanism]],
        added: Callable[[Added], object],
        name: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add to a catalogue")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._host, self._added = host, added
        self._paths = [each for each in sources if isinstance(each, Path)]
        self._mechanisms = [each for each in sources if not isinstance(each, Path)]
        names = [summary.name for summary in user.summaries() if not summary.fault]
        self.name = QComboBox(editable=True)
        self.name.addItems(names)
        self.name.setEditText(name or next(iter(names), "My mechanisms"))
        self.variations = QSpinBox(maximum=MOST_VARIATIONS, singleStep=50)
        self.variations.setSpecialValueText("none")
        self.spread = QSpinBox(minimum=1, maximum=100, suffix=" %")
        self.spread.setEnabled(False)
        self.spread.setValue(round(100 * USUAL_SPREAD))
        self.variations.valueChanged.connect(lambda count: self.spread.setEnabled(count > 0))
        form = Form()
        form.add("Catalogue", self.name, "Pick one, or type a name to start a new one.")
        form.add("Variations of each", self.variations, "Similar mechanisms, made at random.")
        form.add("Spread", self.spread, "How far a joint moves, as a share of its shortest link.")
        self.progress = Progress(session.tasks)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton("Add", QDialogButtonBox.ButtonRole.AcceptRole)
        self.add.setDefault(True)
        # While the form is disabled Cancel gets the focus, and must not take Enter over too.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        self.rejected.connect(self.progress.cancel)
        self.progress.busy.connect(form.setDisabled)
        self.progress.busy.connect(self.add.setDisabled)
        self.progress.busy.connect(lambda busy: busy or self.name.setFocus())
        titles = [path.name or str(path) for path in self._paths] + [
            title for title, _ in self._mechanisms
        ]
        self.what = label(
            titles[0] if len(titles) == 1 else f"{len(titles)} files", "heading", True
        )
        layout = QVBoxLayout(self)
        for widget in (self.what, form, self.progress, buttons):
            layout.addWidget(widget)
        self.setMinimumWidth(380)

    def _start(self) -> None:
        name, count = self.name.currentText(), self.variations.value()
        spread, paths, mechanisms = self.spread.value() / 100, self._paths, self._mechanisms

        def work(watch: Watch) -> Added:
            if paths:
                return add_files(name, paths, count, spread, watch=watch)
            return add_mechanisms(name, mechanisms, count, spread, watch=watch)

        self.progress.run("Adding…", work, self._finish)

    def _finish(self, added: Added) -> None:
        self.accept()
        self._host.say(added.sentence)
        self._added(added)
        if notes := list(added.skipped):
            if len(notes) > MOST_NOTES:
                notes[MOST_NOTES:] = [f"… and {len(notes) - MOST_NOTES} more."]
            self._host.inform(added.sentence, "\n".join(notes))
