"""Files in: by File > Open, the recent list, drag and drop, and the clipboard."""

from ...host import Host, Session
from .importer import Importer
from .recent import RecentFiles


def install(session: Session, host: Host) -> None:
    importer = Importer(session, host)
    host.files.opener = importer.open
    host.window().setAcceptDrops(True)
    host.window().installEventFilter(importer)
    tip = "Take a table, a drawing, a picture or a file from the clipboard"
    host.commands.add("Edit", "Paste", importer.paste, tip, shortcut="Ctrl+V", order=19)
    RecentFiles(host)
