"""What the canvas shows of the design: grid, curves, the machine and its worst error."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from ..kinematics import Motion
from ..model import GROUND, Linkage, PathTarget, Points, Target
from .canvas import Depth, Drawing, View, extent_of, paint_linkage
from .canvas.machine import paint_ground, paint_moving
from .outlines import outline_of
from .theme import faded
from .wording import figure

if TYPE_CHECKING:
    from .window import MainWindow

MOST_CURVES = 12


def target_points(target: Target | None) -> Points:
    """Where the target lies in the plane; nowhere, for a function or a target in space."""
    return np.asarray(getattr(target, "points", ()), complex)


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


def paint_curves(drawing: Drawing, motion: Motion) -> None:
    """The tracer's curve, and the circle of the crank pin."""
    linkage, scheme = motion.linkage, drawing.colours
    for joint in linkage.links[linkage.drive.link]:
        if joint in linkage.pins and GROUND not in linkage.owners[joint]:
            drawing.line(motion.joints[joint], faded(scheme.crank, 0.6), 1, dashed=True)
    if linkage.tracer.joint in motion.joints:
        drawing.line(motion.trace, scheme.accent, 1.8)


def hardware_size(drawing: Drawing, linkage: Linkage) -> float:
    """Hardware shrinks with a machine that is small on the picture, or it would hide the links."""
    longest = linkage.longest_span or math.inf
    return round(min(max(0.55, longest * drawing.view.scale / 240), 1), 2)


def paint_machine(drawing: Drawing, linkage: Linkage, motion: Motion | None) -> None:
    paint_linkage(drawing, linkage, motion, size=hardware_size(drawing, linkage))


class Scene:
    def __init__(self, window: "MainWindow") -> None:
        self._document, self._player, canvas = window.document, window.player, window.canvas

        window.commands.menu("View/Show", order=30)

        def switch(text: str, tip: str, default: bool, shortcut: str = "") -> None:
            window.add_switch("View/Show", text, tip, default, canvas.refresh, shortcut, order=30)

        switch("Grid", "Show the grid and its labels", True, "Ctrl+'")
        switch("Other candidates' curves", "Show the curves of the rest of the list faintly", True)
        switch("Worst error", "Mark the target point that is missed by the most", True)
        switch("Seed", "Show the chosen mechanism as it was before refinement", False)
        self._commands = window.commands
        canvas.add_layer(self._paint_grid, Depth.BACKDROP - 1)
        canvas.add_layer(self._paint_grid_labels, Depth.GRID)
        canvas.add_layer(self._paint_others, Depth.TARGET - 1)
        canvas.add_layer(self._paint_curve, Depth.CURVES)
        canvas.add_layer(self._paint_machine, Depth.MACHINE)
        canvas.add_layer(self._paint_worst, Depth.MARKS)
        canvas.extents.append(self._extent)
        window.player.moved.connect(lambda _: canvas.update())
        window.player.playing_changed.connect(lambda playing: setattr(canvas, "animated", playing))

    def _extent(self) -> Points:
        position, motion = self._player.position, self._player.motion
        parts = [target_points(self._document.design.target)]
        if position:
            parts.append(extent_of(position, motion))
        return np.concatenate(parts)

    def _paint_grid(self, drawing: Drawing) -> None:
        if self._commands["Grid"].isChecked():
            paint_grid(drawing)

    def _paint_grid_labels(self, drawing: Drawing) -> None:
        if self._commands["Grid"].isChecked():
            paint_grid_labels(drawing, self._document.design.units)

    def _paint_others(self, drawing: Drawing) -> None:
        design, scheme = self._document.design, drawing.colours
        faint = self._commands["Other candidates' curves"].isChecked()
        faint &= not self._document.previewing
        for each in design.candidates[:MOST_CURVES]:
            if each is not design.chosen and isinstance(each.mechanism, Linkage):
                if each.pinned:
                    drawing.line(outline_of(each.mechanism), scheme.series[1], 1.2, dashed=True)
                elif faint and len(target_points(design.target)):
                    drawing.line(outline_of(each.mechanism), faded(scheme.link, 0.35), 1)

    def _paint_curve(self, drawing: Drawing) -> None:
        chosen, motion, scheme = self._document.design.chosen, self._player.motion, drawing.colours
        if chosen and chosen.seed and self._commands["Seed"].isChecked():
            drawing.line(outline_of(chosen.seed), scheme.series[2], 1.4, dashed=True)
            paint_linkage(drawing, chosen.seed, size=0.8, colour=scheme.series[2])
        if motion:
            paint_curves(drawing, motion)
        if linkage := self._player.position:
            paint_ground(drawing, linkage, motion, hardware_size(drawing, linkage))

    def _paint_machine(self, drawing: Drawing) -> None:
        if linkage := self._player.position:
            paint_moving(drawing, linkage, self._player.motion, hardware_size(drawing, linkage))

    def _paint_worst(self, drawing: Drawing) -> None:
        design = self._document.design
        report = design.chosen.report if design.chosen else None
        wanted = target_points(design.target)
        if self._document.previewing or not self._commands["Worst error"].isChecked():
            return
        if report is None or report.errors is None or report.reached is None:
            return
        if len(report.errors) != len(wanted) or not (report.max_pct or 0) > 0.005:
            return
        worst = int(report.errors.argmax())
        place, colour = complex(wanted[worst]), drawing.colours.bad
        drawing.line([place, report.reached[worst]], colour, 1.5)
        drawing.dots([place], 7, colour, width=1.4)
        side = 1 if place.real >= wanted.real.mean() else -1
        up = 1 if place.imag >= wanted.imag.mean() else -1
        text = f"worst {figure(float(report.errors[worst]))} {design.units}"
        drawing.text(place, text, colour, complex(8 * side, 16 * up))
