"""Painting the grid, the target and a machine with its curves, on the canvas or in a picture."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from ...kinematics import Motion
from ...model import GROUND, PathTarget, Points, SpatialTarget, Target
from ..theme import faded
from .drawing import Drawing
from .view import View


def target_points(target: Target | None) -> Points:
    """Where the target lies in the plane; nowhere, for a function or a target in space."""
    flat = None if isinstance(target, SpatialTarget) else target
    return np.asarray(getattr(flat, "points", ()), complex)


def _grid_lines(view: View) -> Iterator[tuple[bool, float, float, bool]]:
    """For each line: whether it is upright, its value, its pixel, and whether it is labelled."""
    low, high = view.to_world(QPointF(0, view.height)), view.to_world(QPointF(view.width, 0))
    step = view.grid_step
    every = 5 if f"{step:e}"[0] in "12" else 2
    for upright, first, last in [(True, low.real, high.real), (False, low.imag, high.imag)]:
        for count in range(math.ceil(first / step), math.floor(last / step) + 1):
            pixel = view.pixels(count * step * (1 + 1j))
            yield (
                upright,
                count * step,
                round(pixel.real if upright else pixel.imag),
                not count % every,
            )


def paint_grid(drawing: Drawing) -> None:
    view, scheme = drawing.view, drawing.colours
    minor, major, axes = list[QLineF](), list[QLineF](), list[QLineF]()
    for upright, value, at, labelled in _grid_lines(view):
        line = QLineF(at, 0, at, view.height) if upright else QLineF(0, at, view.width, at)
        (axes if not value else major if labelled else minor).append(line)
    drawing.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for lines, colour in [(minor, faded(scheme.grid, 0.5)), (major, faded(scheme.grid, 1))]:
        drawing.use(colour)
        drawing.painter.drawLines(lines)
    drawing.use(scheme.border)
    drawing.painter.drawLines(axes)


def paint_grid_labels(drawing: Drawing, units: str) -> None:
    view, painter = drawing.view, drawing.painter
    font = painter.font()
    font.setPointSizeF(font.pointSizeF() * 0.85)
    painter.setFont(font)
    drawing.use(faded(drawing.colours.muted, 0.85))
    painter.drawText(QPointF(5, view.height - 5), units)
    for upright, value, at, labelled in _grid_lines(view):
        if labelled and (48 < at < view.width - 36 if upright else 16 < at < view.height - 20):
            spot = QPointF(at + 3, view.height - 5) if upright else QPointF(5, at - 3)
            painter.drawText(spot, f"{value:.10g}".replace("-", "−"))


def paint_target(drawing: Drawing, target: Target | None, width: float = 6.5) -> None:
    """A path as a broad pale line, for a curve to be seen on top of; other targets as dots."""
    points, colour = target_points(target), drawing.colours.target
    if isinstance(target, PathTarget):
        drawing.line(points, faded(colour, 0.42), width, closed=target.closed)
    else:
        drawing.dots(points[:: len(points) // 200 + 1], 0.5 * width + 1, None, colour)


def paint_curves(drawing: Drawing, motion: Motion, cycle: Motion | None = None) -> None:
    """The tracer's curve and the crank pin's circle. `cycle` adds an open stroke's way back."""
    linkage, scheme = motion.linkage, drawing.colours
    for joint in linkage.links.get(linkage.drive.link, ()):
        if joint in linkage.pins and GROUND not in linkage.owners[joint]:
            drawing.line((cycle or motion).joints[joint], faded(scheme.crank, 0.6), 1, dashed=True)
    if linkage.tracer.joint not in motion.joints:
        return
    drawing.line(motion.trace, scheme.accent, 1.8)
    if cycle:
        back = np.append(motion.trace[-1], cycle.trace[cycle.travel > motion.travel[-1]])
        drawing.line(back, faded(scheme.accent, 0.75), 1.3, dashed=True)
        if middle := len(back) // 2:
            drawing.arrowhead(back[middle], back[middle] - back[middle - 1], scheme.accent)
