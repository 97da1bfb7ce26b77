"""Recognising a four-bar, and its Grashof class."""

from typing import NamedTuple

from ..model import Linkage
from .order import Crank, PinDyad, solve_order

CLASS_BY_SHORTEST = ("drag-link", "crank-rocker", "double-rocker", "rocker-crank")
"""The class of a Grashof four-bar whose shortest link is the ground, input, coupler or output."""


class Grashof(NamedTuple):
    name: str
    margin: float
    """The two middle lengths less the shortest and the longest."""


def four_bar_joints(linkage: Linkage) -> tuple[str, str, str, str] | None:
    """Input pivot, input pin, output pin and output pivot; None for any other linkage."""
    if len(linkage.links) != 4 or linkage.sliders or linkage.gears:
        return None
    match solve_order(linkage):
        case (Crank(anchor=pivot), PinDyad(anchors=(first, second), joint=joint)):
            if (first in linkage.pivots) != (second in linkage.pivots):
                pin, other = (second, first) if first in linkage.pivots else (first, second)
                return pivot, pin, joint, other
    return None


def grashof(linkage: Linkage) -> Grashof | None:
    joints = four_bar_joints(linkage)
    if joints is None:
        return None
    lengths = [linkage.length(joints[index - 1], joints[index]) for index in range(4)]
    shortest, longest = min(lengths), max(lengths)
    margin = sum(lengths) - 2 * (shortest + longest)
    if margin < -1e-12 * longest:
        return Grashof("triple-rocker", margin)
    return Grashof(CLASS_BY_SHORTEST[lengths.index(shortest)], margin)
