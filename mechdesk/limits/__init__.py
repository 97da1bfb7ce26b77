"""What a mechanism must respect to be called sound. Everything else reads it from `table`."""

from .problems import Problem, advice_for, brief, broken_limits
from .rows import Row, Unit
from .table import ROWS, Limits

__all__ = ["ROWS", "Limits", "Problem", "Row", "Unit", "advice_for", "brief", "broken_limits"]
