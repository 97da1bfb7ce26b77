"""Where the design lies on a picture."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from PySide6.QtCore import QPointF

from ...model import Points
from ...model.geometry import round_step

Place = TypeVar("Place", complex, Points)


@dataclass(frozen=True)
class View:
    """`centre` is the point in the middle of the picture, and `scale` is pixels per unit."""

    width: float
    height: float
    centre: complex = 0j
    scale: float = 3.0

    @classmethod
    def around(cls, points: Points, width: float, height: float, margin: float = 30) -> "View":
        """The closest view that shows all the points, with a margin in pixels."""
        points = points[np.isfinite(points)]
        if not len(points):
            return cls(width, height)
        low = complex(points.real.min(), points.imag.min())
        extent = complex(points.real.max(), points.imag.max()) - low
        need = max(
            extent.real / max(width - 2 * margin, 1), extent.imag / max(height - 2 * margin, 1)
        )
        return cls(width, height, low + extent / 2, 1 / need if need > 1e-12 else cls.scale)

    def pixels(self, place: Place) -> Place:
        """Places on the picture, as x + iy with y down."""
        offset: Any = (place - self.centre).conjugate() * self.scale
        result: Place = offset + complex(self.width, self.height) / 2
        return result

    def to_screen(self, place: complex) -> QPointF:
        pixel = self.pixels(complex(place))
        return QPointF(pixel.real, pixel.imag)

    def to_world(self, pixel: QPointF) -> complex:
        offset = complex(pixel.x() - self.width / 2, self.height / 2 - pixel.y())
        return self.centre + offset / self.scale

    def zoomed(self, factor: float, about: complex) -> "View":
        scale = min(max(self.scale * factor, 1e-10), 1e9)
        return replace(self, scale=scale, centre=about + (self.centre - about) * self.scale / scale)

    def step(self, pixels: float) -> float:
        """The smallest round length that is this long on screen."""
        return round_step(pixels / self.scale)

    @property
    def grid_step(self) -> float:
        return self.step(24)

    def on_grid(self, place: complex) -> complex:
        step = self.grid_step
        return complex(round(place.real / step), round(place.imag / step)) * step
