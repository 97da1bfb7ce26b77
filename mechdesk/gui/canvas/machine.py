"""A linkage drawn as a machine: bars, plates, pivots, slots and gears."""

import cmath
import math

import numpy as np

from ...kinematics import Motion
from ...model import GROUND, Gear, Linkage, Points, Slider
from ...parts.gears import wheels_of
from ...parts.shapes import core_of, slot_ends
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
    paint_ground(drawing, linkage, motion, size, colour)
    paint_moving(drawing, linkage, motion, size, colour)


def paint_ground(
    drawing: Drawing,
    linkage: Linkage,
    motion: Motion | None,
    size: float,
    colour: str | None = None,
) -> None:
    """The parts that never move: pivots and fixed guides."""
    if not all(map(cmath.isfinite, linkage.joints.values())):
        return
    pixel, line = size / drawing.view.scale, max(0.8, 1.4 * size)
    steel = colour or drawing.colours.link
    for joint in linkage.pivots:
        _paint_pivot(drawing, linkage.joints[joint], pixel, steel, line)
    for slider in linkage.sliders:
        if slider.link == GROUND:
            _paint_slot(drawing, linkage, slider, motion, pixel, steel, line)


def paint_moving(
    drawing: Drawing,
    linkage: Linkage,
    motion: Motion | None,
    size: float,
    colour: str | None = None,
) -> None:
    if not all(map(cmath.isfinite, linkage.joints.values())):
        return
    scheme = drawing.colours
    pixel, line = size / drawing.view.scale, max(0.8, 1.4 * size)
    steel = colour or scheme.link
    for gear in linkage.gears:
        _paint_gears(drawing, linkage, gear, steel, line)
    for slider in linkage.sliders:
        if slider.link != GROUND:
            _paint_slot(drawing, linkage, slider, motion, pixel, steel, line)
    tints = {linkage.tracer.link: scheme.accent, linkage.drive.link: scheme.crank}
    layers = {linkage.tracer.link: 1, linkage.drive.link: 2}
    for name in sorted(linkage.links, key=lambda name: layers.get(name, 0)):
        if name != GROUND and linkage.links[name]:
            tint = colour or tints.get(name, scheme.link)
            solid = name == linkage.drive.link and not colour
            fill = faded(tint, 0.55 if solid else 0.1 if colour else 0.2)
            # Qt strokes a line of one pixel several times faster than a wider one.
            core = core_of(linkage, name, motion, 20 * pixel)
            drawing.plate(core, BAR * pixel, tint, fill, min(line, 1))
    for slider in linkage.sliders:
        block = np.array([15 + 9j, -15 + 9j, -15 - 9j, 15 - 9j]) * pixel * slider.direction
        drawing.polygon(linkage.joints[slider.joint] + block, steel, faded(steel, 0.55), line)
    ink = colour or scheme.text
    others = [place for name, place in linkage.joints.items() if name != linkage.tracer.joint]
    drawing.dots(others, 4.6 * size, ink, scheme.canvas, line)
    if linkage.tracer.joint in linkage.joints:
        tracer = linkage.joints[linkage.tracer.joint]
        drawing.dots([tracer], 5 * size, ink, colour or scheme.accent, line)


def extent_of(linkage: Linkage, motion: Motion | None = None) -> Points:
    """Places that a picture must include: the joints all through the motion, slots and gears."""
    places = [*linkage.joints.values()]
    for gear in linkage.gears:
        for wheel in wheels_of(linkage, gear):
            places += [wheel.centre + wheel.radius * way for way in (1, 1j, -1, -1j)]
    if motion is None:
        return np.array(places, complex)
    stored, sweeps = motion.linkage, [*motion.joints.values()]
    for slider in stored.sliders:
        if slider.link != GROUND and (carried := stored.links[slider.link]):
            for end in slot_ends(stored, slider, motion):
                arm = (end - stored.joints[carried[0]]) * np.exp(1j * motion.turns[slider.link])
                sweeps.append(motion.joints[carried[0]] + arm)
    return np.concatenate([places, *sweeps])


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
    start, end = slot_ends(linkage, slider, motion)
    spare, side = (20 if motion else 45) * pixel * slider.direction, 10j * pixel * slider.direction
    start, end = start - spare, end + spare
    if slider.link == GROUND:
        _paint_hatching(drawing, start - side, end - side, pixel, colour, line)
        drawing.line([start + side, end + side], colour, line)
        return
    if colour == drawing.colours.link and slider.link == linkage.tracer.link:
        colour = drawing.colours.accent
    slot = [start - side, end - side, end + side, start + side]
    drawing.polygon(slot, colour, None, line)


def _paint_gears(drawing: Drawing, linkage: Linkage, gear: Gear, colour: str, line: float) -> None:
    wheels = wheels_of(linkage, gear)
    if not wheels:
        return
    first, second = wheels
    gap = second.centre - first.centre
    module = max(min(first.radius, second.radius) / 16, max(first.radius, second.radius) / 60)
    teeth = [max(3, round(2 * wheel.radius / module)) for wheel in wheels]
    angles = [first.angle, second.angle]
    if gear.ratio < 0:  # a tooth of one wheel meets a gap of the other
        passed = (cmath.phase(gap) - first.angle) * teeth[0]
        angles[1] = cmath.phase(-gap) + (passed + math.pi) / teeth[1]
    depth = module * (1.0 if gear.ratio < 0 else 0.4)
    for wheel, count, angle in zip(wheels, teeth, angles, strict=True):
        turns = (np.arange(count)[:, None] + [-0.33, -0.13, 0.13, 0.33]).ravel() / count
        radii = wheel.radius + depth * np.tile([-1, 1, 1, -1], count)
        rim = wheel.centre + radii * np.exp(1j * (math.tau * turns + angle))
        drawing.polygon(rim, faded(colour, 0.7), faded(colour, 0.08), 1)
    if gear.ratio > 0:
        lean = math.acos((first.radius - second.radius) / abs(gap))
        for side in (lean, -lean):
            out = cmath.rect(1, cmath.phase(gap) + side)
            drawing.line([wheel.centre + wheel.radius * out for wheel in wheels], colour, line)
