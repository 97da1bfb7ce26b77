"""Mechanisms side by side, moving together, with their figures."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from .. import synthesis
from ..kinematics import Motion
from ..kinematics.graph import complexity
from ..model import Candidate, Design, Linkage, MotionError
from ..report.figures import figure_rows
from ..report.verdicts import card_verdicts, passes
from .canvas import Drawing, View, extent_of, paint_linkage
from .canvas.scenery import paint_target, target_points
from .panels.cards import best_per_family
from .session.document import with_added
from .session.looks import Looks
from .session.motions import motion_of
from .shell import Session, Shell
from .widgets import Line, card, column, label, row, scrolling, tool_button
from .widgets.fields import Choice
from .widgets.tables import Figures

MODES = {"family": "Best of each family", "pinned": "Pinned and chosen", "seed": "Seed and refined"}
_EMPTY = {
    "family": "There are no candidates yet.",
    "pinned": "Click the star on a card to pin it.",
    "seed": "The chosen candidate has no seed: it was not refined from one.",
}
_COMPARED = ("Error", "Angle", "RMS", "Largest", "Links", "Layers", "Footprint", "Least")
COLUMNS = 4


def entries(design: Design, mode: str) -> list[tuple[str, Candidate]]:
    """What to compare, with a title for each."""
    chosen = design.chosen
    if mode == "seed":
        if chosen is None or chosen.seed is None:
            return []
        report = synthesis.verify(chosen.seed, design.target, design.limits)
        return [("Seed", Candidate(chosen.seed, report, chosen.method)), ("Refined", chosen)]
    if mode == "pinned":
        picked = [each for each in design.candidates if each.pinned or each is chosen]
    else:
        picked = [design.candidates[index] for index in best_per_family(design)]
        picked.sort(key=lambda each: complexity(each.mechanism))
    return [(each.mechanism.title, each) for each in picked]


class _Tile(QWidget):
    """One mechanism, at the same share of its stroke as the one on the canvas."""

    def __init__(self, session: Session, shell: Shell, candidate: Candidate) -> None:
        super().__init__()
        self._player, self._thumbnails = session.player, shell.thumbnails
        self._candidate, self._target = candidate, session.document.design.target
        self._motion: Motion | None = None
        if isinstance(candidate.mechanism, Linkage) and candidate.mechanism.tracer.joint:
            with suppress(MotionError):
                self._motion = motion_of(candidate.mechanism)
                self._looks = Looks.of(candidate, self._target)
                machine = extent_of(candidate.mechanism, self._motion)
                self._extent = np.concatenate([target_points(self._target), machine])
        self.setMinimumSize(200, 110)
        session.player.moved.connect(self._follow)

    def _follow(self) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        motion, player = self._motion, self._player
        with QPainter(self) as painter:
            if motion is None:
                paint = self._thumbnails.painters[type(self._candidate.mechanism)]
                paint(painter, QRectF(self.rect()), self._candidate, self._target)
                return
            drawing = Drawing(painter, View.around(self._extent, self.width(), self.height(), 12))
            paint_target(drawing, self._target, 4)
            drawing.line(motion.trace, drawing.colours.accent, 1.3)
            share = np.interp(player.travel, [0, player.span, player.end + 1e-9], [0, 1, 0])
            paint_linkage(drawing, motion.at(share * motion.travel[-1]), self._looks, motion)


class Comparison(QDialog):
    def __init__(self, session: Session, shell: Shell, mode: str) -> None:
        super().__init__(shell.window())
        self.setWindowTitle("Compare")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._shell = session, shell
        self.shown: list[tuple[str, Candidate]] = []
        self.buttons: list[QPushButton] = []
        self.mode = Choice(MODES)
        self.mode.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.mode.setToolTip("Which candidates to show")
        self.mode.set_value(mode)
        self.mode.chosen.connect(self._fill)
        play = tool_button(shell.commands["Play or pause"])
        self._area = scrolling(QWidget())
        layout = QVBoxLayout(self)
        layout.addWidget(row(self.mode, None, play))
        layout.addWidget(self._area)
        self._fill(mode)
        rows, columns = -(-len(self.shown) // COLUMNS), min(len(self.shown), COLUMNS)
        wanted = QSize(max(760, 280 * columns), 120 + 440 * max(rows, 1))
        self.resize(wanted.boundedTo(shell.window().size() * 0.94))
        session.document.interrupted.connect(self.close)

    def _fill(self, mode: str) -> None:
        design = self._session.document.design
        self.shown, self.buttons = entries(design, mode), []
        page = QWidget()
        page.setProperty("role", "page")
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 0, 0)
        for place, (title, candidate) in enumerate(self.shown):
            grid.addWidget(self._card(title, candidate), *divmod(place, COLUMNS))
            grid.setColumnStretch(place % COLUMNS, 1)
        if not self.shown:
            grid.addWidget(label(_EMPTY[mode], "muted"), 0, 0, Qt.AlignmentFlag.AlignCenter)
        self._area.setWidget(page)

    def _card(self, title: str, candidate: Candidate) -> QWidget:
        figures = Figures()
        figures.set_rows([r for r in figure_rows(candidate) if r[0].startswith(_COMPARED)])
        good = passes(candidate.report)
        text = f"{'✓' if good else '⚠'} {card_verdicts(candidate.report)[0]}"
        button = QPushButton("Choose", autoDefault=False)
        button.setToolTip("Show this one in the main window")
        button.clicked.connect(lambda: self._choose(candidate))
        self.buttons.append(button)
        tile = _Tile(self._session, self._shell, candidate)
        tile.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        footer = row(label(text, "good" if good else "warning", wrap=True), button)
        button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        return card(column(Line(title, "heading"), tile, figures, footer))

    def _choose(self, candidate: Candidate) -> None:
        document = self._session.document
        listed = [each.mechanism for each in document.design.candidates]
        if candidate.mechanism in listed:
            document.choose(listed.index(candidate.mechanism))
        else:
            document.edit("Add candidate", with_added(document.design, [candidate]))
        self._shell.canvas.reveal()
        self.accept()
