"""The canvas: it paints its layers, moves its view, and hands events to the tool."""

from bisect import insort
from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum

import numpy as np
from PySide6.QtCore import QEasingCurve, QEvent, QPointF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from ...model import InputError, Points
from ..session.document import Document
from ..theme import colours
from .drawing import Drawing, Places
from .tool import Pointer, Tool
from .view import View

Layer = Callable[[Drawing], object]
MARGIN = 44


class Depth(IntEnum):
    """Layers under MACHINE are kept as a picture until the design or the view changes."""

    BACKDROP = 0
    GRID = 10
    AREAS = 20
    TARGET = 30
    CURVES = 40
    MACHINE = 50
    MARKS = 60


class Canvas(QWidget):
    tool_changed = Signal()
    pointer_moved = Signal(object)
    """Comes after every event that the tool saw, with the pointer's place."""
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.view = View(self.width(), self.height())
        self.tool = Tool()
        self.handlers: list[Tool] = []
        """Asked in turn whether they claim a press made with the Select tool."""
        self.extents: list[Callable[[], Places]] = []
        """Each gives places that Fit must show."""
        self.animated = False
        """Whether frames are coming anyway, so that a glide need not ask for its own."""
        self._document = document
        self._layers: list[tuple[int, Layer]] = []
        self._still: QPixmap | None = None
        self._still_view = self.view
        self._pressed = False
        self._place = 0j
        self._pan: tuple[QPointF, View] | None = None
        self._following = False
        self._covered = 0
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=260)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._glide.valueChanged.connect(self._glide_to)
        self._glide.stateChanged.connect(self._sharpen)
        self._glide_ends = self.view, self.view
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 200)
        self.setAccessibleName("Canvas")
        document.changed.connect(self.refresh)

    def add_layer(self, paint: Layer, depth: int) -> None:
        insort(self._layers, (depth, paint), key=lambda layer: layer[0])
        self.refresh()

    def refresh(self) -> None:
        """Paint every layer again. `update` is enough for those from MACHINE up."""
        self._still = None
        self.update()

    def set_tool(self, tool: Tool) -> None:
        if tool is not self.tool:
            self.cancel()
            self.tool.deactivate()
            self.tool = tool
            self._send(tool.activate)
        self.setFocus()
        self.refresh()
        self.tool_changed.emit()

    def cancel(self) -> None:
        """Drop whatever the tool has in hand."""
        self._pressed = False
        self._send(self.tool.cancel)
        self._document.revert()

    def set_view(self, view: View) -> None:
        self.view = replace(view, width=self.width(), height=self.height())
        self.refresh()

    def zoom(self, factor: float, about: complex | None = None) -> None:
        self._hold_view()
        self.set_view(self.view.zoomed(factor, self.view.centre if about is None else about))

    def fit(self) -> None:
        """Show everything, and go on doing so until the user touches the canvas."""
        self._glide.stop()
        self._following = True
        self.set_view(self._best_view(self._content()))

    def zoom_to(self, places: Points) -> None:
        self._hold_view()
        self.set_view(self._best_view(places))

    def reveal(self) -> None:
        """Like `fit`, but gently, and only if something is out of sight or far too small."""
        self.follow()
        self.keep_in_view(closer=True)

    def follow(self) -> None:
        """Leave the view as it is now, but bring the next results into it."""
        self._following = True

    def set_covered(self, height: int) -> None:
        """Say how much of the top a tool's bar hides, so that nothing is fitted under it."""
        if height != self._covered:
            self._covered = height
            self.keep_in_view()

    def keep_in_view(self, closer: bool = False) -> None:
        """The content changed: follow it, unless the user has taken over the view."""
        if not self._following or self._pressed or not len(content := self._content()):
            return
        gliding = self._glide.state() == QVariantAnimation.State.Running
        view, best = self._glide_ends[1] if gliding else self.view, self._best_view(content)
        offsets = (content - view.centre) * view.scale
        reach = abs(offsets.real).max(), offsets.imag.max() + self._covered, -offsets.imag.min()
        room = min(view.width / 2 - reach[0], view.height / 2 - max(reach[1:]))
        if room < MARGIN / 2 or (closer and best.scale > 1.3 * view.scale):
            self._glide.stop()
            self._glide_ends = self.view, best
            self._glide.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        density = self.devicePixelRatioF()
        if self._still is None or self._still.devicePixelRatio() != density:
            self._still, self._still_view = QPixmap(self.size() * density), self.view
            self._still.setDevicePixelRatio(density)
            with QPainter(self._still) as painter:
                painter.setFont(self.font())
                drawing = Drawing(painter, self.view)
                painter.fillRect(self.rect(), drawing.colours.canvas)
                _paint(drawing, [paint for depth, paint in self._layers if depth < Depth.MACHINE])
        with QPainter(self) as painter:
            self._paint_still(painter, self._still)
            moving = [paint for depth, paint in self._layers if depth >= Depth.MACHINE]
            _paint(Drawing(painter, self.view), [*moving, self.tool.paint])

    def _paint_still(self, painter: QPainter, picture: QPixmap) -> None:
        """During a glide the last picture is stretched, which is far quicker than painting it."""
        old = self._still_view
        if old == self.view:
            painter.drawPixmap(0, 0, picture)
            return
        corners = QPointF(0, 0), QPointF(old.width, old.height)
        area = QRectF(*(self.view.to_screen(old.to_world(corner)) for corner in corners))
        painter.fillRect(self.rect(), colours().canvas)
        painter.drawPixmap(area, picture, QRectF(picture.rect()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._following:
            self.fit()
        else:
            self.set_view(self.view)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._hold_view()
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = True
            self._send_pointer(self.tool.press, event)
        elif not self._pressed:
            self._pan = event.position(), self.view
            self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan:
            start, view = self._pan
            shift = view.to_world(start) - view.to_world(event.position())
            self.set_view(replace(view, centre=view.centre + shift))
        else:
            self._send_pointer(self.tool.drag if self._pressed else self.tool.hover, event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            if self._pressed:
                self._pressed = False
                self._send_pointer(self.tool.release, event)
        elif self._pan:
            moved = (event.position() - self._pan[0]).manhattanLength() > 3
            self._pan = None
            self.setCursor(self.tool.cursor)
            if event.button() == Qt.MouseButton.RightButton and not moved:
                self._open_menu(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._send_pointer(self.tool.double_click, event)
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), self.view.to_world(event.position()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoom(1 + event.value(), self.view.to_world(event.position()))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setFocus()
        # Keys that a field of the tool's bar has dealt with arrive here too.
        if not self.hasFocus() or self._send(lambda: self.tool.key(event)):
            return
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        event.ignore()

    def _open_menu(self, event: QMouseEvent) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        self._send_pointer(lambda pointer: self.tool.fill_menu(pointer, menu), event)
        menu.addSeparator()
        menu.addActions(self.actions())
        menu.popup(event.globalPosition().toPoint())

    def _send_pointer(self, handle: Callable[[Pointer], None], event: QMouseEvent) -> None:
        self._place = self.view.to_world(event.position())
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        self._send(lambda: handle(Pointer(self._place, self.view, shift, control)))

    def _send(self, handle: Callable[[], object]) -> object:
        try:
            return handle()
        except InputError as error:
            self.failed.emit(str(error))
            return True
        finally:
            self.setCursor(self.tool.cursor)
            self.update()
            self.pointer_moved.emit(self._place)

    def _content(self) -> Points:
        places = np.concatenate([[], *(np.asarray(each(), complex) for each in self.extents)])
        return np.asarray(places[np.isfinite(places)], complex)

    def _best_view(self, content: Points) -> View:
        view = View.around(content, self.width(), self.height() - self._covered, MARGIN)
        lift = 0.5j * self._covered / view.scale if len(content) else 0
        return replace(view, height=self.height(), centre=view.centre + lift)

    def _hold_view(self) -> None:
        self._following = False
        self._glide.stop()

    def _sharpen(self, state: QVariantAnimation.State) -> None:
        if state == QVariantAnimation.State.Stopped:
            self.refresh()

    def _glide_to(self, share: float) -> None:
        start, end = self._glide_ends
        centre = start.centre + share * (end.centre - start.centre)
        scale = 1 / ((1 - share) / start.scale + share / end.scale)
        self.view = replace(self.view, centre=centre, scale=scale)
        if not self.animated:
            self.update()


def _paint(drawing: Drawing, layers: list[Layer]) -> None:
    for paint in layers:
        drawing.painter.save()
        try:
            paint(drawing)
        finally:
            drawing.painter.restore()
