"""Painting without a window."""

import sys

from ....model import InputError
from ...launch import obstacle


def start_qt() -> None:
    """Raises InputError, with the cure, if Qt cannot run on this machine."""
    linux = sys.platform == "linux"
    if linux and (trouble := obstacle({"QT_QPA_PLATFORM": "offscreen"})):
        raise InputError(f"Pictures are painted as the window is, and {trouble}")

    from PySide6.QtWidgets import QApplication

    if QApplication.instance() is None:
        # Elsewhere the native platform needs no display, and only it finds the fonts.
        QApplication(["mechdesk", "-platform", "offscreen"] if linux else ["mechdesk"])
