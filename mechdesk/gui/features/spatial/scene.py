"""Shaded solids painted from back to front with a plain QPainter, so no OpenGL is needed.

Long things are cut into short pieces, which makes sorting by depth good enough. Depth is shown
by perspective, shading, haze on what is far, and shadows on the floor.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from operator import itemgetter

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QLinearGradient,
    QPainter,
    QPainterPath,
    QPen,
    QRadialGradient,
)

from ....model import Floats, Points
from ....spatial.algebra import cross, norm, square_to, unit
from ...canvas.drawing import polygon_of
from ...canvas.machine import convex_hull
from ...theme import Colours, faded
from .camera import Camera

BEHIND, IN_FRONT = -math.inf, math.inf
_LIGHT = -0.6 - 0.8j
"""Where on the screen the light comes from."""


def point_of(pixel: complex) -> QPointF:
    return QPointF(pixel.real, pixel.imag)


def circle(centre: Floats, axis: Floats, radius: float, count: int = 49) -> Floats:
    """Points round an axis, counter-clockwise; the last is the first again."""
    first, angles = square_to(axis), np.linspace(0, math.tau, count)[:, None]
    return centre + radius * (np.cos(angles) * first + np.sin(angles) * cross(axis, first))


def mixed(first: QColor | str, second: QColor | str, share: float) -> QColor:
    a, b = QColor(first), QColor(second)
    pairs = (a.redF(), b.redF()), (a.greenF(), b.greenF()), (a.blueF(), b.blueF())
    return QColor.fromRgbF(*(x + share * (y - x) for x, y in pairs))


@lru_cache(maxsize=512)
def _shades(colour: str, air: str, haze: float) -> list[tuple[float, QColor]]:
    """Gradient stops across a round solid, from its lit edge to its dark one."""
    stops = [(0, "black", 0.1), (0.28, "white", 0.42), (0.58, "white", 0), (1, "black", 0.42)]
    return [(at, mixed(mixed(colour, tint, share), air, haze)) for at, tint, share in stops]


class Scene:
    """Collects things in world coordinates; `paint` draws them. With `floor`, they cast shadows."""

    def __init__(
        self, painter: QPainter, camera: Camera, scheme: Colours, floor: float | None = None
    ) -> None:
        self.painter, self.camera, self.colours, self.floor = painter, camera, scheme, floor
        self.small = min(camera.width, camera.height) < 200
        """A thumbnail: fine detail and text are left out."""
        self._pieces: list[tuple[float, Callable[[], None]]] = []
        self._shadows = QPainterPath()
        self._labels: list[tuple[complex, str, str, bool]] = []

    def add(self, nearness: float, paint: Callable[[], None]) -> None:
        self._pieces.append((float(nearness), paint))

    def paint(self) -> None:
        painter = self.painter
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        width = max(1.5, 0.02 * self.camera.radius * self.camera.scale)
        painter.strokePath(self._shadows, _pen(QColor(0, 0, 0, 20 if self._pale else 80), width))
        for _, paint in sorted(self._pieces, key=itemgetter(0)):
            paint()
        self._paint_labels()

    def rod(self, start: Floats, end: Floats, radius: float, colour: str) -> None:
        pieces = math.ceil(min(float(norm(end - start)) / self.camera.radius, 4) * 12)
        self.tube(np.linspace(start, end, pieces + 1), radius, colour)

    def tube(self, points: Floats, radius: float, colour: str) -> None:
        pixels, nearness, scales = (values.tolist() for values in self.camera.project(points))
        for i in range(len(points) - 1):
            middle = (nearness[i] + nearness[i + 1]) / 2
            half = max(0.6, radius * (scales[i] + scales[i + 1]) / 2)
            shades = self._shades(colour, middle)
            self.add(middle, partial(self._capsule, pixels[i], pixels[i + 1], half, shades))
        self._shadow(points[[0, -1]])

    def cylinder(self, start: Floats, end: Floats, radius: float, colour: str) -> None:
        """Short and flat-ended, as a sleeve is."""
        axis = unit(end - start)
        if axis @ (self.camera.eye - start) < 0:
            start, end = end, start
        rim = circle(np.zeros(3), axis, radius, 25)
        far, near = (self.camera.project(rim + centre)[0] for centre in (start, end))
        pixel, nearness, scale = self.camera.project((start + end) / 2)
        shades = self._shades(colour, float(nearness))
        side = _gradient(
            complex(pixel), complex((near - far).mean()), float(radius * scale), shades
        )
        outline = np.array(convex_hull([*far.tolist(), *near.tolist()]))
        edge = _pen(shades[-1][1], 0.4 if self.small else 0.8)
        nearness = nearness + 0.7 * radius / self.camera.radius
        self.add(float(nearness), partial(self._polygon, outline, edge, QBrush(side)))
        self.add(float(nearness), partial(self._polygon, near, edge, QBrush(shades[1][1])))

    def ball(self, centre: Floats, radius: float, colour: str) -> None:
        pixel, nearness, scale = self.camera.project(centre)
        size, shades = float(radius * scale), self._shades(colour, float(nearness))
        shine = QRadialGradient(point_of(complex(pixel) + 0.45 * size * _LIGHT), 1.45 * size)
        shine.setStops([(0, shades[1][1].lighter(125)), (0.5, shades[2][1]), (1, shades[3][1])])
        # A little forward, so that the rods which end in it come out of its surface.
        nearness = nearness + 1.6 * radius / self.camera.radius
        self.add(
            float(nearness), partial(self.disc, complex(pixel), size, _pen(None), QBrush(shine))
        )

    def face(self, corners: Floats, colour: str, opacity: float, edge: float = 0.0) -> None:
        """A flat polygon, darker as it turns from the light."""
        pixels, nearness, _ = self.camera.project(corners)
        normal = unit(cross(corners[1] - corners[0], corners[2] - corners[0]))
        lit = abs(normal @ (np.array([-0.35, 0.6, 0.72]) @ self.camera.axes))
        shades = self._shades(colour, float(nearness.mean()))
        fill = mixed(shades[3][1], shades[1][1], 0.25 + 0.6 * float(lit))
        fill.setAlphaF(opacity)
        pen = _pen(shades[3][1] if edge else None, edge)
        self.add(float(nearness.mean()), partial(self._polygon, pixels, pen, QBrush(fill)))

    def patch(self, outline: Floats, fill: QColor, nearness: float) -> None:
        pixels = self.camera.project(outline)[0]
        self.add(nearness, partial(self._polygon, pixels, _pen(None), QBrush(fill)))

    def curve(
        self,
        points: Floats,
        colour: QColor | str,
        width: float = 1.2,
        *,
        dashed: bool = False,
        layer: float | None = None,
        run: int = 6,
    ) -> None:
        """A line with its width in pixels. With no `layer`, each `run` of points has its depth."""
        pixels, nearness, _ = self.camera.project(points)
        pen = _pen(colour, 0.6 * width if self.small else width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if dashed:
            pen.setDashPattern([4, 4])
        if layer is not None:
            self.add(layer, partial(self._polyline, pixels, pen))
            return
        for i in range(0, len(points) - 1, run):
            depth = nearness[min(i + run // 2, len(points) - 1)]
            self.add(depth, partial(self._polyline, pixels[i : i + run + 1], pen))

    def arrow(
        self, start: Floats, end: Floats, colour: str, width: float, layer: float | None = None
    ) -> None:
        (tail, tip), nearness, _ = self.camera.project(np.array([start, end]))
        back = (tail - tip) * min(0.4, 5 * width / max(abs(tail - tip), 1e-9))
        head = np.array([tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j)])
        depth = float(nearness.mean()) if layer is None else layer
        self.add(depth, partial(self._polyline, np.array([tail, tip + back]), _pen(colour, width)))
        self.add(depth, partial(self._polygon, head, _pen(None), QBrush(QColor(colour))))

    def label(
        self, point: Floats, text: str, colour: str, offset: complex, backed: bool = True
    ) -> None:
        if not self.small:
            self._labels.append(
                (complex(self.camera.project(point)[0]) + offset, text, colour, backed)
            )

    def disc(self, pixel: complex, radius: float, pen: QPen, brush: QBrush) -> None:
        self.painter.setPen(pen)
        self.painter.setBrush(brush)
        self.painter.drawEllipse(point_of(pixel), radius, radius)

    @property
    def _pale(self) -> bool:
        return QColor(self.colours.canvas).lightness() > 128

    def _shades(self, colour: str, nearness: float) -> list[tuple[float, QColor]]:
        haze = min(max(0.1 - 0.3 * nearness, 0), 0.4)
        return _shades(colour, self.colours.canvas, round(haze * 50) / 50)

    def _shadow(self, points: Floats) -> None:
        if self.floor is not None:
            flat = np.column_stack([points[:, :2], np.full(len(points), self.floor)])
            self._shadows.addPolygon(polygon_of(self.camera.project(flat)[0]))

    def _capsule(
        self, start: complex, end: complex, half: float, shades: list[tuple[float, QColor]]
    ) -> None:
        brush = QBrush(_gradient((start + end) / 2, end - start, half, shades))
        self.painter.setPen(QPen(brush, 2 * half, c=Qt.PenCapStyle.RoundCap))
        self.painter.drawLine(point_of(start), point_of(end))

    def _polygon(self, pixels: Points, pen: QPen, brush: QBrush) -> None:
        self.painter.setPen(pen)
        self.painter.setBrush(brush)
        self.painter.drawPolygon(polygon_of(pixels))

    def _polyline(self, pixels: Points, pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.drawPolyline(polygon_of(pixels))

    def _paint_labels(self) -> None:
        painter, metrics = self.painter, self.painter.fontMetrics()
        taken: list[QRectF] = []
        for pixel, text, colour, backed in self._labels:
            box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height())
            box.moveCenter(point_of(pixel))
            if not any(map(box.intersects, taken)):
                taken.append(box)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(faded(self.colours.canvas, 0.75 if backed else 0))
                painter.drawRoundedRect(box, 4, 4)
                painter.setPen(QColor(colour))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _pen(colour: QColor | str | None, width: float = 1.0) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    return QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)


def _gradient(
    middle: complex, along: complex, half: float, shades: list[tuple[float, QColor]]
) -> QLinearGradient:
    side = 1j * along / abs(along) if along else _LIGHT
    side *= math.copysign(half, (side * _LIGHT.conjugate()).real)
    gradient = QLinearGradient(point_of(middle + side), point_of(middle - side))
    gradient.setStops(shades)
    return gradient
