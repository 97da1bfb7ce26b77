"""The bar under the canvas: play, scrub and speed."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSlider, QSpinBox, QWidget

from ...report.numbers import decimals_for
from ..session.player import Player
from ..theme import colours
from ..widgets import label, tool_button

STEPS = 1440


class _Scrubber(QSlider):
    """A slider that goes straight to where it is pressed."""

    marks: tuple[float, ...] = ()
    """The shares of the way along at which parts clash."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.marks:
            with QPainter(self) as painter:
                for share in self.marks:
                    x = round(6 + share * (self.width() - 14))
                    painter.fillRect(x, self.height() // 2 - 7, 2, 14, colours().bad)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.setValue(round(STEPS * (event.position().x() - 7) / (self.width() - 14)))


class PlaybackBar(QWidget):
    def __init__(self, player: Player, play: QAction, view_actions: list[QAction]) -> None:
        super().__init__()
        self._player = player
        self.play_button = tool_button(play)
        self.slider = _Scrubber(Qt.Orientation.Horizontal)
        self.slider.setRange(0, STEPS)
        self.slider.setSingleStep(4)
        self.slider.setPageStep(60)
        self.slider.setToolTip("Drag to move the drive")
        self.slider.setAccessibleName("Travel of the drive")
        self.slider.valueChanged.connect(self._scrub)
        self.angle = label()
        self.angle.setToolTip("How far the drive has run from the start of its stroke")
        self.angle.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.speed = QSpinBox(minimum=1, maximum=300, suffix=" rpm", value=round(player.rpm))
        self.speed.setFixedWidth(self.fontMetrics().horizontalAdvance("300 rpm") + 34)
        self.speed.setToolTip("Playback speed")
        self.speed.setAccessibleName("Playback speed")
        self.speed.valueChanged.connect(self._set_speed)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.play_button, self.slider, self.angle, self.speed):
            layout.addWidget(widget)
        for action in view_actions:
            layout.addWidget(tool_button(action))
        player.motion_changed.connect(self._dress)
        player.moved.connect(self._follow)
        self._dress()
        self._follow(player.travel)

    def _dress(self) -> None:
        linear = self._player.drive.linear
        self.angle.setFixedSize(
            self.angle.fontMetrics().size(0, " 8888.8 mm" if linear else " 888° ")
        )
        self.speed.setSuffix(" /min" if linear else " rpm")

    def _follow(self, travel: float) -> None:
        span = self._player.end
        marks = tuple(clash.travel / (span or 1) for clash in self._player.clashes)
        if marks != self.slider.marks:
            self.slider.marks = marks
            self.slider.update()
        self.slider.setEnabled(span > 0)
        self.slider.blockSignals(True)
        self.slider.setValue(round(STEPS * travel / span) if span else 0)
        self.slider.blockSignals(False)
        drive = self._player.drive
        places = max(decimals_for(span) - 1 - (span >= 100), 0) if drive.linear else 0
        self.angle.setText(f"{travel * drive.scale:.{places}f}{self._player.unit}")

    def _scrub(self, step: int) -> None:
        self._player.hold()
        self._player.seek(self._player.end * step / STEPS)

    def _set_speed(self, rpm: int) -> None:
        self._player.rpm = rpm
