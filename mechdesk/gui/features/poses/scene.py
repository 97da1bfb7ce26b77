"""The poses on the canvas, and the body that the mechanism carries through them."""

import cmath
import math
from collections.abc import Collection

import numpy as np

from ....model import Linkage, Points, PoseTarget
from ...canvas import Depth, Drawing
from ...host import Host, Session
from ...theme import faded
from .state import PoseSelection, facings, poses_of

HANDLE = 50
"""From a pose to the handle that turns it, in pixels."""

_PLATE = np.array([-12 - 11j, 36 - 11j, 36 + 3j, 10 + 11j, 4 + 20j, -12 + 20j])
"""The default body, in pixels. It has no symmetry, so that its angle can be read."""
_MOST_SHOWN = 40


def body_outline(poses: PoseTarget, pixel: float) -> Points:
    """The body in its own frame."""
    return np.array(poses.body) if poses.body else _PLATE * pixel


def shown_poses(poses: PoseTarget) -> range:
    """A long list is thinned, or its bodies would hide each other."""
    return range(0, len(poses), (len(poses) - 1) // _MOST_SHOWN + 1 if len(poses) else 1)


def paint_bodies(drawing: Drawing, poses: PoseTarget, selected: Collection[int] = ()) -> None:
    """The body in each pose: a solid outline if the pose is marked exact, else a dashed one."""
    colour, ways = drawing.colours.target, facings(poses)
    outline = body_outline(poses, 1 / drawing.view.scale)
    for index in {*shown_poses(poses), *list(selected)[:_MOST_SHOWN]}:
        exact, fill = index in poses.exact, faded(colour, 0.3 if index in selected else 0.1)
        corners = poses.points[index] + ways[index] * outline
        drawing.polygon(corners, colour, fill, 2 if exact else 1.2, dashed=not exact)
    drawing.dots(poses.points[:: len(poses) // 500 + 1], 3, None, colour)


def paint_carried(drawing: Drawing, poses: PoseTarget, linkage: Linkage) -> None:
    """The body where the linkage holds it."""
    if linkage.tracer.joint not in linkage.joints:
        return
    place, scheme = linkage.joints[linkage.tracer.joint], drawing.colours
    way = cmath.rect(1, math.radians(linkage.tracer.angle_deg))
    outline = body_outline(poses, 1 / drawing.view.scale)
    drawing.polygon(place + way * outline, scheme.target, faded(scheme.target, 0.35), 1.8)


def _paint_pivot_area(drawing: Drawing, poses: PoseTarget) -> None:
    if poses.pivot_area:
        colour = drawing.colours.accent
        corners = poses.points[0] + facings(poses)[0] * np.array(poses.pivot_area)
        drawing.polygon(corners, colour, faded(colour, 0.08), 1.2, dashed=True)


class PoseScene:
    def __init__(self, session: Session, host: Host, selection: PoseSelection) -> None:
        self._document, self._player, self._selection = session.document, session.player, selection
        canvas = host.canvas
        canvas.add_layer(self._paint_poses, Depth.TARGET)
        canvas.add_layer(self._paint_carried, Depth.MACHINE + 1)
        canvas.add_layer(self._paint_handles, Depth.MACHINE + 5)
        canvas.extents.append(self._extent)
        selection.changed.connect(canvas.refresh)
        selection.changed.connect(host.commands.refresh)

    def _extent(self) -> Points:
        poses = poses_of(self._document.design)
        corners = np.array([*poses.body, *poses.pivot_area], complex)
        return np.asarray(poses.points[:, None] + facings(poses)[:, None] * corners).ravel()

    def _paint_poses(self, drawing: Drawing) -> None:
        if len(poses := poses_of(self._document.design)):
            paint_bodies(drawing, poses, self._selection.indices.tolist())
            _paint_pivot_area(drawing, poses)

    def _paint_carried(self, drawing: Drawing) -> None:
        poses = poses_of(self._document.design)
        if len(poses) and self._player.position:
            paint_carried(drawing, poses, self._player.position)

    def _paint_handles(self, drawing: Drawing) -> None:
        poses, scheme = poses_of(self._document.design), drawing.colours
        ways, pixel = facings(poses), 1 / drawing.view.scale
        for index in shown_poses(poses):
            place, way = complex(poses.points[index]), complex(ways[index])
            handle = place + way * HANDLE * pixel
            drawing.line([place, handle], scheme.target, 1.2)
            drawing.dots([handle], 4, scheme.target, scheme.canvas, 1.5)
            drawing.dots([place], 3, None, scheme.target)
            drawing.text(place - way * 24 * pixel, str(index + 1), scheme.text, 0j)
