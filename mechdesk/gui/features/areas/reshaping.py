"""Moving, reshaping and deleting polygons on the canvas."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from ....model import InputError, Polygon
from ....model.geometry import depth_inside, distance_to_segments
from ...canvas import Drawing, Pointer, Tool
from ...host import Host, Session
from ...sketch.state import path_of, segment_at
from .kinds import DRIVE_PIN, PINS
from .shapes import Shapes, checked, is_rectangle


@dataclass(frozen=True)
class _Grip:
    """Which corners of which shape the pointer is on: one, the two of a side, or all."""

    index: int
    shape: Polygon
    corners: tuple[int, ...]


class PolygonHandler(Tool):
    """Lets the Select tool move, reshape and delete the shapes."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, session: Session, host: Host, shapes: Shapes) -> None:
        self._canvas, self._document, self._shapes = host.canvas, session.document, shapes
        self._commands = host.commands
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
        if path and segment_at(path, pointer) is not None:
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
        if self._shapes is PINS:
            menu.addAction("The motor goes here").triggered.connect(lambda: self._drive_from(grip))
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
        goal = now.snapped(first + now.place - start.place)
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

    def _drive_from(self, grip: _Grip) -> None:
        """Any place that the motor had becomes an ordinary pin."""
        design = PINS.replaced(self._document.design, grip.index, ())
        design = PINS.put(design, (*PINS.get(design), *DRIVE_PIN.get(design)))
        self.cancel()
        self._document.edit("Place the motor", DRIVE_PIN.put(design, (grip.shape,)))

    def _delete(self, index: int) -> None:
        self.cancel()
        self._edit(f"Delete {self._shapes.name}", index, ())


def _precedence(grip: _Grip) -> tuple[int, float]:
    return min(len(grip.corners), 3), max(abs(z - grip.shape[0]) for z in grip.shape)
