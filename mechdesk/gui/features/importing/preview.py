"""A picture of a target that is about to be imported."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ....model import (
    FunctionTarget,
    PathTarget,
    Points,
    PoseTarget,
    SpatialFunction,
    SpatialPoses,
    SphericalPath,
    Target,
)
from ....model.geometry import distance_to_segments
from ....spatial.paths import mapped
from ...canvas import Drawing, View
from ...theme import faded

_MOST_MARKS = 200


class Preview(QWidget):
    """`outlines` are drawn faintly behind the target, and can be clicked."""

    clicked = Signal(int)

    def __init__(self, outlines: Sequence[Target]) -> None:
        super().__init__()
        self._outlines = [_line(outline) for outline in outlines]
        self._target: Target | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(480, 300)

    def show_target(self, target: Target, scale: float) -> None:
        """`scale` is how many times larger than its outline the target has been made."""
        self._target = target.transformed(1 / scale)
        self.update()

    @property
    def view(self) -> View:
        lines = self._outlines or ([] if self._target is None else [_line(self._target)])
        return View.around(np.concatenate([[], *lines]), self.width(), self.height(), 36)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            drawing = Drawing(painter, self.view)
            painter.fillRect(self.rect(), drawing.colours.canvas)
            for outline in self._outlines:
                drawing.line(outline, faded(drawing.colours.muted, 0.55), 1)
            if self._target is not None:
                _paint(drawing, self._target)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = np.array(self.view.to_world(event.position()))
        gaps = [distance_to_segments(place, line[:-1], line[1:]).min() for line in self._outlines]
        if gaps and event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(int(np.argmin(gaps)))


def _line(target: Target) -> Points:
    if isinstance(target, FunctionTarget):
        return target.input_deg + 1j * target.output_deg
    if isinstance(target, SpatialFunction):
        return _line(target.function)
    if isinstance(target, SphericalPath):
        return _line(PathTarget(mapped(target), target.closed))
    if isinstance(target, SpatialPoses):  # seen from above: where the body is, or its x axis
        x, y, z, w = target.quaternions.T
        tips = 1 - 2 * (y * y + z * z) + 2j * (x * y + z * w)
        places = target.positions
        return np.asarray(tips if places is None else places[:, 0] + 1j * places[:, 1])
    return np.append(target.points, target.points[: int(target.closed)])


def _paint(drawing: Drawing, target: Target) -> None:
    line, colour = _line(target), drawing.colours.target
    posed = isinstance(target, PoseTarget | SpatialPoses)
    drawing.line(line, faded(colour, 0.5) if posed else colour, 1 if posed else 2.5, dashed=posed)
    stride = len(target) // _MOST_MARKS + 1
    if isinstance(target, PoseTarget):
        arms = np.exp(1j * np.radians(target.angle_deg[::stride])) * 30 / drawing.view.scale
        for place, arm in zip(target.points[::stride], arms, strict=True):
            drawing.line([place, place + 0.8 * arm], colour, 2)
            drawing.arrowhead(place + arm, arm, colour)
    if not isinstance(target, PathTarget) or len(target) <= 60:
        drawing.dots(line[::stride], 3.5, None, colour)
    drawing.dots(line[:1], 5, colour, drawing.colours.canvas, 2)
