"""Involute spur gears with whole numbers of teeth, for a given ratio and distance."""

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .contour import Contour, polygon

PRESSURE_ANGLE = math.radians(25)
FEWEST, MOST = 12, 240
"""Teeth. At this pressure angle, 12 are not undercut."""
DEDENDUM, BACKLASH = 1.25, 0.06
"""In modules. The addendum is one."""
_FLANK_POINTS = 6


@dataclass(frozen=True)
class Spur:
    centre: complex
    teeth: int
    module: float
    phase: float
    """The direction of the middle of one tooth."""

    @property
    def radius(self) -> float:
        return self.teeth * self.module / 2

    @property
    def tip(self) -> float:
        return self.radius + self.module

    @property
    def root(self) -> float:
        return self.radius - DEDENDUM * self.module

    def outline(self, fit: float = 0.0) -> Contour:
        """A pair has its backlash, and `fit` more, up to what leaves the teeth their tips."""
        base = self.radius * math.cos(PRESSURE_ANGLE)
        backlash = min(BACKLASH * self.module + fit, 0.3 * self.module)
        # Equal steps of the roll angle put more points where the involute bends most.
        ends = (math.sqrt(max((r / base) ** 2 - 1, 0)) for r in (self.root, self.tip))
        roll = np.linspace(next(ends), next(ends), _FLANK_POINTS)
        at_pitch = (math.pi * self.module - backlash) / (4 * self.radius)
        half = at_pitch + math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE - (roll - np.arctan(roll))
        flank = base * np.hypot(1, roll) * np.exp(-1j * half)
        if self.root < 0.999 * base:  # straight down from the base circle
            flank = np.insert(flank, 0, flank[0] * self.root / base)
        tooth = np.concatenate([flank, flank[::-1].conj()])
        turns = np.exp(1j * (self.phase + math.tau * np.arange(self.teeth) / self.teeth))
        return polygon(self.centre + np.outer(turns, tooth).ravel())


def spur_train(first: complex, second: complex, ratio: float, module: float) -> list[Spur]:
    """Gears of about that module that turn the second axle by `ratio` times the first.

    For a positive ratio there is an idler between them. A ratio that whole numbers of teeth
    cannot give is met as nearly as they can.
    """
    distance, way = abs(second - first), cmath.phase(second - first)
    small = min(abs(ratio), 1 / abs(ratio))
    share = max(Fraction(small).limit_denominator(MOST), Fraction(FEWEST, MOST))
    if share.denominator * math.ceil(FEWEST / share.numerator) > MOST:
        share = max(Fraction(small).limit_denominator(MOST // FEWEST), Fraction(FEWEST, MOST))
    pair = (share.denominator, share.numerator)[:: 1 if abs(ratio) >= 1 else -1]
    wanted = 2 * distance * (1 if ratio < 0 else 0.6) / module
    times = max(math.ceil(FEWEST / min(pair)), round(min(wanted, 90) / sum(pair)))
    one, other = (times * count for count in pair)
    if ratio < 0:
        module = 2 * distance / (one + other)
        gap = way + math.pi + math.pi / other
        return [Spur(first, one, module, way), Spur(second, other, module, gap)]
    idle = max(FEWEST, 2 * round((one + other) / 6))  # even, so that it has a gap to each side
    module = 2 * distance / (one + other + 2 * idle)
    between = first + cmath.rect(module * (one + idle) / 2, way)
    return [
        Spur(first, one, module, way),
        Spur(between, idle, module, way + math.pi / idle),
        Spur(second, other, module, way + math.pi),
    ]
