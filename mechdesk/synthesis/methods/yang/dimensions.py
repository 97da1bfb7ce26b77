"""What locks and limits ask of the dimensions, whatever the position."""

from collections.abc import Iterator

import numpy as np

from ....model import GROUND, Floats, FunctionTarget, Limits, Linkage, Locks, PlanarTarget
from ....model.geometry import depth_inside, share_along
from .chain import Chain, Layout
from .dual import Dual
from .rows import Block
from .tree import partner

LIMIT_WEIGHT = 10.0
MARGIN = 0.01
"""Limits are penalties, which give a little, so they are drawn this much tighter."""


def _keeps_line(linkage: Linkage, joint: str) -> bool:
    return joint not in linkage.pivots and any(s.joint == joint for s in linkage.sliders)


def pins_first_station(linkage: Linkage, locks: Locks) -> bool:
    """Whether something that moves is locked, so that the stroke starts where it stands."""
    rails = {slider.joint for slider in linkage.sliders if slider.link == GROUND}
    return bool((locks.joints & set(linkage.joints)) - rails - set(linkage.pivots))


def free_unknowns(chain: Chain, target: PlanarTarget, locks: Locks) -> Floats:
    """1 for each unknown of a station that may change, and 0 for the others."""
    linkage, free = chain.linkage, np.ones(chain.columns.shape[1])
    fixed = {j for j in locks.joints & set(linkage.joints) if not _keeps_line(linkage, j)}
    for slider, slot in chain.guide.items():
        if slider.joint in locks.joints - fixed:
            free[slot] = 0
    if isinstance(target, FunctionTarget):
        fixed |= {linkage.shaft(link) for link in (linkage.drive.link, linkage.tracer.link)}
    for index in (chain.joint[joint] for joint in fixed if joint):
        free[[index, index + len(chain.joint)]] = 0
    return free


def _block(values: Dual) -> Block:
    return Block(values, np.zeros(len(values.value), int))


def dimension_equations(layout: Layout, locks: Locks) -> Iterator[Block]:
    chain, linkage = layout.chain, layout.chain.linkage
    for first, second in sorted(locks.lengths):
        if first in linkage.joints and second in linkage.joints:
            span = layout.stored(second) - layout.stored(first)
            yield _block(span.length() - linkage.length(first, second) / chain.unit)
    for slider in linkage.sliders:
        joint, line, other = slider.joint, layout.guide(slider), partner(linkage, slider)
        if joint in locks.joints and _keeps_line(linkage, joint):
            yield _block((layout.stored(joint) - chain.scaled(linkage.joints[joint])).across(line))
        elif other is not None:
            span = layout.stored(other.joint) - layout.stored(joint)
            offset = (linkage.joints[other.joint] - linkage.joints[joint]) / slider.direction
            yield _block(span.across(line) - offset.imag / chain.unit)


def limit_errors(layout: Layout, limits: Limits, size: float) -> Iterator[Block]:
    """Bounds on the lengths: without them, gaps can vanish as the links shrink."""
    chain, linkage = layout.chain, layout.chain.linkage
    spans = [(first, second) for _, first, second in linkage.spans()]
    first, second = np.array([[chain.joint[joint] for joint in span] for span in spans]).T
    lengths = (layout.joints[first] - layout.joints[second]).length()
    bearings = np.array([set(span) <= linkage.pins for span in spans])
    longest = (1 - MARGIN) * limits.max_size * size / chain.unit
    shortest = (1 + MARGIN) * limits.min_spacing * size / chain.unit
    yield _block((lengths - longest).above_zero() * LIMIT_WEIGHT)
    yield _block((lengths * -1.0 + shortest * bearings).above_zero() * LIMIT_WEIGHT)
    for pivot in linkage.pivots if limits.pivot_areas else ():
        yield _block(_outside(layout.stored(pivot), chain, limits) * LIMIT_WEIGHT)


def _outside(pivot: Dual, chain: Chain, limits: Limits) -> Dual:
    """The distance to the nearest pivot area; zero inside one."""
    areas = [chain.scaled(np.array(area)) for area in limits.pivot_areas]
    if any(depth_inside(pivot.value, area.tolist())[0] > 0 for area in areas):
        return pivot.real * 0.0
    start = np.concatenate(areas)
    end = np.concatenate([np.roll(area, -1) for area in areas])
    nearest = start + share_along(pivot.value, start, end) * (end - start)
    return (pivot - complex(nearest[abs(nearest - pivot.value).argmin()])).length()
