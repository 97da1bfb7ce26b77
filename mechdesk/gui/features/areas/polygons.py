"""Drawing and reshaping polygons on the canvas, wherever in the design they are kept."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from ....model import Design, InputError, Polygon
from ....model.geometry import depth_inside, distance_to_segments
from ...canvas import Drawing, Pointer, Tool
from ...sketch.state import path_of
from ...theme import faded
from ...wording import figure

if TYPE_CHECKING:
    from ...window import MainWindow


@dataclass(frozen=True)
class Shapes:
    """One kind of polygon, in canvas coordinates. A polygon of one corner is a point."""

    name: str
    """As in "Draw keep-out area"."""
    colour: str
    """The name of a theme colour."""
    get: Callable[[Design], tuple[Polygon, ...]]
    put: Callable[[Design, tuple[Polygon, ...]], Design]

    def replaced(self, design: Design, index: int, shape: Polygon) -> Design:
        """The design with one shape changed, or gone if it has no corners."""
        shapes = list(self.get(design))
        shapes[index] = shape
        return self.put(design, tuple(each for each in shapes if each))


def rectangle(corner: complex, opposite: complex) -> Polygon:
    return (
        corner,
        complex(opposite.real, corner.imag),
        opposite,
        complex(corner.real, opposite.imag),
    )


def is_rectangle(shape: Polygon) -> bool:
    return len(shape) == 4 and set(shape) == set(rectangle(shape[0], shape[2]))


def checked(shape: Polygon) -> Polygon:
    """The shape, if it encloses anything."""
    spokes = np.array(shape) - shape[0]
    if len(shape) > 1 and abs((spokes[1:] * spokes[:-1].conj()).imag).sum() <= 1e-9 * (
        abs(spokes).max() ** 2
    ):
        raise InputError("An area needs three corners that are not in one line.")
    return shape


@dataclass(frozen=True)
class _Grip:
    """Which corners of which shape the pointer is on: one, the two of a side, or all."""

    index: int
    shape: Polygon
    corners: tuple[int, ...]


class PolygonHandler(Tool):
    """Lets the Select tool move, reshape and delete the shapes."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, window: "MainWindow", shapes: Shapes) -> None:
        self._canvas, self._document, self._shapes = window.canvas, window.document, shapes
        self._commands = window.commands
        self._chosen: int | None = None
        self._hovered: _Grip | None = None
        self._held: tuple[_Grip, Pointer] | None = None

    def on_corner(self, pointer: Pointer) -> bool:
        grip = self._grip(pointer)
        return grip is not None and len(grip.corners) == 1

    def claims(self, pointer: Pointer) -> bool:
        grip = self._grip(pointer)
        if grip is None or len(grip.corners) == 1:
            return grip is not None
        # Joints, the path and smaller things that lie in the area come first.
        path = path_of(self._document.design)
        if path and len(path) > 1:
            line = np.append(path.points, path.points[: int(path.closed)])
            gap = distance_to_segments(np.array(pointer.place), line[:-1], line[1:]).min()
            if gap <= 6 * pointer.pixel:
                return False
        inside = len(grip.corners) > 2
        return not (inside and pointer.shift) and not any(
            other._outranks(pointer, grip)
            if isinstance(other, PolygonHandler)
            else other.claims(pointer)
            for other in self._canvas.handlers
        )

    def cancel(self) -> None:
        self._chosen = self._hovered = self._held = None

    def hover(self, pointer: Pointer) -> None:
        self._hovered = grip = self._grip(pointer)
        self.hint = "Drag to move it; Shift snaps to the grid, and Delete removes it."
        if grip and len(grip.corners) < len(grip.shape):
            self.hint = "Drag to reshape; with Ctrl a corner moves alone. Double-click adds one."

    def press(self, pointer: Pointer) -> None:
        grip = self._grip(pointer)
        self._chosen, self._hovered = grip.index if grip else None, None
        self._held = (grip, pointer) if grip else None

    def drag(self, pointer: Pointer) -> None:
        if self._held and (self._document.previewing or not pointer.near(self._held[1].place, 3)):
            grip, shape = self._held[0], self._dragged(*self._held, pointer)
            self._document.preview(self._shapes.replaced(self._document.design, grip.index, shape))

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        held, self._held = self._held, None
        if held and self._document.previewing:
            try:
                checked(self._dragged(*held, pointer))
            except InputError:
                self._document.revert()
                raise
            whole = len(held[0].corners) == len(held[0].shape)
            self._document.edit(f"{'Move' if whole else 'Reshape'} {self._shapes.name}")

    def double_click(self, pointer: Pointer) -> None:
        grip = self._grip(pointer)
        if grip and len(grip.corners) == 2:
            after = grip.corners[0] + 1
            shape = (*grip.shape[:after], pointer.place, *grip.shape[after:])
            self._edit("Add corner", grip.index, shape)

    def fill_menu(self, pointer: Pointer, menu: QMenu) -> None:
        grip = self._grip(pointer)
        if grip is None:
            return
        if len(grip.corners) == 1 and len(grip.shape) > 3:
            fewer = tuple(z for i, z in enumerate(grip.shape) if i not in grip.corners)
            menu.addAction("Delete corner").triggered.connect(
                lambda: self._commands.attempt(
                    lambda: self._edit("Delete corner", grip.index, checked(fewer))
                )
            )
        delete = menu.addAction(f"Delete {self._shapes.name}")
        delete.triggered.connect(lambda: self._delete(grip.index))

    def key(self, event: QKeyEvent) -> bool:
        wanted = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and not self._held
        if wanted and self._chosen is not None and self._chosen < len(self._all):
            self._delete(self._chosen)
            return True
        return False

    def paint(self, drawing: Drawing) -> None:
        colour, shapes = getattr(drawing.colours, self._shapes.colour), self._all
        hovered = self._hovered.index if self._hovered else None
        for index, shape in enumerate(shapes):
            if index in (self._chosen, hovered):
                if index == self._chosen:
                    drawing.line(shape, colour, 2, closed=True)
                drawing.dots(
                    shape, 4, colour, colour if index == self._chosen else drawing.colours.canvas
                )

    @property
    def _all(self) -> tuple[Polygon, ...]:
        return self._shapes.get(self._document.design)

    def _grip(self, pointer: Pointer) -> _Grip | None:
        grips = []
        for index, shape in enumerate(self._all):
            place, corners = np.array(pointer.place), np.array(shape)
            sides = distance_to_segments(place, corners, np.roll(corners, -1))
            if (corner := pointer.nearest(corners)) is not None:
                grips.append(_Grip(index, shape, (corner,)))
            elif len(shape) > 2 and sides.min() <= 5 * pointer.pixel:
                side = int(sides.argmin())
                grips.append(_Grip(index, shape, (side, (side + 1) % len(shape))))
            elif len(shape) > 2 and depth_inside(place, shape) > 0:
                grips.append(_Grip(index, shape, tuple(range(len(shape)))))
        return min(grips, key=_precedence, default=None)

    def _outranks(self, pointer: Pointer, other: _Grip) -> bool:
        grip = self._grip(pointer)
        return grip is not None and _precedence(grip) < _precedence(other)

    def _dragged(self, grip: _Grip, start: Pointer, now: Pointer) -> Polygon:
        shape, first = grip.shape, grip.shape[grip.corners[0]]
        goal = first + now.place - start.place
        goal = self._canvas.view.on_grid(goal) if now.shift else goal
        if is_rectangle(shape) and len(grip.corners) < 4 and not now.control:
            # The corners in line with those held come along, so that it stays a rectangle.
            held = [shape[corner] for corner in grip.corners]
            across = all(z.real == first.real for z in held)
            up = all(z.imag == first.imag for z in held)
            return tuple(
                complex(
                    goal.real if across and z.real == first.real else z.real,
                    goal.imag if up and z.imag == first.imag else z.imag,
                )
                for z in shape
            )
        return tuple(goal + (z - first) if i in grip.corners else z for i, z in enumerate(shape))

    def _edit(self, text: str, index: int, shape: Polygon) -> None:
        self._document.edit(text, self._shapes.replaced(self._document.design, index, shape))

    def _delete(self, index: int) -> None:
        self.cancel()
        self._edit(f"Delete {self._shapes.name}", index, ())


def _precedence(grip: _Grip) -> tuple[int, float]:
    return min(len(grip.corners), 3), max(abs(z - grip.shape[0]) for z in grip.shape)


class PolygonTool(Tool):
    """A drag makes a rectangle, and clicks a polygon. Corners that are there can be dragged."""

    def __init__(
        self, window: "MainWindow", shapes: Shapes, title: str, icon: str = "", shortcut: str = ""
    ) -> None:
        self.title, self.icon, self.shortcut = title, icon, shortcut
        self.handler = PolygonHandler(window, shapes)
        """For `canvas.handlers`."""
        self._canvas, self._document, self._shapes = window.canvas, window.document, shapes
        self._place = 0j
        self._reshaping = self._boxing = False
        self._set_corners([])

    def cancel(self) -> None:
        self._reshaping = self._boxing = False
        self._set_corners([])
        self.handler.cancel()

    def hover(self, pointer: Pointer) -> None:
        closes = len(self._corners) > 2 and pointer.near(self._corners[0])
        snapped = self._canvas.view.on_grid(pointer.place) if pointer.shift else pointer.place
        self._place = self._corners[0] if closes else snapped
        on_corner = not self._corners and self.handler.on_corner(pointer)
        self.cursor = self.handler.cursor if on_corner else Tool.cursor

    def press(self, pointer: Pointer) -> None:
        self.hover(pointer)
        self._reshaping = not self._corners and self.handler.on_corner(pointer)
        if self._reshaping:
            self.handler.press(pointer)
        elif len(self._corners) > 2 and self._place == self._corners[0]:
            self._finish(tuple(self._corners))
        elif not self._corners or abs(self._place - self._corners[-1]) > 3 * pointer.pixel:
            self.handler.cancel()
            self._set_corners([*self._corners, self._place])

    def drag(self, pointer: Pointer) -> None:
        if self._reshaping:
            self.handler.drag(pointer)
            return
        self.hover(pointer)
        if len(self._corners) == 1:
            self._boxing = abs(self._place - self._corners[0]) > 6 * pointer.pixel

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        if self._reshaping:
            self._reshaping = False
            self.handler.release(pointer)
        elif self._boxing:
            self._finish(rectangle(self._corners[0], self._place))

    def double_click(self, pointer: Pointer) -> None:
        if len(self._corners) > 2:
            self._finish(tuple(self._corners))

    def fill_menu(self, pointer: Pointer, menu: QMenu) -> None:
        self.handler.fill_menu(pointer, menu)

    def key(self, event: QKeyEvent) -> bool:
        if not self._corners:
            return self.handler.key(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if len(self._corners) < 3:
                raise InputError("An area needs at least three corners.")
            self._finish(tuple(self._corners))
        elif event.key() == Qt.Key.Key_Backspace and not self._boxing:
            self._set_corners(self._corners[:-1])
        else:
            return False
        return True

    def paint(self, drawing: Drawing) -> None:
        self.handler.paint(drawing)
        if not self._corners:
            return
        colour, first = getattr(drawing.colours, self._shapes.colour), self._corners[0]
        shape = rectangle(first, self._place) if self._boxing else (*self._corners, self._place)
        drawing.polygon(shape, colour, faded(colour, 0.1), dashed=True)
        drawing.dots(self._corners, 3.5, colour, drawing.colours.canvas)
        if self._boxing:
            span, units = self._place - first, self._document.design.units
            drawing.text(
                self._place, f"{figure(abs(span.real))} × {figure(abs(span.imag))} {units}"
            )

    def _set_corners(self, corners: list[complex]) -> None:
        self._corners = corners
        self.hint = (
            "Click the first corner or press Enter to finish. Backspace takes a corner back."
            if corners
            else f"Drag a rectangle, or click the corners of the {self._shapes.name}. "
            "Shift snaps to the grid."
        )

    def _finish(self, shape: Polygon) -> None:
        self.cancel()
        design, shapes = self._document.design, self._shapes
        self._document.edit(
            f"Draw {shapes.name}", shapes.put(design, (*shapes.get(design), checked(shape)))
        )
