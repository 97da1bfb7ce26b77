"""The parts at true size on paper, to paste on a sheet and cut by hand."""

import itertools
import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ....files.export.drawing import CAPITAL_HEIGHT, Circle, Label, Outline, Shape
from ....files.export.kit import KitFiles
from ....files.export.names import printable
from ....files.export.sheet import caption, cut_lines, engraving, gap_for
from ....model import InputError
from ....parts.packing import packed
from ...canvas.drawing import polygon_of
from .pages import MM, Pages
from .pictures import DPI, font

MARGIN, FOOTER, OVERLAP = 10, 14, 10
"""In millimetres."""
MOST_PAGES = 200


def template(files: KitFiles, paper: complex) -> Pages:
    """A part that is larger than a page is tiled over several. There is no allowance for a kerf."""
    room, frame = paper - 2 * MARGIN * (1 + 1j) - 1j * FOOTER, files.frame
    gap, step = min(gap_for(frame), 6), room - OVERLAP * (1 + 1j)
    tiles: list[tuple[list[Shape], complex, str]] = []
    for sheet in packed(files.flat, gap, room.real, room.imag):
        beyond = sheet.size - room
        across, down = (
            1 + max(math.ceil(extra / each - 1e-9), 0)
            for extra, each in ((beyond.real, step.real), (beyond.imag, step.imag))
        )
        if len(tiles) + across * down > MOST_PAGES:
            raise InputError(f"At true size, the template would take over {MOST_PAGES} pages.")
        shapes: list[Shape] = []
        for piece in sheet.pieces:
            shapes += [*cut_lines(piece, 0), *engraving(piece, frame.width)]
            shapes.append(caption(piece, files.numbers[piece.item], gap))
        for line, place in itertools.product(range(down), range(across)):
            top_left = complex(place * step.real, sheet.size.imag - line * step.imag)
            name = (
                f"{sheet.pieces[0].item}: row {line + 1} of {down}, column {place + 1} of {across}"
            )
            tiles.append((shapes, top_left, name if sheet.oversize else ""))
    bar = (101.6, "4 in") if frame.hardware.inch else (100, "100 mm")
    paints = [
        partial(_paint_tile, room, bar, f"{files.title}, page {number} of {len(tiles)}", *tile)
        for number, tile in enumerate(tiles, 1)
    ]
    return Pages(f"{files.title}: template", paper, paints)


def _paint_tile(
    room: complex,
    bar: tuple[float, str],
    title: str,
    shapes: Sequence[Shape],
    top_left: complex,
    name: str,
    painter: QPainter,
) -> None:
    def lines(points: Sequence[complex] | np.ndarray) -> None:
        """In millimetres from the top left of the printed area, with y down."""
        painter.drawPolyline(polygon_of(MM * (np.asarray(points, complex) + MARGIN * (1 + 1j))))

    def cross(centre: complex, reach: float) -> None:
        for way in 1, 1j:
            lines([centre - reach * way, centre + reach * way])

    painter.setPen(QPen(QColor("black"), 0.2 * MM))
    painter.setFont(font(7.5))
    foot = 1j * (room.imag + 5)
    lines([foot - 1.5j, foot, foot + bar[0], foot + bar[0] - 1.5j])
    said = f"Print at 100 %: this line is {bar[1]}."
    painter.drawText(QPointF(MM * (MARGIN + bar[0] + 3), MM * (MARGIN + foot.imag)), said)
    said = f"{title}. {name}. Overlap the pages so that their crosses meet." if name else title
    painter.drawText(QPointF(MM * MARGIN, MM * (MARGIN + foot.imag + 6)), printable(said))
    half = OVERLAP / 2
    for x, y in (
        itertools.product((half, room.real - half), (half, room.imag - half)) if name else ()
    ):
        cross(complex(x, y), 4)

    painter.setClipRect(QRectF(MM * MARGIN, MM * MARGIN, MM * room.real, MM * room.imag))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for shape in shapes:
        if isinstance(shape, Outline):
            lines((shape.flattened() - top_left).conj())
        elif isinstance(shape, Circle):
            centre = (shape.centre - top_left).conjugate()
            lines(centre + shape.radius * np.exp(1j * np.linspace(0, math.tau, 73)))
            cross(centre, 0.4 * shape.radius)  # for the centre punch
        else:
            _paint_label(
                painter, shape, MM * ((shape.at - top_left).conjugate() + MARGIN * (1 + 1j))
            )


def _paint_label(painter: QPainter, label: Label, at: complex) -> None:
    painter.save()
    painter.setFont(font(16 * 72 / DPI))
    painter.translate(at.real, at.imag)
    painter.scale(*[MM * label.height / CAPITAL_HEIGHT / 16] * 2)
    text = printable(label.text)
    painter.drawText(
        QPointF(-label.centred * painter.fontMetrics().horizontalAdvance(text) / 2, 0), text
    )
    painter.restore()
