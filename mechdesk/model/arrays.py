"""Array types, and value semantics for frozen dataclasses that hold arrays."""

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError

Floats = NDArray[np.floating[Any]]
Points = NDArray[np.complexfloating[Any, Any]]
"""Points of the plane, as x + iy."""
Indices = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def as_points(values: ArrayLike) -> Points:
    """Points from complex numbers, or from rows of x and y."""
    array = np.asarray(values)
    if array.ndim == 2 and array.shape[1] == 2 and array.dtype.kind in "fiu":
        return np.array(array, float, order="C").view(complex)[:, 0]
    if array.ndim == 1 and array.dtype.kind in "cfiu":
        return array.astype(complex)
    raise InputError("Points must be given as pairs of numbers, x and y.")


def evenly(count: int, most: int) -> Indices:
    """At most `most` of `count` indices, evenly spread from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


class ArrayValue:
    """Base of `@dataclass(frozen=True, eq=False)` values: equal when their contents are."""

    def _freeze(self, name: str, array: NDArray[Any]) -> None:
        array.flags.writeable = False
        object.__setattr__(self, name, array)

    def __eq__(self, other: Any) -> bool:
        if self is other:
            return True
        if type(self) is not type(other) or not is_dataclass(other):
            return False
        return all(_same(getattr(self, f.name), getattr(other, f.name)) for f in fields(other))


def _same(first: object, second: object) -> bool:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return (
        not isinstance(first, np.ndarray) and not isinstance(second, np.ndarray) and first == second
    )
