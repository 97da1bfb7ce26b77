"""How fast a design is driven."""

import math
from dataclasses import dataclass, replace

from ..errors import InputError
from .candidate import Mechanism
from .units import MILLIMETRES

RPM = math.tau / 60
"""In radians a second."""


@dataclass(frozen=True)
class Speed:
    """Steady. A crank goes by the first, and a slider or a cylinder by the second. With None,
    forces are static."""

    rpm: float | None = None
    mm_per_s: float | None = None

    def __post_init__(self) -> None:
        for value in self.rpm, self.mm_per_s:
            if value is not None and not 0 <= value <= 1e6:
                raise InputError("The drive's speed must be from 0 to a million rpm or mm/s.")

    def or_usual(self) -> "Speed":
        """The window always has a speed, as it plays the motion."""
        return Speed(self.rpm or 15.0, self.mm_per_s or 50.0)

    def rate(self, mechanism: Mechanism) -> float:
        """How far its drive's coordinate runs in a second."""
        if mechanism.drive.linear:
            return (self.mm_per_s or 0) / MILLIMETRES[mechanism.units]
        return (self.rpm or 0) * RPM

    def changed(self, value: float, mechanism: Mechanism | None) -> "Speed":
        """`value` is in the unit that `shown` gives."""
        if mechanism and mechanism.drive.linear:
            return replace(self, mm_per_s=value * MILLIMETRES[mechanism.units])
        return replace(self, rpm=value)

    @staticmethod
    def shown(rate: float, mechanism: Mechanism | None) -> tuple[float, str]:
        """A rate as a designer reads it, and its unit."""
        if mechanism and mechanism.drive.linear:
            return rate, f"{mechanism.units}/s"
        return rate / RPM, "rpm"
