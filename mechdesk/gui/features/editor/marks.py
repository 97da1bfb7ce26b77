"""What the editor adds to the picture: names, locks, and where a linkage is at fault."""

from collections.abc import Iterable

from PySide6.QtCore import QRectF

from ....kinematics.fitting import Fitting
from ....model import GROUND, Linkage, Locks
from ....parts.shapes import core_of
from ...canvas import Depth, Drawing
from ...canvas.machine import BAR
from ...theme import faded
from .bench import Bench


def highlight(drawing: Drawing, linkage: Linkage, names: Iterable[str], colour: str) -> None:
    """A glow about joints and links."""
    for name in names:
        if name in linkage.joints:
            drawing.dots([linkage.joints[name]], 13, colour, faded(colour, 0.15), 1.8)
        elif name != GROUND and linkage.links.get(name):
            drawing.line(core_of(linkage, name), faded(colour, 0.25), 2 * BAR + 8, closed=True)


class Marks:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._session, self._host = bench, bench.session, bench.host
        self._pointed: tuple[str, ...] = ()
        self._jam = ""
        canvas = self._host.canvas
        tip = "Name the joints all the time, not only while editing"
        self._named = self._host.commands.switch(
            "View/Show", "Joint names", tip, False, canvas.update, order=31
        )
        canvas.add_layer(self._paint, Depth.MARKS)
        self._session.player.motion_changed.connect(self._find_jam)

    @property
    def faults(self) -> tuple[str, ...]:
        """The joints and links that keep the linkage from assembling or moving."""
        error = self._bench.refusal or self._session.player.error
        return error.where if error else (self._jam,) if self._jam else ()

    def point_at(self, joints: tuple[str, ...]) -> None:
        """Show which joints a row of the dimensions is about."""
        self._pointed = joints
        self._host.canvas.update()

    def _find_jam(self) -> None:
        motion, self._jam = self._session.player.motion, ""
        if motion and not motion.complete:
            stuck = Fitting(motion.at(float(motion.travel[-1])))
            self._jam = stuck.tightest(stuck.start)

    def _paint(self, drawing: Drawing) -> None:
        bench, scheme = self._bench, drawing.colours
        faults, named = self.faults, self._named.isChecked() or bench.building
        if not (faults or named or self._pointed or bench.refusal or bench.locks != Locks()):
            return
        linkage = bench.shown
        highlight(drawing, linkage, faults, scheme.bad if bench.refusal else scheme.warning)
        pointed = [joint for joint in self._pointed if joint in linkage.joints]
        drawing.line([linkage.joints[joint] for joint in pointed], scheme.accent, 2, dashed=True)
        highlight(drawing, linkage, pointed, scheme.accent)
        for first, second in bench.locks.lengths:
            _padlock(drawing, (linkage.joints[first] + linkage.joints[second]) / 2)
        for joint in bench.locks.joints:
            _padlock(drawing, linkage.joints[joint] - (22 + 6j) / drawing.view.scale)
        if named or pointed or bench.refusal:
            for joint, place in linkage.joints.items():
                drawing.text(place, joint, offset=9 + 16j)
        for joint in set(faults) & set(linkage.joints):
            if bench.refusal:
                drawing.text(linkage.joints[joint], "would not meet", scheme.bad, -16 + 16j)
            elif joint == self._jam:
                drawing.text(linkage.joints[joint], "jams here", scheme.warning, -16 + 16j)


def _padlock(drawing: Drawing, place: complex) -> None:
    centre, colour = drawing.view.to_screen(place), drawing.colours.text
    drawing.use(colour, 1.3)
    drawing.painter.drawRoundedRect(QRectF(-2.5, -6, 5, 8).translated(centre), 2.5, 2.5)
    drawing.use(None, fill=colour)
    drawing.painter.drawRoundedRect(QRectF(-4.5, -2, 9, 7).translated(centre), 1.5, 1.5)
