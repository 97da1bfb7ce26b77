"""Numbers as a designer reads them."""

import math

NOTHING = 5e-7
"""Less than this is shown as zero."""


def figure(value: float, digits: int = 2) -> str:
    """At least this many significant digits, in plain decimals."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if abs(value) < NOTHING:
        return "0"
    decimals = min(6, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    return f"{value:.{decimals}f}"


def decimals_for(size: float) -> int:
    """How many decimals the coordinates of something this large deserve."""
    return min(8, max(2, 3 - math.floor(math.log10(size)))) if 0 < size < math.inf else 2


def quantity(value: float | None, unit: str = "", digits: int = 4) -> str:
    """A figure with its unit, or a dash for one that was not measured."""
    if value is None:
        return "–"
    if unit == "°" and 1 <= abs(value) < math.inf:
        return f"{value:.1f}°"
    return figure(value, digits) + (unit if unit in ("", "°") else f" {unit}")
