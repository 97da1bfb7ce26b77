"""Recognising a four-bar, and its Grashof class."""

from typing import NamedTuple

from ..model import Linkage
from .order import Crank, PinDyad, solve_order

CLASS_BY_SHORTEST = ("drag-link", "crank-rocker", "double-rocker", "rocker-crank")
"""The class of a Grashof four-bar whose shortest link is the ground, input, coupler or output."""
CHANGE_POINT = "change-point"
EQUAL = 1e-9
"""Sums of lengths this close, as a share of the longest, make branches that cross in simulation."""


class Grashof(NamedTuple):
    name: str
    margin: float
    """The two middle lengths less the shortest and the longest."""
    turning: tuple[bool, bool]
    """Whether the input, and the output, can turn all the way round."""


def four_bar_joints(linkage: Linkage) -> tuple[str, str, str, str] | None:
    """Input pivot, input pin, output pin and output pivot; None for any other linkage."""
    if len(linkage.links) != 4 or linkage.sliders or linkage.gears or linkage.drive.linear:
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
    ground, crank, coupler, rocker = lengths
    slack = EQUAL * longest

    def turns(side: float, other: float) -> bool:
        reaches = ground + side <= coupler + other + slack
        return reaches and abs(ground - side) >= abs(coupler - other) - slack

    name = CLASS_BY_SHORTEST[lengths.index(shortest)] if margin > 0 else "triple-rocker"
    turning = turns(crank, rocker), turns(rocker, crank)
    return Grashof(CHANGE_POINT if abs(margin) <= slack else name, margin, turning)
