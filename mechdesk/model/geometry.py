"""Plane geometry on complex numbers."""

import math
from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Points

Polygon = tuple[complex, ...]
CORNER = 0.5
"""The least turn of a corner, in radians."""


def diagonal(points: Points) -> float:
    """Length of the diagonal of the bounding box."""
    return float(np.hypot(np.ptp(points.real), np.ptp(points.imag))) if len(points) else 0.0


def running_length(points: Points) -> Floats:
    """Distance along a polyline to each of its points."""
    return np.concatenate([[0.0], np.cumsum(abs(np.diff(points)))])


def resample(points: Points, count: int, closed: bool = False) -> Points:
    """`count` points at equal distances along a polyline."""
    line = np.append(points, points[0]) if closed else points
    along = running_length(line)
    return np.asarray(np.interp(np.linspace(0, along[-1], count, endpoint=not closed), along, line))


def loose_gaps(points: Points, closed: bool) -> Floats:
    """From each point to the next, the length over which an outline's course is open to doubt.

    One long chord among short ones was drawn straight, so it counts as little more than they do.
    """
    gaps = abs(np.roll(points, -1) - points)
    gaps[-1] *= closed
    return np.asarray(np.minimum(gaps, 3 * np.maximum(np.roll(gaps, 1), np.roll(gaps, -1))))


def corners_of(points: Points, closed: bool, reach: int) -> list[int]:
    """Where an outline turns sharply within `reach` points, the sharpest first.

    An arc turns twice as far over twice the reach, and a corner no farther.
    """

    def turns(step: int) -> Floats:
        ahead, behind = np.roll(points, -step) - points, points - np.roll(points, step)
        return np.asarray(abs(np.angle(ahead * behind.conj())))

    near = turns(reach)
    sharp = np.where((near > CORNER) & (near > 0.7 * turns(2 * reach)), near, 0)
    if not closed:
        sharp[:reach] = sharp[-reach:] = 0
    found = []
    while sharp.max() > 0:
        found.append(int(sharp.argmax()))
        sharp[np.arange(found[-1] - reach, found[-1] + reach + 1) % len(points)] = 0
    return found


def share_along(points: Points, start: Points, end: Points) -> Floats:
    """Where each segment is nearest to each point, from 0 to 1. The arguments broadcast."""
    edge = end - start
    square = np.maximum(edge.real**2 + edge.imag**2, 1e-300)
    return np.asarray((((points - start) * edge.conj()).real / square).clip(0, 1))


def distance_to_segments(points: Points, start: Points, end: Points) -> Floats:
    """Distance from points to segments. The arguments broadcast."""
    return np.asarray(np.abs(start + share_along(points, start, end) * (end - start) - points))


def depth_inside(points: Points, polygon: Sequence[complex]) -> Floats:
    """Distance to the polygon's outline: positive inside, negative outside."""
    start = np.asarray(polygon)
    end = np.roll(start, -1)
    spots = points[..., None]
    distance = distance_to_segments(spots, start, end).min(-1)
    turns = np.angle((end - spots) * (start - spots).conj()).sum(-1) / (2 * np.pi)
    return np.asarray(np.where(np.round(turns) % 2 == 1, distance, -distance))


def first_apart(places: Points, count: int, spacing: float) -> list[int]:
    """The first `count` columns that each differ from those taken by `spacing` in some row."""
    left, taken = np.arange(places.shape[1]), list[int]()
    while len(left) and len(taken) < count:
        taken.append(int(left[0]))
        left = left[abs(places[:, left] - places[:, left[:1]]).max(0) > spacing]
    return taken


def wrap(angle: Floats) -> Floats:
    """Radians brought into -π..π."""
    return (angle + np.pi) % (2 * np.pi) - np.pi


def rectangle(corner: complex, opposite: complex) -> Polygon:
    return (
        corner,
        complex(opposite.real, corner.imag),
        opposite,
        complex(corner.real, opposite.imag),
    )


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least this long."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least)
