"""What lies under the pointer."""

from dataclasses import dataclass

import numpy as np

from ....model import GROUND, Linkage
from ....model.geometry import depth_inside
from ....parts.shapes import core_of
from ...canvas import Pointer
from ...canvas.machine import BAR


@dataclass(frozen=True)
class Spot:
    """A joint, or else a place on a link, or else just a place."""

    place: complex
    joint: str = ""
    link: str = ""


def joint_at(linkage: Linkage, pointer: Pointer, but: str = "") -> str:
    names = [name for name in linkage.joints if name != but]
    index = pointer.nearest([linkage.joints[name] for name in names])
    return "" if index is None else names[index]


def link_at(linkage: Linkage, pointer: Pointer, but: tuple[str, ...] = ()) -> str:
    """The moving link there. A bar that crosses a plate comes before it."""
    edges = {}
    for link, held in linkage.links.items():
        if link != GROUND and link not in but and held:
            depth = float(depth_inside(np.array(pointer.place), core_of(linkage, link)))
            if depth > -BAR * pointer.pixel:
                edges[link] = abs(depth)
    return min(edges, key=edges.__getitem__, default="")


def spot_at(linkage: Linkage, pointer: Pointer) -> Spot:
    if joint := joint_at(linkage, pointer):
        return Spot(linkage.joints[joint], joint)
    return Spot(pointer.place, link=link_at(linkage, pointer))
