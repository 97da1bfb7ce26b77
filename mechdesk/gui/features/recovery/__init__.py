"""Nothing lost: autosave, recovery after a crash, and unexpected errors."""

from typing import TYPE_CHECKING

from .autosave import Autosave
from .errors import ErrorReporter
from .offer import Recovery

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    autosave = Autosave(window)
    reporter, recovery = ErrorReporter(window, autosave), Recovery(window, autosave)
    tip = "Bring back changes that were not saved when mechdesk last stopped"
    window.commands.add("File", "Recover unsaved work…", recovery.ask, tip, order=14)
    for start in (reporter.start, autosave.start, recovery.offer):
        window.started.connect(start)
    window.closed.connect(autosave.stop)
    window.closed.connect(reporter.stop)
