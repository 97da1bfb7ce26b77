"""The order to stack the links in, so that none has to pass through a pin.

Each link has a layer to itself above the base plate, so links never meet each other. A pin runs
from the lowest link that it joins to the highest, and blocks any link between that sweeps over it.
"""

from dataclasses import dataclass

import numpy as np

from ..model import GROUND
from ..model.geometry import depth_inside
from .kit import Kit
from .shapes import seen_from

_BEAM = 1000
"""Partial stacks kept at each height. The search is exhaustive up to 12 moving links."""


@dataclass(frozen=True)
class Stack:
    order: tuple[str, ...]
    """From the base up."""
    pins: dict[str, tuple[int, int]]
    """The lowest and the highest layer of each pin; the base plate is layer 0."""
    collisions: tuple[tuple[str, str], ...]
    """Each a link and a pin in its way."""

    def warnings(self) -> list[str]:
        return [
            f"The {link} must pass through pin {pin}: this stack has the fewest such clashes. "
            "Shorten the stroke, reshape the link, or carry that pin from the other side."
            for link, pin in self.collisions
        ]


def stack(kit: Kit) -> Stack:
    linkage = kit.linkage
    joined = {
        pin: frozenset(linkage.owners[pin]) | {s.link for s in linkage.sliders if s.joint == pin}
        for pin in linkage.joints
        if pin in linkage.pins
    }
    moving = [link for link in kit.parts if link != GROUND]
    swept = {
        link: [pin for pin, links in joined.items() if link not in links and _hits(kit, link, pin)]
        for link in moving
    }

    # What a link costs depends only on the set of links below it: first the pins that it hits,
    # then the pins that must be longer to pass it.
    best: dict[frozenset[str], tuple[int, int, tuple[str, ...]]] = {frozenset([GROUND]): (0, 0, ())}
    for _ in moving:
        taller: dict[frozenset[str], tuple[int, int, tuple[str, ...]]] = {}
        for below, (hits, length, order) in best.items():
            rising = {pin for pin, links in joined.items() if links & below and links - below}
            for link in (link for link in moving if link not in below):
                entry = hits + len(rising & {*swept[link]}), length + len(rising), (*order, link)
                placed = below | {link}
                taller[placed] = min(entry, taller.get(placed, entry))
        best = dict(sorted(taller.items(), key=lambda item: item[1])[:_BEAM])

    [(_, _, order)] = best.values()
    layer = {link: level for level, link in enumerate((GROUND, *order))}
    pins = {
        pin: (min(levels), max(levels))
        for pin, links in joined.items()
        if (levels := [layer[link] for link in links if link in layer])
    }
    collisions = tuple(
        (link, pin)
        for link in order
        for pin in swept[link]
        if pins[pin][0] < layer[link] < pins[pin][1]
    )
    return Stack(order, pins, collisions)


def _hits(kit: Kit, link: str, pin: str) -> bool:
    """Whether the link touches the pin's axis, at the pin's thickness, anywhere in the stroke."""
    if kit.motion is None:
        return False
    path = seen_from(link, pin, kit.motion)
    between_samples = abs(np.gradient(path)) / 2 if len(path) > 1 else 0
    reach = (kit.link_width + kit.hole) / 2 + between_samples
    return bool((depth_inside(path, kit.parts[link].core) > -reach).any())
