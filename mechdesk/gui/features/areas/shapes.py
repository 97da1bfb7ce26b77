"""Polygons, wherever in the design they are kept."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....model import Design, InputError, Polygon
from ....model.geometry import rectangle


@dataclass(frozen=True)
class Shapes:
    """One kind of polygon, in canvas coordinates. A polygon of one corner is a point."""

    name: str
    """As in "Draw keep-out area"."""
    colour: str
    """The name of a theme colour."""
    get: Callable[[Design], tuple[Polygon, ...]]
    put: Callable[[Design, tuple[Polygon, ...]], Design]

    def replaced(self, design: Design, index: int, shape: Polygon) -> Design:
        """The design with one shape changed, or gone if it has no corners."""
        shapes = list(self.get(design))
        shapes[index] = shape
        return self.put(design, tuple(each for each in shapes if each))


def is_rectangle(shape: Polygon) -> bool:
    return len(shape) == 4 and set(shape) == set(rectangle(shape[0], shape[2]))


def checked(shape: Polygon) -> Polygon:
    """The shape, if it encloses anything."""
    spokes = np.array(shape) - shape[0]
    area = abs((spokes[1:] * spokes[:-1].conj()).imag).sum()
    if len(shape) > 1 and area <= 1e-9 * abs(spokes).max() ** 2:
        raise InputError("An area needs three corners that are not in one line.")
    return shape
