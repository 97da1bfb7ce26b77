"""A four-bar from its four lengths."""

import cmath
import math
from dataclasses import replace

from ..model import InputError, Linkage, Tracer, editing, four_bar

CLEAR_DEG = 0.5
"""How far short of each dead point the stroke of a crank that cannot turn fully ends."""


def textbook_four_bar(
    ground: float, crank: float, coupler: float, rocker: float, crossed: bool = False
) -> Linkage:
    """The ground lies along x, and the rocker is the output. The crank starts along x too, if it
    can turn fully; if not, it swings from one dead point to the other."""
    lengths = ground, crank, coupler, rocker
    if not min(lengths) > 0:
        raise InputError("Every length must be above zero.")
    if 2 * max(lengths) >= sum(lengths):
        raise InputError("The longest link must be shorter than the other three together.")

    def corner(a: float, b: float, opposite: float) -> float:
        return math.degrees(math.acos(min(max((a**2 + b**2 - opposite**2) / (2 * a * b), -1), 1)))

    # The crank's angles at which coupler and rocker lie folded, and stretched out.
    low, high = (
        corner(ground, crank, reach) for reach in (abs(coupler - rocker), coupler + rocker)
    )
    if low < 1e-5 and high > 180 - 1e-5:
        # From links in line, the way on would be undecided.
        in_line = math.isclose(abs(ground - crank), abs(coupler - rocker))
        start, sweep = 30.0 * in_line, 360.0
    else:
        low, high = -high if low < 1e-5 else low, 360 - low if high > 180 - 1e-5 else high
        clear = min(CLEAR_DEG, (high - low) / 4)
        start, sweep = low + clear, high - low - 2 * clear
    a = cmath.rect(crank, math.radians(start))
    turn = math.radians(corner(abs(ground - a), coupler, rocker)) * (-1 if crossed else 1)
    b = a + cmath.rect(coupler, cmath.phase(ground - a) + turn)
    linkage = editing.delete_joint(four_bar(0, a, b, ground, 0, sweep), "P")
    return replace(linkage, tracer=Tracer("B", "rocker"), family="four-bar")
