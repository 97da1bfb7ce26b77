"""What a mechanism must respect to be called sound."""

import math
from dataclasses import dataclass, replace

from .errors import InputError
from .geometry import Polygon

GRASHOF_CLASSES = ("crank-rocker", "drag-link", "double-rocker", "rocker-crank", "triple-rocker")


@dataclass(frozen=True)
class Limits:
    """Lengths called sizes or spacings are multiples of the target's size."""

    min_transmission_deg: float = 30.0
    max_size: float = 3.0
    min_spacing: float = 0.05
    full_turn: bool | None = None
    """None asks for a full turn when the target is closed."""
    min_speed_ratio: float | None = None
    max_speed_ratio: float | None = None
    grashof: tuple[str, ...] = ()
    """The classes allowed for four-bars; empty allows all."""
    min_grashof_margin: float = 0.0
    """How far a four-bar stays from a change point, on either side, in length units."""
    max_link_ratio: float | None = None
    """The longest distance between two pins of one link, over the shortest."""
    pivot_areas: tuple[Polygon, ...] = ()
    """Each ground pivot lies in one of these."""
    pinned_pivots: tuple[complex, ...] = ()
    """Each of these has a ground pivot on it."""
    keep_out: tuple[Polygon, ...] = ()
    """No moving link sweeps through these."""

    def __post_init__(self) -> None:
        slowest, fastest = self.min_speed_ratio, self.max_speed_ratio
        rules = {
            "The transmission limit must be from 0° to under 90°.": (
                0 <= self.min_transmission_deg < 90
            ),
            "The longest link must be above zero.": 0 < self.max_size < math.inf,
            "The joint spacing must be from zero to under the longest link.": (
                0 <= self.min_spacing < self.max_size
            ),
            "A speed ratio or link ratio must be at least 1.": all(
                ratio is None or 1 <= ratio < math.inf
                for ratio in (slowest, fastest, self.max_link_ratio)
            ),
            "The lowest speed ratio is above the highest.": (slowest or 1) <= (fastest or math.inf),
            "The Grashof margin cannot be negative.": 0 <= self.min_grashof_margin < math.inf,
            f"The Grashof classes are {', '.join(GRASHOF_CLASSES)}.": (
                set(self.grashof) <= set(GRASHOF_CLASSES)
            ),
            "An area needs at least three corners.": all(
                len(area) >= 3 for area in (*self.pivot_areas, *self.keep_out)
            ),
        }
        for message, holds in rules.items():
            if not holds:
                raise InputError(message)

    def needs_full_turn(self, closed: bool) -> bool:
        return closed if self.full_turn is None else self.full_turn

    def transformed(self, factor: float = 1, shift: complex = 0) -> "Limits":
        def moved(points: Polygon) -> Polygon:
            return tuple(factor * z + shift for z in points)

        return replace(
            self,
            min_grashof_margin=factor * self.min_grashof_margin,
            pivot_areas=tuple(map(moved, self.pivot_areas)),
            pinned_pivots=moved(self.pinned_pivots),
            keep_out=tuple(map(moved, self.keep_out)),
        )
