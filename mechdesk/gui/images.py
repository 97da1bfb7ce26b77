"""Qt's pictures and buffers as bytes."""

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage


def bytes_in(buffer: QBuffer) -> bytes:
    return bytes(buffer.data().data())


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes_in(buffer)
