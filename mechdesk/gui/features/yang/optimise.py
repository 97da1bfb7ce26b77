"""The tool that optimises the chosen linkage: pick a method, click the joints to cut, and go."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QPushButton

from ....model import METHODS, Candidate, Design, FunctionTarget, PlanarTarget
from ....synthesis.methods.yang.tree import spanning_tree
from ...canvas import Drawing, Pointer, Tool
from ...host import Host, Session
from ...session.document import survives, with_chosen
from ...widgets import Form, Line, action_button, label, row
from ...widgets.fields import ENTER, Choice

OFFERED = ("auto", "broken-joint", "direct")
PICKING_PIXELS = 14


def lasting(candidate: Candidate) -> Candidate:
    """The candidate, pinned if the next solve would otherwise drop it."""
    return replace(candidate, pinned=candidate.pinned or not survives(candidate))


class OptimiseTool(Tool):
    title = "Optimise this linkage…"
    icon = "optimise"
    shortcut = "Shift+F6"
    cursor = Qt.CursorShape.ArrowCursor
    hint = "Fit this linkage to the target; locks are kept. Click joints to choose the cuts."

    def __init__(self, session: Session, host: Host) -> None:
        self._session, self._host, self._document = session, host, session.document
        self.cuts: tuple[str, ...] = ()
        self.method = Choice({name: METHODS[name].title.partition(" (")[0] for name in OFFERED})
        self.method.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.method.setAccessibleName("Method")
        self.method.setToolTip(
            "Direct keeps the linkage assembled. Broken joints can begin from one that jams.\n"
            "Automatic tries both."
        )
        self.summary = label(role="muted")
        self.go = QPushButton("Optimise")
        self.go.setToolTip("Optimise it now (Enter)")
        self.go.setProperty("role", "primary")
        self.bar = row(self.method, self.summary, self.go)
        self.method.chosen.connect(self._choose)
        self.go.clicked.connect(self._run)
        session.document.watch(lambda _: self._show(), "chosen", "target")

    def applies(self, design: Design) -> bool:
        return design.linkage is not None and isinstance(design.target, PlanarTarget)

    def activate(self) -> None:
        options = self._document.design.options
        self.method.set_value(options.method if options.method in OFFERED else "auto")
        self.cuts = options.cuts
        self._session.player.set_playing(False)
        self._host.canvas.setFocus()
        self._show()

    def press(self, pointer: Pointer) -> None:
        linkage = self._session.player.position
        pins = sorted(linkage.pins) if linkage else []
        places = [linkage.joints[pin] for pin in pins] if linkage else []
        if (index := pointer.nearest(places, PICKING_PIXELS)) is not None:
            self.cuts = tuple(sorted({*self.cuts} ^ {pins[index]}))
            self.method.set_value("broken-joint")
            self._show()

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in ENTER:
            self._run()
        elif event.key() == Qt.Key.Key_Escape:
            self._host.canvas.set_tool(self._host.sketch.select)
        else:
            return False
        return True

    def paint(self, drawing: Drawing) -> None:
        linkage, colour = self._session.player.position, drawing.colours.bad
        for joint in self._shown_cuts():
            assert linkage is not None
            place = linkage.joints[joint]
            drawing.dots([place], 12, colour, width=2, dashed=not self.cuts)
            drawing.text(place, f"cut {joint}", colour, 14 + 16j)

    def _shown_cuts(self) -> tuple[str, ...]:
        """The user's cuts, or else those that the method would choose."""
        linkage, target = self._session.player.position, self._document.design.target
        if linkage is None or self.method.currentData() == "direct":
            return ()
        if self.cuts or not all(linkage.owners.values()):
            return self.cuts
        placed = "" if isinstance(target, FunctionTarget) else linkage.tracer.link
        return spanning_tree(linkage, None, placed).cut_joints

    def _choose(self, method: str) -> None:
        if method != "broken-joint":
            self.cuts = ()
        self._show()

    def _show(self) -> None:
        if self._host.canvas.tool is not self:
            return
        linkage = self._session.player.position
        self.cuts = tuple(joint for joint in self.cuts if linkage and joint in linkage.pins)
        shown = self._shown_cuts()
        names = ", ".join(shown) if len(shown) < 6 else f"{len(shown)} joints"
        if self.method.currentData() == "direct":
            self.summary.setText("No joint is cut")
        else:
            self.summary.setText(
                f"Cuts {names}" if self.cuts else "Click joints to choose the cuts"
            )
        self._host.canvas.update()

    def _run(self) -> None:
        session, host, design = self._session, self._host, self._document.design
        assert design.chosen is not None
        # Pinned, the start stays in the list to be compared with what comes of it.
        start = lasting(design.chosen)
        options = replace(design.options, method=self.method.currentData(), cuts=self.cuts)
        self._document.edit("Set up optimising", with_chosen(design, start), options=options)
        host.canvas.set_tool(host.sketch.select)
        host.canvas.follow()
        session.solver.solve(start)


class CutsForm(Form):
    """The cuts in force, among the options of the broken-joint method."""

    def __init__(self, session: Session, pick: QAction) -> None:
        super().__init__()
        self.names = Line(role="muted")
        self.add("Cuts", row(self.names, action_button(pick, "Pick…")), "The joints that may gape.")
        session.document.watch(self._show, "options")

    def _show(self, design: Design) -> None:
        self.names.setText(", ".join(design.options.cuts) or "automatic")
