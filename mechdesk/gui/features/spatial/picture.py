"""A still picture of a spherical or spatial design, for cards and exports."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from ....model import SpatialLinkage, SpatialTarget
from ....spatial import suits
from ....spatial.motion import SpatialMotion, stored_stance
from ...theme import Colours, colours
from .camera import Camera
from .machine import add_linkage, add_traces
from .scene import Scene
from .surroundings import Surroundings, add_surroundings, add_targets


def paint_mechanism(
    painter: QPainter,
    area: QRectF,
    linkage: SpatialLinkage,
    target: SpatialTarget | None,
    scheme: Colours | None = None,
    *,
    motion: SpatialMotion | None = None,
    travel: float = 0.0,
) -> None:
    """The stored position; or, with its `motion`, any other, and the trace too."""
    stance = motion.at(travel) if motion else stored_stance(linkage)
    if target is not None and not suits(linkage, target):
        target = None
    stage = Surroundings.around(target, motion or stance)
    camera = stage.framed(Camera(width=area.width(), height=area.height()))
    scene = Scene(camera, scheme or colours(), stage.floor)
    add_surroundings(scene, stage)
    if target:
        add_targets(scene, stage, target)
    if motion:
        add_traces(scene, motion)
    add_linkage(scene, stage, stance, motion, target)
    painter.save()
    painter.setClipRect(area)
    painter.translate(area.topLeft())
    scene.paint(painter)
    painter.restore()
