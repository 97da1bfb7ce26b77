"""Small pictures of candidates."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from ..model import Candidate, Linkage, Target
from .canvas import Drawing, View, extent_of, paint_linkage
from .canvas.scenery import paint_target, target_points
from .session.looks import Looks
from .session.motions import outline_of

Thumbnailer = Callable[[QPainter, QRectF, Candidate, Target | None], object]


def paint_planar(
    painter: QPainter, area: QRectF, candidate: Candidate, target: Target | None
) -> None:
    linkage = candidate.linkage
    curve = outline_of(linkage)
    wanted = target_points(target)
    wanted = wanted[:: len(wanted) // 200 + 1]
    places = np.concatenate([extent_of(linkage), curve, wanted])
    painter.translate(area.topLeft())
    drawing = Drawing(painter, View.around(places, area.width(), area.height(), 9))
    scheme = drawing.colours
    paint_target(drawing, target, 3)
    drawing.line(curve, scheme.accent, 1)
    paint_linkage(drawing, linkage, Looks.of(candidate, target))


class Thumbnails:
    def __init__(self) -> None:
        self.painters: dict[type, Thumbnailer] = {Linkage: paint_planar}
        """How to picture each type of mechanism."""

    def picture(
        self, candidate: Candidate, target: Target | None, size: QSize, density: float
    ) -> QPixmap:
        pixmap = QPixmap(size * density)
        pixmap.setDevicePixelRatio(density)
        pixmap.fill(Qt.GlobalColor.transparent)
        if paint := self.painters.get(type(candidate.mechanism)):
            with QPainter(pixmap) as painter:
                paint(painter, QRectF(0, 0, size.width(), size.height()), candidate, target)
        return pixmap
