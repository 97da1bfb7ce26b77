"""Cutting an area into convex pieces, whose depth of overlap is easy to measure."""

import numpy as np

from ...model import Points
from ...model.hull import convex_hull


def convex_pieces(corners: Points) -> list[Points]:
    """Counter-clockwise pieces that together cover the polygon."""
    corners, pieces = _counter_clockwise(corners), []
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


def walls_and_pockets(corners: Points) -> tuple[list[Points], list[Points]]:
    """All that lies outside a polygon: the sides of its hull, each with the outside on its left,
    and convex pieces that fill the rest of the hull."""
    corners = _counter_clockwise(corners)
    outer = np.flatnonzero(np.isin(corners, convex_hull(corners.tolist())))
    walls, pockets = [], []
    for start, end in zip(outer, np.append(outer[1:], outer[0] + len(corners)), strict=True):
        run = corners.take(range(start, end + 1), mode="wrap")
        walls.append(run[[-1, 0]])
        if len(convex_hull(run.tolist())) > 2:
            pockets += convex_pieces(run)
    return walls, pockets


def _counter_clockwise(corners: Points) -> Points:
    corners = corners[corners != np.roll(corners, 1)]
    return np.asarray(
        corners[:: -1 if (corners.conj() * np.roll(corners, -1)).imag.sum() < 0 else 1]
    )


def _is_ear(corners: Points, index: int) -> bool:
    turned = np.roll(corners, 1 - index)
    triangle, others = turned[:3], turned[3:, None]
    inside = ((np.roll(triangle, -1) - triangle).conj() * (others - triangle)).imag >= 0
    return not inside.all(1).any()
