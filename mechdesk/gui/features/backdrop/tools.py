"""Scaling the picture by a known distance, and moving it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt

from ....model import Design, InputError
from ...canvas import Drawing, Pointer, Tool
from ...host import Host, Session
from ...widgets import label, row
from ...widgets.fields import NumberEdit

_FIRST_HINT = "Click two points of the picture whose distance you know. The wheel zooms."


def has_backdrop(design: Design) -> bool:
    return design.backdrop is not None


class ScaleTool(Tool):
    title = "Scale picture"
    icon = "picture"
    hint = _FIRST_HINT

    def __init__(self, session: Session, host: Host) -> None:
        self._session, self._host = session, host
        self._ends: list[complex] = []
        self._pointer = 0j
        self._prompt = label()
        self.distance = NumberEdit()
        self.distance.setAccessibleName("True distance")
        self.distance.setFixedWidth(100)
        self.distance.committed.connect(
            lambda length: host.commands.attempt(partial(self._scale, length))
        )
        self.distance.refused.connect(host.complain)
        self.bar = row(self._prompt, self.distance, margin=2)

    def applies(self, design: Design) -> bool:
        return has_backdrop(design)

    def activate(self) -> None:
        self._set_ends([])

    def cancel(self) -> None:
        self._set_ends([])

    def hover(self, pointer: Pointer) -> None:
        self._pointer = pointer.place

    drag = hover

    def press(self, pointer: Pointer) -> None:
        self._pointer = pointer.place
        if len(self._ends) != 1:
            self._set_ends([pointer.place])

    def release(self, pointer: Pointer) -> None:
        """The second point comes from a second click, or from the end of a drag."""
        if len(self._ends) == 1 and not pointer.near(self._ends[0]):
            self._set_ends([*self._ends, pointer.place])

    def paint(self, drawing: Drawing) -> None:
        if self._ends:
            ends, scheme = [*self._ends, self._pointer][:2], drawing.colours
            drawing.line(ends, scheme.canvas, 4.5)
            drawing.line(ends, scheme.accent, 2)
            drawing.dots(ends, 4, scheme.accent, scheme.canvas, 2)

    def _set_ends(self, ends: list[complex]) -> None:
        self._ends = ends
        ready = len(ends) == 2
        prompts = "Click one end of a known length", "Click its other end", "Their true distance"
        self._prompt.setText(prompts[len(ends)])
        self.hint = "Type the true distance, and press Enter." if ready else _FIRST_HINT
        self.distance.setModified(False)
        self.distance.setVisible(ready)
        if ready:
            self.distance.suffix = f" {self._session.document.design.units}"
            self.distance.set_value(abs(ends[1] - ends[0]))
            self.distance.setFocus()
            self.distance.selectAll()

    def _scale(self, length: float) -> None:
        session, host, backdrop = self._session, self._host, self._session.document.design.backdrop
        if backdrop is None or len(self._ends) < 2:
            return
        if not 1e-6 <= length <= 1e9:
            raise InputError("The distance must be above zero, and at most 1e9.")
        first, second = self._ends
        factor = length / abs(second - first)
        origin = first + factor * (backdrop.origin - first)
        scaled = replace(backdrop, origin=origin, pixel_size=factor * backdrop.pixel_size)
        session.document.edit("Scale picture", backdrop=scaled)
        design = session.document.design
        fresh = design.target is None and not design.candidates
        host.canvas.set_tool(host.sketch.freehand if fresh else host.sketch.select)
        host.fit()
        host.say("The picture is now at true size." + " Trace the path over it." * fresh)


class MoveTool(Tool):
    title = "Move picture"
    hint = "Drag the picture into place."
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, session: Session) -> None:
        self._document = session.document
        self._start = 0j

    def applies(self, design: Design) -> bool:
        return has_backdrop(design)

    def press(self, pointer: Pointer) -> None:
        self._start = pointer.place

    def drag(self, pointer: Pointer) -> None:
        if backdrop := self._document.settled.backdrop:
            origin = backdrop.origin + pointer.place - self._start
            self._document.preview(backdrop=replace(backdrop, origin=origin))

    def release(self, pointer: Pointer) -> None:
        self._document.edit("Move picture")
