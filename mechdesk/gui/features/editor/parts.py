"""The parts of the palette: what each one needs to be shown, and the edit that it then makes."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ....model import GROUND, InputError, Linkage, editing
from ....synthesis.strokes import with_first_stroke
from .part_menu import pushing, without
from .picking import Spot

Spots = Sequence[Spot]
SLOT_STEP_DEG = 5


@dataclass(frozen=True)
class Part:
    title: str
    icon: str
    hint: str
    undo_text: str = ""
    make: Callable[[Linkage, Spots], Linkage] | None = None
    """None for the part that only moves joints."""
    spots: int | None = 1
    """How many spots it takes; None goes on until the outline is closed."""


def _joint(linkage: Linkage, spot: Spot) -> tuple[Linkage, str]:
    if spot.joint:
        return linkage, spot.joint
    return editing.add_pin(linkage, spot.place, spot.link or None)


def _link(linkage: Linkage, spot: Spot) -> str:
    """The link that was meant, by its body or by a joint that leaves no doubt."""
    owners = [link for link in linkage.owners.get(spot.joint, ()) if link != GROUND]
    if len(owners) > 1:
        owners = [link for link in owners if editing.is_pivoted(linkage, link)]
    if not spot.link and len(owners) != 1:
        raise InputError("Click the body of a link.")
    return spot.link or owners[0]


def _driven(linkage: Linkage) -> Linkage:
    """The first link on a pivot becomes the crank, so that a linkage moves as soon as it can."""
    crank = next((link for link in linkage.links if editing.is_pivoted(linkage, link)), "")
    return editing.set_drive(linkage, crank) if crank and not linkage.drive.name else linkage


def _pivot(linkage: Linkage, spots: Spots) -> Linkage:
    if spots[0].joint in linkage.pivots:
        return editing.detach(linkage, spots[0].joint, GROUND)
    return _driven(editing.attach(*_joint(linkage, spots[0]), GROUND))


def _pin(linkage: Linkage, spots: Spots) -> Linkage:
    return _joint(linkage, spots[0])[0]


def _body(linkage: Linkage, spots: Spots) -> Linkage:
    joints = []
    for spot in spots:
        linkage, joint = _joint(linkage, spot)
        joints.append(joint)
    return _driven(editing.add_link(linkage, joints)[0])


def _plate(linkage: Linkage, spots: Spots) -> Linkage:
    return _body(linkage, [Spot(spot.place, spot.joint) for spot in spots])


def _slider(linkage: Linkage, spots: Spots) -> Linkage:
    start, end = spots
    linkage, joint = _joint(linkage, start)
    towards = linkage.owners.get(end.joint, (end.link,))
    link = next((n for n in towards if n and n not in linkage.owners[joint]), GROUND)
    angle_deg = math.degrees(cmath.phase(end.place - start.place))
    if link == GROUND and not end.joint:
        angle_deg = SLOT_STEP_DEG * round(angle_deg / SLOT_STEP_DEG)
    return editing.add_slider(linkage, joint, link, 90 - (90 - angle_deg) % 180)


def _gears(linkage: Linkage, spots: Spots) -> Linkage:
    return editing.add_gear(linkage, _link(linkage, spots[0]), _link(linkage, spots[1]))


def _drive(linkage: Linkage, spots: Spots) -> Linkage:
    if any(slider.joint == spots[0].joint for slider in linkage.sliders):
        return pushing(linkage, spots[0].joint)
    return editing.set_drive(linkage, _link(linkage, spots[0]))


def _cylinder(linkage: Linkage, spots: Spots) -> Linkage:
    ends = []
    for spot in spots:
        linkage, joint = _joint(linkage, replace(spot, link=spot.link or GROUND))
        ends.append(joint)
    base, rod = sorted(ends, key=lambda joint: joint not in linkage.pivots)
    travel = float(f"{linkage.length(base, rod) / 3:.2g}")
    return with_first_stroke(editing.drive_cylinder(linkage, base, rod, travel))


def _tracer(linkage: Linkage, spots: Spots) -> Linkage:
    if not (spots[0].joint or spots[0].link):
        raise InputError("Click a joint or a link. To trace a point beside a link, add a plate.")
    return editing.set_tracer(*_joint(linkage, spots[0]))


def _erase(linkage: Linkage, spots: Spots) -> Linkage:
    spot = spots[0]
    for slider in linkage.sliders:
        if slider.joint == spot.joint:
            return editing.delete_slider(linkage, slider)
    return without(linkage, spot) if spot.joint or spot.link else linkage


PARTS = (
    Part("Move", "select", "Drag a joint. Drop it on another to make them one pin."),
    Part(
        "Pivot",
        "part-pivot",
        "Click to place a ground pivot, or a joint to fix or free it. Shift snaps to the grid.",
        "Place pivot",
        _pivot,
    ),
    Part("Pin", "part-pin", "Click a link to put a joint on it.", "Add pin", _pin),
    Part(
        "Bar",
        "part-bar",
        "Drag from one end to the other. An end on a link is pinned to it, unless Ctrl is held.",
        "Add bar",
        _body,
        2,
    ),
    Part(
        "Plate",
        "part-plate",
        "Click each corner, then the first again or Enter. A plate over a bar extends that bar.",
        "Add plate",
        _plate,
        None,
    ),
    Part(
        "Slider",
        "part-slider",
        "Drag from a joint along its slot. End on another link to cut the slot in that link.",
        "Add slider",
        _slider,
        2,
    ),
    Part(
        "Gears",
        "part-gears",
        "Click the two links that are to turn together. Set the ratio under Dimensions.",
        "Add gears",
        _gears,
        2,
    ),
    Part(
        "Drive",
        "part-drive",
        "Click the link that the motor turns, or a slider to push it along its slot.",
        "Set drive",
        _drive,
    ),
    Part("Tracer", "part-tracer", "Click the point whose path matters.", "Set tracer", _tracer),
    Part(
        "Cylinder",
        "part-cylinder",
        "Drag from one end of the driving cylinder to the other. An end on no link is a pivot.",
        "Add cylinder",
        _cylinder,
        2,
    ),
    Part("Erase", "delete", "Click a joint, a slider or a link to remove it.", "Erase", _erase),
)
