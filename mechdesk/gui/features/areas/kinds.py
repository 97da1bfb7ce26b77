"""The limits that are drawn: pivot areas, keep-out areas, enclosures and pinned pivots."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush

from ....model import FREE, Design, Limits, PathTarget, Polygon
from ....model.geometry import depth_inside
from ...canvas import Drawing
from ...canvas.drawing import polygon_of
from ...canvas.scenery import target_points
from ...theme import faded
from .shapes import Shapes

PIVOT_AREAS = Shapes(
    "pivot area",
    "good",
    lambda design: design.limits.pivot_areas,
    lambda design, areas: replace(design, limits=replace(design.limits, pivot_areas=areas)),
)
KEEP_OUT = Shapes(
    "keep-out area",
    "bad",
    lambda design: design.limits.keep_out,
    lambda design, areas: replace(design, limits=replace(design.limits, keep_out=areas)),
)
ENCLOSURES = Shapes(
    "enclosure",
    "muted",
    lambda design: design.limits.enclosures,
    lambda design, areas: replace(design, limits=replace(design.limits, enclosures=areas)),
)
PINS = Shapes(
    "pinned pivot",
    "good",
    lambda design: tuple((pin,) for pin in design.limits.pinned_pivots),
    lambda design, pins: replace(
        design, limits=replace(design.limits, pinned_pivots=tuple(pin for (pin,) in pins))
    ),
)
DRIVE_PIN = Shapes(
    "drive pivot",
    "crank",
    lambda design: () if (pin := design.limits.drive_pivot) is None else ((pin,),),
    lambda design, pins: replace(
        design, limits=replace(design.limits, drive_pivot=pins[-1][0] if pins else None)
    ),
)
KINDS = DRIVE_PIN, PINS, PIVOT_AREAS, KEEP_OUT, ENCLOSURES


def corners_of(design: Design) -> list[complex]:
    return [corner for kind in KINDS for shape in kind.get(design) for corner in shape]


def conflict(design: Design) -> str:
    """Why no mechanism can keep to the areas, where that is plain without a search."""
    target, limits = design.target, design.limits
    points = target_points(target)
    if isinstance(target, PathTarget):
        points = points[target.point_weights > FREE]
    points, pins = points[:: len(points) // 500 + 1], np.array(limits.pins, complex)
    for area in limits.enclosures:
        if (depth_inside(points, area) < 0).any():
            return "The target runs outside the enclosure, where no link may go."
        if (depth_inside(pins, area) < 0).any():
            return "A pinned pivot lies outside the enclosure, where no link may go."
    for area in limits.keep_out:
        if (depth_inside(points, area) > 0).any():
            return "The target runs through a keep-out area, where no link may go."
        if (depth_inside(pins, area) > 0).any():
            return "A pinned pivot lies in a keep-out area, where no link may go."
    return ""


def paint_areas(drawing: Drawing, limits: Limits) -> None:
    scheme = drawing.colours
    for area in limits.enclosures:
        drawing.polygon(area, scheme.muted, None, 2.5)
        _caption(drawing, area, "Stay inside", scheme.muted)
    for area in limits.pivot_areas:
        drawing.polygon(area, faded(scheme.good, 0.8), faded(scheme.good, 0.08), 1.2, dashed=True)
        _caption(drawing, area, "Pivots here", scheme.good)
    for area in limits.keep_out:
        drawing.polygon(area, faded(scheme.bad, 0.8), faded(scheme.bad, 0.07), 1.2)
        drawing.use(None)
        drawing.painter.setBrush(QBrush(faded(scheme.bad, 0.3), Qt.BrushStyle.BDiagPattern))
        drawing.painter.drawPolygon(polygon_of(drawing.view.pixels(np.array(area))))
        _caption(drawing, area, "Keep out", scheme.bad)


def paint_pins(drawing: Drawing, limits: Limits) -> None:
    for pin in limits.pins:
        colour = drawing.colours.crank if pin == limits.drive_pivot else drawing.colours.good
        drawing.dots([pin], 12, colour, width=1.6)
        if pin == limits.drive_pivot:
            drawing.text(pin, "Motor", colour, 30j)
        for way in (1, 1j, -1, -1j):
            drawing.line(pin + way * np.array([7, 18]) / drawing.view.scale, colour, 1.6)


def _caption(drawing: Drawing, area: Polygon, text: str, colour: str) -> None:
    """In the top left corner or the middle, if it fits there."""
    pixel = 1 / drawing.view.scale
    width = drawing.painter.fontMetrics().horizontalAdvance(text) + 8
    half = complex(width / 2, 10) * pixel
    box = np.array([half, -half, half.conjugate(), -half.conjugate()])
    top_left = max(area, key=lambda z: z.imag - z.real) + half.conjugate() + (4 - 4j) * pixel
    for middle in (top_left, complex(np.mean(area))):
        if (depth_inside(middle + box, area) > 0).all():
            drawing.text(middle, text, colour, 0)
            return
