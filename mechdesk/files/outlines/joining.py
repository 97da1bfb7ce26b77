"""Pieces of line and curve, and how they join end to end."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Flags, Points

_EXACT, _NEAR = 1e-9, 2e-4
"""How far apart two ends may be, as a share of the drawing's size."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A fine polyline. `knots` marks the drawing's own vertices; the rest only follow curves."""

    points: Points
    knots: Flags
    name: str = ""

    @classmethod
    def straight(cls, points: Sequence[complex] | Points) -> "Piece":
        return cls(np.array(points, complex), np.ones(len(points), bool))

    @classmethod
    def curved(cls, points: Points) -> "Piece":
        knots = np.zeros(len(points), bool)
        knots[[0, -1]] = True
        return cls(points, knots)

    @classmethod
    def chain(cls, pieces: Sequence["Piece"]) -> "Piece":
        """Each piece starts where the one before it ends."""
        first, *rest = pieces
        return cls(
            np.concatenate([first.points, *(piece.points[1:] for piece in rest)]),
            np.concatenate([first.knots, *(piece.knots[1:] for piece in rest)]),
            first.name,
        )

    def reversed(self) -> "Piece":
        return Piece(self.points[::-1], self.knots[::-1], self.name)


def fineness(curves: int) -> int:
    """How many points to follow each of so many curves by, within a fixed budget."""
    return max(3, min(721, 3_000_000 // max(curves, 1)))


def join(pieces: list[Piece], size: float) -> list[Piece]:
    """Pieces joined wherever exactly two ends meet. A loop then ends on its very first point.

    Pieces of one name (a layer, say) are joined first, so that another's touching them does not
    break them apart.
    """
    named = defaultdict(list)
    for piece in _without_copies(pieces, _EXACT * size):
        named[piece.name].append(piece)
    pieces = [chain for group in named.values() for chain in _joined(group, _EXACT * size)]
    return _joined(pieces, _NEAR * size)


def _without_copies(pieces: list[Piece], tolerance: float) -> list[Piece]:
    """Drawings often hold a line twice, which would look like a fork."""
    marks = np.array([(p.points[0], p.points[-1], p.points.sum() / len(p.points)) for p in pieces])
    marks = (marks / tolerance).round()
    marks[:, :2].sort()
    _, group, counts = np.unique(marks, axis=0, return_inverse=True, return_counts=True)
    kept, seen = [], set()
    for piece, suspect in zip(pieces, (counts[group.ravel()] > 1).tolist(), strict=True):
        if suspect:  # the two halves of a figure of eight share their ends and their mean too
            points = (piece.points / (1000 * tolerance)).round() + 0j  # no minus zero
            shape = min(points.tobytes(), points[::-1].tobytes())
            if shape in seen:
                continue
            seen.add(shape)
        kept.append(piece)
    return kept


def _joined(pieces: list[Piece], tolerance: float) -> list[Piece]:
    loops = [piece for piece in pieces if piece.points[0] == piece.points[-1]]
    pieces = [piece for piece in pieces if piece.points[0] != piece.points[-1]]
    if not pieces:
        return loops
    # Piece i starts at end 2i and finishes at end 2i + 1.
    ends = np.array([(piece.points[0], piece.points[-1]) for piece in pieces]).ravel()
    partners = _partners(ends, tolerance)
    taken = [False] * len(pieces)
    chains = []
    for index in range(len(pieces)):
        if taken[index]:
            continue
        end = 2 * index
        while partners[end] >= 0 and partners[end] // 2 != index:
            end = partners[end] ^ 1
        end = end if partners[end] < 0 else 2 * index
        parts = []
        while end >= 0 and not taken[end // 2]:
            taken[end // 2] = True
            parts.append(pieces[end // 2].reversed() if end % 2 else pieces[end // 2])
            end = partners[end ^ 1]
        chain = Piece.chain(parts)
        if abs(chain.points[-1] - chain.points[0]) <= tolerance and len(chain.points) > 3:
            chain.points[-1] = chain.points[0]
        chains.append(chain)
    return loops + chains


def _partners(ends: Points, tolerance: float) -> list[int]:
    """For each end, the only other end within the tolerance, or -1."""
    if len(ends) <= 2:
        return [-1] * len(ends)
    from scipy.spatial import KDTree

    # A tree searches a heap of equal points slowly, and three of them already make a fork.
    _, spot, counts = np.unique(ends, return_inverse=True, return_counts=True)
    order = np.argsort(spot, kind="stable")
    kept = order[np.arange(len(ends)) - np.repeat(counts.cumsum() - counts, counts) < 3]
    places = np.column_stack([ends.real, ends.imag])[kept]
    distances, found = KDTree(places).query(places, 3, distance_upper_bound=tolerance)
    (paired,) = np.nonzero(np.isfinite(distances).sum(axis=1) == 2)
    partners = np.full(len(ends), -1)
    partners[kept[paired]] = kept[np.asarray(found)[paired, :2].sum(axis=1) - paired]
    mutual = (partners >= 0) & (partners[partners] == np.arange(len(ends)))
    return list(np.where(mutual, partners, -1).tolist())
