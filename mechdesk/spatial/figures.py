"""Where the bearings of assembled legs sit, and the figures that the limits are about."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..model import Floats
from .algebra import across, angle_about, common_normal, cross, dot, norm, unit
from .manifolds import Ends


def bearings(leg: Ends) -> tuple[Floats, Floats]:
    """The fixed and the moving end of the shortest link that makes this leg.

    On the sphere they are where the axes pierce it.
    """
    if leg.kind == "RR":
        fixed, moving = leg.fixed_axis, leg.axis
    elif leg.kind == "SS":
        fixed, moving = leg.fixed_point, leg.point
    elif leg.kind == "RS":
        fixed, moving = leg.point - across(leg.arm, leg.fixed_axis), leg.point
    else:
        fixed, moving = common_normal(leg.fixed_point, leg.fixed_axis, leg.point, leg.axis)
    return np.broadcast_to(fixed, moving.shape), moving


def pin_spans(legs: Sequence[Ends]) -> Floats:
    """The distance between every two bearings of one link, along a new last axis."""
    ends = [bearings(leg) for leg in legs]
    fixed, moving = zip(*ends, strict=True)
    pairs = [*ends, *combinations(fixed, 2), *combinations(moving, 2)]
    return np.stack([norm(first - second) for first, second in pairs], axis=-1)


def body_spans(legs: Sequence[Ends], position: Floats) -> Floats:
    """The distance from the body's origin to each bearing of the coupler."""
    return np.stack([norm(bearings(leg)[1] - position) for leg in legs], axis=-1)


def twist_sines(legs: Sequence[Ends]) -> Floats:
    """The sine of the angle between the two axes of each link of a four-bar."""
    crank, rocker = legs
    loop = crank.fixed_axis, crank.axis, rocker.axis, rocker.fixed_axis
    sines = [norm(cross(loop[i - 1], loop[i])) for i in range(4)]
    return np.stack(np.broadcast_arrays(*sines), axis=-1)


def transmission_angles(legs: Sequence[Ends]) -> Floats:
    """One angle for each leg but the driven one; its sign tells the two assemblies apart.

    With R and C joints it is the angle at the output's moving axis between coupler and output.
    With balls it is 90° less a pressure angle: the coupler pushes the second ball round its
    circle, and in an RSSR-SS the SS link then swings the coupler about those two balls.
    """
    crank, rocker = legs[:2]
    if crank.kind != "RS":
        return angle_about(rocker.axis, crank.axis, rocker.fixed_axis)[..., None]
    hinge = unit(rocker.point - crank.point)
    sines = [dot(unit(cross(rocker.fixed_axis, rocker.arm)), hinge)] + [
        dot(unit(cross(hinge, strut.point - crank.point)), unit(strut.arm)) for strut in legs[2:]
    ]
    return np.asarray(np.arcsin(np.stack(sines, axis=-1).clip(-1, 1)))


def shafts(legs: Sequence[Ends]) -> tuple[float, float, Floats]:
    """Of the first two legs' fixed axes: how far apart they are, the turn that tilts the second
    back onto the first, and the direction of their common normal, about which it turns."""
    first, second = legs[:2]
    start, end = common_normal(*first[1:3], *second[1:3])
    # Shafts that meet have a common normal of no length.
    normal = unit(end - start + 1e-9 * cross(second.fixed_axis, first.fixed_axis))
    tilt = angle_about(normal, second.fixed_axis, first.fixed_axis)
    return float(norm(end - start)), float(tilt), normal


def drive_steps(crank: Ends) -> Floats:
    """How far the input turns from each pose to the next, from -π to π."""
    return angle_about(crank.fixed_axis, crank.arm[..., :-1, :], crank.arm[..., 1:, :])


def likeness(legs: Sequence[Ends]) -> Floats:
    """Numbers that are equal for equal legs, whichever way their axes point."""
    parts: list[Floats] = []
    for leg in legs:
        parts += () if leg.kind == "RR" else bearings(leg)
        for kind, axis in zip(leg.kind, (leg.fixed_axis, leg.axis), strict=True):
            parts += [] if kind == "S" else [axis * axis, axis * np.roll(axis, 1, axis=-1)]
    return np.concatenate(np.broadcast_arrays(*parts), axis=-1)
