"""The drawing area, and painting in the design's own coordinates."""

from .drawing import Drawing
from .machine import extent_of, paint_linkage
from .tool import Pointer, Tool
from .view import View
from .widget import Canvas, Depth

__all__ = ["Canvas", "Depth", "Drawing", "Pointer", "Tool", "View", "extent_of", "paint_linkage"]
