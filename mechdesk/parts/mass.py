"""What each link weighs, from the real shapes of its pieces."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..model import Linkage, Target
from ..model.stock import DENSITIES
from .assembly import assemble
from .contour import Contour
from .kit import make_kit
from .pieces import Piece, Source


class Weight(NamedTuple):
    mass_kg: float
    centre: complex
    """In the design's units, in the stored position."""
    inertia_kg_m2: float
    """About the centre."""


def weights(
    linkage: Linkage, target: Target | None = None, hardware: bool = True
) -> dict[str, Weight]:
    """Of each moving link: its plate and, with `hardware`, the pins and gears that it carries."""
    assembly = assemble(make_kit(linkage, target), target)
    frame = assembly.frame
    pieces = [p for p in assembly.pieces if p.name == "plate" or (hardware and not p.follows)]
    return {
        link: weight((p for p in pieces if p.link == link), frame.stock.material, frame.mm)
        for link in frame.moving
    }


def weight(pieces: Iterable[Piece], material: str, mm: float = 1.0) -> Weight:
    """Bought and sawn pieces are taken to be steel. `mm` is the length of the centre's unit."""
    total = np.zeros(3, complex)
    for piece in pieces:
        own = piece.source in (Source.CUT, Source.PRINTED)
        density = 1e-9 * DENSITIES[material if own else "steel"]
        for slab in piece.slabs:
            face = _moments(slab.outline) - sum(map(_moments, slab.openings))
            total += density * (slab.high - slab.low) * face
    mass, centre = total[0].real, complex(total[1] / total[0])
    return Weight(float(mass), centre / mm, 1e-6 * float(total[2].real - mass * abs(centre) ** 2))


def _moments(contour: Contour) -> np.ndarray:
    """The area, its first moment (complex) and its polar second moment, about the origin."""
    a = contour.flattened(256)
    b = np.roll(a, -1)
    twice = (a.conj() * b).imag
    second = abs(a) ** 2 + (a.conj() * b).real + abs(b) ** 2
    return np.array([twice.sum() / 2, twice @ (a + b) / 6, twice @ second / 12])
