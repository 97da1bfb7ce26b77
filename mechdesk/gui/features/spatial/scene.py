"""Shaded solids painted from back to front with a plain QPainter, so no OpenGL is needed.

Long things are cut into short pieces, which makes sorting by depth good enough. Depth is shown
by perspective, shading, haze on what is far, and shadows on the floor.
"""

import cmath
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
    QPixmap,
    QRadialGradient,
)

from ....model import Floats, Points
from ....spatial.algebra import cross, norm, square_to, unit
from ...canvas.drawing import polygon_of
from ...theme import Colours, faded
from .camera import Camera

Paint = Callable[[QPainter], object]
Shades = list[tuple[float, QColor]]

BEHIND, IN_FRONT = -math.inf, math.inf
_HALF_RIM = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 11))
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
def _shades(colour: str, air: str, haze: float) -> Shades:
    """Gradient stops across a round solid, from its lit edge to its dark one."""
    stops = [(0, "black", 0.1), (0.28, "white", 0.42), (0.58, "white", 0), (1, "black", 0.42)]
    return [(at, mixed(mixed(colour, tint, share), air, haze)) for at, tint, share in stops]


class Scene:
    """Collects things in world coordinates; `paint` draws them. With `floor`, they cast shadows."""

    def __init__(self, camera: Camera, scheme: Colours, floor: float | None = None) -> None:
        self.camera, self.colours, self.floor = camera, scheme, floor
        self.small = min(camera.width, camera.height) < 200
        """A thumbnail: fine detail and text are left out."""
        self._pieces: list[tuple[float, Paint]] = []
        self._shadows = QPainterPath()
        self._labels: list[tuple[complex, str, str, bool]] = []

    def add(self, nearness: float, paint: Paint) -> None:
        self._pieces.append((float(nearness), paint))

    def include(self, other: "Scene") -> None:
        """Adds a scene that was made earlier, with the same camera."""
        self._pieces += other._pieces
        self._labels += other._labels

    def flatten(self, density: float) -> None:
        """Turns all that lies behind into one picture, which is quick to paint again and again."""
        picture = QPixmap(round(density * self.camera.width), round(density * self.camera.height))
        picture.setDevicePixelRatio(density)
        picture.fill(QColor(self.colours.canvas))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for nearness, paint in self._pieces:
                if nearness == BEHIND:
                    paint(painter)
        self._pieces = [piece for piece in self._pieces if piece[0] != BEHIND]
        self.add(BEHIND, lambda painter: painter.drawPixmap(0, 0, picture))

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for _, paint in sorted([*self._pieces, (BEHIND, self._paint_shadows)], key=itemgetter(0)):
            paint(painter)
        self._paint_labels(painter)

    def rod(self, start: Floats, end: Floats, radius: float, colour: str) -> None:
        pieces = math.ceil(min(float(norm(end - start)) / self.camera.radius, 4) * 12)
        self.tube(np.linspace(start, end, pieces + 1), radius, colour)

    def tube(self, points: Floats, radius: float, colour: str) -> None:
        pixels, nearness, scales = (values.tolist() for values in self.camera.project(points))
        for i in range(len(points) - 1):
            middle = (nearness[i] + nearness[i + 1]) / 2
            half = max(0.6, radius * (scales[i] + scales[i + 1]) / 2)
            shades = self._shades(colour, middle)
            self.add(middle, partial(_capsule, pixels[i], pixels[i + 1], half, shades))
        self._shadow(points[[0, -1]])

    def cylinder(self, start: Floats, end: Floats, radius: float, colour: str) -> None:
        """Short and flat-ended, as a sleeve is."""
        pixels, nearness, scales = self.camera.project(np.array([start, end]))
        axis, sight = end - start, self.camera.eye - (start + end) / 2
        facing = float(axis @ sight) / math.sqrt((axis @ axis) * (sight @ sight))
        far, near = pixels.tolist()[:: 1 if facing > 0 else -1]
        half, along = radius * float(scales.sum()) / 2, cmath.rect(1, cmath.phase(near - far))
        depth = float(nearness.sum()) / 2 + 0.7 * radius / self.camera.radius
        shades = self._shades(colour, depth)
        rim = half * along * (abs(facing) * _HALF_RIM.real + 1j * _HALF_RIM.imag)
        edge = _pen(shades[-1][1], 0.4 if self.small else 0.8)
        for other_half, brush in [
            (far - rim, QBrush(_gradient(far, along, half, shades))),
            (near - rim, QBrush(shades[1][1])),
        ]:
            self.add(depth, partial(_polygon, np.append(near + rim, other_half), edge, brush))

    def ball(self, centre: Floats, radius: float, colour: str) -> None:
        pixel, nearness, scale = self.camera.project(centre)
        size, shades = float(radius * scale), self._shades(colour, float(nearness))
        shine = QRadialGradient(point_of(complex(pixel) + 0.45 * size * _LIGHT), 1.45 * size)
        shine.setStops([(0, shades[1][1].lighter(125)), (0.5, shades[2][1]), (1, shades[3][1])])
        # A little forward, so that the rods which end in it come out of its surface.
        nearness = nearness + 1.6 * radius / self.camera.radius
        self.add(
            float(nearness), partial(paint_disc, complex(pixel), size, _pen(None), QBrush(shine))
        )

    def face(self, corners: Floats, colour: str, opacity: float, edge: float = 0.0) -> None:
        """A flat polygon, darker as it turns from the light."""
        pixels, nearness, _ = self.camera.project(corners)
        normal = unit(cross(corners[1] - corners[0], corners[2] - corners[0]))
        lit = abs(normal @ (np.array([-0.35, 0.6, 0.72]) @ self.camera.axes))
        shades = self._shades(colour, float(nearness.mean()))
        fill = shades[2][1].lighter(round(85 + 35 * float(lit)))
        fill.setAlphaF(opacity)
        pen = _pen(shades[3][1] if edge else None, edge)
        self.add(float(nearness.mean()), partial(_polygon, pixels, pen, QBrush(fill)))

    def patch(self, outline: Floats, fill: QColor, nearness: float) -> None:
        pixels = self.camera.project(outline)[0]
        self.add(nearness, partial(_polygon, pixels, _pen(None), QBrush(fill)))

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
            self.add(layer, partial(_polyline, pixels, pen))
            return
        for i in range(0, len(points) - 1, run):
            depth = nearness[min(i + run // 2, len(points) - 1)]
            self.add(depth, partial(_polyline, pixels[i : i + run + 1], pen))

    def arrow(
        self, start: Floats, end: Floats, colour: str, width: float, layer: float | None = None
    ) -> None:
        (tail, tip), nearness, _ = self.camera.project(np.array([start, end]))
        back = (tail - tip) * min(0.4, 5 * width / max(abs(tail - tip), 1e-9))
        head = np.array([tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j)])
        depth = float(nearness.mean()) if layer is None else layer
        self.add(depth, partial(_polyline, np.array([tail, tip + back]), _pen(colour, width)))
        self.add(depth, partial(_polygon, head, _pen(None), QBrush(QColor(colour))))

    def label(
        self, point: Floats, text: str, colour: str, offset: complex, backed: bool = True
    ) -> None:
        if not self.small:
            self._labels.append(
                (complex(self.camera.project(point)[0]) + offset, text, colour, backed)
            )

    def _shades(self, colour: str, nearness: float) -> Shades:
        haze = min(max(0.1 - 0.3 * nearness, 0), 0.4)
        return _shades(colour, self.colours.canvas, round(haze * 50) / 50)

    def _shadow(self, points: Floats) -> None:
        if self.floor is not None:
            flat = np.column_stack([points[:, :2], np.full(len(points), self.floor)])
            self._shadows.addPolygon(polygon_of(self.camera.project(flat)[0]))

    def _paint_shadows(self, painter: QPainter) -> None:
        shade = QColor(0, 0, 0, 20 if QColor(self.colours.canvas).lightness() > 128 else 80)
        width = max(1.5, 0.02 * self.camera.radius * self.camera.scale)
        painter.strokePath(self._shadows, _pen(shade, width))

    def _paint_labels(self, painter: QPainter) -> None:
        metrics = painter.fontMetrics()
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


def paint_disc(pixel: complex, radius: float, pen: QPen, brush: QBrush, painter: QPainter) -> None:
    painter.setPen(pen)
    painter.setBrush(brush)
    painter.drawEllipse(point_of(pixel), radius, radius)


def _capsule(start: complex, end: complex, half: float, shades: Shades, painter: QPainter) -> None:
    brush = QBrush(_gradient((start + end) / 2, end - start, half, shades))
    painter.setPen(QPen(brush, 2 * half, c=Qt.PenCapStyle.RoundCap))
    painter.drawLine(point_of(start), point_of(end))


def _polygon(pixels: Points, pen: QPen, brush: QBrush, painter: QPainter) -> None:
    painter.setPen(pen)
    painter.setBrush(brush)
    painter.drawPolygon(polygon_of(pixels))


def _polyline(pixels: Points, pen: QPen, painter: QPainter) -> None:
    painter.setPen(pen)
    painter.drawPolyline(polygon_of(pixels))


def _pen(colour: QColor | str | None, width: float = 1.0) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    return QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)


def _gradient(middle: complex, along: complex, half: float, shades: Shades) -> QLinearGradient:
    side = 1j * along / abs(along) if along else _LIGHT
    side *= math.copysign(half, (side * _LIGHT.conjugate()).real)
    gradient = QLinearGradient(point_of(middle + side), point_of(middle - side))
    gradient.setStops(shades)
    return gradient
