"""Pieces laid out on sheets, or on a printer's bed. They are turned, and never mirrored."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..model import Points
from .pieces import Piece

Room = tuple[float, float, float, float]
"""A free rectangle: its depth from the top, its left, its width and its height."""


@dataclass
class Sheet:
    """Its lower left corner is at the origin."""

    size: complex
    pieces: list[Piece] = field(default_factory=list)
    oversize: bool = False
    """It holds one piece, which fits no sheet of the size asked for."""


def corners_of(piece: Piece) -> tuple[complex, complex]:
    """Of the upright box round it: the lower left and the upper right."""
    points = _rim(piece)
    x, y = points.real, points.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def packed(
    pieces: Sequence[Piece], gap: float, width: float | None, height: float | None
) -> list[Sheet]:
    """With `gap` between pieces and round the edge. An open side is as long as is needed."""
    flat = [_laid_flat(piece, gap, width or math.inf, height or math.inf) for piece in pieces]
    cells = [high - low + gap * (1 + 1j) for low, high in map(corners_of, flat)]
    area = sum(cell.real * cell.imag for cell in cells)
    usual = max(1.5 * area / height if height else 1.5 * math.sqrt(area), *(c.real for c in cells))
    whole = (0.0, 0.0, width - gap if width else usual, (height or math.inf) - gap)
    sheets: list[tuple[list[Room], list[Piece]]] = []
    oversize = []
    for piece, cell in sorted(zip(flat, cells, strict=True), key=lambda pair: -pair[1].imag):
        if not _fits(cell, whole):
            placed = piece.moved(1, gap * (1 + 1j) - corners_of(piece)[0])
            oversize.append(Sheet(cell + gap * (1 + 1j), [placed], oversize=True))
            continue
        fresh = [whole], list[Piece]()
        for free, placed_so_far in [*sheets, fresh]:
            if rooms := [room for room in free if _fits(cell, room)]:
                depth, left = _take(free, min(rooms), cell)
                corner = complex(left + gap, -depth - cell.imag)
                placed_so_far.append(piece.moved(1, corner - corners_of(piece)[0]))
                break
        if fresh[1]:
            sheets.append(fresh)
    done = []
    for _, own in sheets:
        boxes = [corners_of(piece) for piece in own]
        across = width or gap + max(high.real for _, high in boxes)
        down = height or gap - min(low.imag for low, _ in boxes)
        done.append(Sheet(complex(across, down), [piece.moved(1, 1j * down) for piece in own]))
    return done + oversize


def side_by_side(sheets: Sequence[Sheet]) -> list[complex]:
    """Where the corner of each sheet goes, when they share a file."""
    widths = np.array([sheet.size.real for sheet in sheets])
    lefts = np.cumsum(widths + 0.05 * widths.max())
    return [0j, *map(complex, lefts[:-1])]


def _fits(cell: complex, room: Room) -> bool:
    return cell.real <= room[2] * (1 + 1e-9) and cell.imag <= room[3] * (1 + 1e-9)


def _take(free: list[Room], room: Room, cell: complex) -> tuple[float, float]:
    """Cuts the cell from the room's top left, and frees what is beside and below it."""
    depth, left, wide, high = room
    free.remove(room)
    free.append((depth, left + cell.real, wide - cell.real, cell.imag))
    free.append((depth + cell.imag, left, wide, high - cell.imag))
    return depth, left


def _rim(piece: Piece) -> Points:
    return np.concatenate([slab.outline.flattened(64, outside=True) for slab in piece.slabs])


def _laid_flat(piece: Piece, gap: float, width: float, height: float) -> Piece:
    """On the side that makes it lowest, or failing that at any angle at which it fits."""
    outline, points = piece.slabs[0].outline, _rim(piece)
    sides = [edge.end - edge.start for edge in outline.edges() if not edge.turn]
    turns = np.array([abs(side) / side for side in sides if piece.kind == "plate"] or [1])
    if piece.step == 0 and piece.name == "plate":
        turns = np.ones(1)  # the base shows which way is up
    lowest = np.ptp(np.outer(turns, points).imag, axis=1).round(6).argmin()
    turns = turns[lowest] * np.exp(1j * np.radians([0, 90, *range(1, 180)]))
    turned = np.outer(turns, points)
    fits = (np.ptp(turned.real, axis=1) < width - 2 * gap) & (
        np.ptp(turned.imag, axis=1) < height - 2 * gap
    )
    return piece.moved(complex(turns[fits.argmax()]))
