"""The closure equations of one linkage, in the coupler's pose and the turn of the input."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..model import Floats, SpatialLinkage
from ..model.geometry import wrap
from ..model.spatial import RSSR
from . import algebra
from .algebra import across, cross, dot, norm
from .manifolds import Ends, carry, gradients, invariants, twist_to_manifold

if TYPE_CHECKING:
    from scipy.interpolate import PchipInterpolator

CLOSED = 1e-12
"""Newton's method stops when no equation is further out than this."""


def assembled_legs(linkage: SpatialLinkage) -> list[Ends]:
    """The legs in the stored position, in the linkage's own coordinates."""
    pairs = [
        (leg.kind, linkage.joints[leg.fixed], linkage.joints[leg.moving]) for leg in linkage.legs
    ]
    return [
        Ends(kind, *np.array([a.point, a.axis, b.point, b.axis], float)) for kind, a, b in pairs
    ]


def own_length(linkage: SpatialLinkage) -> float:
    """A length typical of the linkage."""
    points = np.array([joint.point for joint in linkage.joints.values()])
    return float(norm(points - linkage.position).mean()) or 1.0


class Loop:
    """Lengths are measured from the body's stored position, in multiples of `length`.

    Axes of R and C joints turn as a spherical four-bar does, whatever the slides do. With
    `turns_only` such a linkage is reduced to that four-bar, its spherical image.
    """

    def __init__(self, linkage: SpatialLinkage, length: float, turns_only: bool = False) -> None:
        self.linkage, self.length = linkage, length
        self.origin = np.array(linkage.position, float)
        self.start = algebra.pose_of(linkage.quaternion, np.zeros(3))
        back = algebra.conjugate(self.start[:4])
        self.legs = [
            Ends(
                "RR" if turns_only and leg.kind[1] != "S" else leg.kind,
                (leg.fixed_point - self.origin) / length,
                leg.fixed_axis,
                algebra.rotate(back, leg.point - self.origin) / length,
                algebra.rotate(back, leg.axis),
            )
            for leg in assembled_legs(linkage)
        ]
        # The slide of a 4C's input is prescribed, which makes that leg an RC with a moving offset.
        crank = self.legs[0]
        self._driven = [crank._replace(kind=crank.kind.replace("CC", "RC")), *self.legs[1:]]
        stored = carry(self._driven, self.start)
        self._constants = np.array([value for leg in stored for value in invariants(leg)])
        self._arm = across(stored[0].arm, crank.fixed_axis)

    @property
    def spherical(self) -> bool:
        return self.legs[0].kind == "RR"

    def inward(self, quaternions: Floats, positions: Floats) -> Floats:
        """Poses in the world, as dual quaternions of this loop."""
        offsets = (positions - self.origin) / self.length
        return algebra.pose_of(quaternions, 0 * offsets if self.spherical else offsets)

    def positions(self, poses: Floats) -> Floats:
        return np.asarray(self.origin + self.length * algebra.position_of(poses))

    def turn_at(self, poses: Floats) -> Floats:
        """The turn of the input from the stored position, from -π to π."""
        (crank,) = carry(self.legs[:1], poses)
        return algebra.angle_about(crank.fixed_axis, self._arm, crank.arm)

    def slide_at(self, turns: Floats, derivative: int = 0) -> Floats:
        """The slide of a 4C's input, in the linkage's units. Beyond its waypoints it rests."""
        if len(self.linkage.slide) < 2:
            return np.zeros_like(turns)
        inside = np.clip(turns, self._slide.x[0], self._slide.x[-1])
        slide: Floats = self._slide(inside, derivative)
        return np.where(abs(inside - turns) < 1e-9, slide, 0.0) if derivative else slide

    @cached_property
    def _slide(self) -> "PchipInterpolator":
        from scipy.interpolate import PchipInterpolator

        turns_deg, slides = np.array(sorted(self.linkage.slide)).T
        if np.ptp(turns_deg) == 360:  # Copies on both sides make the join smooth.
            turns_deg = np.concatenate([turns_deg[:-1] - 360, turns_deg, turns_deg[1:] + 360])
            slides = np.concatenate([slides[:-1], slides, slides[1:]])
        return PchipInterpolator(np.radians(turns_deg), slides)

    def equations(self, poses: Floats, turns: Floats) -> tuple[Floats, Floats]:
        """Six misses, and their 6 × 7 derivatives by the coupler's twist and the input's turn."""
        position = algebra.position_of(poses)
        legs = [leg.carried(poses[..., :4], position) for leg in self._driven]
        misses, matrix = np.zeros((*turns.shape, 6)), np.zeros((*turns.shape, 6, 7))
        pairs = (zip(invariants(leg), gradients(leg, position), strict=True) for leg in legs)
        for i, (value, row) in enumerate(pair for leg in pairs for pair in leg):
            misses[..., i], matrix[..., i, :6] = value - self._constants[i], row
        if self.spherical:
            misses[..., 2:5], matrix[..., 2:5, 3:6] = position, np.eye(3)
        elif self.linkage.slide:
            factor = (1 - self._constants[0] ** 2) / self.length
            misses[..., 2] -= factor * self.slide_at(turns)
            matrix[..., 2, 6] = -factor * self.slide_at(turns, derivative=1)

        crank = legs[0]
        axis, arm = crank.fixed_axis, crank.arm
        forward = cross(axis, arm) / dot(self._arm, self._arm)
        misses[..., 5] = wrap(algebra.angle_about(axis, self._arm, arm) - turns)
        matrix[..., 5, 6] = -1
        if crank.kind == "RS":
            matrix[..., 5, :3], matrix[..., 5, 3:6] = (
                cross(crank.point - position, forward),
                forward,
            )
        else:
            matrix[..., 5, :3] = cross(arm, forward)
        return misses, matrix

    def close(self, poses: Floats, turns: Floats) -> tuple[Floats, Floats, Floats]:
        """Newton's method with the input held: poses, twists per radian, and the miss left."""
        for _ in range(30):
            misses, matrix = self.equations(poses, turns)
            answers = -solve(matrix[..., :6], np.stack([misses, matrix[..., 6]], axis=-1))
            gap = abs(misses).max(axis=-1) / (1 + norm(poses[..., 4:]))
            if (gap < CLOSED).all():
                break
            poses = algebra.moved(poses, answers[..., 0])
        return poses, answers[..., 1], gap

    def nearest(self, poses: Floats) -> Floats:
        """The poses that the legs allow nearest to these, in any assembly and at any slide."""
        constants = [value for leg in carry(self.legs, self.start) for value in invariants(leg)]
        return project(self.legs, constants, poses)

    def settled(self, poses: Floats, turns: Floats) -> tuple[Floats, Floats]:
        """Positions that are slightly off the motion, moved onto it, even at a dead point."""
        exact = self.nearest(poses)
        return exact, turns + wrap(self.turn_at(exact) - turns)


class RodLoop(Loop):
    """An RSSR. Its rod is free to spin, so the pose is that of the output."""

    def equations(self, poses: Floats, turns: Floats) -> tuple[Floats, Floats]:
        crank, horn = carry(self.legs, self.start)
        position, hinge = algebra.position_of(poses), horn.fixed_axis
        turn = algebra.multiply(poses[..., :4], algebra.conjugate(self.start[:4]))
        misses, matrix = np.zeros((*turns.shape, 6)), np.zeros((*turns.shape, 6, 7))
        # The output keeps a point of its shaft, and the shaft's direction.
        lever = algebra.rotate(turn, horn.fixed_point)
        misses[..., :3] = position + lever - horn.fixed_point
        matrix[..., :3, :3], matrix[..., :3, 3:6] = cross(lever[..., None, :], np.eye(3)), np.eye(3)
        side, shaft = algebra.square_to(hinge), algebra.rotate(turn, hinge)
        for i, square in enumerate((side, cross(hinge, side)), 3):
            misses[..., i], matrix[..., i, :3] = dot(shaft, square), cross(shaft, square)

        arm = algebra.turned(crank.arm, crank.fixed_axis, turns)
        lever = algebra.rotate(turn, horn.point)
        rod = position + lever - crank.fixed_point - arm
        along = algebra.unit(rod)
        misses[..., 5] = norm(rod) - norm(horn.point - crank.point)
        matrix[..., 5, :3], matrix[..., 5, 3:6] = cross(lever, along), along
        matrix[..., 5, 6] = -dot(along, cross(crank.fixed_axis, arm))
        return misses, matrix

    def settled(self, poses: Floats, turns: Floats) -> tuple[Floats, Floats]:
        for _ in range(4):
            misses, matrix = self.equations(poses, turns)
            step = -(np.linalg.pinv(matrix) @ misses[..., None])[..., 0]
            poses, turns = algebra.moved(poses, step[..., :6]), turns + step[..., 6]
        return poses, turns


def loop_of(linkage: SpatialLinkage, length: float, turns_only: bool = False) -> Loop:
    return (RodLoop if linkage.family == RSSR else Loop)(linkage, length, turns_only)


def project(legs: list[Ends], constants: list[Floats], poses: Floats) -> Floats:
    """Repeats the normal step until the poses lie on the legs' manifolds."""
    for _ in range(40):
        twist = twist_to_manifold(carry(legs, poses), constants, algebra.position_of(poses))
        length = norm(twist)[..., None]
        if length.max() < CLOSED:
            break
        poses = algebra.moved(poses, twist / np.maximum(1, 2 * length))
    return poses


def solve(matrix: Floats, right: Floats) -> Floats:
    """As np.linalg.solve, but a singular matrix gives the least-squares answer."""
    with suppress(np.linalg.LinAlgError):
        return np.linalg.solve(matrix, right)
    return np.linalg.pinv(matrix) @ right
