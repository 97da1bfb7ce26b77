"""The units of length."""

from ..errors import InputError

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
"""How long each is."""


def check_units(units: str) -> None:
    if units not in MILLIMETRES:
        raise InputError(f"Unknown unit {units!r}: choose from {', '.join(MILLIMETRES)}.")


def unit_factor(old: str, new: str) -> float:
    """What a length in one unit is multiplied by to give it in another."""
    return MILLIMETRES[old] / MILLIMETRES[new]
