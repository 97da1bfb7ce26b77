"""Where the 3D view is seen from, and its perspective projection."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....model import Floats, Points
from ....model.spatial import Vector

DISTANCE = 5.0
"""From the eye to the centre, in radii: enough perspective to read depth, too little to distort."""


@dataclass(frozen=True)
class Camera:
    """Looks at a ball of `radius` about `centre`, with z up. Pixels are x + iy, y down."""

    centre: Vector = (0.0, 0.0, 0.0)
    radius: float = 1.0
    azimuth: float = math.radians(-55)
    elevation: float = math.radians(26)
    zoom: float = 1.0
    pan: complex = 0j
    width: float = 100.0
    height: float = 100.0

    @cached_property
    def axes(self) -> Floats:
        """Rows: to the right, upwards, and towards the eye."""
        cos_a, sin_a = math.cos(self.azimuth), math.sin(self.azimuth)
        cos_e, sin_e = math.cos(self.elevation), math.sin(self.elevation)
        return np.array(
            [
                [-sin_a, cos_a, 0],
                [-sin_e * cos_a, -sin_e * sin_a, cos_e],
                [cos_e * cos_a, cos_e * sin_a, sin_e],
            ]
        )

    @cached_property
    def eye(self) -> Floats:
        return np.asarray(self.centre + DISTANCE * self.radius * self.axes[2])

    @property
    def scale(self) -> float:
        """Pixels per unit of length, at the depth of the centre."""
        return self.zoom * max(min(self.width, self.height), 1) / (2 * self.radius)

    @property
    def middle(self) -> complex:
        return complex(self.width, self.height) / 2 + self.pan

    def project(self, points: Floats) -> tuple[Points, Floats, Floats]:
        """Pixels, nearness (in radii, from the centre), and pixels per unit of length there."""
        local = (points - self.centre) @ self.axes.T
        nearness = local[..., 2] / self.radius
        scales = self.scale * DISTANCE / np.maximum(DISTANCE - nearness, 0.5)
        return self.middle + (local[..., 0] - 1j * local[..., 1]) * scales, nearness, scales

    def unproject(self, pixel: complex, beside: Floats) -> Floats:
        """The point under a pixel that is as far away as `beside`."""
        there, _, scale = self.project(beside)
        shift = (pixel - there) / scale
        return np.asarray(beside + shift.real * self.axes[0] - shift.imag * self.axes[1])

    def on_sphere(self, pixel: complex, front: bool = True, radius: float = 1.0) -> Floats:
        """The direction of a sphere's point under a pixel; beside it, the nearest on its rim."""
        ray = self.unproject(pixel, np.zeros(3)) - self.eye
        ray /= np.linalg.norm(ray)
        closest = self.eye - (self.eye @ ray) * ray
        half_chord = math.sqrt(max(radius**2 - float(closest @ closest), 0))
        point = closest + (-half_chord if front else half_chord) * ray
        return np.asarray(point / np.linalg.norm(point))

    def orbited(self, drag: complex) -> "Camera":
        elevation = float(np.clip(self.elevation + 0.008 * drag.imag, -math.pi / 2, math.pi / 2))
        return replace(self, azimuth=self.azimuth - 0.008 * drag.real, elevation=elevation)

    def zoomed(self, factor: float, about: complex) -> "Camera":
        zoom = float(np.clip(self.zoom * factor, 0.2, 30))
        pan = self.pan + (about - self.middle) * (1 - zoom / self.zoom)
        return replace(self, zoom=zoom, pan=pan)

    def facing(self, direction: Floats) -> "Camera":
        """Seen from this side, but never straight from above, where the floor plan hides depth."""
        x, y, z = direction
        elevation = float(np.clip(math.atan2(z, math.hypot(x, y)), -1, 1))
        return replace(self, azimuth=math.atan2(y, x), elevation=elevation)
