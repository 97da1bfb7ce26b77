"""Closed-form positions for linkages made of cranks and dyads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..model import GROUND, Floats, Linkage, Points
from .order import Crank, Group, PinDyad, SliderDyad, solve_order

CLEAR_OF_DEAD_POINT = 0.06
"""Sine of the transmission angle below which a dead point could hide between two samples."""
FOLD = 0.2
"""A link that turns this far between two samples may have had its anchors pass over each other."""


def close_dyad(
    a: ArrayLike, b: ArrayLike, length_a: ArrayLike, length_b: ArrayLike, assembly: ArrayLike
) -> Points:
    """Where links from `a` and `b` meet, or NaN. Assembly +1 is to the left of the ray a to b."""
    base = np.subtract(b, a)
    with np.errstate(invalid="ignore", divide="ignore"):
        square = base.real**2 + base.imag**2
        reach = np.square(length_a) / square
        along = (1 + reach - np.square(length_b) / square) / 2
        return np.asarray(
            a + (along + 1j * np.multiply(assembly, np.sqrt(reach - along**2))) * base
        )


class Sweep(NamedTuple):
    turns: dict[str, Floats]
    """Each link's turn since the first sample, at those of the samples that are `clear`."""
    clear: int
    """How many samples come before the first that is near a dead point."""
    jams: bool
    """Whether some dyad surely cannot be assembled further on."""


def sweep_dyads(linkage: Linkage, drive: Floats) -> Sweep:
    """Go through closely spaced drive angles on the stored branch, as far as dyads safely can."""
    order = solve_order(linkage)
    if linkage.drive.linear or any(isinstance(step, Group) for step in order):
        return Sweep({}, 0, False)
    stored, clear, jams = linkage.joints, len(drive), False
    at = {joint: np.full(len(drive), stored[joint], complex) for joint in linkage.pivots}
    rotations: dict[str, Points] = {GROUND: np.ones(len(drive), complex)}
    turns: dict[str, Floats] = {}
    with np.errstate(invalid="ignore", divide="ignore"):
        for step in order:
            if isinstance(step, Crank):
                turns[step.link] = step.ratio * (drive - drive[0])
                solved = [(step.link, step.anchor, np.exp(1j * step.ratio * drive))]
            elif not isinstance(step, Group):
                solved, clearance = (
                    _pin_dyad(linkage, step, at)
                    if isinstance(step, PinDyad)
                    else _slider_dyad(linkage, step, at, rotations)
                )
                safe = clearance > CLEAR_OF_DEAD_POINT
                for link, _, rotation in solved:
                    steps = np.angle(rotation[1:] * rotation[:-1].conj())
                    safe[1:] &= abs(steps) < FOLD
                    turns[link] = np.concatenate([[0.0], steps.cumsum()])
                if not safe[:clear].all():
                    # One sample alone may have landed on a change point, and failed by rounding.
                    apart = np.isnan(clearance[:clear])
                    jams |= bool(safe[0] and (apart[1:] & apart[:-1]).any())
                    clear = int(safe.argmin())
            for link, anchor, rotation in solved:
                rotations[link] = rotation
                for joint in linkage.links[link]:
                    if joint not in at:
                        at[joint] = at[anchor] + (stored[joint] - stored[anchor]) * rotation
    return Sweep({link: turn[:clear] for link, turn in turns.items()}, clear, jams)


_Solved = tuple[list[tuple[str, str, Points]], Floats]


def _pin_dyad(linkage: Linkage, dyad: PinDyad, at: dict[str, Points]) -> _Solved:
    a, b = dyad.anchors
    arm_a, arm_b = (linkage.joints[dyad.joint] - linkage.joints[end] for end in dyad.anchors)
    assembly = np.sign((arm_a.conjugate() * arm_b).imag)
    joint = close_dyad(at[a], at[b], abs(arm_a), abs(arm_b), assembly)
    now_a, now_b = joint - at[a], joint - at[b]
    clearance = abs((now_a.conj() * now_b).imag) / np.float64(abs(arm_a * arm_b))
    return [(dyad.links[0], a, now_a / arm_a), (dyad.links[1], b, now_b / arm_b)], clearance


def _slider_dyad(
    linkage: Linkage, dyad: SliderDyad, at: dict[str, Points], rotations: dict[str, Points]
) -> _Solved:
    slider, stored = linkage.sliders[dyad.slider], linkage.joints
    arm = (stored[slider.joint] - stored[dyad.anchor]) / slider.direction  # in the guide's axes
    if dyad.swivel:
        reach = at[slider.joint] - at[dyad.anchor]
        now = np.sign(arm.real) * np.sqrt(abs(reach) ** 2 - arm.imag**2) + 1j * arm.imag
        rotation = reach / (now * slider.direction)
    else:
        guide = rotations[slider.link]
        on_line = np.full(len(guide), stored[slider.joint])
        if slider.link != GROUND:
            base = linkage.links[slider.link][0]
            on_line = at[base] + (on_line - stored[base]) * guide
        across = ((on_line - at[dyad.anchor]) / (guide * slider.direction)).imag
        now = np.sign(arm.real) * np.sqrt(abs(arm) ** 2 - across**2) + 1j * across
        rotation = guide * now / arm
    return [(dyad.link, dyad.anchor, rotation)], abs(now.real) / abs(now)
