"""Fitting slow chores between the frames of the animation."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from .player import Player

Chore = Callable[[], object]


class Pacer(QObject):
    """A chore begun just after a frame is over before the next is due, so each frame gets one."""

    def __init__(self, player: Player) -> None:
        super().__init__(player)
        self._player = player
        self._waiting: dict[Chore, None] = {}
        # Qt paints what is pending before it fires a timer.
        self._after_frame = QTimer(self, singleShot=True, interval=0)
        self._after_frame.timeout.connect(self._run_next)
        player.moved.connect(self._note_frame)
        player.playing_changed.connect(self._note_frame)

    def run(self, chore: Chore) -> None:
        """Call it in its turn, or now if nothing moves. Asking twice does not double it."""
        if self._player.playing:
            self._waiting[chore] = None
        else:
            chore()

    def _note_frame(self) -> None:
        if self._waiting:
            self._after_frame.start()

    def _run_next(self) -> None:
        if self._waiting:
            chore = next(iter(self._waiting))
            del self._waiting[chore]
            chore()
            self._after_frame.stop()  # a chore that moves the mechanism has painted no frame
        if not self._player.playing:
            self._note_frame()
