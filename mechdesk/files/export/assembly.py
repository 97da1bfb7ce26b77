"""The assembled mechanism over its target, with a layer for each link."""

import cmath
import math
from dataclasses import replace

import numpy as np

from ...model import GROUND, Design, FunctionTarget, InputError, Linkage, PoseTarget, SpatialTarget
from ...model.geometry import diagonal
from ...parts.gears import wheels_of
from ...parts.kit import Kit, as_driven, make_kit
from ...report.summary import headline
from ...report.verdicts import faults, sentences
from .drawing import Circle, Drawing, Label, Outline, Shape, Style, bounds, plate_shapes
from .names import distinct_names

_BASE = Style("#aab2bd", "#f3f4f6", 0.6, weight=1)
_LINK = Style("#6b7686", "#c5cad2", 0.55)
_DRIVER = Style("#2a8c62", "#4cb087", 0.65)
_CARRIER = Style("#1f6feb", "#8ab6f9", 0.45)
_TARGET = Style("#fbc5a2", weight=7)
_MARK = Style("#f0762b", weight=1.5)
_TRACE = Style("#1f6feb", weight=1.8)
_MOST_MARKS = 40


def assembly(design: Design, linkage: Linkage | None) -> Drawing:
    """Without a linkage, the target alone."""
    guides = {
        "target": target_shapes(design, alone=linkage is None),
        "limits": _limit_areas(design),
    }
    if linkage is None:
        if not guides["target"]:
            raise InputError("Only a path or planar poses can be drawn without a mechanism.")
        return Drawing({"target": guides["target"]}, design.units, design.name or "Target")

    kit = make_kit(as_driven(linkage, design), design.target)
    links = {link: _link(kit, link) for link in (GROUND, *kit.stack.order) if link in kit.parts}
    guides |= {
        "trace": _trace(kit),
        "gears": pitch_circles(linkage),
        "cylinder": _cylinder(linkage),
        "joint names": _joint_names(kit),
    }
    # A link keeps its own name, even if that is "target".
    names = distinct_names([*links, *(f"{name} " for name in guides)], "$^")
    layers = {names[link]: shapes for link, shapes in links.items()}
    layers |= {names[f"{name} "]: shapes for name, shapes in guides.items() if shapes}
    title = design.name or linkage.title
    warnings = (*faults(design), *kit.warnings)
    return Drawing(layers, linkage.units, title, warnings)


def captioned(design: Design) -> Drawing:
    """The chosen planar candidate, with its figures and verdict underneath."""
    assert design.chosen is not None
    drawing = assembly(design, design.chosen.linkage)
    low, high = bounds(drawing.shapes())
    letter = max((high - low).real, (high - low).imag) / 70
    lines = headline(design.chosen), *sentences(design.chosen.report)
    caption = [Label(text, low - 2j * letter * (row + 2), letter) for row, text in enumerate(lines)]
    return replace(drawing, layers={**drawing.layers, " caption": caption})


def _link(kit: Kit, link: str) -> list[Shape]:
    linkage, part = kit.linkage, kit.parts[link]
    styles = {linkage.tracer.link: _CARRIER, linkage.drive.link: _DRIVER, GROUND: _BASE}
    style = styles.get(link, _LINK)
    opening = Style(style.line, "#6b7686" if link == GROUND else "#ffffff", 0.7, weight=1)
    *openings, outline = plate_shapes(kit, part, style, opening)
    return [outline, *openings]


def _trace(kit: Kit) -> list[Shape]:
    if kit.motion is None or not kit.linkage.tracer.joint:
        return []
    return [Outline(kit.motion.trace.tolist(), _TRACE)]


def pitch_circles(linkage: Linkage) -> list[Shape]:
    pitch = Style(_LINK.line, weight=1, dashed=True)
    return [
        Circle(wheel.centre, wheel.radius, pitch)
        for gear in linkage.gears
        for wheel in wheels_of(linkage, gear)
    ]


def _cylinder(linkage: Linkage) -> list[Shape]:
    """Its centre line, from eye to eye."""
    ends = [linkage.joints[joint] for joint in linkage.drive.cylinder]
    return [Outline(ends, Style(_DRIVER.line, weight=2, dashed=True))] if ends else []


def _joint_names(kit: Kit) -> list[Shape]:
    offset = kit.link_width * (0.45 + 0.45j)
    joints = kit.linkage.joints
    height = max(diagonal(kit.linkage.places) / 65, kit.link_width / 5)
    return [Label(name, z + offset, height) for name, z in joints.items()]


def target_shapes(design: Design, alone: bool) -> list[Shape]:
    target = design.target
    if target is None or isinstance(target, FunctionTarget | SpatialTarget) or not len(target):
        return []
    points: list[complex] = target.points.tolist()
    if isinstance(target, PoseTarget):
        poses = list(zip(points, target.angle_deg, strict=True))[:: len(points) // _MOST_MARKS + 1]
        return [mark for z, angle in poses for mark in _pose_marks(target, z, angle)]
    if alone:  # one clean polyline, which other programs and this one read back as the path
        return [Outline(points, _MARK, target.closed)]
    marks = [Circle(z, target.size / 150, _MARK) for z in points if len(points) <= _MOST_MARKS]
    return [Outline(points, _TARGET, target.closed), *marks]


def _pose_marks(target: PoseTarget, place: complex, angle_deg: float) -> list[Shape]:
    """An arrow along the body's x axis, and the body's outline if it has one."""
    turn = cmath.rect(1, math.radians(angle_deg))
    arrow = target.size / 6 * np.array([0, 1, 0.75 + 0.12j, 1, 0.75 - 0.12j])
    return [
        Outline((place + turn * shape).tolist(), _MARK, closed)
        for shape, closed in ((arrow, False), (np.array(target.body), True))
        if len(shape)
    ]


def _limit_areas(design: Design) -> list[Shape]:
    limits = design.limits
    return [
        Outline(area, Style(colour, colour, tint, weight=1, dashed=True), closed=True)
        for areas, colour, tint in [
            (limits.enclosures, "#66738a", 0.02),
            (limits.pivot_areas, "#2a8c62", 0.08),
            (limits.keep_out, "#d1242f", 0.08),
        ]
        for area in areas
    ]
