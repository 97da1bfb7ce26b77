"""What lies over the 3D view: the compass, and a few words."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ....model import SpatialLinkage, SpatialPoses, SpatialTarget
from ...theme import colours
from .camera import Camera
from .scene import IN_FRONT, Scene
from .surroundings import Surroundings, axis_colours

DRAW = "Draw the path on the sphere. Drag beside the sphere to turn it."


def compass(view: Camera) -> Scene:
    """The world's axes, in the corner."""
    corner = complex(44 - view.width / 2, view.height / 2 - 44)
    scale = 26 / replace(view, radius=1.0, zoom=1.0).scale
    scene = Scene(replace(view, centre=(0, 0, 0), radius=1.0, zoom=scale, pan=corner), colours())
    for axis, name, colour in zip(np.eye(3), "xyz", axis_colours(colours()), strict=True):
        scene.arrow(np.zeros(3), axis, colour, 1.5, IN_FRONT)
        scene.label(1.35 * axis, name, colour, 0, backed=False)
    return scene


def note_on(target: SpatialTarget | None, linkage: SpatialLinkage | None) -> str:
    if isinstance(target, SpatialPoses) and len(target) < 2:
        place = "the sphere to add an orientation" if target.spherical else "to add a pose"
        return f"Double-click {place}, or type one in the table."
    if linkage and linkage.family == "4c":
        return (
            "A 4C has two degrees of freedom: its input turns and slides. "
            "It is shown on one path through the poses."
        )
    return ""


def paint_notes(
    painter: QPainter, area: QRectF, note: str, stage: Surroundings, units: str
) -> None:
    align, area = Qt.AlignmentFlag, area.adjusted(12, 9, -12, -9)
    painter.setPen(QColor(colours().muted))
    painter.drawText(area, align.AlignTop | align.AlignHCenter | Qt.TextFlag.TextWordWrap, note)
    if stage.floor is not None:
        grid = f"Grid {stage.grid_step:g} {units}"
        painter.drawText(area, align.AlignBottom | align.AlignRight, grid)
