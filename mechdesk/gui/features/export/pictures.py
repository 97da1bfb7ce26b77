"""PNG and GIF, and the SVG of a mechanism in space."""

import base64
import io
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QImage, QPainter

from ....files.export.formats import mechanism_of
from ....model import Design, InputError
from ....synthesis import Watch
from ...images import png_of
from .subject import Subject

PNG_PIXELS, GIF_PIXELS = 1600, 640
LARGEST_GIF = 1600
FRAMES, FRAME_MS = 72, 40
DPI = 96
"""Of the coordinates that everything is painted in, whatever the device's own."""

_WIDTH = 720


def font(size: float = 9, bold: bool = False) -> QFont:
    result = QFont()
    result.setPointSizeF(size)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # it will be scaled
    return result


def rendered(paint: Callable[[QPainter], object], size: QSizeF, pixels: int) -> QImage:
    """A white picture, `pixels` wide, of what `paint` draws in an area of that size."""
    scale = pixels / size.width()
    image = QImage(pixels, round(scale * size.height()), QImage.Format.Format_RGB32)
    image.setDotsPerMeterX(round(DPI / 0.0254))
    image.setDotsPerMeterY(round(DPI / 0.0254))
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.setFont(font())
        paint(painter)
    return image


def _frame(subject: Subject, pixels: int, travel: float = 0) -> QImage:
    area = QRectF(0, 0, _WIDTH, _WIDTH * subject.aspect)
    return rendered(lambda painter: subject.paint(painter, area, travel), area.size(), pixels)


def to_png(design: Design, pixels: int | None) -> bytes:
    return png_of(_frame(Subject(design), pixels or PNG_PIXELS))


def to_gif(design: Design, pixels: int | None, watch: Watch) -> bytes:
    from PIL import Image

    title, pixels = mechanism_of(design).title, pixels or GIF_PIXELS
    if pixels > LARGEST_GIF:
        raise InputError(f"An animation is at most {LARGEST_GIF} pixels wide.")
    subject = Subject(design)
    motion = subject.cycle or subject.motion
    if motion is None or not motion.travel[-1] > 0:
        raise InputError(f"This {title} linkage does not move, so it cannot be animated.")
    shares = np.arange(FRAMES) / FRAMES
    if not motion.cyclic:  # ease out and back
        shares = (1 - np.cos(np.linspace(0, np.pi, FRAMES // 2 + 1))) / 2

    def picture(share: float) -> Image.Image:
        image = _frame(subject, pixels, share * float(motion.travel[-1]))
        image = image.convertToFormat(QImage.Format.Format_RGB888)
        size, stride = (image.width(), image.height()), image.bytesPerLine()
        return Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGB", stride)

    # One palette for all frames keeps the colours from flickering.
    samples = np.vstack([np.array(picture(share)) for share in (0, 0.3, 0.6)])
    palette = Image.fromarray(samples).quantize(255)
    # Pillow matches colours only roughly, which would tint the background.
    table = np.reshape(palette.getpalette() or [], (-1, 3))
    table[np.array(Image.new("RGB", (1, 1), "white").quantize(palette=palette))] = 255
    frames = []
    for number, share in enumerate(shares):
        watch.check()
        watch.progress(number / len(shares), "Painting the animation…")
        frames.append(picture(share).quantize(palette=palette, dither=Image.Dither.NONE))
        frames[-1].putpalette(table.ravel().tolist())
    if not motion.cyclic:
        frames += frames[-2:0:-1]
    stream = io.BytesIO()
    timing = {"duration": FRAME_MS, "loop": 0, "optimize": False}
    frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:], **timing)
    return stream.getvalue()


def to_svg_picture(design: Design) -> bytes:
    """A PNG in an SVG, as Qt's own SVG turns the shaded tubes of the 3D view black."""
    image = _frame(Subject(design), 2 * _WIDTH)
    size = f'width="{_WIDTH}" height="{image.height() // 2}"'
    source = f"data:image/png;base64,{base64.b64encode(png_of(image)).decode()}"
    image_tag = f'<image {size} href="{source}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image_tag}</svg>'.encode()
