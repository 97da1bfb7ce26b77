"""Settings that hold for the whole process."""

import builtins
import sys

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ..folders import resource_dir
from ..version import __version__


def create_application() -> QApplication:
    # PySide reads the source of every later import, looking for a feature that we do not use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    application = QApplication.instance() or QApplication(sys.argv[:1])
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
    sys.setswitchinterval(0.0002)
    return application
