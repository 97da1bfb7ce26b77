"""Spherical and spatial linkages: their motion, fitting and verification, in plain numpy."""

from .fitting import EXACT_POSES, alike, families_for, fit_error, propose, refit
from .motion import SpatialMotion, Stance, simulate
from .tables import dimensions, motion_table, output_turns, readings
from .verifier import suits, target_for, verify

__all__ = [
    "EXACT_POSES", "SpatialMotion", "Stance", "alike", "dimensions", "families_for", "fit_error",
    "motion_table", "output_turns", "propose", "readings", "refit", "simulate", "suits",
    "target_for", "verify",
]  # fmt: skip
