"""The report: a page of verdict, drawing, figures, dimensions and plots, and one of forces."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from ....files.export.formats import mechanism_of
from ....files.export.names import printable
from ....files.export.settings import PAPERS
from ....kinematics import Motion
from ....kinematics.dynamics import Dynamics
from ....kinematics.motion import Playable
from ....model import Design
from ....model.geometry import round_step
from ....report.charts import (
    Chart,
    error_chart,
    peaks,
    speed_chart,
    transmission_chart,
    travel_marks,
    value_range,
)
from ....report.figures import Row, describe_target, dimension_rows, figure_rows
from ....report.forces import caveats, dynamics_of, force_charts, force_rows, is_loaded, load_rows
from ....report.measures import travel_rows
from ....report.verdicts import passes, sentences
from ....version import __version__
from ...canvas.drawing import polygon_of
from ...theme import LIGHT, faded
from .pages import Pages
from .pictures import DPI, font, rendered
from .subject import Subject

PAGE = QSizeF(210 / 25.4 * DPI, 297 / 25.4 * DPI)
_MARGIN, _GAP, _ROW, _PLOT = 48, 20, 16, 150
_MOST_ROWS, _MOST_PROBLEMS = 23, 6
_LEFT, _RIGHT, _CENTRE = (
    Qt.AlignmentFlag.AlignVCenter | side
    for side in (
        Qt.AlignmentFlag.AlignLeft,
        Qt.AlignmentFlag.AlignRight,
        Qt.AlignmentFlag.AlignHCenter,
    )
)
_STROKES = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


def to_pdf(design: Design) -> bytes:
    report = _Report(design)
    forces = [partial(_paint_forces, found=report.forces)] if report.forces else []
    return Pages(report.title, PAPERS["a4"], [report.paint, *forces]).pdf()


def report_image(design: Design, pixels: int) -> QImage:
    return rendered(_Report(design).paint, PAGE, pixels)


class _Report:
    def __init__(self, design: Design) -> None:
        self._mechanism = mechanism_of(design)
        assert design.chosen is not None
        self._design, self._chosen, self._subject = design, design.chosen, Subject(design)
        self.title = printable(design.name) or self._mechanism.title
        motion, self.forces = self._subject.motion, None
        if isinstance(motion, Motion) and is_loaded(design):
            self.forces = dynamics_of(motion, design.speed, design.target)

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        page = QRectF(QPointF(), PAGE).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        top = self._paint_heading(painter, page)
        footer = QRectF(page.left(), page.bottom(), page.width(), _ROW)
        _text(painter, footer, f"mechdesk {__version__}", 7, LIGHT.muted, _RIGHT)

        bottom = page.bottom()
        if charts := self._charts():
            bottom -= _PLOT + _GAP
            strip = QRectF(page.left(), bottom + _GAP, page.width(), _PLOT)
            for chart, area in zip(charts, _columns(strip, len(charts)), strict=True):
                _paint_chart(painter, area, chart, self._subject.motion)

        tables = self._tables()
        height = _ROW * (1.4 + max(len(rows) for _, rows in tables))
        strip = QRectF(page.left(), bottom - height, page.width(), height)
        for (title, rows), area in zip(tables, _columns(strip, len(tables)), strict=True):
            _paint_table(painter, area, title, rows)

        frame = QRectF(page.left(), top, page.width(), strip.top() - _GAP - top)
        painter.setFont(font())
        self._subject.paint(painter, frame, names=True)
        painter.setPen(QColor(LIGHT.border))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(frame, 6, 6)

    def _paint_heading(self, painter: QPainter, page: QRectF) -> float:
        design, report = self._design, self._chosen.report
        line = QRectF(page.left(), page.top(), page.width(), 30)
        _text(painter, line, self.title, 17, bold=True)
        about = [self._mechanism.title] * (self.title != self._mechanism.title)
        if design.target is not None:
            about.append(describe_target(design.target, design.units))
        line = QRectF(page.left(), line.bottom(), page.width(), 22)
        _text(painter, line, " · ".join(about) or "No target", 9.5, LIGHT.muted)

        lines = sentences(report)
        if len(lines) > _MOST_PROBLEMS:
            more = len(lines) - _MOST_PROBLEMS + 1
            lines[_MOST_PROBLEMS - 1 :] = [f"And {more} more problems."]
        painter.setFont(font(9, bold=True))
        painter.setPen(
            QColor(LIGHT.good if passes(report) else LIGHT.warning if report.sound else LIGHT.bad)
        )
        room = QRectF(page.left(), line.bottom() + 2, page.width(), 12 * _ROW)
        words, wrap = "\n".join(map(printable, lines)), Qt.TextFlag.TextWordWrap
        painter.drawText(room, wrap, words)
        return min(painter.boundingRect(room, wrap, words).bottom(), room.bottom()) + 12

    def _tables(self) -> list[tuple[str, list[Row]]]:
        rows = dimension_rows(self._mechanism)
        if len(rows) > 2 * _MOST_ROWS:
            more = len(rows) - 2 * _MOST_ROWS + 1
            rows[2 * _MOST_ROWS - 1 :] = [(f"{more} more: see mechdesk analyse", "")]
        half = len(rows) if len(rows) <= 12 else math.ceil(len(rows) / 2)
        motion = self._subject.motion
        travels = travel_rows(motion)[:4] if isinstance(motion, Motion) else []
        tables = [("Figures", figure_rows(self._chosen) + travels), ("Dimensions", rows[:half])]
        return tables + [("", rows[half:])] * (half < len(rows))

    def _charts(self) -> list[Chart]:
        design, motion = self._design, self._subject.motion
        charts = (
            speed_chart(design, motion),
            transmission_chart(design, motion),
            error_chart(design),
        )
        return [chart for chart in charts if chart.series]


def _paint_forces(painter: QPainter, found: Dynamics) -> None:
    page = QRectF(QPointF(), PAGE).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    _text(painter, QRectF(page.left(), page.top(), page.width(), 30), "Forces", 17, bold=True)
    painter.setFont(font(9))
    room, notes = page.adjusted(0, 34, 0, 0), printable(" ".join(caveats(found)))
    painter.drawText(room, Qt.TextFlag.TextWordWrap, notes)
    top = painter.boundingRect(room, Qt.TextFlag.TextWordWrap, notes).bottom() + _GAP
    tables = [("Results", force_rows(found)), ("Loads, as drawn", load_rows(found))]
    height = 0
    for (title, rows), area in zip(tables, _columns(page, 2), strict=True):
        if len(rows) > 2 * _MOST_ROWS:
            rows[2 * _MOST_ROWS - 1 :] = [(f"{len(rows) - 2 * _MOST_ROWS + 1} more", "")]
        _paint_table(painter, area.translated(0, top - page.top()), title, rows)
        height = max(height, _ROW * (len(rows) + 2))
    charts = list(force_charts(found).values())[:4]
    charts = [each for each in charts if each.series and any(each.series[0].values)]
    for number, chart in enumerate(charts):
        strip = QRectF(page.left(), top + height + _GAP + number // 2 * 200, page.width(), 190)
        _paint_chart(painter, _columns(strip, 2)[number % 2], chart, found.motion)


def _columns(area: QRectF, count: int) -> list[QRectF]:
    width = (area.width() + _GAP) / count
    return [
        QRectF(area.left() + i * width, area.top(), width - _GAP, area.height())
        for i in range(count)
    ]


def _text(
    painter: QPainter,
    area: QRectF,
    text: str,
    size: float = 8,
    colour: str = LIGHT.text,
    align: Qt.AlignmentFlag = _LEFT,
    bold: bool = False,
) -> float:
    """One line, cut short if it must be. Returns its width."""
    painter.setFont(font(size, bold))
    painter.setPen(QColor(colour))
    metrics = painter.fontMetrics()
    shown = metrics.elidedText(printable(text), Qt.TextElideMode.ElideMiddle, int(area.width()))
    painter.drawText(area, align | Qt.TextFlag.TextDontClip, shown)
    return metrics.horizontalAdvance(shown)


def _paint_table(painter: QPainter, area: QRectF, title: str, rows: Sequence[Row]) -> None:
    line = QRectF(area.left(), area.top(), area.width(), _ROW)
    _text(painter, line, title, 9, bold=True)
    line.translate(0, 0.4 * _ROW)
    for name, value in rows:
        line.translate(0, _ROW)
        taken = _text(painter, line, value, 7.5, align=_RIGHT)
        _text(painter, line.adjusted(0, 0, -taken - 6, 0), name, 7.5, LIGHT.muted)
        painter.setPen(QPen(QColor(LIGHT.border), 0.5))
        painter.drawLine(line.topLeft(), line.topRight())


def _paint_chart(painter: QPainter, area: QRectF, chart: Chart, motion: Playable | None) -> None:
    _text(painter, QRectF(area.topLeft(), QSizeF(area.width(), _ROW)), chart.title, 7.5, bold=True)
    box = area.adjusted(32, _ROW + 8, -8, -2 * _ROW)
    low, high = value_range(chart)
    span, marks = travel_marks(motion)
    per_degree, per_unit = box.width() / span, box.height() / (high - low)

    def height_of(value: float) -> float:
        return box.bottom() - (min(max(value, low), high) - low) * per_unit

    for under, over in chart.shaded:
        band = QRectF(QPointF(box.left(), height_of(over)), QPointF(box.right(), height_of(under)))
        painter.fillRect(band, faded(LIGHT.bad, 0.12))
    for tick in chart.ticks or _round_values(low, high):
        y = height_of(tick)
        _text(painter, QRectF(area.left() - 14, y - 8, 42, 16), f"{tick:g}", 7, LIGHT.muted, _RIGHT)
        painter.setPen(QPen(QColor(LIGHT.border), 0.5))
        painter.drawLine(QPointF(box.left(), y), QPointF(box.right(), y))
    for mark, text in marks.items():
        spot = QRectF(box.left() + mark * per_degree - 30, box.bottom() + 1, 60, _ROW)
        _text(painter, spot, text, 7, LIGHT.muted, _CENTRE)

    keys = _columns(QRectF(box.left(), box.bottom() + _ROW, box.width(), _ROW), len(chart.series))
    for number, (series, key) in enumerate(zip(chart.series, keys, strict=True)):
        colour = LIGHT.series[number % len(LIGHT.series)]
        pen = QPen(QColor(colour), 1.2, _STROKES[number % len(_STROKES)])
        turns, values = peaks(series.travel_deg, series.values)
        pixels = box.left() + turns * per_degree + 1j * (box.bottom() - (values - low) * per_unit)
        line = polygon_of(pixels[np.isfinite(pixels)])
        painter.save()
        painter.setClipRect(box.adjusted(-2, -2, 2, 2))
        painter.setPen(pen)
        painter.drawPolyline(line)
        if series.dots:
            painter.setPen(QPen(QColor(colour), 4, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints(line)
        painter.restore()
        if len(chart.series) > 1:
            painter.setPen(pen)
            start = QPointF(key.left(), key.center().y())
            painter.drawLine(start, start + QPointF(14, 0))
            _text(painter, key.adjusted(18, 0, _GAP - 2, 0), series.name, 7, LIGHT.muted)


def _round_values(low: float, high: float) -> list[float]:
    step = round_step((high - low) / 4)
    return [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]
