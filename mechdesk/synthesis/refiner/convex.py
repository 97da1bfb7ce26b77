"""Cutting a keep-out area into convex pieces, whose depth of overlap is easy to measure."""

import numpy as np

from ...model import Points


def convex_pieces(corners: Points) -> list[Points]:
    """Counter-clockwise pieces that together cover the polygon."""
    corners = corners[corners != np.roll(corners, 1)]
    if (corners.conj() * np.roll(corners, -1)).imag.sum() < 0:
        corners = corners[::-1]
    pieces = []
    while len(corners) > 3:
        edges = np.roll(corners, -1) - corners
        bends = (np.roll(edges, 1).conj() * edges).imag
        if (bends >= 0).all():
            break
        ears = (index for index in np.flatnonzero(bends > 0) if _is_ear(corners, int(index)))
        ear = int(next(ears, bends.argmax()))
        pieces.append(corners.take([ear - 1, ear, ear + 1], mode="wrap"))
        corners = np.delete(corners, ear)
    return [*pieces, corners] if len(corners) > 1 else pieces


def _is_ear(corners: Points, index: int) -> bool:
    turned = np.roll(corners, 1 - index)
    triangle, others = turned[:3], turned[3:, None]
    inside = ((np.roll(triangle, -1) - triangle).conj() * (others - triangle)).imag >= 0
    return not inside.all(1).any()
