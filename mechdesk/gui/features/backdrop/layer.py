"""Painting the picture under everything else."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from ...canvas import Drawing
from ...session.document import Document


class Layer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._source = b""
        self._levels: list[QImage] = []
        """The picture, halved again and again: shrinking in one step would lose thin lines."""

    def corners(self) -> list[complex]:
        """The lower left and the upper right; none without a picture."""
        backdrop = self._document.design.backdrop
        if backdrop is None:
            self._source, self._levels = b"", []
            return []
        if backdrop.image is not self._source:
            self._source, self._levels = backdrop.image, [QImage.fromData(backdrop.image)]
        pixels = complex(self._levels[0].width(), self._levels[0].height())
        return [backdrop.origin, backdrop.origin + backdrop.pixel_size * pixels]

    def paint(self, drawing: Drawing) -> None:
        corners, backdrop = self.corners(), self._document.design.backdrop
        if backdrop is None:
            return
        view, painter = drawing.view, drawing.painter
        whole = QRectF(*map(view.to_screen, corners)).normalized()
        seen = whole & QRectF(0, 0, view.width, view.height)
        if seen.isEmpty():
            return
        image = self._level(whole.width() * painter.device().devicePixelRatioF())
        across, down = image.width() / whole.width(), image.height() / whole.height()
        offset = seen.topLeft() - whole.topLeft()
        part = QRectF(
            offset.x() * across, offset.y() * down, seen.width() * across, seen.height() * down
        )
        painter.setOpacity(backdrop.opacity)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(seen, image, part)

    def _level(self, width: float) -> QImage:
        """The smallest copy that is at least this wide."""
        while (last := self._levels[-1]).width() >= 2 * max(width, 16) and last.height() > 1:
            smoothly = Qt.TransformationMode.SmoothTransformation
            self._levels.append(last.scaledToWidth(last.width() // 2, smoothly))
        return next((i for i in reversed(self._levels) if i.width() >= width), self._levels[0])
