"""Targets and linkages beyond the plane.

Space is right-handed with z up. A quaternion is (x, y, z, w), as in scipy, and turns the body's
own axes into the world's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ..errors import InputError
from .arrays import ArrayValue, Floats
from .drive import Drive
from .linkage import GROUND
from .targets import LARGEST_COORDINATE

SPHERICAL = "spherical-four-bar"

SPATIAL_FAMILY_TITLES = {
    SPHERICAL: "Spherical four-bar",
    "rccc": "RCCC",
    "rssr-ss": "RSSR-SS",
    "4c": "4C (two freedoms)",
}

FAMILY_LEGS = {
    SPHERICAL: ("RR", "RR"),
    "rccc": ("RC", "CC"),
    "rssr-ss": ("RS", "RS", "SS"),
    "4c": ("CC", "CC"),
}
"""The joints of each link between ground and coupler, ground first; the first link is driven."""

MOST_POSES = 5000

Vector = tuple[float, ...]


def unit_rows(rows: Floats) -> Floats:
    """Rows scaled to length 1. Those that have it already keep every bit, so files round-trip."""
    lengths = np.hypot.reduce(rows, axis=-1, keepdims=True)
    return np.asarray(rows / np.where(abs(lengths - 1) < 1e-14, 1.0, lengths))


@dataclass(frozen=True, eq=False)
class SpatialTarget(ArrayValue):
    """Orientations as rows of unit quaternions; with positions, spatial poses.

    A closed target goes on from the last pose to the first, in one turn of the input.
    """

    quaternions: Floats
    positions: Floats | None = None
    closed: bool = False

    def __post_init__(self) -> None:
        quaternions = np.array(self.quaternions, float)
        if quaternions.ndim != 2 or quaternions.shape[1] != 4:
            raise InputError("Each orientation must be a quaternion of four numbers: x, y, z, w.")
        bad = ~np.isfinite(quaternions).all(axis=1) | ~quaternions.any(axis=1)
        if bad.any():
            raise InputError(f"The quaternion of pose {bad.argmax() + 1} is zero or not finite.")
        self._freeze("quaternions", unit_rows(quaternions))
        if self.positions is not None:
            positions = np.array(self.positions, float)
            if positions.shape != (len(self), 3):
                raise InputError(f"{len(self)} orientations need as many positions x, y, z.")
            bad = ~(abs(positions) <= LARGEST_COORDINATE).all(axis=1)
            if bad.any():
                place = f"The position of pose {bad.argmax() + 1}"
                raise InputError(f"{place} is not a finite number within {LARGEST_COORDINATE:g}.")
            self._freeze("positions", positions)

    def __len__(self) -> int:
        return len(self.quaternions)

    @property
    def kind(self) -> str:
        return "spherical" if self.positions is None else "spatial"

    @property
    def origins(self) -> Floats:
        """The positions; orientations alone turn about the world's origin."""
        return np.zeros((len(self), 3)) if self.positions is None else self.positions

    @property
    def size(self) -> float:
        """The diagonal of the bounding box, or the radius of the unit sphere."""
        if self.positions is None or not len(self):
            return 1.0
        return float(np.linalg.norm(np.ptp(self.positions, axis=0)))

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        if self.positions is None:
            return self
        return replace(self, positions=factor * self.positions + (shift.real, shift.imag, 0))

    def check(self) -> None:
        noun = "orientations" if self.positions is None else "poses"
        if len(self) < 2:
            raise InputError(f"Give at least two {noun}.")
        if len(self) > MOST_POSES:
            raise InputError(f"There are {len(self)} {noun}; the limit is {MOST_POSES}.")
        if self.size <= 1e-9 * max(float(abs(self.origins).max()), 1e-3):
            raise InputError("All the poses are in one place: give them as spherical orientations.")
        unturned = abs((self.quaternions[1:] * self.quaternions[:-1]).sum(axis=1)) > 1 - 1e-14
        repeated = unturned & (abs(np.diff(self.origins, axis=0)).max(axis=1) <= 1e-9 * self.size)
        if repeated.any():
            first = int(repeated.argmax()) + 1
            raise InputError(
                f"{noun.capitalize()} {first} and {first + 1} are the same: change or remove one."
            )
        # The turns about one axis make a great circle of quaternions.
        hinged = len(self) > 2 and np.linalg.matrix_rank(self.quaternions, tol=1e-9) < 3
        if hinged and self.positions is None:
            raise InputError(
                "All the orientations turn about one axis: a single hinge does the job."
            )


@dataclass(frozen=True)
class SpatialJoint:
    """An R joint turns about its axis, a C joint turns and slides, and an S joint is a ball."""

    kind: str
    point: Vector = (0.0, 0.0, 0.0)
    axis: Vector = (0.0, 0.0, 1.0)
    """A unit vector; a ball ignores it."""


class Leg(NamedTuple):
    """A link between ground and coupler, with the names and kinds of its two joints."""

    link: str
    fixed: str
    moving: str
    kind: str


@dataclass(frozen=True)
class SpatialLinkage:
    """A spherical or spatial linkage in one assembled position.

    The coupler carries a body, whose pose there is `quaternion` and `position`. The input of a
    4C also slides: `slide` lists (turn in degrees, slide) along the path that it is to follow.
    """

    family: str
    joints: Mapping[str, SpatialJoint]
    links: Mapping[str, tuple[str, ...]]
    drive: Drive
    quaternion: Vector = (0.0, 0.0, 0.0, 1.0)
    position: Vector = (0.0, 0.0, 0.0)
    slide: tuple[tuple[float, float], ...] = ()
    units: str = "mm"

    def __post_init__(self) -> None:
        object.__setattr__(self, "joints", dict(self.joints))
        object.__setattr__(self, "links", {n: tuple(held) for n, held in self.links.items()})
        wanted = FAMILY_LEGS[self.family]
        ends = [(leg.fixed, leg.moving) for leg in self.legs]
        moving = {end for _, end in ends}
        others = set(self.links) - {GROUND, *(leg.link for leg in self.legs)}
        if (
            sorted(leg.kind for leg in self.legs) != sorted(wanted)
            or len({name for pair in ends for name in pair}) != 2 * len(wanted)
            or [set(self.links[name]) for name in others] != [moving]
        ):
            raise InputError(
                f"The family {self.family} needs a ground, a coupler, and links "
                f"{', '.join(wanted)} that each join the two."
            )
        if (self.legs[0].link, self.legs[0].kind) != (self.drive.link, wanted[0]):
            raise InputError(f"The drive must be a link on the ground with joints {wanted[0]}.")

    def __hash__(self) -> int:
        return hash((*self.joints.values(), self.drive))

    @property
    def title(self) -> str:
        return SPATIAL_FAMILY_TITLES[self.family]

    @property
    def spherical(self) -> bool:
        return self.family == SPHERICAL

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """The driven link first, an SS link last."""
        legs = []
        for link, held in self.links.items():
            fixed = [name for name in held if name in self.links.get(GROUND, ())]
            moving = [name for name in held if name not in fixed]
            if len(fixed) == len(moving) == 1:
                kind = self.joints[fixed[0]].kind + self.joints[moving[0]].kind
                legs.append(Leg(link, fixed[0], moving[0], kind))
        return tuple(sorted(legs, key=lambda leg: (leg.link != self.drive.link, leg.kind == "SS")))

    @property
    def coupler(self) -> str:
        return next(n for n, held in self.links.items() if not set(held) & set(self.links[GROUND]))

    def with_sweep(self, sweep_deg: float | None) -> Self:
        return replace(self, drive=Drive(self.drive.link, sweep_deg))

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        if self.spherical:
            return self

        def moved(point: Vector) -> Vector:
            offsets = shift.real, shift.imag, 0.0
            return tuple(factor * x + offset for x, offset in zip(point, offsets, strict=True))

        return replace(
            self,
            joints={name: replace(j, point=moved(j.point)) for name, j in self.joints.items()},
            position=moved(self.position),
            slide=tuple((turn_deg, factor * slide) for turn_deg, slide in self.slide),
        )
