"""Linkages beyond the plane, in the axes and quaternions of `spatial_targets`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

from ..errors import InputError
from .drive import Drive
from .linkage import GROUND

SPHERICAL, RSSR = "spherical-four-bar", "rssr"

SPATIAL_FAMILY_TITLES = {
    SPHERICAL: "Spherical four-bar",
    "rccc": "RCCC",
    "rssr-ss": "RSSR-SS",
    "4c": "4C (two freedoms)",
    RSSR: "RSSR",
}

FAMILY_LEGS = {
    SPHERICAL: ("RR", "RR"),
    "rccc": ("RC", "CC"),
    "rssr-ss": ("RS", "RS", "SS"),
    "4c": ("CC", "CC"),
    RSSR: ("RS", "RS"),
}
"""The joints of each link between ground and coupler, ground first; the first link is driven."""

Vector = tuple[float, ...]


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

    The coupler carries a body, whose pose there is `quaternion` and `position`. An RSSR's rod
    is free to spin, so there the body rides on the output. The input of a 4C also slides: `slide`
    lists (turn in degrees, slide) along the path that it is to follow.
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

    @property
    def carrier(self) -> str:
        """The link that the body rides on."""
        return self.legs[1].link if self.family == RSSR else self.coupler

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
