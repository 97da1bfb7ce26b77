"""The library: the user's own catalogues on one page, the built-in ones on another."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QTabWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ....catalogue import user
from ....catalogue.variations import Group
from ....files.library import Added
from ....model import Candidate, InputError, Report
from ...host import Host, Session
from ...panels.search import set_options
from ...widgets import column, label, plain_tip, row
from ...widgets.fields import ask_new_name
from .adding import AddDialog
from .built_in import BuiltInPage, entry, listing
from .curves import MECHANISM_FILES, use_curve

PREVIEW = QSize(200, 170)


class LibraryDialog(QDialog):
    def __init__(
        self, session: Session, host: Host, changed: Callable[[], object], page: int
    ) -> None:
        super().__init__(host.window())
        self.setWindowTitle("Library")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.own, self.built_in = OwnPage(session, host, self, changed), BuiltInPage(session)
        tabs = QTabWidget()
        tabs.addTab(self.own, "My catalogues")
        tabs.addTab(self.built_in, "Built-in")
        tabs.setCurrentIndex(page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.built_in.progress.cancel)
        layout = QVBoxLayout(self)
        layout.addWidget(tabs)
        layout.addWidget(buttons)
        self.resize(740, 480)


class OwnPage(QWidget):
    def __init__(
        self, session: Session, host: Host, dialog: QDialog, changed: Callable[[], object]
    ) -> None:
        super().__init__()
        self._session, self._host, self._dialog, self._changed = session, host, dialog, changed
        self._rows: list[tuple[QTreeWidgetItem, user.Summary, Group | None]] = []
        self.filter = QLineEdit(placeholderText="Find by name or family", clearButtonEnabled=True)
        self.filter.setToolTip("List only the mechanisms whose name or family has these letters")
        self.filter.textChanged.connect(self._narrow)
        self.tree = listing("Name", "Family", "Entries")
        self.tree.setColumnWidth(1, 150)
        self.tree.setColumnWidth(2, 70)
        self.tree.currentItemChanged.connect(self._show_current)
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self.preview.setTextFormat(Qt.TextFormat.PlainText)
        self.preview.setProperty("role", "muted")
        self.preview.setFixedSize(PREVIEW)
        self.problem = label(role="bad", wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        button = self._button
        adding = row(
            button("Add files…", self._add_files, "Add saved mechanisms or designs"),
            button("Add a folder…", self._add_folder, "Add every mechanism in a folder"),
            None,
        )
        side = column(
            self.preview,
            button("Search this catalogue", self._search, "Look here for the present target"),
            button("Use curve as target", self._use_curve, "Make its curve the target"),
            button("Rename…", self._rename, "Give the catalogue another name"),
            button("Remove…", self._remove, "Remove the catalogue or mechanism for good"),
            None,
        )
        layout = QVBoxLayout(self)
        layout.addWidget(row(column(self.filter, self.tree, adding), side), 1)
        layout.addWidget(self.problem)
        self._reload()

    def _button(self, text: str, run: Callable[[], object], tip: str) -> QPushButton:
        button = self.buttons[text] = QPushButton(text, autoDefault=False)
        button.setToolTip(tip)
        button.clicked.connect(lambda: self._attempt(run))
        return button

    def _attempt(self, run: Callable[[], object]) -> None:
        try:
            run()
        except InputError as error:
            self._complain(str(error))

    def _complain(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    @property
    def _current(self) -> tuple[user.Summary, Group | None]:
        rows = (each[1:] for each in self._rows if each[0] is self.tree.currentItem())
        return next(rows, (user.Summary(""), None))

    def _reload(self, show: str = "") -> None:
        self._rows = []
        self.tree.clear()
        for summary in user.summaries():
            try:
                groups = user.load(summary.name).groups
            except InputError as error:
                summary, groups = user.Summary(summary.name, fault=str(error)), ()
            top = entry(
                summary.name, "cannot be read" * bool(summary.fault), f"{summary.entries:,}"
            )
            self.tree.addTopLevelItem(top)
            self._rows.append((top, summary, None))
            for group in groups:
                item = entry(group.label, group.linkage.title, f"{len(group):,}")
                item.setToolTip(0, plain_tip(group.label))
                top.addChild(item)
                self._rows.append((item, summary, group))
            if summary.name == show or self.tree.topLevelItemCount() == 1:
                self.tree.setCurrentItem(top)
        self.tree.expandAll()
        self._narrow()
        self._show_current()
        self._changed()

    def _narrow(self) -> None:
        words = self.filter.text().casefold()
        for item, summary, _ in reversed(self._rows):
            matches = words in f"{summary.name} {item.text(0)} {item.text(1)}".casefold()
            children = (item.child(index) for index in range(item.childCount()))
            item.setHidden(not matches and all(child.isHidden() for child in children if child))

    def _show_current(self) -> None:
        summary, group = self._current
        readable = bool(summary.name) and not summary.fault
        self.buttons["Search this catalogue"].setEnabled(readable and summary.entries > 0)
        self.buttons["Use curve as target"].setEnabled(group is not None)
        self.buttons["Rename…"].setEnabled(readable and group is None)
        self.buttons["Remove…"].setEnabled(bool(summary.name))
        self._complain(summary.fault)
        group = group or next((g for _, s, g in self._rows if s is summary and g), None)
        if group:
            shown, density = Candidate(group.linkage, Report(), "file"), self.devicePixelRatioF()
            self.preview.setPixmap(self._host.thumbnails.picture(shown, None, PREVIEW, density))
        else:
            invitation = "Add mechanisms that you know how to build, and search among those."
            self.preview.setText("" if summary.fault else invitation)

    def _add_files(self) -> None:
        self._pick("Add mechanisms", QFileDialog.FileMode.ExistingFiles)

    def _add_folder(self) -> None:
        self._pick("Add a folder of mechanisms", QFileDialog.FileMode.Directory)

    def _pick(self, title: str, mode: QFileDialog.FileMode) -> None:
        folder = str(self._host.settings.value("files/folder", ""))
        picker = QFileDialog(self, title, folder, MECHANISM_FILES)
        picker.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        picker.setFileMode(mode)
        picker.filesSelected.connect(self._add)
        picker.open()

    def _add(self, files: list[str]) -> None:
        def added(result: Added) -> None:
            self._reload(result.name)

        summary = self._current[0]
        name = "" if summary.fault else summary.name
        AddDialog(
            self._session, self._host, self, [Path(file) for file in files], added, name
        ).open()

    def _search(self) -> None:
        session, host, name = self._session, self._host, self._current[0].name
        method = session.document.design.options.method
        set_options(
            session, host, catalogues=(name,), method=method if method == "catalogue" else "auto"
        )
        self._dialog.accept()
        target = session.document.design.target
        if target is None or target.kind != "path":
            host.say(f"Draw a path, and it will be looked for in “{name}”.")
        elif not session.solver.searching:
            session.solver.solve()

    def _use_curve(self) -> None:
        if group := self._current[1]:
            use_curve(self._session, self._host, group.linkage)
            self._dialog.accept()

    def _rename(self) -> None:
        name = self._current[0].name

        def rename(new_name: str) -> None:
            user.rename(name, new_name)
            self._replace_in_options(name, user.checked_name(new_name))
            self._reload(user.checked_name(new_name))

        ask_new_name(
            self, "Rename the catalogue", name, lambda new: self._attempt(lambda: rename(new))
        )

    def _remove(self) -> None:
        summary, group = self._current

        def remove() -> None:
            user.remove(summary.name, group.label if group else None)
            if group is None:
                self._replace_in_options(summary.name, "")
            self._reload(summary.name)

        what = f"“{group.label}” from " if group else "the catalogue "
        box = QMessageBox(QMessageBox.Icon.Question, "Library", "", parent=self)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Remove {what}“{summary.name}”? This cannot be undone.")
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        confirm = box.addButton("Remove", QMessageBox.ButtonRole.DestructiveRole)
        confirm.clicked.connect(lambda: self._attempt(remove))
        box.open()

    def _replace_in_options(self, name: str, new_name: str) -> None:
        searched = self._session.document.design.options.catalogues
        now = (new_name if each.casefold() == name.casefold() else each for each in searched)
        set_options(self._session, self._host, catalogues=tuple(filter(None, now)))
