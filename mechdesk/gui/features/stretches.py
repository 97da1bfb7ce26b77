"""Marking stretches of a path as important or as free."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QButtonGroup, QRadioButton

from ...model import FREE, IMPORTANT, NORMAL, Design, Flags, Indices, PathTarget, Points
from ..canvas import Depth, Drawing, Pointer, Tool
from ..host import Host, Session
from ..sketch.state import has_path, path_of, segment_at
from ..theme import faded
from ..widgets import row

MARKS = {
    "important": (IMPORTANT, f"Errors here count {IMPORTANT:g} times as much"),
    "free": (FREE, "The tracer need not follow the line here, as on a return stroke"),
    "normal": (NORMAL, "Take the marks off again"),
}


def marked(path: PathTarget, indices: Indices, weight: float) -> PathTarget:
    weights = path.point_weights.copy()
    weights[indices] = weight
    return replace(path, weights=None if (weights == NORMAL).all() else weights)


class StretchTool(Tool):
    title, icon = "Mark stretch", "mark-stretch"
    hint = "Drag along the path to mark that stretch as important or as free."

    def __init__(self, session: Session, host: Host) -> None:
        self._document = session.document
        self.buttons = {name: QRadioButton(name.capitalize()) for name in MARKS}
        self.bar = row(*self.buttons.values(), margin=3)
        group = QButtonGroup(self.bar)
        for name, button in self.buttons.items():
            button.setToolTip(MARKS[name][1])
            button.clicked.connect(lambda: host.canvas.setFocus())
            group.addButton(button)
        self.buttons["important"].setChecked(True)
        self._before: PathTarget | None = None
        self._first = self._last = 0
        """On a loop `_last` runs on past the ends, so that it tells which way round we went."""

    def applies(self, design: Design) -> bool:
        return has_path(design)

    def cancel(self) -> None:
        self._before = None

    def press(self, pointer: Pointer) -> None:
        path = path_of(self._document.design)
        if path and segment_at(path, pointer, 30) is not None:
            self._before = path
            self._first = self._last = int(abs(path.points - pointer.place).argmin())
            self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        path = self._before
        if path is None:
            return
        count = len(path)
        steps = np.arange(count) - self._last
        steps = (steps + count // 2) % count - count // 2 if path.closed else steps
        # Where the path crosses or comes near itself, stay on the branch being followed.
        detours = 0.1 * abs(np.diff(path.points)).mean() * abs(steps)
        self._last += int(steps[(abs(path.points - pointer.place) + detours).argmin()])
        low, high = sorted((self._first, self._last))
        now = marked(path, np.arange(low, high + 1) % count, MARKS[self._mark][0])
        if now != self._document.design.target:
            self._document.preview(target=now)

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        self._before = None
        if self._document.previewing:
            self._document.edit(f"Mark as {self._mark}")

    @property
    def _mark(self) -> str:
        return next(name for name, button in self.buttons.items() if button.isChecked())


def _runs(path: PathTarget, flags: Flags, with_neighbours: bool) -> Points:
    """The flagged parts of the path as one polyline, with NaN between them."""
    points = np.append(path.points, path.points[: int(path.closed)])
    flags = np.append(flags, flags[: int(path.closed)])
    sides = flags[:-1] | flags[1:] if with_neighbours else flags[:-1] & flags[1:]
    touched = np.append(sides, False) | np.append(False, sides)
    breaks = np.flatnonzero(~sides & touched[:-1]) + 1
    gaps = np.insert(points, breaks, np.nan)
    return np.asarray(gaps[np.insert(touched, breaks, True)])


def paint_stretches(drawing: Drawing, path: PathTarget | None) -> None:
    if path is None or path.weights is None:
        return
    scheme, important = drawing.colours, path.weights > NORMAL
    free = _runs(path, path.weights == FREE, with_neighbours=True)
    drawing.line(free, faded(scheme.canvas, 0.92), 7.5)
    drawing.line(free, faded(scheme.target, 0.8), 1.3, dashed=True)
    drawing.line(_runs(path, important, with_neighbours=False), faded(scheme.target, 0.7), 11)
    alone = important & ~np.roll(important, 1) & ~np.roll(important, -1)
    drawing.dots(path.points[alone][:500], 7, None, faded(scheme.target, 0.7))


def install(session: Session, host: Host) -> None:
    document, selection = session.document, host.sketch.selection

    def mark(name: str) -> None:
        if path := path_of(document.design):
            document.edit(f"Mark as {name}", target=marked(path, selection.indices, MARKS[name][0]))

    for name, (_, tip) in MARKS.items():
        host.commands.add(
            "Target",
            f"Mark as {name}",
            partial(mark, name),
            f"For the selected points. {tip}",
            when=lambda design: has_path(design) and len(selection) > 0,
            order=30,
        )
    host.tools.add(StretchTool(session, host), group="Areas", order=31)
    host.canvas.add_layer(
        lambda drawing: paint_stretches(drawing, path_of(document.design)), Depth.TARGET + 1
    )
