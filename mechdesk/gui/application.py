"""Settings that hold for the whole process."""

import builtins
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from ..folders import resource_dir
from ..system import switch_seconds
from ..version import __version__


class Application(QApplication):
    file_opened = Signal(Path)
    """macOS sends a file that is double-clicked, or dropped on the icon, and passes no argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(Path(event.file()))
            return True
        return super().event(event)


def create_application() -> QApplication:
    # PySide reads the source of every later import, looking for a feature that we do not use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    application = QApplication.instance() or Application(sys.argv[:1])
    assert isinstance(application, QApplication)
    application.setApplicationName("mechdesk")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("mechdesk")
    application.setWindowIcon(QIcon(str(resource_dir() / "icons" / "mechdesk.svg")))
    # The style sheet is written against Fusion, which looks the same on every system.
    application.setStyle("Fusion")
    # Buttons ask this before they have a parent, so the window's own sheet would come too late.
    application.setStyleSheet("QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }")
    # A frame takes the interpreter back from the solver many times, and waits this long for it.
    sys.setswitchinterval(switch_seconds())
    return application
