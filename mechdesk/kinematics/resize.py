"""Change some dimensions of a linkage, and keep the others and the branch."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model import GROUND, InputError, Linkage, Locks, MotionError, Points, Slider
from ..model.editing import check_place
from ..model.geometry import wrap
from . import simulate
from .fitting import TOGGLE, Fitting

IN_LINE = 1e-6
"""A joint this near the line of two others, as a share of their distance, is on it."""

RETRY_STEP = 0.05
"""Other crank angles are tried coarsely: one that needs finer steps is next to a dead point."""

Lengths = Mapping[frozenset[str], float]
Shapes = Mapping[str, Mapping[str, complex]]


class Dimension(NamedTuple):
    link: str
    first: str
    second: str

    @property
    def pair(self) -> tuple[str, str]:
        return self.first, self.second

    def is_locked(self, locks: Locks) -> bool:
        return not locks.lengths.isdisjoint([self.pair, self.pair[::-1]])


def hole_order(linkage: Linkage, link: str) -> list[str]:
    """A link's joints, with the two that the others are measured from first."""
    driven = linkage.links.get(linkage.drive.link, ()) if link == GROUND else ()
    return sorted(linkage.links[link], key=lambda j: (j not in driven, j not in linkage.pins))


def dimensions(linkage: Linkage) -> list[Dimension]:
    """The lengths that fix the shape of every link: a base, and two to each further joint."""
    found = []
    for link in linkage.links:
        order = hole_order(linkage, link)
        for place, joint in enumerate(order):
            found += [Dimension(link, base, joint) for base in order[: min(place, 2)]]
    return found


def surviving_locks(linkage: Linkage, locks: Locks) -> Locks:
    """The locks that still mean something after an edit."""
    spans = [{first, second} for _, first, second in linkage.spans()]
    placed = {*linkage.pivots, *(slider.joint for slider in linkage.sliders)}
    return Locks(locks.joints & placed, frozenset(p for p in locks.lengths if set(p) in spans))


def set_length(
    linkage: Linkage, first: str, second: str, length: float, locks: Locks | None = None
) -> Linkage:
    """Change one of `dimensions`. Three joints in line stay in line."""
    if not 0 < length < math.inf:
        raise InputError("A length must be above zero.")
    check_place(length)
    locks = locks or Locks()
    if not any({first, second} == set(d.pair) for d in dimensions(linkage)):
        raise InputError(f"{first}–{second} is not a dimension of this linkage.")
    wanted = {frozenset((first, second)): length}
    shapes = {link: shape_with(linkage, link, wanted) for link in linkage.links}
    _check_lengths(linkage, shapes, locks, typed={first, second})
    shapes[GROUND] = _anchored(linkage, shapes[GROUND], locks)
    try:
        return reshape(linkage, shapes)
    except MotionError as error:
        size = f"{length:g} {linkage.units}"
        raise MotionError(f"{first}–{second} cannot be {size}. {error}", error.where) from None


def move_pivot(linkage: Linkage, pivot: str, place: complex, locks: Locks | None = None) -> Linkage:
    """Put a ground pivot somewhere else. The moving links keep their lengths."""
    check_place(place)
    ground = {**{j: linkage.joints[j] for j in linkage.pivots}, pivot: complex(place)}
    for other, spot in ground.items():
        if other != pivot and spot == place:
            raise InputError(f"{other} is there already.")
    _check_lengths(linkage, {GROUND: ground}, locks or Locks())
    try:
        return reshape(linkage, {GROUND: ground})
    except MotionError as error:
        raise MotionError(f"{pivot} cannot go there. {error}", error.where) from None


def set_lengths(linkage: Linkage, wanted: Lengths, locks: Locks, lenient: bool = False) -> Linkage:
    """Change several of `dimensions` at once. `lenient` flattens a triangle that cannot close."""
    shapes = {link: shape_with(linkage, link, wanted, lenient) for link in linkage.links}
    _check_lengths(linkage, shapes, locks)
    shapes[GROUND] = _anchored(linkage, shapes[GROUND], locks)
    return reshape(linkage, shapes)


def check_step(step: float) -> None:
    if not 1e-9 <= step < math.inf:
        raise InputError("The step must be above zero.")


def is_round(length: float, step: float) -> bool:
    return math.isclose(length, step * round(length / step))


def roundable(linkage: Linkage, locks: Locks) -> list[Dimension]:
    """The dimensions that no lock fixes."""
    fixed = GROUND if len(locks.joints & set(linkage.pivots)) > 1 else None
    return [
        each for each in dimensions(linkage) if not each.is_locked(locks) and each.link != fixed
    ]


def round_lengths(linkage: Linkage, step: float, locks: Locks | None = None) -> Linkage:
    """Make every dimension that is not locked the nearest multiple of `step`."""
    check_step(step)
    locks = locks or Locks()
    wanted = {
        frozenset(each.pair): step * max(round(linkage.length(*each.pair) / step), 1)
        for each in roundable(linkage, locks)
    }
    try:
        return set_lengths(linkage, wanted, locks, lenient=True)
    except MotionError as error:
        advice = f"A step of {step:g} {linkage.units} is too coarse. {error} Try a finer one."
        raise MotionError(advice, error.where) from None


def guide_offset(linkage: Linkage, slider: Slider) -> float:
    """How far a slot's line is from the origin: a level one's y, and an upright one's x."""
    return (linkage.joints[slider.joint] / _across(slider)).real


def move_guide(linkage: Linkage, slider: Slider, offset: float) -> Linkage:
    """Move a slot of the ground sideways, with any parallel one that guides the same link."""
    check_place(offset)
    shift = (offset - guide_offset(linkage, slider)) * _across(slider)
    links = set(linkage.owners[slider.joint])
    guided = {
        other.joint
        for other in linkage.sliders
        if other.link == GROUND
        and links.intersection(linkage.owners[other.joint])
        and abs(_across(other) - _across(slider)) < IN_LINE
    }
    # A slot runs through its joint, so take both along, and give the links their shapes back.
    joints = {j: z + shift * (j in guided) for j, z in linkage.joints.items()}
    fitting = Fitting(replace(linkage, joints=joints))
    try:
        moved = shift_holes(
            fitting, np.array([linkage.joints[j] - joints[j] for _, j in fitting.holes])
        )
    except MotionError as error:
        raise MotionError(f"The guide cannot go there. {error}", error.where) from None
    return replace(moved, loading=linkage.loading)


def _across(slider: Slider) -> complex:
    normal = 1j * slider.direction
    return normal if normal.real + 1.000001 * normal.imag > 0 else -normal


def reshape(linkage: Linkage, shapes: Shapes) -> Linkage:
    """Give links new shapes, as the places of their joints in the present position."""
    fitting = Fitting(linkage)
    shifts = [shapes.get(n, linkage.joints)[j] - linkage.joints[j] for n, j in fitting.holes]
    return shift_holes(fitting, np.array(shifts, complex))


def shift_holes(fitting: Fitting, shifts: Points) -> Linkage:
    """Assemble with moved holes. The drive stays put, unless they only meet when it is turned."""
    if not shifts.any():
        return fitting.linkage
    try:
        return fitting.assemble(shifts)
    except MotionError as error:
        failure = error
    try:
        motion = simulate(fitting.linkage.with_stroke(None), 13)
    except MotionError:
        raise failure from None
    before = fitting.margins(fitting.start)
    for index in 1 + np.argsort(abs(wrap(motion.drive[1:-1])), kind="stable"):
        turned = Fitting(replace(motion.at(motion.travel[index]), drive=fitting.linkage.drive))
        if (turned.margins(turned.start) * np.sign(before) > TOGGLE).all():
            turns = np.array([motion.turns[link][index] for link, _ in fitting.holes])
            try:
                return turned.assemble(shifts * np.exp(1j * turns), RETRY_STEP)
            except MotionError:
                continue
    raise failure


def shape_with(
    linkage: Linkage, link: str, wanted: Lengths, lenient: bool = False
) -> dict[str, complex]:
    """Where a link's joints go. `lenient` flattens a triangle that cannot close."""
    order = hole_order(linkage, link)
    shape = {joint: linkage.joints[joint] for joint in order}
    if not any(pair <= set(order) for pair in wanted):
        return shape

    def length(first: str, second: str) -> float:
        return wanted.get(frozenset((first, second)), linkage.length(first, second))

    a, b, *others = order
    if linkage.length(a, b) == 0:
        raise InputError(f"{a} and {b} are in the same place. Drag them apart first.")
    axis = (shape[b] - shape[a]) / linkage.length(a, b)
    base = length(a, b)
    shape[b] = shape[a] + base * axis
    for joint in others:
        old = (shape[joint] - shape[a]) / axis
        from_a, from_b = length(a, joint), length(b, joint)
        if abs(old.imag) < IN_LINE * linkage.length(a, b):
            beyond = old.real > linkage.length(a, b)
            typed = [end for end in (a, b) if frozenset((end, joint)) in wanted]
            anchor = typed[0] if len(typed) == 1 else b if beyond else a
            along_a, along_b = math.copysign(from_a, old.real), base + from_b * (2 * beyond - 1)
            new = complex(along_a if anchor == a else along_b)
        else:
            least, most = abs(base - from_a), base + from_a
            if not lenient and not least * (1 - 1e-12) <= from_b <= most * (1 + 1e-12):
                raise MotionError(
                    f"No triangle {a}–{b}–{joint} has sides of {base:.6g}, {from_b:.6g} and "
                    f"{from_a:.6g} {linkage.units}.",
                    (link,),
                )
            x = (base**2 + from_a**2 - min(max(from_b, least), most) ** 2) / (2 * base)
            new = complex(x, math.copysign(math.sqrt(max(from_a**2 - x**2, 0)), old.imag))
        for other in order[: order.index(joint)]:
            if abs(shape[a] + new * axis - shape[other]) < IN_LINE * base:
                raise MotionError(f"That would put {joint} on top of {other}.", (joint, other))
        shape[joint] = shape[a] + new * axis
    return shape


def _check_lengths(
    linkage: Linkage, shapes: Shapes, locks: Locks, typed: set[str] | None = None
) -> None:
    for a, b in sorted(locks.lengths):
        for shape in shapes.values():
            spanned = {a, b} <= set(shape) and {a, b} != typed
            if spanned and not math.isclose(abs(shape[a] - shape[b]), linkage.length(a, b)):
                raise InputError(f"That would change {a}–{b}, which is locked.")


def _anchored(linkage: Linkage, ground: dict[str, complex], locks: Locks) -> dict[str, complex]:
    """The new ground, slid so that its locked pivots stay."""
    held = sorted(locks.joints & set(ground))
    slides = [linkage.joints[pivot] - ground[pivot] for pivot in held] or [0j]
    if any(abs(slide - slides[0]) > 1e-9 * linkage.length(*held[:2]) for slide in slides[1:]):
        raise InputError(f"That would move a locked pivot. Unlock {' or '.join(held)} first.")
    return {pivot: place + slides[0] for pivot, place in ground.items()}
