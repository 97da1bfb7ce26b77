"""Frozen, typed values. y points up, angles run counter-clockwise, and degrees say so."""

from .arrays import Flags, Floats, Indices, Points
from .candidate import LENGTH_PER_RADIAN, Candidate, Mechanism, Problem, Report
from .design import MILLIMETRES, Backdrop, Design, Target, check_units, is_solvable, unit_factor
from .errors import Cancelled, InputError, MotionError
from .geometry import Polygon
from .limits import GRASHOF_CLASSES, Limits
from .linkage import FAMILY_TITLES, GROUND, Drive, Gear, Linkage, Locks, Slider, Tracer, four_bar
from .options import EFFORTS, METHOD_TITLES, OPTIMISERS, Options
from .spatial import SPATIAL_FAMILY_TITLES, SpatialLinkage, SpatialTarget
from .targets import (
    FREE,
    IMPORTANT,
    NORMAL,
    FunctionTarget,
    HoldTarget,
    PathTarget,
    PlanarTarget,
    PoseTarget,
)

__all__ = [
    "EFFORTS",
    "FAMILY_TITLES",
    "FREE",
    "GRASHOF_CLASSES",
    "GROUND",
    "IMPORTANT",
    "LENGTH_PER_RADIAN",
    "METHOD_TITLES",
    "MILLIMETRES",
    "NORMAL",
    "OPTIMISERS",
    "SPATIAL_FAMILY_TITLES",
    "Backdrop",
    "Cancelled",
    "Candidate",
    "Design",
    "Drive",
    "Flags",
    "Floats",
    "FunctionTarget",
    "Gear",
    "HoldTarget",
    "Indices",
    "InputError",
    "Limits",
    "Linkage",
    "Locks",
    "Mechanism",
    "MotionError",
    "Options",
    "PathTarget",
    "PlanarTarget",
    "Points",
    "Polygon",
    "PoseTarget",
    "Problem",
    "Report",
    "Slider",
    "SpatialLinkage",
    "SpatialTarget",
    "Target",
    "Tracer",
    "check_units",
    "four_bar",
    "is_solvable",
    "unit_factor",
]
