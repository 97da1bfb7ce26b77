"""Files in: by File > Open, the recent list, drag and drop, and the clipboard."""

from typing import TYPE_CHECKING

from .importer import Importer
from .recent import RecentFiles

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    importer = Importer(window)
    window.files.opener = importer.open
    window.setAcceptDrops(True)
    window.installEventFilter(importer)
    tip = "Take a table, a drawing, a picture or a file from the clipboard"
    window.commands.add("Edit", "Paste", importer.paste, tip, shortcut="Ctrl+V", order=19)
    RecentFiles(window)
