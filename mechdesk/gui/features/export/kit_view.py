"""The kit in 3D: it orbits, explodes and runs through its motion."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QPushButton, QSlider, QVBoxLayout, QWidget

from ....parts.assembly import Assembly
from ...theme import colours
from ...widgets import label, row
from ..spatial.camera import Camera
from ..spatial.scene import Scene
from ..spatial.view import ORBITS, pixel_of
from .solids import Solids, colour_of, exploded, framed

FRONT = Camera(azimuth=math.radians(-72), elevation=math.radians(38))
"""From here, x runs to the right and y away, as on the canvas."""
_FRAME_MS, _STEP = 40, 3
"""A stroke of 360 samples takes about five seconds."""


class KitCanvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.assembly: Assembly | None = None
        self.camera, self.sample, self.spread = FRONT, 0, 0.0
        self._solids: Solids | None = None
        self._grip: tuple[complex, Camera] | None = None
        self._fitted = self._moves = True
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("The kit in 3D")
        self.setToolTip("Drag to orbit, right-drag to pan, scroll to zoom, double-click to fit")

    def show_kit(self, assembly: Assembly, moves: bool) -> None:
        self.assembly, self._moves = assembly, moves
        self.explode(self.spread)

    def explode(self, spread: float) -> None:
        self.spread, self._solids = spread, None
        if assembly := self.assembly:
            colour = partial(colour_of, assembly, colours())
            self._solids = Solids(exploded(assembly.pieces, spread), colour)
        self._look(self.camera)

    def move_to(self, sample: int) -> None:
        self.sample = sample
        self.update()

    def _poses(self, sample: int) -> dict[str, tuple[complex, complex]]:
        poses = self.assembly.frame.poses if self.assembly and self._moves else {}
        return {
            n: (turn[sample % len(turn)], at[sample % len(at)]) for n, (turn, at) in poses.items()
        }

    def _look(self, camera: Camera) -> None:
        """Until it is zoomed or panned, the whole motion stays in view."""
        self.camera = replace(camera, width=self.width(), height=self.height())
        if self._fitted and self._solids and not self._grip:
            swept = [self._solids.corners(self._poses(n))[:, ::3] for n in range(0, 360, 30)]
            self.camera = framed(self.camera, np.reshape(swept, (-1, 3)), 20)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = Scene(self.camera, colours())
        if self._solids:
            self._solids.add_to(scene, self._poses(self.sample))
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().canvas))
            scene.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look(self.camera)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = pixel_of(event.position()), self.camera

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            drag, camera = pixel_of(event.position()) - self._grip[0], self._grip[1]
            orbits = bool(event.buttons() & Qt.MouseButton.LeftButton)
            self._fitted = False
            self._look(camera.orbited(drag) if orbits else replace(camera, pan=camera.pan + drag))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def fit(self) -> None:
        self._fitted, self._grip = True, None
        self._look(self.camera)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._fitted = False
        self._look(self.camera.zoomed(1.0015 ** event.angleDelta().y(), pixel_of(event.position())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if drag := ORBITS.get(Qt.Key(event.key())):
            self._look(self.camera.orbited(drag))
        else:
            super().keyPressEvent(event)


class KitView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.play = KitCanvas(), QPushButton("Play", autoDefault=False)
        self.play.setCheckable(True)
        self.position, self.spread = (QSlider(Qt.Orientation.Horizontal) for _ in range(2))
        self.position.setAccessibleName("Position in the stroke")
        self.spread.setAccessibleName("Explode")
        self._timer, self._way, self._cyclic = QTimer(self, interval=_FRAME_MS), 1, True
        self._timer.timeout.connect(self._advance)
        self.play.toggled.connect(self._set_playing)
        self.position.valueChanged.connect(self.canvas.move_to)
        self.spread.valueChanged.connect(self._explode)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.canvas, 1)
        self._controls = row(self.play, self.position, label("Explode"), self.spread)
        layout.addWidget(self._controls)

    def show_kit(self, assembly: Assembly, moves: bool = True) -> None:
        """Pieces that are laid out for printing do not move."""
        motion = assembly.frame.kit.motion if moves else None
        self._controls.setVisible(moves)
        if motion is None:
            self.play.setChecked(False)
        self.spread.setValue(self.spread.value() * moves)
        self._cyclic = bool(motion and motion.cyclic)
        self.position.setMaximum(len(motion.travel) - 1 if motion else 0)
        self.play.setEnabled(motion is not None)
        self.canvas.show_kit(assembly, motion is not None)
        if motion:
            self.position.setValue(int(abs(motion.travel - motion.stored_travel).argmin()))

    def hideEvent(self, event: QHideEvent) -> None:
        self.play.setChecked(False)

    def _explode(self, value: int) -> None:
        self.canvas.explode(value / 40)
        self.canvas.fit()

    def _set_playing(self, playing: bool) -> None:
        self.play.setText("Pause" if playing else "Play")
        (self._timer.start if playing else self._timer.stop)()

    def _advance(self) -> None:
        """Round and round, or there and back."""
        last, sample = self.position.maximum(), self.position.value() + _STEP * self._way
        if not self._cyclic and not 0 < sample < last:
            self._way = 1 if sample <= 0 else -1
        self.position.setValue(sample % last if self._cyclic else sample)
