"""Reading in the background, and putting the result where it belongs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt
from PySide6.QtGui import QDropEvent, QGuiApplication, QImage

from ....files.design import measured
from ....files.opening import Ambiguous, Opened, open_content, open_file
from ....files.source import check_size
from ....model import UNMEASURED, Design, InputError, unit_factor
from ...host import Host, Session
from ...images import png_of
from ...sketch.state import start_path
from ..backdrop import lay_backdrop
from .chooser import Chooser

_QUICK_POINTS = 20_000
_SVG_TYPES = ("image/svg+xml", "image/x-inkscape-svg")


class Importer(QObject):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(host.window())
        self._session, self._host = session, host

    def open(self, path: Path) -> None:
        """The open design stays until the whole file has been read."""
        self._read(partial(open_file, path, measure=measured_if_quick), path)

    def paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data is None or not _is_usable(data):
            raise InputError("The clipboard holds no table, drawing, picture or file.")
        self._take(data)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent) or not _is_usable(event.mimeData()):
            return False
        # Shift proposes a move, after which the file manager would delete the original.
        if not event.possibleActions() & Qt.DropAction.CopyAction:
            return False
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if event.type() == QEvent.Type.Drop:
            self._host.commands.attempt(lambda: self._take(event.mimeData()))
        return True

    def _take(self, data: QMimeData) -> None:
        paths = _local_paths(data)
        if len(paths) > 1:
            raise InputError(f"Those are {len(paths)} files. Bring in one at a time.")
        if paths:
            self.open(paths[0])
            return
        if kind := next(filter(data.hasFormat, _SVG_TYPES), ""):
            content = bytes(data.data(kind).data())
        elif data.hasImage() and (data.hasUrls() or not data.text().strip()):
            # A spreadsheet offers a picture of its cells too, and a browser a picture's address.
            image = QImage(data.imageData())
            self._read(lambda: open_content(png_of(image)), None)
            return
        else:
            content = data.text().encode(errors="replace")
        check_size(len(content))
        self._read(partial(open_content, content), None)

    def _read(self, read: Callable[[], Opened], path: Path | None) -> None:
        def work(_: object) -> Opened | Ambiguous:
            try:
                return read()
            except Ambiguous as doubt:
                return doubt

        self._host.files.fetch(path, work, partial(self._review, path))

    def _review(self, path: Path | None, result: Opened | Ambiguous) -> None:
        if isinstance(result, Ambiguous):
            choices, question = result.choices, result.question
        elif result.source != "mechanism" and (
            result.alternatives or result.cautions or result.clock or result.source == "drawing"
        ):
            choices, question = result.alternatives or (result,), ""
        else:
            self._adopt(path, result)
            return
        # Bare numbers that are pasted join the open design, and so are in its unit.
        bare_units = "mm" if path else self._session.document.design.units
        name = path.name if path else "the clipboard"
        chooser = Chooser(self._host.window(), choices, name, question, bare_units)
        chooser.picked.connect(partial(self._adopt, path))
        chooser.open()

    def _adopt(self, path: Path | None, opened: Opened) -> None:
        session, host, design = self._session, self._host, opened.design
        if opened.source == "picture" and design.backdrop:
            host.commands.attempt(partial(lay_backdrop, session, host, design.backdrop))
        elif path is None and opened.source in ("table", "drawing") and design.target is not None:
            factor = unit_factor(design.units, session.document.design.units)
            host.canvas.cancel()
            start_path(
                session.document,
                "Paste",
                design.target.transformed(factor if opened.has_unit else 1),
            )
            host.canvas.set_tool(host.sketch.select)
            host.fit()
            host.say(" ".join(opened.notes))
        else:
            name = design.name or (path.stem if path and opened.source != "design" else "")
            adopted = host.files.adopt(replace(opened, design=replace(design, name=name)), path)
            if adopted and opened.source == "mechanism" and opened.cautions:
                host.inform("Not all of it could be kept as it was.", "\n\n".join(opened.cautions))


def measured_if_quick(design: Design) -> Design:
    """A very long path is shown first; the window then measures its candidates by itself."""
    if len(design.target or ()) * len(design.candidates) <= _QUICK_POINTS:
        return measured(design)
    return replace(
        design, candidates=tuple(replace(c, report=UNMEASURED) for c in design.candidates)
    )


def _local_paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _is_usable(data: QMimeData) -> bool:
    text = bool(data.text().strip()) and not data.hasUrls()
    return bool(
        text or _local_paths(data) or data.hasImage() or any(map(data.hasFormat, _SVG_TYPES))
    )
