"""A linkage in numbers: what to make, and how it moves."""

import math
from itertools import combinations
from typing import Any

import numpy as np

from ..model import (
    Floats,
    Mechanism,
    MotionError,
    Points,
    SpatialFunction,
    SpatialLinkage,
    Target,
    is_solvable,
)
from ..model.spatial import RSSR
from . import algebra, figures
from .accuracy import output_deg
from .motion import SpatialMotion, simulate, stored_stance
from .notations import NOTATIONS, from_quaternions
from .verifier import target_for


def dimensions(linkage: SpatialLinkage) -> list[tuple[str, float, str]]:
    """Rows of label, value and unit. With a C joint, a length is that of the common normal."""
    if linkage.family == RSSR:
        return _rod_dimensions(linkage)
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
    if linkage.spherical:
        tracer = stored_stance(linkage).trace
        for name in linkage.links[linkage.coupler]:
            arc_deg = math.degrees(algebra.angle_between(places[name], tracer))
            rows.append((f"Tracer from {name}", arc_deg, "°"))
    return rows


def _rod_dimensions(linkage: SpatialLinkage) -> list[tuple[str, float, str]]:
    """Each arm's offset and starting angle are measured from the shafts' common normal."""
    legs, units = stored_stance(linkage).legs, linkage.units
    distance, tilt, normal = figures.shafts(legs)
    rows = [("Shafts apart", distance, units), ("Shaft angle", math.degrees(tilt), "°")]
    feet = algebra.common_normal(*legs[0][1:3], *legs[1][1:3])
    for names, leg, foot in zip(linkage.legs, legs, feet, strict=True):
        hub, ball = figures.bearings(leg)
        title = names.link.capitalize()
        rows.append((title, float(algebra.norm(ball - hub)), units))
        rows.append((f"{title} offset", float((hub - foot) @ leg.fixed_axis), units))
    rod = float(algebra.norm(legs[1].point - legs[0].point))
    rows.append((linkage.coupler.capitalize(), rod, units))
    for names, leg in zip(linkage.legs, legs, strict=True):
        start = algebra.angle_about(leg.fixed_axis, normal, leg.arm)
        rows.append((f"{names.link.capitalize()} starts at", math.degrees(start), "°"))
    return rows


def output_turns(mechanism: Mechanism) -> dict[str, Any] | None:
    """Of an RSSR that moves: its output's turn over the stroke, and its least and greatest."""
    if not isinstance(mechanism, SpatialLinkage) or mechanism.family != RSSR:
        return None
    try:
        turns = np.degrees(np.unwrap(simulate(mechanism).output)).tolist()
    except MotionError:
        return None
    return {"output_deg": turns[-1], "output_range_deg": [min(turns), max(turns)]}


def readings(motion: SpatialMotion, task: Target | None) -> Points:
    """Input + i·output at each sample, on a function's scale. Empty if there is none to meet."""
    target = target_for(motion.linkage, task)
    rssr = motion.linkage.family == RSSR
    if not (rssr and isinstance(target, SpatialFunction) and is_solvable(target)):
        return np.empty(0, complex)
    input_deg = target.function.input_deg[0] + np.degrees(motion.drive)
    return np.asarray(input_deg + 1j * output_deg(motion, target, motion.travel))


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
    if linkage.family == RSSR:
        table["output_deg"] = np.degrees(np.unwrap(motion.output))
    table["speed"] = motion.speed
    for name, angles in motion.transmission.items():
        table[f"transmission_{name}_deg"] = np.degrees(angles)
    if linkage.spherical:
        table |= zip((f"tracer_{axis}" for axis in "xyz"), motion.trace.T, strict=True)
    return table
