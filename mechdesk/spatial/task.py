"""A target as the fit sees it, and legs as rows of parameters."""

from collections.abc import Sequence

import numpy as np

from ..model import Floats, SpatialPoses
from ..model.arrays import evenly
from . import algebra
from .manifolds import CONDITIONS, Ends, invariants, twist_to_manifold
from .matching import radian_length

FIELDS = {
    "RR": ("fixed_axis", "axis"),
    "CC": ("fixed_axis", "axis", "fixed_point", "point"),
    "RC": ("fixed_axis", "axis", "fixed_point", "point"),
    "RS": ("fixed_axis", "fixed_point", "point"),
    "SS": ("fixed_point", "point"),
}
"""The vectors that make up each kind of leg. The moving joint is in the body's own frame."""

_NOTHING = np.zeros(3)


def pack(leg: Ends) -> Floats:
    return np.concatenate([getattr(leg, name) for name in FIELDS[leg.kind]], axis=-1)


def unpack(kinds: Sequence[str], rows: Floats) -> list[Ends]:
    """The legs at the start of each row, with a new axis to broadcast against the poses."""
    legs, start = [], 0
    for kind in kinds:
        vectors: dict[str, Floats] = dict.fromkeys(Ends._fields[1:], _NOTHING)
        for name in FIELDS[kind]:
            vector = rows[..., None, start : start + 3]
            vectors[name] = algebra.unit(vector) if name.endswith("axis") else vector
            start += 3
        legs.append(Ends(kind, **vectors))
    return legs


class ScaledPoses:
    """At most `most` of the poses, centred, with a radian's worth of distance as the unit.

    A linkage is a row: its legs, then how far each constant is from its mean over the poses.
    """

    def __init__(self, target: SpatialPoses, most: int) -> None:
        self.target, self.length = target, radian_length(target)
        self.centre = target.origins.mean(axis=0)
        chosen = evenly(len(target), most)
        self.quaternions = target.quaternions[chosen]
        # Rounded, so that the same poses in other units lead to the very same search.
        self.positions = ((target.origins[chosen] - self.centre) / self.length).round(11)
        self._basis = algebra.rotate(self.quaternions, np.eye(3)[:, None]).reshape(3, -1)

    def __len__(self) -> int:
        return len(self.quaternions)

    def turned(self, vectors: Floats) -> Floats:
        """Vectors of the body, shaped (..., 1, 3), at every pose; one matrix product does it."""
        return (vectors.reshape(-1, 3) @ self._basis).reshape(*vectors.shape[:-2], len(self), 3)

    def carry(self, leg: Ends) -> Ends:
        point = self.positions if leg.kind == "RR" else self.turned(leg.point) + self.positions
        axis = leg.axis if leg.kind[1] == "S" else self.turned(leg.axis)
        return leg._replace(point=point, axis=axis)

    def constants(self, legs: Sequence[Ends], rows: Floats) -> list[Floats]:
        values = [value for leg in legs for value in invariants(leg)]
        offsets = np.moveaxis(rows[..., -len(values) :, None], -2, 0)
        return [v.mean(axis=-1, keepdims=True) + o for v, o in zip(values, offsets, strict=True)]

    def twists(self, kinds: Sequence[str], rows: Floats) -> tuple[list[Ends], Floats]:
        """The legs as each pose carries them, and the twist from each pose to their manifold."""
        legs = [self.carry(leg) for leg in unpack(kinds, rows)]
        return legs, twist_to_manifold(legs, self.constants(legs, rows), self.positions)


def join(kinds: Sequence[str], legs: Sequence[Floats]) -> Floats:
    """Rows of linkages from rows of legs, each constant at its mean."""
    offsets = np.zeros((*legs[0].shape[:-1], sum(CONDITIONS[kind] for kind in kinds)))
    return np.concatenate([*legs, offsets], axis=-1)
