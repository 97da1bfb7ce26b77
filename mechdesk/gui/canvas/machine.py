"""A linkage drawn as a machine: bars, plates, pivots, slots and gears."""

import cmath
import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from ...kinematics import Motion
from ...model import GROUND, Gear, Linkage, Slider
from ...model.hull import convex_hull
from ..theme import faded
from .drawing import Drawing

BAR = 9.0
"""Half the width of a bar at full size, in pixels."""


def paint_linkage(
    drawing: Drawing,
    linkage: Linkage,
    motion: Motion | None = None,
    *,
    size: float = 1.0,
    colour: str | None = None,
) -> None:
    """Draw the linkage as it stands. Its `motion` gives the slots their true length.

    `size` scales the hardware, for thumbnails; `colour` draws it all in one colour, as a ghost.
    """
    if not all(map(cmath.isfinite, linkage.joints.values())):
        return
    scheme = drawing.colours
    pixel = size / drawing.view.scale
    line = max(0.8, 1.4 * size)
    steel = colour or scheme.link
    for gear in linkage.gears:
        _paint_gears(drawing, linkage, gear, steel, line)
    for joint in linkage.pivots:
        _paint_pivot(drawing, linkage.joints[joint], pixel, steel, line)
    for slider in linkage.sliders:
        _paint_slot(drawing, linkage, slider, motion, pixel, steel, line)
    tints = {linkage.tracer.link: scheme.accent, linkage.drive.link: scheme.crank}
    layers = {linkage.tracer.link: 1, linkage.drive.link: 2}
    for name in sorted(linkage.links, key=lambda name: layers.get(name, 0)):
        if name != GROUND and linkage.links[name]:
            tint = colour or tints.get(name, scheme.link)
            solid = name == linkage.drive.link and not colour
            corners = [drawing.view.pixels(linkage.joints[j]) for j in linkage.links[name]]
            drawing.use(tint, line, faded(tint, 0.55 if solid else 0.1 if colour else 0.2))
            drawing.painter.drawPath(_rounded(convex_hull(corners), BAR * size))
    for slider in linkage.sliders:
        block = np.array([15 + 9j, -15 + 9j, -15 - 9j, 15 - 9j]) * pixel * slider.direction
        drawing.polygon(linkage.joints[slider.joint] + block, steel, faded(steel, 0.55), line)
    ink = colour or scheme.text
    others = [place for name, place in linkage.joints.items() if name != linkage.tracer.joint]
    drawing.dots(others, 4.6 * size, ink, scheme.canvas, line)
    if linkage.tracer.joint in linkage.joints:
        tracer = linkage.joints[linkage.tracer.joint]
        drawing.dots([tracer], 5 * size, ink, colour or scheme.accent, line)


def _rounded(hull: list[complex], radius: float) -> QPainterPath:
    """The outline at a distance from a convex polygon, in pixels."""
    path = QPainterPath()
    for index, corner in enumerate(hull):
        box = QRectF(corner.real - radius, corner.imag - radius, 2 * radius, 2 * radius)
        if len(hull) == 1:
            path.addEllipse(box)
            break
        arriving, leaving = corner - hull[index - 1], hull[(index + 1) % len(hull)] - corner
        start_deg = -math.degrees(cmath.phase(arriving * -1j))
        if index == 0:
            path.arcMoveTo(box, start_deg)
        path.arcTo(box, start_deg, -abs(math.degrees(cmath.phase(leaving / arriving))))
    path.closeSubpath()
    return path


def _paint_hatching(
    drawing: Drawing, start: complex, end: complex, pixel: float, colour: str, line: float
) -> None:
    """A fixed surface, shaded on its right-hand side."""
    along = (end - start) / abs(end - start)
    feet = np.linspace(start, end, min(int(abs(end - start) / (7 * pixel)), 150) + 2)[1:]
    strokes = np.column_stack([feet, feet - (6 + 7j) * pixel * along]).ravel()
    drawing.line([start, end], colour, line)
    drawing.use(colour, 0.8 * line)
    drawing.painter.drawLines([drawing.view.to_screen(z) for z in strokes.tolist()])


def _paint_pivot(drawing: Drawing, place: complex, pixel: float, colour: str, line: float) -> None:
    stand = place + pixel * np.array([0, -13 - 23j, 13 - 23j])
    drawing.polygon(stand, colour, faded(colour, 0.2), line)
    left, right = place + (-18 - 23j) * pixel, place + (18 - 23j) * pixel
    _paint_hatching(drawing, left, right, pixel, colour, line)


def _paint_slot(
    drawing: Drawing,
    linkage: Linkage,
    slider: Slider,
    motion: Motion | None,
    pixel: float,
    colour: str,
    line: float,
) -> None:
    place, along = linkage.joints[slider.joint], slider.direction
    low, high = -30 * pixel, 30 * pixel
    carried = linkage.links.get(slider.link, ())
    if motion is not None and (carried or slider.link == GROUND):
        # Measured along the slot from a point of its link, the stroke is the same at any moment.
        stored = motion.linkage.sliders[linkage.sliders.index(slider)].direction
        offsets, now = motion.joints[slider.joint], place
        if slider.link != GROUND:
            offsets = (offsets - motion.joints[carried[0]]) / np.exp(1j * motion.turns[slider.link])
            now = place - linkage.joints[carried[0]]
        stroke = (offsets / stored).real - (now / along).real
        low, high = float(stroke.min()), float(stroke.max())
    start, end = place + (low - 20 * pixel) * along, place + (high + 20 * pixel) * along
    side = 10j * pixel * along
    if slider.link == GROUND:
        _paint_hatching(drawing, start - side, end - side, pixel, colour, line)
        drawing.line([start + side, end + side], colour, line)
        return
    if colour == drawing.colours.link and slider.link == linkage.tracer.link:
        colour = drawing.colours.accent
    body = [start, end, *(linkage.joints[joint] for joint in carried)]
    drawing.polygon(convex_hull(body), faded(colour, 0.4), faded(colour, 0.08), line)
    drawing.polygon([start - side, end - side, end + side, start + side], colour, None, line)


def _paint_gears(drawing: Drawing, linkage: Linkage, gear: Gear, colour: str, line: float) -> None:
    """Toothed wheels for a reversing pair; pulleys and a belt for one that turns the same way."""
    axles = _axles(linkage, gear)
    if axles is None or not gear.ratio:
        return
    centres = [linkage.joints[joint] for joint in axles]
    gap, ratio = centres[1] - centres[0], abs(gear.ratio)
    if not gap:
        return
    reach = abs(gap) * (1.0 if gear.ratio < 0 else 0.45)
    radii = reach * ratio / (1 + ratio), reach / (1 + ratio)
    pitch = min(radii) / 18
    for link, axle, centre, radius in zip(gear.links, axles, centres, radii, strict=True):
        arm = next((linkage.joints[j] - centre for j in linkage.links[link] if j != axle), 1)
        teeth = min(round(radius / pitch), 120)
        angles = (np.arange(teeth)[:, None] + [0, 0.18, 0.5, 0.68]).ravel() * math.tau / teeth
        depth = pitch * (1.0 if gear.ratio < 0 else 0.4) * np.tile([-1, 1, 1, -1], teeth)
        rim = centre + (radius + depth) * np.exp(1j * (angles + cmath.phase(arm)))
        drawing.polygon(rim, faded(colour, 0.8), faded(colour, 0.1), 0.7 * line)
    if gear.ratio > 0:
        lean = math.acos((radii[0] - radii[1]) / abs(gap))
        for side in (lean, -lean):
            out = cmath.rect(1, cmath.phase(gap) + side)
            drawing.line([centres[0] + radii[0] * out, centres[1] + radii[1] * out], colour, line)


def _axles(linkage: Linkage, gear: Gear) -> tuple[str, str] | None:
    """The pins by which one link, the ground if it can, carries both wheels."""
    for carrier in sorted(linkage.links, key=lambda name: name != GROUND):
        held = linkage.links[carrier]
        first, second = ([j for j in linkage.links.get(n, ()) if j in held] for n in gear.links)
        if carrier not in gear.links and first and second:
            return first[0], second[0]
    return None
