"""The sizes of the built-in catalogues, and building larger ones."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QHeaderView,
    QPushButton,
    QSpinBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ....catalogue import store
from ....model import FAMILY_TITLES
from ...session import Session
from ...widgets import label, row
from ...widgets.fields import Choice
from ...widgets.tables import ROW_HEIGHT
from .progress import Progress

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def listing(*titles: str) -> QTreeWidget:
    """A list whose first column takes the room, and whose others hold figures."""
    tree = QTreeWidget(columnCount=len(titles))
    tree.setHeaderLabels(titles)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    for column in range(1, len(titles)):
        tree.headerItem().setTextAlignment(column, RIGHT)
    return tree


def entry(*texts: str) -> QTreeWidgetItem:
    item = QTreeWidgetItem(texts)
    item.setSizeHint(0, QSize(0, ROW_HEIGHT + 2))
    for column in range(1, len(texts)):
        item.setTextAlignment(column, RIGHT)
    return item


class BuiltInPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.sizes = listing("Family", "Loops", "Strokes")
        self.sizes.setRootIsDecorated(False)
        self.sizes.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.sizes.setToolTip("Loops serve closed targets, and strokes open ones")
        self.family = Choice({"": "every family"} | {f: FAMILY_TITLES[f] for f in store.sizes()})
        self.family.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.family.setToolTip("Which catalogues to build again")
        self.count = QSpinBox(minimum=1000, maximum=store.MOST_PER_FAMILY, singleStep=50_000)
        self.count.setGroupSeparatorShown(True)
        self.count.setValue(200_000)
        self.count.setToolTip("How many loops, and as many strokes, a family gets")
        self.build = QPushButton("Build", autoDefault=False)
        self.build.setToolTip("Replace those catalogues")
        self.build.clicked.connect(self._build)
        self.progress = Progress(session.tasks)
        controls = row(self.count, label("entries for"), self.family, None, self.build)
        self.progress.busy.connect(controls.setDisabled)
        self.progress.busy.connect(self._show)
        about = (
            "Every search starts from these random mechanisms. Larger catalogues hold closer "
            "matches, and take longer to search. They are kept in the cache."
        )
        layout = QVBoxLayout(self)
        for widget in (label(about, "muted", wrap=True), self.sizes, controls, self.progress):
            layout.addWidget(widget)
        self._show()

    def _show(self) -> None:
        self.sizes.clear()
        for family, (loops, strokes) in store.sizes().items():
            self.sizes.addTopLevelItem(entry(FAMILY_TITLES[family], f"{loops:,}", f"{strokes:,}"))

    def _build(self) -> None:
        count, family = self.count.value(), self.family.currentData()
        self.progress.run(
            "Building catalogues…",
            lambda watch: store.build(watch.progress, count, [family] if family else []),
            lambda _: self.progress.say("Built. The next search uses them.", "good"),
        )
