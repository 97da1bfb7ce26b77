"""New, Open, Save and the prompt that guards unsaved work."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox

from ..files.design import SUFFIX, write_design
from ..files.opening import SUFFIXES, Opened, open_file
from ..model import Design, InputError
from ..synthesis import Watch
from .session.motions import simulate_ahead
from .session.tasks import BackgroundTask, Result
from .shell import Session, Shell


def _readable() -> str:
    patterns = {kind: " ".join(f"*{each}" for each in known) for kind, known in SUFFIXES.items()}
    patterns = {
        "All that mechdesk reads": " ".join(patterns.values()),
        **patterns,
        "All files": "*",
    }
    return ";;".join(f"{kind} ({pattern})" for kind, pattern in patterns.items())


class Filing(QObject):
    used = Signal(Path)
    """A file was opened or saved."""

    def __init__(self, session: Session, shell: Shell) -> None:
        super().__init__(shell.window())
        self._session, self._shell, self._document = session, shell, session.document
        self.opener: Callable[[Path], object] = self.read
        """What opens a file that the user names."""
        self._opening: BackgroundTask | None = None
        self._document.loaded.connect(self._drop_opening)

    def new(self, design: Design | None = None) -> bool:
        """Start afresh, unless the user would rather keep what is open."""
        if not self.may_discard():
            return False
        self._document.load(design or Design(units=self._document.design.units))
        return True

    def open(self) -> None:
        if path := self.ask_open("Open", _readable()):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        self.opener(path)

    def read(self, path: Path, example: bool = False) -> None:
        """Read in the background. The open design stays until the whole file has been read."""

        def work(watch: Watch) -> Opened:
            opened = open_file(path)
            simulate_ahead(opened.design.candidates)
            return opened

        self.fetch(path, work, lambda opened: self.adopt(opened, None if example else path))

    def fetch(
        self, path: Path | None, work: Callable[[Watch], Result], done: Callable[[Result], object]
    ) -> None:
        """Read a file, or with no path the clipboard. The last request wins."""
        self._drop_opening()
        headline = "The file was not opened." if path else "Nothing was pasted."
        self._opening = self._session.tasks.run(
            f"Opening {path.name}…" if path else "Pasting…",
            work,
            done,
            failed=lambda message: self._shell.alert(headline, message),
        )

    def _drop_opening(self) -> None:
        if self._opening and not self._opening.over:
            self._opening.cancel()

    def adopt(self, opened: Opened, path: Path | None) -> bool:
        """Put what was read in place of the design, unless the user would rather keep that."""
        if not self.may_discard():
            return False
        self._document.load(opened.design, path if opened.source == "design" else None)
        if opened.notes:
            self._shell.say(" ".join(opened.notes))
        if path:
            self.used.emit(path)
        return True

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self.ask_save("Save design", "Designs", SUFFIX)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Offer to save changes. False means that the user wants to stay."""
        if not self._document.modified:
            return True
        buttons = QMessageBox.StandardButton
        box = QMessageBox(self._shell.window())
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle("Unsaved changes")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Save the changes to “{self.title}”?")
        box.setStandardButtons(buttons.Save | buttons.Discard | buttons.Cancel)
        box.setDefaultButton(buttons.Save)
        answer = box.exec()
        return self.save() if answer == buttons.Save else answer == buttons.Discard

    @property
    def title(self) -> str:
        path = self._document.path
        return path.stem if path else self._document.design.name or "Untitled"

    def ask_open(self, title: str, filters: str) -> Path | None:
        dialog = QFileDialog(self._shell.window(), title, self._folder(), filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return self._ask(dialog)

    def ask_save(self, title: str, kind: str, suffix: str) -> Path | None:
        dialog = QFileDialog(self._shell.window(), title, self._folder(), f"{kind} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # Set here and not added afterwards, so that the dialog asks before overwriting.
        dialog.setDefaultSuffix(suffix[1:])
        dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "-", self.title) + suffix)
        return self._ask(dialog)

    def _folder(self) -> str:
        return str(self._shell.settings.value("files/folder", ""))

    def _ask(self, dialog: QFileDialog) -> Path | None:
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path:
            self._shell.settings.setValue("files/folder", str(path.parent))
        return path

    def _write(self, path: Path) -> bool:
        try:
            write_design(self._document.settled, path)
        except (InputError, OSError) as error:
            self._shell.alert(f"{path.name} was not written.", str(error))
            return False
        self._document.mark_saved(path)
        self._shell.say(f"Saved {path}")
        self.used.emit(path)
        return True
