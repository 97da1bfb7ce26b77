"""Single legs that fit the poses, from many starts: the seeds of every linkage.

Where the poses are few enough the legs are exact. For five orientations these are the spherical
Burmester dyads; where free choices remain, each start makes its own.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..kinematics.least_squares import minimise
from ..model import Floats, Indices
from . import algebra
from .figures import likeness
from .manifolds import invariants
from .task import ScaledPoses, unpack

FARTHEST = 400.0
"""Legs that reach beyond this, a hundred times the target's size, are on their way to infinity."""
KEPT, ROUGH = 80, 40


class Pool(NamedTuple):
    fitted: Floats
    """The distinct local minima, best first."""
    rough: Floats
    """Legs that fit fairly. Limits often rule out the minima, and these give other ways in."""


def fit_legs(
    kind: str, task: ScaledPoses, starts: int, rng: np.random.Generator, check: Callable[[], None]
) -> Pool:
    def misses(rows: Floats) -> Floats:
        values = invariants(task.carry(unpack([kind], rows)[0]))
        return np.concatenate([v - v.mean(axis=-1, keepdims=True) for v in values], axis=-1)

    def best_first(rows: Floats, costs: Floats) -> Floats:
        rows = rows[np.argsort(costs)]
        rows = rows[abs(rows).max(axis=1) < FARTHEST]
        (legs,) = unpack([kind], rows)
        # One ball can have a whole line of SS legs, which would crowd out the others.
        marks = legs.point if kind == "SS" else likeness([task.carry(legs)])
        return np.asarray(rows[distinct(marks[:, 0], 0.02)])

    if kind[1] == "C":
        # The directions alone must make a spherical dyad; the lines then follow linearly.
        directions = np.vstack(fit_legs("RR", task, starts, rng, check))
        seeds = np.hstack([directions, rng.normal(size=(len(directions), 6))])
        rough, _ = minimise(misses, seeds, 10, check, held=6)
        return Pool(best_first(*minimise(misses, rough, 30, check, gain=1e-3)), rough[-ROUGH:])

    def scattered(count: int, farthest: float) -> Floats:
        return rng.normal(size=(count, 3)) * np.geomspace(0.5, farthest, count)[:, None]

    def search(moving: Floats) -> tuple[Floats, Floats]:
        """The seeds as whole legs, and the minima that they lead to."""
        seeds = np.hstack([3 * rng.normal(size=moving.shape), moving])
        # Varying the moving joint alone makes the valleys far less curved.
        found, costs = minimise(
            lambda rows: misses(_completed(kind, task, rows)), seeds, 25, check, held=3, gain=1e-3
        )
        minima = best_first(_completed(kind, task, found), costs)
        return _completed(kind, task, seeds), minima[:KEPT]

    rough, fitted = search(scattered(starts, 1) if kind == "RR" else scattered(2 * starts, 8))
    if kind == "SS" and len(fitted):
        # Good balls lie close together, and the best hide their neighbours from distant starts.
        _, near = search(rng.choice(fitted[:3, 3:], 2 * starts) + scattered(2 * starts, 2))
        fitted = np.vstack([fitted, near])
    fair = np.argsort(algebra.norm(misses(rough)))[: max(ROUGH, len(rough) // 2)]
    return Pool(
        best_first(*minimise(misses, fitted, 8, check)), rough[rng.permutation(fair)[:ROUGH]]
    )


def distinct(marks: Floats, tolerance: float) -> Indices:
    """The first of each group of rows that agree within the tolerance."""
    kept, left = [], np.arange(len(marks))
    while len(left):
        first = marks[left[0]]
        kept.append(left[0])
        left = left[(abs(marks[left] - first) > tolerance * np.maximum(1, abs(first))).any(axis=1)]
    return np.array(kept, int)


def _completed(kind: str, task: ScaledPoses, rows: Floats) -> Floats:
    """Whole legs from moving joints, each with the cone, circle or sphere that fits it best.

    A row is a wished-for centre, then the moving joint. The wish decides where few poses leave
    the centre free along a line or a plane.
    """
    wish, moving = rows[..., :3], rows[..., 3:]
    moving = algebra.unit(moving) if kind == "RR" else moving
    places = task.turned(moving[..., None, :]) + (0 if kind == "RR" else task.positions)
    middle = places.mean(axis=-2)
    offsets, parts = places - middle[..., None, :], [moving]
    if kind != "SS":
        normal = np.linalg.eigh(offsets.swapaxes(-1, -2) @ offsets)[1][..., 0]
        normal *= np.copysign(1, algebra.dot(normal, wish))[..., None]
        offsets, parts = algebra.across(offsets, normal[..., None, :]), [normal, moving]
    if kind != "RR":
        squares, across = algebra.dot(offsets, offsets)[..., None], offsets.swapaxes(-1, -2)
        ridge = 1e-13 * (1 + squares.sum(axis=-2, keepdims=True))
        right = across @ squares / 2 + ridge * wish[..., None]
        centre = np.linalg.solve(across @ offsets + ridge * np.eye(3), right)[..., 0]
        parts.insert(-1, middle + centre)
    return np.concatenate(parts, axis=-1)
