"""The right panel: the candidates, and everything about the chosen one."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from ...model import UNMEASURED, Design
from ...report.figures import figure_rows, source_rows
from ...report.verdicts import advice
from ..commands import When
from ..shell import Session, Shell
from ..widgets import Section, action_button, card, label, menu_button, row, scrolling
from ..widgets.tables import Figures
from .cards import FILTERS, CardList


class ResultsPanel(QWidget):
    def __init__(self, session: Session, shell: Shell) -> None:
        super().__init__()
        self._document, self._solver = session.document, session.solver
        self._conditional: list[tuple[QWidget, When]] = []
        self.cards = CardList(session, shell)
        self.filter, choices = menu_button(FILTERS["all"], "Which candidates to list")
        group = QActionGroup(self)
        shell.commands.menu("View/Candidates listed", order=39)
        for name, title in FILTERS.items():
            action = shell.commands.add(
                "View/Candidates listed",
                title,
                partial(self._set_filter, name),
                "Choose which candidates are listed",
                checked=name == "all",
            )
            group.addAction(action)
            choices.addAction(action)
        self.advice = label(wrap=True)
        self._notice = card(self.advice, 7)
        self._notice.setProperty("role", "notice")
        self.problems = label(role="warning", wrap=True)
        self.figures = Figures()
        self._figures = Section("Figures", self.figures, folded=False)

        page = QWidget()
        self._sections = QVBoxLayout(page)
        self._sections.setContentsMargins(2, 0, 2, 0)
        self._sections.setSpacing(2)
        self._sections.addWidget(self.problems)
        self._sections.addWidget(self._figures)
        self._sections.addStretch()
        self._details = scrolling(page)
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self.cards)
        self.splitter.addWidget(self._details)
        self.splitter.setSizes([620, 380])

        more, self._more = menu_button("More", "More to do with the chosen candidate")
        self._buttons = QHBoxLayout()
        self._buttons.addWidget(more)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 5, 8, 8)
        layout.addWidget(row(label(" Candidates", "heading"), None, self.filter))
        layout.addWidget(self._notice)
        layout.addWidget(self.splitter, 1)
        layout.addLayout(self._buttons)
        self.setMinimumWidth(20 * self.fontMetrics().height())
        session.document.watch(self._show, calm=True)
        session.solver.changed.connect(self._advise)

    def sizeHint(self) -> QSize:
        return QSize(300, 400)

    def add_section(
        self,
        title: str,
        content: QWidget,
        when: When | None = None,
        folded: bool = False,
        first: bool = False,
    ) -> Section:
        """A folding section about the chosen candidate. It shows only while there is one."""
        section = Section(title, content, folded)
        self._sections.insertWidget(1 if first else self._sections.indexOf(self._figures), section)
        if when:
            self._conditional.append((section, when))
            self._show(self._document.design)
        return section

    def add_button(self, action: QAction) -> None:
        """There is room for two. Anything else belongs in `add_action`."""
        self._buttons.insertWidget(self._buttons.count() - 1, action_button(action), 1)

    def add_action(self, action: QAction) -> None:
        """An entry in the More menu, and in the menu of a right click on a card."""
        self._more.addAction(action)
        self.cards.addAction(action)

    def _set_filter(self, name: str) -> None:
        self.filter.setText(FILTERS[name])
        self.cards.set_filter(name)
        self._advise()

    def _show(self, design: Design) -> None:
        chosen = design.chosen
        self._details.setVisible(chosen is not None)
        for widget, when in self._conditional:
            widget.setVisible(chosen is not None and when(design))
        if chosen and chosen.report is not UNMEASURED:
            self.problems.setText("\n".join(f"⚠ {each.message}" for each in chosen.report.problems))
            self.problems.setVisible(not chosen.report.sound)
            self.figures.set_rows([*figure_rows(chosen), *source_rows(chosen)])
        self._advise()

    def _advise(self) -> None:
        design, solver = self._document.design, self._solver
        if self._document.previewing:
            return
        text = solver.message if design.candidates else ""
        measured = all(each.report is not UNMEASURED for each in design.candidates)
        if design.candidates and design.target is not None and measured and not solver.searching:
            text = text or advice(design.candidates, design.limits)
        # A short list leaves its room to the details, unless it is about to grow.
        rows = 0 if solver.searching else len(self.cards.shown)
        self.cards.setMaximumHeight(rows * self.cards.sizeHintForRow(0) if rows else 100_000)
        self.advice.setText(text)
        self._notice.setVisible(bool(text))
        if solver.searching:
            waiting = "Getting ready to search…\nYou can go on drawing."
            self.cards.set_placeholder("Searching…" if solver.prepared else waiting)
        elif design.target is None:
            self.cards.set_placeholder("Mechanisms appear here as soon as you draw.")
        else:
            self.cards.set_placeholder(solver.message or "Press Solve to search.")
