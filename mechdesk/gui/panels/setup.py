"""The left panel: the target, its limits, the stock, and how to search."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...model import Design
from ...report.figures import describe_target
from ..commands import When
from ..shell import Session, Shell
from ..widgets import Line, Section, label, scrolling
from .limits import LimitsForm
from .search import FamiliesForm, MethodForm
from .stock import StockForm


class SetupPanel(QWidget):
    def __init__(self, session: Session, shell: Shell) -> None:
        super().__init__()
        self._document = session.document
        self._conditional: list[tuple[QWidget, When]] = []
        self.summary = Line(role="muted")
        self.limits = LimitsForm(session, shell)
        self.stock = StockForm(session, shell)
        self.families = FamiliesForm(session, shell)
        self.method = MethodForm(session, shell)
        page = QWidget()
        self._layout = QVBoxLayout(page)
        self._layout.setContentsMargins(10, 9, 10, 8)
        self._layout.setSpacing(5)
        self._layout.addWidget(label("Target", "heading"))
        self._layout.addWidget(self.summary)
        for section in (self.limits, self.limits.more, self.stock, self.families, self.method):
            self._layout.addWidget(section)
        self._layout.addStretch()
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(scrolling(page))
        self.setMinimumWidth(17 * self.fontMetrics().height() - 20)
        session.document.watch(self._show, calm=True)

    def sizeHint(self) -> QSize:
        return QSize(250, 400)

    def add_page(self, page: QWidget, *kinds: str) -> None:
        """The editor for these kinds of target. With no target, the path page shows."""
        self._layout.insertWidget(2, page, 1)
        self._show_when(
            page, lambda d: (d.target.kind if d.target is not None else "path") in kinds
        )

    def add_section(
        self, title: str, content: QWidget, when: When | None = None, folded: bool = True
    ) -> Section:
        """A folding section after the limits."""
        section = Section(title, content, folded)
        self._layout.insertWidget(self._layout.indexOf(self.stock), section)
        if when:
            self._show_when(section, when)
        return section

    def add_method_options(self, content: QWidget, when: When) -> None:
        """More rows in the Method section."""
        self.method.extras.addWidget(content)
        self._show_when(content, when)

    def _show_when(self, widget: QWidget, when: When) -> None:
        self._conditional.append((widget, when))
        widget.setVisible(when(self._document.design))

    def _show(self, design: Design) -> None:
        self.summary.setText(describe_target(design.target))
        wanted = [(when(design), widget) for widget, when in self._conditional]
        for shown, widget in sorted(wanted, key=lambda pair: pair[0]):
            if shown == widget.isHidden():
                widget.setVisible(shown)
