"""Finding room on a part for its name and those of its holes."""

import itertools
from functools import partial

import numpy as np

from ...model import Points
from ...model.geometry import depth_inside
from ...parts.pieces import Piece
from .drawing import Label

ENGRAVED = "#0000ff"


def lettering(piece: Piece, width: float) -> list[Label]:
    """The name of each opening beside it, then the part's own. `width` is that of a link."""
    if piece.kind == "collar":
        return []
    face, labels = _Face(piece), list[Label]()
    for name, place in piece.labels.items():
        around = width * np.outer([0.34, 0.55, 0.8], [1j, -1j, 1, -1]).ravel()
        fit = partial(face.fitted, spots=place + around, height=0.17 * width, others=labels)
        labels += fit(name) or fit(name.rpartition(" ")[2])
    if piece.kind != "plate":
        return labels
    rim = piece.slabs[0].outline
    inside = [e.middle + 0.5j * width * e.heading(0.5) for e in rim.edges() if not e.turn]
    spots = np.array([np.mean(rim.points), *sorted(inside, key=lambda z: z.imag)[:12]])
    for text in piece.item, piece.item.split()[0 if piece.item[0].isdigit() else -1]:
        if found := face.fitted(text, spots, 0.4 * width, labels):
            return labels + found
    return labels


class _Face:
    def __init__(self, piece: Piece) -> None:
        [slab] = piece.slabs
        self._rim = slab.outline.flattened(16).tolist()
        self._openings = [each.flattened(12, outside=True) for each in slab.openings]

    def fitted(self, text: str, spots: Points, height: float, others: list[Label]) -> list[Label]:
        """The largest label, centred on one of the spots, that lies wholly on free material."""
        across, up = np.meshgrid(np.linspace(-0.5, 0.5, 2 * min(len(text), 30) + 1), [-0.5, 0, 0.5])
        for size, spot in itertools.product(height * np.array([1, 0.8, 0.6, 0.45]), spots):
            label = Label(text, complex(spot - 0.5j * size), float(size), ENGRAVED, centred=True)
            covered = (spot + across * label.width + 1j * up * size).ravel()
            if not any(_overlap(label, other) for other in others) and self._holds(covered):
                return [label]
        return []

    def _holds(self, points: Points) -> bool:
        reach = abs(points - points.mean()).max()
        near = (
            opening.tolist()
            for opening in self._openings
            if abs(opening.mean() - points.mean()) < reach + abs(opening - opening.mean()).max()
        )
        clear = all(depth_inside(points, opening).max() < 0 for opening in near)
        return clear and bool(depth_inside(points, self._rim).min() > 0)


def _overlap(first: Label, second: Label) -> bool:
    (low, high), (other_low, other_high) = first.extremes(), second.extremes()
    return bool(
        min((high - other_low).real, (other_high - low).real) > 0
        and min((high - other_low).imag, (other_high - low).imag) > 0
    )
