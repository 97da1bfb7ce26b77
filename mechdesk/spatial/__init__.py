"""Spherical and spatial motion synthesis by Wu's image-space method, in plain numpy."""

from .fitting import EXACT_POSES, alike, families_for, fit_error, propose, refit
from .motion import SpatialMotion, Stance, simulate
from .tables import dimensions, motion_table
from .verifier import verify

__all__ = [
    "EXACT_POSES", "SpatialMotion", "Stance", "alike", "dimensions", "families_for", "fit_error",
    "motion_table", "propose", "refit", "simulate", "verify",
]  # fmt: skip
