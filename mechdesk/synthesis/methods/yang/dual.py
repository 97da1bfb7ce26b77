"""Arrays that carry their own derivatives, so that the Jacobian is exact."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....model.geometry import wrap

Plain = complex | NDArray[Any]


@dataclass(slots=True)
class Dual:
    """Real or complex values. `slope` has one more axis, first, with a place for each unknown.

    Values are vectors; one of length 1 broadcasts.
    """

    value: NDArray[Any]
    slope: NDArray[Any]

    def __getitem__(self, picks: Any) -> "Dual":
        return Dual(self.value[picks], self.slope[:, picks])

    def __add__(self, other: "Dual | Plain") -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.slope + other.slope)
        return Dual(self.value + other, self.slope)

    def __sub__(self, other: "Dual | Plain") -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value - other.value, self.slope - other.slope)
        return Dual(self.value - other, self.slope)

    def __mul__(self, other: "Dual | Plain") -> "Dual":
        if isinstance(other, Dual):
            slope = self.slope * other.value + self.value * other.slope
            return Dual(self.value * other.value, slope)
        return Dual(self.value * other, self.slope * other)

    @property
    def real(self) -> "Dual":
        return Dual(self.value.real, self.slope.real)

    @property
    def imag(self) -> "Dual":
        return Dual(self.value.imag, self.slope.imag)

    def across(self, direction: "Dual") -> "Dual":
        """The part to the left of a unit vector."""
        return (self * Dual(direction.value.conj(), direction.slope.conj())).imag

    def unit(self) -> "Dual":
        """The unit vector at this angle."""
        value = np.exp(1j * self.value)
        return Dual(value, 1j * value * self.slope)

    def length(self) -> "Dual":
        value = abs(self.value)
        return Dual(value, (self.slope * self.value.conj()).real / np.maximum(value, 1e-12))

    def angle(self) -> "Dual":
        square = np.maximum(abs(self.value) ** 2, 1e-24)
        return Dual(np.angle(self.value), (self.slope * self.value.conj()).imag / square)

    def wrapped(self) -> "Dual":
        return Dual(wrap(self.value), self.slope)

    def above_zero(self) -> "Dual":
        """The value where it is positive, and zero elsewhere."""
        return self * (self.value > 0)
