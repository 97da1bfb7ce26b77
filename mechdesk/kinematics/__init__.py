"""How a linkage moves. Plain numpy, so that it never waits for the compiler."""

from .classes import Grashof, four_bar_joints, grashof
from .dyads import close_dyad
from .mobility import freedoms
from .motion import Motion, simulate

__all__ = ["Grashof", "Motion", "close_dyad", "four_bar_joints", "freedoms", "grashof", "simulate"]
