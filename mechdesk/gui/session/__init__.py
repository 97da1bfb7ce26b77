"""The state of the window without its widgets: the design, its motion and the work on it."""

from PySide6.QtCore import QObject, Signal

from .document import Document
from .pacing import Pacer
from .player import Player
from .solver import Solver
from .tasks import Tasks


class Session(QObject):
    started = Signal()
    """The program is up and on screen. Tests never send it."""
    closed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.player = Player(self.document)
        self.pacer = Pacer(self.player)
        self.tasks = Tasks(self, self.pacer)
        self.solver = Solver(self.document, self.tasks)
        self.solver.found.connect(self.player.offer)
        self.started.connect(self.solver.prepare)

    def close(self) -> None:
        self.player.set_playing(False)
        self.document.interrupted.emit()
        self.closed.emit()
        self.tasks.shut_down()
