"""Writing a design's chosen mechanism, or its target, in other formats."""

from .formats import FORMATS, Exported, Format, format_for, save
from .settings import Settings

__all__ = ["FORMATS", "Exported", "Format", "Settings", "format_for", "save"]
