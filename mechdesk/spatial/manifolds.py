"""Constraint manifolds: the poses that one leg allows the coupler, after Wu (1994).

A leg keeps a few quantities constant, which confines the coupler's dual quaternion to a manifold.
Wu's normal distance Δ = Jᵀ(J·Jᵀ)⁻¹·v is taken here along the unit dual quaternions, so their two
identities need no rows in J. It is also taken in each pose's own frame, where Δ is half a twist:
on the sphere that is Wu's figure, and in space it does not depend on where the origin lies.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model import Floats
from .algebra import across, cross, dot, norm, position_of, rotate, unit

CONDITIONS = {"RR": 1, "CC": 2, "RC": 3, "RS": 2, "SS": 1}
"""How many quantities each kind of leg keeps constant. RR is the spherical dyad."""


class Ends(NamedTuple):
    """The two joints of a leg: one on the ground, one on the coupler."""

    kind: str
    fixed_point: Floats
    fixed_axis: Floats
    point: Floats
    axis: Floats

    def carried(self, quaternion: Floats, position: Floats) -> "Ends":
        """From a moving joint in the body's own frame to the same joint in the world."""
        point = position if self.kind == "RR" else rotate(quaternion, self.point) + position
        axis = self.axis if self.kind[1] == "S" else rotate(quaternion, self.axis)
        return self._replace(point=point, axis=axis)

    @property
    def arm(self) -> Floats:
        """A vector that turns with the leg about its fixed axis."""
        return self.point - self.fixed_point if self.kind[1] == "S" else self.axis


def carry(legs: Sequence[Ends], poses: Floats) -> list[Ends]:
    position = position_of(poses)
    return [leg.carried(poses[..., :4], position) for leg in legs]


def invariants(leg: Ends) -> list[Floats]:
    """What the leg keeps constant.

    RR: the cosine of the twist. CC: that, and the moment of one axis about the other, which holds
    their distance. RC: those, and the offset of the common normal along the fixed axis, times
    sin² twist. RS: the ball's height along the axis and its radius. SS: the length.
    """
    if leg.kind == "RR":
        return [dot(leg.fixed_axis, leg.axis)]
    apart = leg.point - leg.fixed_point
    if leg.kind == "SS":
        return [norm(apart)]
    if leg.kind == "RS":
        return [dot(leg.fixed_axis, apart), norm(across(apart, leg.fixed_axis))]
    values = [dot(leg.fixed_axis, leg.axis), dot(apart, cross(leg.axis, leg.fixed_axis))]
    return values if leg.kind == "CC" else [*values, dot(across(leg.fixed_axis, leg.axis), apart)]


def gradients(leg: Ends, position: Floats) -> list[Floats]:
    """How each invariant changes with a twist of a body whose origin is at `position`."""
    fixed_axis, axis = leg.fixed_axis, leg.axis

    def wrench(force: Floats, moment: Floats | float = 0.0) -> Floats:
        moment = moment + cross(leg.point - position, force)
        return np.concatenate([moment, np.broadcast_to(force, moment.shape)], axis=-1)

    if leg.kind == "SS":
        return [wrench(unit(leg.arm))]
    if leg.kind == "RS":
        return [wrench(fixed_axis), wrench(unit(across(leg.arm, fixed_axis)))]
    normal = cross(axis, fixed_axis)
    rows = [np.concatenate([normal, np.zeros_like(normal)], axis=-1)]
    if leg.kind != "RR":
        apart = leg.point - leg.fixed_point
        rows.append(wrench(normal, cross(axis, cross(fixed_axis, apart))))
    if leg.kind == "RC":
        along, cosine = dot(axis, apart)[..., None], dot(axis, fixed_axis)[..., None]
        rows.append(wrench(across(fixed_axis, axis), -along * normal - cosine * cross(axis, apart)))
    return rows


def normal_twist(misses: Sequence[Floats], rows: Sequence[Floats]) -> Floats:
    """The least twist that cancels the misses to first order: -Jᵀ(J·Jᵀ)⁻¹·misses.

    Gram-Schmidt on the rows of J is quicker than a batch of tiny solves, and never singular.
    """
    basis: list[Floats] = []
    twist = np.zeros_like(rows[0])
    for miss, row in zip(misses, rows, strict=True):
        rest = row
        for direction in basis:
            rest = across(rest, direction)
        length = np.sqrt(dot(rest, rest) + 1e-16)
        basis.append(rest / length[..., None])
        twist = twist - ((miss + dot(row, twist)) / length)[..., None] * basis[-1]
    return twist


def twist_to_manifold(
    legs: Sequence[Ends], constants: Sequence[Floats], position: Floats
) -> Floats:
    """From the pose that carries the legs to the nearest that they all allow, to first order."""
    values = [value for leg in legs for value in invariants(leg)]
    misses = [value - constant for value, constant in zip(values, constants, strict=True)]
    return normal_twist(misses, [row for leg in legs for row in gradients(leg, position)])
