"""A linkage in numbers: what to make, and how it moves."""

import math
from itertools import combinations

import numpy as np

from ..model import Floats, SpatialLinkage
from . import algebra, figures
from .motion import SpatialMotion, simulate, stored_stance
from .notations import NOTATIONS, from_quaternions


def dimensions(linkage: SpatialLinkage) -> list[tuple[str, float, str]]:
    """Rows of label, value and unit. With a C joint, a length is that of the common normal."""
    rows = []
    places = {
        name: place
        for leg, ends in zip(linkage.legs, stored_stance(linkage).legs, strict=True)
        for name, place in zip((leg.fixed, leg.moving), figures.bearings(ends), strict=True)
    }
    for link, held in linkage.links.items():
        for first, second in combinations(held, 2):
            label = link.capitalize() + (f" {first}–{second}" if len(held) > 2 else "")
            a, b = linkage.joints[first], linkage.joints[second]
            ends = places[first], places[second]
            if "S" not in (a.kind, b.kind):
                axes = np.array(a.axis), np.array(b.axis)
                twist_deg = math.degrees(algebra.angle_between(*axes))
                rows.append((label if linkage.spherical else f"{label} twist", twist_deg, "°"))
                if "C" in (a.kind, b.kind):
                    ends = algebra.common_normal(ends[0], axes[0], ends[1], axes[1])
            if not linkage.spherical:
                rows.append((label, float(algebra.norm(ends[0] - ends[1])), linkage.units))
    return rows


def slides(motion: SpatialMotion) -> dict[str, Floats]:
    """How far each C joint has slid from the stored position, along its axis."""
    found = {}
    for leg, ends in zip(motion.linkage.legs, motion.legs, strict=True):
        fixed, moving = figures.bearings(ends)
        if leg.kind[0] == "C":
            found[leg.fixed] = algebra.dot(fixed - ends.fixed_point, ends.fixed_axis)
        if leg.kind[1] == "C":
            found[leg.moving] = algebra.dot(moving - ends.point, ends.axis)
    return {name: slide - slide[0] for name, slide in found.items()}


def motion_table(linkage: SpatialLinkage, samples: int = 361) -> dict[str, Floats]:
    """Columns over the stroke. The body's pose has the columns of a target table."""
    motion = simulate(linkage, samples)
    table: dict[str, Floats] = {"drive_deg": np.degrees(motion.drive)}
    if not linkage.spherical:
        table |= zip("xyz", motion.positions.T, strict=True)
    orientations = from_quaternions("axis-angle", motion.quaternions)
    table |= zip(NOTATIONS["axis-angle"], orientations.T, strict=True)
    for leg, ends in zip(linkage.legs, motion.legs, strict=True):
        place = figures.bearings(ends)[1]
        table |= zip((f"{leg.moving}_{axis}" for axis in "xyz"), place.T, strict=True)
    table |= {f"{name}_slide": slide for name, slide in slides(motion).items()}
    table["speed"] = motion.speed
    for name, angles in motion.transmission.items():
        table[f"transmission_{name}_deg"] = np.degrees(angles)
    return table
