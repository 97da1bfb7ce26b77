"""Closed-form positions for linkages made of cranks and dyads."""

import numpy as np
from numpy.typing import ArrayLike

from ..model import GROUND, Floats, Linkage, Points
from .order import Crank, Group, PinDyad, SliderDyad, solve_order

CLEAR_OF_DEAD_POINT = 0.06
"""Sine of the transmission angle below which a dead point could hide between two samples."""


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


def dyad_turns(linkage: Linkage, drive: Floats) -> dict[str, Floats] | None:
    """Each link's turn at closely spaced drive angles that start from zero.

    None if dyads do not solve the linkage, or one of them comes near a dead point.
    """
    stored = linkage.joints
    at = {joint: np.full(len(drive), stored[joint], complex) for joint in linkage.pivots}
    rotations: dict[str, Points] = {GROUND: np.ones(len(drive), complex)}
    turns: dict[str, Floats] = {}
    for step in solve_order(linkage):
        if isinstance(step, Group):
            return None
        if isinstance(step, Crank):
            turns[step.link] = step.ratio * drive
            solved = [(step.link, step.anchor, np.exp(1j * turns[step.link]))]
        else:
            with np.errstate(invalid="ignore", divide="ignore"):
                solved, clearance = (
                    _pin_dyad(linkage, step, at)
                    if isinstance(step, PinDyad)
                    else _slider_dyad(linkage, step, at, rotations)
                )
            if not (clearance > CLEAR_OF_DEAD_POINT).all():
                return None
        for link, anchor, rotation in solved:
            rotations[link] = rotation
            if link not in turns:
                steps = np.angle(rotation[1:] * rotation[:-1].conj())
                if abs(steps).max() > 0.2:  # a fold: the two anchors pass over each other
                    return None
                turns[link] = np.concatenate([[0.0], steps.cumsum()])
            for joint in linkage.links[link]:
                if joint not in at:
                    at[joint] = at[anchor] + (stored[joint] - stored[anchor]) * rotation
    return turns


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
