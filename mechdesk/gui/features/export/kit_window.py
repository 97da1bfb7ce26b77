"""View > Kit in 3D: a window that follows the chosen linkage."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QVBoxLayout

from ....files.export.formats import kit_of
from ....files.export.kit import KitFiles
from ....model import Design
from ...host import Host, Session
from ...session.tasks import BackgroundTask
from ...widgets import Line, row
from .dialog import ExportDialog
from .preview import Preview


class KitWindow(QDialog):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(host.window())
        self.setWindowTitle("Kit in 3D")
        self._session, self._host = session, host
        self._task: BackgroundTask | None = None
        self.preview, self.summary = Preview(), Line(role="muted")
        self.summary.setTextFormat(Qt.TextFormat.PlainText)
        self.export_button = QPushButton("Export kit…", autoDefault=False)
        self.export_button.clicked.connect(self._export)
        footer = row(self.summary, self.export_button)
        footer.layout().setStretch(0, 1)  # type: ignore[union-attr]
        layout = QVBoxLayout(self)
        layout.addWidget(self.preview, 1)
        layout.addWidget(footer)
        self.resize(host.window().size() * 0.65)
        session.document.watch(self._follow, "chosen", "target", "limits", calm=True)
        host.theme.changed.connect(self._refresh)

    def present(self) -> None:
        self.preview.show_message("Putting it together…")
        self.show()
        self.activateWindow()
        self._refresh()

    def _refresh(self) -> None:
        self._follow(self._session.document.design)

    def _follow(self, design: Design) -> None:
        if not self.isVisible():
            return
        if self._task:
            self._task.cancel()
        self._task = self._session.tasks.run(
            "", lambda _: kit_of(design), self._show, failed=self._refuse
        )

    def _show(self, files: KitFiles) -> None:
        pieces, frame = files.assembly.pieces, files.frame
        depth = max(piece.high for piece in pieces) - min(piece.low for piece in pieces)
        count = sum(line.count for line in files.bill.values())
        facts = f"{count} pieces, {frame.hardware.size(depth)} from front to back"
        self.summary.setText(f"⚠ {files.warnings[0]}" if files.warnings else facts)
        self.export_button.setEnabled(True)
        self.preview.show_kit(files.assembly, moves=True)

    def _refuse(self, reason: str) -> None:
        self.summary.clear()
        self.export_button.setEnabled(False)
        self.preview.show_message(reason if self._session.document.design.chosen else _NOTHING)

    def _export(self) -> None:
        ExportDialog(self._session, self._host, "kit").open()


_NOTHING = "There is no mechanism yet."
