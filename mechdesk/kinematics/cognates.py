"""Roberts' theorem: two more four-bars trace the same coupler curve."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..model import Floats, InputError, Linkage, four_bar
from .classes import four_bar_joints
from .motion import at_start, simulate


def has_cognates(linkage: Linkage) -> bool:
    """Whether it is a four-bar whose tracer rides on the coupler, away from both pins."""
    names = four_bar_joints(linkage)
    tracer = linkage.tracer.joint
    if names is None or not {tracer, *names[1:3]} <= set(
        linkage.links.get(linkage.tracer.link, ())
    ):
        return False
    lengths = [linkage.length(names[index - 1], names[index]) for index in range(4)]
    arms = [linkage.length(tracer, pin) for pin in names[1:3]]
    return min(*lengths, *arms) > 1e-6 * max(lengths)


def cognates(linkage: Linkage) -> tuple[Linkage, Linkage]:
    """The two cognates, with their tracers where this one's is.

    The first has a side link that turns exactly as the crank does, so it keeps the timing. Each
    is driven by a side link that turns one way throughout the stroke. If neither side link does,
    it gets no stroke, and rocks round its whole circuit through dead points.
    """
    names = four_bar_joints(linkage)
    if names is None or not has_cognates(linkage):
        raise InputError(
            "Only a four-bar has Roberts cognates, and its tracer must be on the coupler, "
            "away from the pins."
        )
    linkage = at_start(linkage)
    a0, a, b, b0, p = (linkage.joints[name] for name in (*names, linkage.tracer.joint))
    shape = (p - a) / (b - a)
    c0 = a0 + shape * (b0 - a0)
    turns = simulate(linkage).turns
    crank, coupler, rocker = (
        turns[next(link for link in linkage.owners[first] if link in linkage.owners[second])]
        for first, second in pairwise(names)
    )
    first = _driven(p, (c0, c0 + (1 - shape) * (a - a0), crank), (b0, b0 + p - b, coupler))
    second = _driven(p, (c0, c0 + shape * (b - b0), rocker), (a0, a0 + p - a, coupler))
    return replace(first, units=linkage.units), replace(second, units=linkage.units)


def _driven(tracer: complex, *sides: tuple[complex, complex, Floats]) -> Linkage:
    """The four-bar of two side links, each given as pivot, pin, and turns over the stroke."""
    for (pivot, pin, turns), (other_pivot, other_pin, _) in (sides, sides[::-1]):
        steps = np.diff(turns)
        if (steps > 0).all() or (steps < 0).all():
            sweep_deg = round(float(np.degrees(turns[-1])), 6)
            return four_bar(pivot, pin, other_pin, other_pivot, tracer, sweep_deg)
    (pivot, pin, _), (other_pivot, other_pin, _) = sides
    return four_bar(pivot, pin, other_pin, other_pivot, tracer, None)
