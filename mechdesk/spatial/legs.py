"""Single legs that fit the poses, from many starts: the seeds of every linkage.

Where the poses are few enough the legs are exact. For five orientations these are the spherical
Burmester dyads; where free choices remain, each start makes its own.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mechdesk.model import Floats, Indices

from . import algebra
from .figures import likeness
from .least_squares import minimise
from .manifolds import invariants
from .task import Task, unpack

FARTHEST = 400.0
"""Legs that reach beyond this, a hundred times the target's size, are on their way to infinity."""
ROUGH = 40


class Pool(NamedTuple):
    fitted: Floats
    """The distinct local minima, best first."""
    rough: Floats
    """Legs that fit fairly. Limits often rule out the minima, and these give other ways in."""


def fit_legs(
    kind: str, task: Task, starts: int, rng: np.random.Generator, check: Callable[[], None]
) -> Pool:
    def misses(rows: Floats) -> Floats:
        values = invariants(task.carry(unpack([kind], rows)[0]))
        return np.concatenate([v - v.mean(axis=-1, keepdims=True) for v in values], axis=-1)

    if kind == "RR":
        axes = algebra.unit(rng.normal(size=(starts, 3)))
        seeds = np.hstack([_flattest(task.turned(axes[:, None])), axes])
    elif kind[1] == "C":
        # The directions alone must make a spherical dyad; the lines then follow linearly.
        directions = np.vstack(fit_legs("RR", task, starts, rng, check))
        seeds = np.hstack([directions, rng.normal(size=(len(directions), 6))])
        seeds, _ = minimise(misses, seeds, 8, check, held=6)
    else:
        seeds = _ball_seeds(kind, task, 2 * starts, rng)

    rows, costs = minimise(misses, seeds, 60, check, gain=1e-3)
    order = np.argsort(costs)
    order = order[abs(rows[order]).max(axis=1) < FARTHEST]
    (legs,) = unpack([kind], rows[order])
    # One ball can have a whole line of SS legs, which would crowd out the others.
    marks = legs.point if kind == "SS" else likeness([task.carry(legs)])
    values = misses(seeds)
    fair = np.argsort(algebra.dot(values, values))[: max(ROUGH, len(seeds) // 2)]
    return Pool(rows[order[distinct(marks[:, 0], 0.02)]], seeds[rng.permutation(fair)[:ROUGH]])


def distinct(marks: Floats, tolerance: float) -> Indices:
    """The first of each group of rows that agree within the tolerance."""
    kept, left = [], np.arange(len(marks))
    while len(left):
        first = marks[left[0]]
        kept.append(left[0])
        left = left[(abs(marks[left] - first) > tolerance * np.maximum(1, abs(first))).any(axis=1)]
    return np.array(kept, int)


def _flattest(points: Floats) -> Floats:
    """The normal of the plane that fits each set of points best."""
    offsets = points - points.mean(axis=1, keepdims=True)
    return np.linalg.eigh(offsets.swapaxes(1, 2) @ offsets)[1][..., 0]


def _ball_seeds(kind: str, task: Task, count: int, rng: np.random.Generator) -> Floats:
    """Random points of the body, near and far, each with the circle or sphere that fits it best."""
    points = rng.normal(size=(count, 3)) * np.exp(rng.uniform(-0.5, 2, (count, 1)))
    places = task.turned(points[:, None]) + task.positions
    middle = places.mean(axis=1)
    offsets, normals = places - middle[:, None], _flattest(places)
    if kind == "RS":
        offsets = algebra.across(offsets, normals[:, None])
    squares = algebra.dot(offsets, offsets)[..., None] / 2
    inverse = np.linalg.pinv(offsets, rcond=1e-6)
    # Few poses leave the centre free along a line or a plane: choose at random there.
    wish = 3 * rng.normal(size=(count, 3, 1))
    centres = wish + inverse @ (squares - squares.mean(axis=1, keepdims=True) - offsets @ wish)
    seeds = [normals, middle + centres[..., 0], points]
    return np.hstack(seeds if kind == "RS" else seeds[1:])
