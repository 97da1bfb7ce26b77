"""Nothing lost: autosave, recovery after a crash, and unexpected errors."""

from ...host import Host, Session
from .autosave import Autosave
from .errors import ErrorReporter
from .offer import Recovery


def install(session: Session, host: Host) -> None:
    autosave = Autosave(session, host)
    reporter, recovery = ErrorReporter(host, autosave), Recovery(session, host, autosave)
    tip = "Bring back changes that were not saved when mechdesk last stopped"
    host.commands.add("File", "Recover unsaved work…", recovery.ask, tip, order=14)
    for start in (reporter.start, autosave.start, recovery.offer):
        session.started.connect(start)
    session.closed.connect(autosave.stop)
    session.closed.connect(reporter.stop)
