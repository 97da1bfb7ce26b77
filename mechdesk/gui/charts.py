"""A plot against crank angle, with a cursor tied to the animation."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QShowEvent
from PySide6.QtWidgets import QGraphicsItem, QVBoxLayout, QWidget

from ..model import Design, Floats
from .theme import colours, faded
from .widgets import Line, plain_tip

if TYPE_CHECKING:
    from .window import MainWindow

_STROKES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
)
_MOST_POINTS = 800


@dataclass(frozen=True)
class Series:
    travel_deg: Floats
    values: Floats
    name: str = ""
    dots: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    series: tuple[Series, ...] = ()
    shaded: tuple[tuple[float, float], ...] = ()
    """Ranges of values that break a limit."""
    value_range: tuple[float, float] | None = None
    ticks: tuple[float, ...] = ()


class ChartView(QWidget):
    """Shows what `make` returns, again after each change to the design, and only while visible."""

    def __init__(self, window: "MainWindow", make: Callable[[Design], Chart]) -> None:
        super().__init__()
        self.chart = Chart("")
        self._document, self._player, self._make = window.document, window.player, make
        self._stale = True
        self._title = Line(role="heading")
        self.plot = pg.PlotWidget(background=None, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setStyleSheet("background: transparent")
        self.plot.getPlotItem().setContentsMargins(0, 6, 14, 0)
        self.plot.viewport().installEventFilter(self)
        self._legend = self.plot.addLegend(offset=(2, -1), colCount=4, verSpacing=-6)
        # A widget, not a plot item: moving it repaints two thin strips instead of the plot.
        self.cursor_line = QWidget(self.plot)
        self.cursor_line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._title)
        layout.addWidget(self.plot, 1)
        self._timer = QTimer(self, singleShot=True, interval=40)
        self._timer.timeout.connect(self._draw)
        self._document.watch(lambda _: self.refresh(), "chosen", "target", "limits", "units")
        window.theme.changed.connect(self.refresh)
        self._player.moved.connect(self._place_cursor)
        self.plot.getViewBox().sigResized.connect(self._place_cursor)

    def sizeHint(self) -> QSize:
        return QSize(240, 130)

    def minimumSizeHint(self) -> QSize:
        return QSize(110, 90)

    def refresh(self) -> None:
        """Ask for the chart again, soon."""
        self._stale = True
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._draw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        if event.buttons() & Qt.MouseButton.LeftButton:
            spot = self.plot.getViewBox().mapSceneToView(QPointF(event.position()))
            self._player.hold()
            self._player.seek(math.radians(spot.x()))
        return True

    def _draw(self) -> None:
        self._stale = False
        chart = self.chart = self._make(self._document.design)
        scheme, plot = colours(), self.plot
        self._title.setText(chart.title)
        self._title.setToolTip(plain_tip(chart.title))
        self.cursor_line.setStyleSheet(f"background: {scheme.target}")
        plot.clear()
        self._legend.setLabelTextColor(scheme.muted)
        for low, high in chart.shaded:
            band = pg.LinearRegionItem(
                (low, high), "horizontal", faded(scheme.bad, 0.12), pg.mkPen(None), movable=False
            )
            plot.addItem(band, ignoreBounds=True)
        for number, series in enumerate(chart.series):
            self._add_series(series, number, named=len(chart.series) > 1)
        span_deg = math.degrees(self._player.span) or 360
        plot.setRange(xRange=(0, span_deg), yRange=chart.value_range or _range_of(chart), padding=0)
        step = next((s for s in (1, 2, 5, 10, 15, 30, 45, 90, 180) if span_deg / s < 4.5), 360)
        marks = np.arange(0, span_deg + 1e-6, step)
        plot.getAxis("bottom").setTicks([[(mark, f"{mark:g}°") for mark in marks]])
        plot.getAxis("left").setTicks(
            [[(t, f"{t:g}") for t in chart.ticks]] if chart.ticks else None
        )
        for side in ("left", "bottom"):
            axis = plot.getAxis(side)
            axis.setPen(scheme.border)
            axis.setTextPen(scheme.muted)
            axis.setStyle(tickLength=3, maxTickLevel=0, hideOverlappingLabels=False)
            axis.enableAutoSIPrefix(False)
        plot.getAxis("left").setStyle(showValues=bool(chart.series))
        self._place_cursor()

    def _add_series(self, series: Series, number: int, named: bool) -> None:
        colour = colours().series[number % len(colours().series)]
        x, y = _peaks(series.travel_deg, series.values)
        pen = pg.mkPen(colour, width=1.6, style=_STROKES[number % len(_STROKES)])
        name = plain_tip(series.name) if named and series.name else None
        curve = pg.PlotCurveItem(x, y, pen=pen, antialias=True, connect="finite", name=name)
        curve.setSegmentedLineMode("off")
        curve.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self.plot.addItem(curve)
        if series.dots:
            self.plot.addItem(pg.ScatterPlotItem(x, y, size=6, pen=None, brush=colour))

    def _place_cursor(self) -> None:
        self.cursor_line.setVisible(bool(self.chart.series and self._player.span))
        if self.cursor_line.isVisible():
            box = self.plot.getViewBox().sceneBoundingRect()
            x = box.left() + box.width() * self._player.travel / self._player.span
            self.cursor_line.setGeometry(round(x) - 1, round(box.top()), 2, round(box.height()))


def _range_of(chart: Chart) -> tuple[float, float]:
    """From zero to a little past the values."""
    values = np.concatenate([[0.0], *(series.values for series in chart.series)])
    values = values[np.isfinite(values)]
    low, high = 1.08 * float(values.min()), 1.08 * float(values.max())
    return (low, high) if high - low > 1e-6 else (0.0, 1.0 if not chart.series else 1e-3)


def _peaks(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long series cut down to the largest value of each stretch."""
    stride = len(y) // _MOST_POINTS
    if stride < 2:
        return x, y
    blocks = np.pad(abs(y), (0, -len(y) % stride)).reshape(-1, stride)
    picks = np.arange(len(blocks)) * stride + np.nan_to_num(blocks).argmax(axis=1)
    return x[picks], y[picks]
