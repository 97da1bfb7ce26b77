"""What the analysis docks share: a few typed numbers beside their plots."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ....kinematics import Motion
from ....model import Design
from ...charts import Chart, ChartView, Series
from ...host import Host, Session
from ...widgets import Form, column
from ...widgets.fields import NumberEdit

LARGEST = 1e9


class Page(QWidget):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__()
        self.session, self.host = session, host
        self.form = Form()
        self.views: list[ChartView] = []
        self.columns = QHBoxLayout(self)
        self.columns.setContentsMargins(0, 0, 0, 0)
        self.columns.setSpacing(14)
        self.columns.addWidget(column(self.form, None))

    def add_number(
        self, name: str, field: NumberEdit, value: float | None, tip: str, least: float = -LARGEST
    ) -> NumberEdit:
        field.set_value(value)
        field.setFixedWidth(6 * self.fontMetrics().height())
        field.committed.connect(partial(self._take, name, field, least))
        field.refused.connect(self.host.complain)
        self.form.add(name, field, tip)
        return field

    def add_chart(self, title: str, make: Callable[[Motion], Chart]) -> None:
        def chart(design: Design) -> Chart:
            motion = self.session.player.motion
            if motion is None or not motion.linkage.tracer.joint:
                return Chart(f"{title} · needs a planar linkage that moves, with a tracer")
            return make(motion)

        self.views.append(ChartView(self.session, self.host, chart))
        self.columns.addWidget(self.views[-1], 1)

    def refresh(self) -> None:
        for view in self.views:
            view.refresh()

    def _take(self, name: str, field: NumberEdit, least: float, value: float | None) -> None:
        if value is not None and not least <= value <= LARGEST:
            limit = f"at least {least:g}" if value < least else f"at most {LARGEST:g}"
            self.host.complain(f"{name} must be {limit}.")
            return
        field.set_value(value)
        self.refresh()


def peak_chart(motion: Motion, title: str, peak: str, *series: Series) -> Chart:
    """At a dead point the values have no bound, so the plot leaves the spikes out."""
    if motion.complete and not motion.reverses:
        return Chart(f"{title} · {peak}", series)
    values = np.nan_to_num(np.concatenate([[0.0], *(each.values for each in series)]))
    low, high = 2 * np.percentile(values, [8, 92])
    span = min(float(low), 0.0), max(float(high), math.ulp(1.0))
    return Chart(f"{title} · unbounded at the dead point", series, value_range=span)
