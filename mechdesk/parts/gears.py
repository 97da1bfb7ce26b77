"""The wheels of a gear pair."""

import cmath
from typing import NamedTuple

from ..model import GROUND, Gear, Linkage

TIP = 1.2
"""No tooth or flange reaches farther than this, in pitch radii."""


class Wheel(NamedTuple):
    axle: str
    centre: complex
    radius: float
    angle: float


def wheels_of(linkage: Linkage, gear: Gear) -> list[Wheel]:
    axles = _axles(linkage, gear)
    if axles is None or not gear.ratio or not linkage.length(*axles):
        return []
    radii = gear.pitch_radii(linkage.length(*axles))
    wheels = []
    for link, axle, radius in zip(gear.links, axles, radii, strict=True):
        centre = linkage.joints[axle]
        arm = next((linkage.joints[j] - centre for j in linkage.links[link] if j != axle), 1)
        wheels.append(Wheel(axle, centre, radius, cmath.phase(arm)))
    return wheels


def _axles(linkage: Linkage, gear: Gear) -> tuple[str, str] | None:
    """The pins by which one link, the ground if it can, carries both wheels."""
    for carrier in sorted(linkage.links, key=lambda name: name != GROUND):
        held = linkage.links[carrier]
        first, second = ([j for j in linkage.links.get(n, ()) if j in held] for n in gear.links)
        if carrier not in gear.links and first and second:
            return first[0], second[0]
    return None
