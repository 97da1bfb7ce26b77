"""The chosen mechanism over its target, painted as the window paints it, in the light theme."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from .... import spatial
from ....files.export.assembly import pitch_circles, target_shapes
from ....kinematics import Motion, simulate
from ....model import Design, InputError, Linkage, MotionError, PoseTarget, SpatialTarget
from ...canvas import Drawing, View, paint_linkage
from ...canvas.loading import paint_loading
from ...canvas.scenery import paint_curves, paint_target, target_points
from ...session.looks import Looks
from ...session.motions import cycle_of
from ...theme import LIGHT
from ..areas.kinds import paint_areas, paint_pins
from ..poses.scene import paint_bodies, paint_carried
from ..spatial.picture import paint_mechanism

_MARGIN = 42


class Subject:
    def __init__(self, design: Design) -> None:
        self.design = design
        self.mechanism = mechanism = design.chosen.mechanism if design.chosen else None
        self.motion: Motion | spatial.SpatialMotion | None = None
        with suppress(MotionError):
            if isinstance(mechanism, Linkage):
                self.motion = simulate(mechanism)
            elif mechanism is not None:
                self.motion = spatial.simulate(mechanism)

        self.cycle = cycle_of(design)
        """The whole turn, if an open stroke runs on round."""
        places = [target_points(design.target), *map(np.array, design.limits.enclosures)]
        if isinstance(design.target, PoseTarget):
            places += [shape.extremes() for shape in target_shapes(design, alone=False)]
        if isinstance(self.motion, Motion):
            places += (self.cycle or self.motion).joints.values()
        if isinstance(mechanism, Linkage):
            places += [wheel.extremes() for wheel in pitch_circles(mechanism)]
            places.append(mechanism.places)
        self._places = np.concatenate(places)
        if not len(self._places) and (mechanism is None or isinstance(mechanism, Linkage)):
            raise InputError("There is nothing to picture yet: solve the target first.")

    @property
    def aspect(self) -> float:
        """The height, over the width, of a picture that it fills well."""
        wide = np.ptp(self._places.real) if len(self._places) else 0
        return float(np.clip(np.ptp(self._places.imag) / wide, 0.5, 1.25)) if wide else 0.85

    def paint(
        self, painter: QPainter, area: QRectF, travel: float = 0, names: bool = False
    ) -> None:
        painter.save()
        painter.setClipRect(area)
        if self.mechanism is None or isinstance(self.mechanism, Linkage):
            painter.translate(area.topLeft())
            view = View.around(self._places, area.width(), area.height(), _MARGIN)
            self._paint_plane(Drawing(painter, view, LIGHT), self.mechanism, travel, names)
        else:
            target = self.design.target if isinstance(self.design.target, SpatialTarget) else None
            motion = None if isinstance(self.motion, Motion) else self.motion
            paint_mechanism(
                painter, area, self.mechanism, target, LIGHT, motion=motion, travel=travel
            )
        painter.restore()

    def _paint_plane(
        self, drawing: Drawing, linkage: Linkage | None, travel: float, names: bool
    ) -> None:
        target = self.design.target
        paint_areas(drawing, self.design.limits)
        paint_pins(drawing, self.design.limits)
        if isinstance(target, PoseTarget):
            paint_bodies(drawing, target)
        else:
            paint_target(drawing, target)
        _paint_scale(drawing, self.design.units)
        if linkage is None or self.design.chosen is None:
            return
        motion = self.motion if isinstance(self.motion, Motion) else None
        if motion:
            linkage = (self.cycle or motion).at(travel)
            paint_curves(drawing, motion, self.cycle)
        paint_linkage(drawing, linkage, Looks.of(self.design.chosen, target), self.cycle or motion)
        paint_loading(drawing, linkage)
        if isinstance(target, PoseTarget):
            paint_carried(drawing, target, linkage)
        if names:
            for name, place in linkage.joints.items():
                drawing.text(place, name, offset=9 + 14j)


def _paint_scale(drawing: Drawing, units: str) -> None:
    view = drawing.view
    start, length = view.to_world(QPointF(12, view.height - 10)), view.step(40)
    tick = 4j / view.scale
    drawing.line([start + tick, start, start + length, start + length + tick], LIGHT.muted, 1)
    drawing.text(start + length, f"{length:g} {units}", LIGHT.muted, 3 + 2j)
