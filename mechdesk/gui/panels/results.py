"""The right panel: the candidates, and everything about the chosen one."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSplitter, QToolButton, QVBoxLayout, QWidget

from ...model import UNMEASURED, Design, SpatialTarget
from ...report.figures import figure_rows, source_rows
from ...report.measures import travel_rows
from ...report.verdicts import advice
from ..commands import Commands, When
from ..shell import Session, Shell
from ..theme import set_icon
from ..widgets import (
    Line,
    Section,
    action_button,
    card,
    column,
    label,
    menu_button,
    row,
    scrolling,
    tool_button,
)
from ..widgets.tables import Figures
from .cards import FILTERS, ORDERS, CardList, sort_list
from .tradeoff import TradeOff

MOST_FAULTS = 4


class ResultsPanel(QWidget):
    def __init__(self, session: Session, shell: Shell) -> None:
        super().__init__()
        self._session, self._document, self._solver = session, session.document, session.solver
        self._player = session.player
        self._conditional: list[tuple[QWidget, When]] = []
        self.cards = CardList(session, shell)
        commands = shell.commands
        self.filter, _ = _choices(commands, "Candidates listed", FILTERS, self._set_filter)
        self.order, self._orders = _choices(commands, "Order of candidates", ORDERS, self._sort)
        self.chart = TradeOff(session, shell)
        tip = "Chart each candidate's error against its footprint"
        self._charted = commands.switch(
            "View", "Chart of the candidates", tip, True, self._advise, order=39
        )
        set_icon(self._charted, "chart")
        self._charted.setIconVisibleInMenu(False)
        self._chart_button = tool_button(self._charted)
        self.advice = label(wrap=True)
        self._notice = card(self.advice, 7)
        self._notice.setProperty("role", "notice")
        self.problems = label(role="warning", wrap=True)
        self.to_clash = action_button(commands["Go to the next clash"], "Show the clash")
        self.figures = Figures()
        self._figures = Section("Figures", self.figures, folded=False)

        page = QWidget()
        self._sections = QVBoxLayout(page)
        self._sections.setContentsMargins(2, 0, 2, 0)
        self._sections.setSpacing(2)
        self._faults = column(self.problems, self.to_clash)
        self._sections.addWidget(self._faults)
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
        self._controls = row(self.order, self.filter, self._chart_button)
        layout.addWidget(row(Line(" Candidates", "heading"), self._controls))
        layout.addWidget(self._notice)
        layout.addWidget(self.chart)
        layout.addWidget(self.splitter, 1)
        layout.addLayout(self._buttons)
        self.setMinimumWidth(20 * self.fontMetrics().height())
        session.document.watch(self._show, calm=True)
        self._controls.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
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

    def _sort(self, name: str) -> None:
        sort_list(self._session, name)
        self.cards.scrollToTop()

    def _show(self, design: Design) -> None:
        chosen = design.chosen
        self.order.setText(ORDERS[design.options.sort])
        self._orders[design.options.sort].setChecked(True)
        self._details.setVisible(chosen is not None)
        for widget, when in self._conditional:
            widget.setVisible(chosen is not None and when(design))
        if chosen and chosen.report is not UNMEASURED:
            report = chosen.report
            said = [each.message for each in (*report.problems, *report.build_problems)]
            if len(said) > MOST_FAULTS:
                said[MOST_FAULTS - 1 :] = [
                    f"{len(said) - MOST_FAULTS + 1} more are in its card's tooltip."
                ]
            self.problems.setText("\n".join(f"⚠ {each}" for each in said))
            self._faults.setVisible(bool(said))
            self.to_clash.setText(f"Show the {'next ' * (len(report.clashes) > 1)}clash")
            self.to_clash.setVisible(bool(report.clashes))
            travels = travel_rows(motion) if (motion := self._player.motion) else []
            self.figures.set_rows([*travels, *figure_rows(chosen), *source_rows(chosen)])
        self._advise()

    def _advise(self) -> None:
        design, solver = self._document.design, self._solver
        if self._document.previewing:
            return
        text = solver.message if design.candidates else ""
        measured = all(each.report is not UNMEASURED for each in design.candidates)
        if design.candidates and design.target is not None and measured and not solver.searching:
            text = text or advice(design.candidates, design.limits, design.options)
        several = len(design.candidates) > 1 or solver.searching
        self.order.setVisible(several)
        # The chart keeps its place through a search, so that the cards do not jump.
        planar = design.target is not None and not isinstance(design.target, SpatialTarget)
        self._chart_button.setVisible(planar and several)
        self.chart.setVisible(planar and several and self._charted.isChecked())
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


def _choices(
    commands: Commands, title: str, names: Mapping[str, str], choose: Callable[[str], object]
) -> tuple[QToolButton, dict[str, QAction]]:
    """One of several, under View and on a button. The first is ticked."""
    first, path = next(iter(names)), f"View/{title}"
    button, menu = menu_button(names[first], title)
    commands.menu(path, order=39)
    group = QActionGroup(button)
    actions = {
        name: commands.add(path, text, partial(choose, name), title, checked=name == first)
        for name, text in names.items()
    }
    for action in actions.values():
        menu.addAction(group.addAction(action))
    return button, actions
