"""Gathers residuals into one vector and one sparse Jacobian."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....model import Floats, Indices
from .chain import Chain
from .dual import Dual
from .least_squares import Rows


@dataclass(slots=True)
class Block:
    """Residuals that each depend on the dimensions and on one station; by default, each in turn."""

    values: Dual
    stations: Indices | None = None


@dataclass(frozen=True)
class Linear:
    """Residuals that join stations: matrix·x - offset."""

    matrix: sparse.csr_array
    offset: Floats

    @classmethod
    def joined(cls, parts: Iterable["Linear"]) -> "Linear":
        matrices, offsets = zip(*((part.matrix, part.offset) for part in parts), strict=True)
        return cls(sparse.csr_array(sparse.vstack(matrices)), np.concatenate(offsets))

    def at(self, x: Floats) -> Floats:
        return np.asarray(self.matrix @ x - self.offset)


def stack(
    chain: Chain,
    x: Floats,
    slopes: bool,
    blocks: Sequence[Block],
    weighted: Sequence[tuple[Linear, Floats | float]] = (),
) -> Rows:
    values: list[Floats] = [np.zeros(0)]
    entries: list[Floats] = [np.zeros(0)]
    columns: list[Indices] = [np.zeros(0, int)]
    counts: list[Indices] = [np.zeros(1, int)]
    for block in blocks:
        dual = block.values
        for part in (dual.real, dual.imag) if dual.value.dtype.kind == "c" else (dual,):
            values.append(part.value)
            if slopes:
                at = slice(len(part.value)) if block.stations is None else block.stations
                used = part.slope.T != 0
                entries.append(part.slope.T[used])
                columns.append(chain.columns[at][used])
                counts.append(used.sum(1))
    for linear, weight in weighted:
        values.append(weight * linear.at(x))
        if slopes:
            count = np.diff(linear.matrix.indptr)
            entries.append(linear.matrix.data * (weight + 0 * count).repeat(count))
            columns.append(linear.matrix.indices)
            counts.append(count)
    joined = np.concatenate(values)
    if not slopes:
        return Rows(joined)
    parts = np.concatenate(entries), np.concatenate(columns), np.concatenate(counts).cumsum()
    return Rows(joined, sparse.csr_array(parts, shape=(len(joined), len(x))))
