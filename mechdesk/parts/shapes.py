"""The shape of a link: all that lies within half a link's width of its *core*.

The kit, the canvas and picking all take it from here. The verifier has its own, on purpose.
"""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ..kinematics import Motion
from ..model import GROUND, Linkage, Slider
from ..model.hull import convex_hull

Segment = tuple[complex, complex]


def core_of(
    linkage: Linkage, link: str, motion: Motion | None = None, overrun: float = 0.0
) -> tuple[complex, ...]:
    """The convex hull of a link's joints and slots, counter-clockwise, as the linkage stands."""
    points = [complex(linkage.joints[joint]) for joint in linkage.links[link]]
    for slider in linkage.sliders:
        points += slot_ends(linkage, slider, motion, overrun) if slider.link == link else ()
    return tuple(convex_hull(points))


def slot_ends(
    linkage: Linkage, slider: Slider, motion: Motion | None, overrun: float = 0.0
) -> Segment:
    """The ends of the joint's run in its slot, and `overrun` more, as the linkage stands."""
    place, along = complex(linkage.joints[slider.joint]), slider.direction
    carried, stroke = linkage.links.get(slider.link, ()), np.zeros(1)
    if motion is not None and (carried or slider.link == GROUND):
        # Measured along the slot from a point of its link, the stroke is the same at any moment.
        stored = motion.linkage.sliders[linkage.sliders.index(slider)].direction
        offsets, now = motion.joints[slider.joint], place
        if slider.link != GROUND:
            offsets = (offsets - motion.joints[carried[0]]) / np.exp(1j * motion.turns[slider.link])
            now = place - linkage.joints[carried[0]]
        stroke = (offsets / stored).real - (now / along).real
    low, high = float(stroke.min()) - overrun, float(stroke.max()) + overrun
    return place + low * along, place + high * along


def rim(core: Sequence[complex], radius: float) -> tuple[list[complex], list[float]]:
    """The outline at `radius` around a core: its points, and the turn of the edge after each."""
    if len(core) == 1:
        return [core[0] + radius, core[0] - radius], [math.pi] * 2
    points, turns = [], []
    for i, corner in enumerate(core):
        before, after = corner - core[i - 1], core[(i + 1) % len(core)] - corner
        points += [corner - 1j * radius * side / abs(side) for side in (before, after)]
        turns += [abs(cmath.phase(after / before)), 0.0]
    return points, turns
