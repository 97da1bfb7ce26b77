"""Documents of several pages, as a PDF or as a picture of their first pages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter

from ....version import __version__
from ...images import bytes_in
from .pictures import DPI, rendered

MM = DPI / 25.4
Paint = Callable[[QPainter], object]


@dataclass(frozen=True)
class Pages:
    title: str
    paper: complex
    """Its width and height in millimetres."""
    paints: Sequence[Paint]

    def pdf(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        size = QSizeF(self.paper.real, self.paper.imag)
        writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(DPI)
        writer.setTitle(self.title)
        writer.setCreator(f"mechdesk {__version__}")
        with QPainter(writer) as painter:
            for number, paint in enumerate(self.paints):
                if number:
                    writer.newPage()
                _paint_page(painter, paint)
        return bytes_in(buffer)

    def picture(self, pixels: int, most: int = 6) -> QImage:
        """Up to three pages across."""
        shown, size = self.paints[:most], MM * self.paper

        def paint_all(painter: QPainter) -> None:
            for number, paint in enumerate(shown):
                corner = number % 3 * size.real, number // 3 * size.imag
                painter.save()
                painter.translate(*corner)
                painter.setPen("#d9dee6")
                painter.drawRect(0, 0, round(size.real), round(size.imag))
                _paint_page(painter, paint)
                painter.restore()

        across, down = min(len(shown), 3), (len(shown) + 2) // 3
        return rendered(paint_all, QSizeF(across * size.real, down * size.imag), across * pixels)


def _paint_page(painter: QPainter, paint: Paint) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint(painter)
    painter.restore()
