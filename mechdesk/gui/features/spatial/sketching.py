"""Drawing a path on the sphere, and moving its points."""

from dataclasses import replace

import numpy as np

from ....model import Floats, SphericalPath
from ....spatial.algebra import angle_between, cross, from_turn, norm, rotate, unit
from .camera import Camera
from .handles import Handle
from .surroundings import SHELL, shown

POINTS = 32
"""Of a drawn path: enough for any curve that a four-bar can follow, and few enough to edit."""
SHORTEST, CLOSING, REACH = 30, 24, 10
"""Pixels: the shortest stroke, a gap that still closes it, and how near a press must be."""
_LOOSE = 16
"""The points of a path with no more than these were placed one by one, and move so."""


def under(camera: Camera, pixel: complex) -> Floats:
    return camera.on_sphere(pixel, radius=SHELL)


def is_on_sphere(camera: Camera, pixel: complex) -> bool:
    return bool(abs(camera.project(SHELL * under(camera, pixel))[0] - pixel) < 1)


def drawn(camera: Camera, path: SphericalPath, stroke: Floats) -> SphericalPath | None:
    """The stroke, smoothed and evenly spaced, on the path's sphere. None for a slip of the hand."""
    length, gap = norm(np.diff(stroke, axis=0)).sum(), norm(stroke[-1] - stroke[0])
    if length * camera.scale < SHORTEST:
        return None
    closed = bool(gap < min(0.2 * length, max(0.08 * length, CLOSING / camera.scale)))
    if closed:
        # A hand that runs on past the start would leave a hook.
        last = len(stroke) * 4 // 5
        last += int(norm(stroke[last:] - stroke[0]).argmin())
        stroke = np.vstack([stroke[: last + 1], stroke[0]])
    along = np.cumsum([0, *norm(np.diff(stroke, axis=0))])
    even = np.linspace(0, along[-1], 4 * (POINTS - (not closed)) + 1)
    points = np.column_stack([np.interp(even, along, column) for column in stroke.T])
    for _ in range(4):
        points[1:-1] = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
    return replace(path, points=path.radius * unit(points[::4][:POINTS]), closed=closed)


def point_at(camera: Camera, path: SphericalPath, pixel: complex) -> Handle | None:
    rows = shown(len(path))
    pixels, nearness, _ = camera.project(SHELL * path.directions[rows])
    gaps = abs(pixels - pixel)
    best = np.where(gaps <= REACH, gaps - 5 * nearness, np.inf).argmin()
    return Handle(rows[best], "point") if gaps[best] <= REACH else None


def pulled(camera: Camera, path: SphericalPath, index: int, drag: complex) -> SphericalPath:
    """With one point dragged over the sphere. In a dense path its neighbours follow."""
    start, count = path.directions[index], len(path)
    pixel = complex(camera.project(SHELL * start)[0]) + drag
    end = camera.on_sphere(pixel, bool(start @ camera.eye > SHELL), SHELL)
    apart = abs(np.arange(count) - index)
    apart = np.minimum(apart, count - apart) if path.closed else apart
    reach = count / 6 if count > _LOOSE else 1
    shares = np.where(apart < reach, np.cos(np.pi / 2 * apart / reach) ** 2, 0)
    turn = unit(cross(start, end)) * angle_between(start, end)
    return replace(path, points=rotate(from_turn(shares[:, None] * turn), path.points))


def extended(path: SphericalPath, direction: Floats) -> SphericalPath:
    return replace(path, points=np.vstack([path.points, path.radius * direction]))
