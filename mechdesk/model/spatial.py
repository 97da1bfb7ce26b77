"""Targets and linkages beyond the plane."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from .arrays import ArrayValue, Floats
from .errors import InputError
from .linkage import Drive

SPATIAL_FAMILY_TITLES = {
    "spherical-four-bar": "Spherical four-bar",
    "4c": "4C",
    "rccc": "RCCC",
    "rssr-ss": "RSSR-SS",
}


@dataclass(frozen=True, eq=False)
class SpatialTarget(ArrayValue):
    """Orientations as rows of unit quaternions (x, y, z, w); with positions, spatial poses."""

    closed: ClassVar[bool] = False
    quaternions: Floats
    positions: Floats | None = None

    def __len__(self) -> int:
        return len(self.quaternions)

    @property
    def kind(self) -> str:
        return "spherical" if self.positions is None else "spatial"

    @property
    def size(self) -> float:
        if self.positions is None or not len(self):
            return 1.0
        return float(np.linalg.norm(np.ptp(self.positions, axis=0)))

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        return self if self.positions is None else replace(self, positions=factor * self.positions)

    def check(self) -> None:
        if len(self) < 2:
            raise InputError("Give at least two poses.")


@dataclass(frozen=True)
class SpatialLinkage:
    """A spherical or spatial linkage in one assembled position."""

    family: str
    joints: Mapping[str, tuple[float, ...]]
    links: Mapping[str, tuple[str, ...]]
    drive: Drive
    units: str = "mm"

    @property
    def title(self) -> str:
        return SPATIAL_FAMILY_TITLES[self.family]

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        return self
