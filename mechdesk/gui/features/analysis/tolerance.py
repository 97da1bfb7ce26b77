"""The tolerance dock, and its band on the canvas."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QPainterPath, QShowEvent

from ....kinematics import Motion
from ....kinematics.tolerance import Band, tolerance_band
from ....model import Design, unit_factor
from ....model.editing import link_title
from ....model.hull import convex_hull
from ....report.numbers import figure
from ...canvas import Depth, Drawing
from ...canvas.drawing import polygon_of
from ...charts import Chart, Series
from ...host import Host, Session
from ...session.tasks import BackgroundTask
from ...theme import faded
from ...widgets import column, label
from ...widgets.fields import NumberEdit
from ...widgets.tables import Figures
from .page import Page

LINKS_LISTED = 5
VISIBLE = 8
"""Automatic magnification makes half of the band at least this wide, in pixels."""


class TolerancePage(Page):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(session, host)
        self._units = "mm"
        self._found: tuple[Motion, float, Band] | None = None
        self._task: BackgroundTask | None = None
        tip = "How far each length, hole and slot may be off"
        self.tolerance = self.add_number("Tolerance ±", NumberEdit(" mm"), 0.1, tip, least=1e-9)
        tip = "Draw the band this many times too wide, so that it can be seen"
        self.magnify = self.add_number("Magnify", NumberEdit(" ×", "automatic"), None, tip, least=1)
        self.warning = label("⚠ Links within this tolerance can jam.", "warning", wrap=True)
        self.form.add(
            "", self.warning, "The worst linkage that is allowed misses part of the stroke"
        )
        self.warning.hide()
        self.add_chart("Band", self._chart)
        self.shares = Figures()
        ranking = column(label("Matters most", "heading"), self.shares, None)
        ranking.setFixedWidth(9 * self.fontMetrics().height())
        self.columns.addWidget(ranking)
        host.canvas.add_layer(self._paint, Depth.CURVES - 1)
        session.document.watch(self._convert, "units")
        session.player.motion_changed.connect(self.refresh)
        session.tasks.changed.connect(self._note_ending)

    @property
    def band(self) -> Band | None:
        """The band of the linkage on show, once it has been worked out."""
        if self._found and self._found[:2] == (self.session.player.motion, self.tolerance.value):
            return self._found[2]
        return None

    def refresh(self) -> None:
        motion, tolerance, band = self.session.player.motion, self.tolerance.value, self.band
        traced = motion is not None and bool(motion.linkage.tracer.joint)
        if band or not traced:
            shares = list(band.shares.items())[:LINKS_LISTED] if band else []
            self.shares.set_rows([(link_title(n), f"{100 * share:.0f} %") for n, share in shares])
            self.warning.setVisible(bool(band and band.may_jam))
            super().refresh()
            self.host.canvas.refresh()
        elif motion and tolerance and self.isVisible() and self._task is None:
            self._task = self.session.tasks.run(
                "", lambda _: (motion, tolerance, tolerance_band(motion, tolerance)), self._keep
            )

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.host.canvas.refresh()

    def _keep(self, found: tuple[Motion, float, Band]) -> None:
        self._found, self._task = found, None
        super().refresh()
        self.host.canvas.refresh()
        self.refresh()

    def _note_ending(self) -> None:
        if self._task and self._task.over:
            self._task = None

    def _convert(self, design: Design) -> None:
        factor = unit_factor(self._units, design.units)
        self._units, self.tolerance.suffix = design.units, f" {design.units}"
        self.tolerance.set_value(factor * (self.tolerance.value or 0))

    def _chart(self, motion: Motion) -> Chart:
        if self._found is None:
            return Chart("Band")
        # During a drag this is a moment behind, which beats flickering.
        measured, _, band = self._found
        widest = f"{figure(float(band.half_width.max()))} {measured.linkage.units}"
        series = Series(np.degrees(measured.travel), band.half_width)
        return Chart(f"The path can wander by up to ± {widest}", (series,))

    def _paint(self, drawing: Drawing) -> None:
        band = self.band
        if band is None or not self.isVisible():
            return
        view, colour = drawing.view, drawing.colours.series[1]
        typical = float(np.median(band.half_width)) * view.scale or VISIBLE
        factors = [digit * 10**power for power in range(7) for digit in (1, 2, 5)]
        factor = self.magnify.value or next((f for f in factors if 2 * f * typical >= VISIBLE), 1)
        reach = band.across * (factor * band.half_width).clip(max=4 * view.width / view.scale)
        left, right = view.pixels(band.path + reach), view.pixels(band.path - reach)
        # Pieces that all run the same way round fill evenly where they overlap.
        outline = QPainterPath()
        outline.setFillRule(Qt.FillRule.WindingFill)
        for corners in zip(left, right, left[1:], right[1:], strict=False):
            outline.addPolygon(polygon_of(np.array(convex_hull(list(map(complex, corners))))))
        drawing.painter.fillPath(outline, faded(colour, 0.28))
        if factor != 1:
            lowest = complex(band.path[band.path.imag.argmin()])
            drawing.text(lowest, f"band magnified {factor:g} ×", colour, -26j)
