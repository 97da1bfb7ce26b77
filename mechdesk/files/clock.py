"""Timing as people record it: seconds, frames or per cent of the cycle."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..model import Floats, InputError
from .closing import Placed, without_last

EVEN = 0.03
"""Times count as evenly spaced within this share of a step: 30 frames a second get rounded."""


@dataclass(frozen=True, eq=False)
class Clock:
    """When each row of a table was recorded."""

    times: Floats
    unit: str
    """Such as "s", "frames" or "%"."""
    label: str

    @property
    def left_out(self) -> str:
        """The reader's note, which no longer holds once the times are used."""
        return f"The numbers in {self.label} were left out."

    def period_for(self, target: Placed) -> float | None:
        """How long one turn of the drive takes, if the table tells."""
        times = self.times - self.times[0]
        if self.unit == "%":
            return 100.0
        if target.closed and len(times) > len(target):  # the row that came back to the start
            return float(times[len(target)])
        return (
            len(times) * float(times[-1]) / (len(times) - 1)
            if target.closed and self.even
            else None
        )

    @property
    def even(self) -> bool:
        steps = np.linspace(self.times[0], self.times[-1], len(self.times))
        return bool(abs(self.times - steps).max() < EVEN * (steps[1] - steps[0]))

    def timed(self, target: Placed, period: float | None = None) -> Placed:
        """With a crank angle for each point. Even times along a stroke need no period."""
        times, unit = self.times[: len(target)] - self.times[0], self.unit
        if (stalls := np.diff(times) <= 0).any():
            place = int(stalls.argmax()) + 2
            raise InputError(f"The times in {self.label} must keep rising; row {place} does not.")
        if period is None and self.even and unit != "%" and len(self.times) <= len(target) + 1:
            return replace(target, timed=True)
        period = self.period_for(target) if period is None else period
        if period is None:
            raise UnknownPeriod(
                f"The times in {self.label} span {times[-1]:g} {unit}, but do not say how long "
                "one turn of the drive takes."
            )
        if not 0 < times[-1] <= period * (1 + 1e-9) < math.inf:
            raise InputError(
                f"The times span {times[-1]:g} {unit}, so one turn cannot take {period:g} {unit}."
            )
        target = replace(target, crank_deg=np.minimum(360 * times / period, 360))
        return without_last(target) if target.closed and math.isclose(times[-1], period) else target


class UnknownPeriod(InputError):
    """The designer must be asked."""
