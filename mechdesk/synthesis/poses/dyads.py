"""Dyads that guide a body through poses, many at a time."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ...model import Flags, Floats, Points, Polygon
from .task import EXACT, Guidance, per_pose

PIN, SLIDER, SLOT = "four-bar", "slider-crank", "inverted-slider-crank"
"""The kinds of dyad, each named by the family that it makes together with a crank."""


@dataclass(frozen=True, eq=False)
class Dyads:
    """Fixed and moving pivots in the first pose, in a task's frame.

    A slider's fixed pivot is at infinity, so `fixed` holds the direction of its guide. Likewise
    `moving` holds the direction of a slot that the body slides along a fixed pin.
    """

    fixed: Points
    moving: Points
    kind: str = PIN

    def __len__(self) -> int:
        return len(self.fixed)

    def __getitem__(self, index: Any) -> Self:
        return replace(
            self, fixed=np.asarray(self.fixed[index]), moving=np.asarray(self.moving[index])
        )

    def thinned(self, count: int) -> Self:
        """At most `count`, evenly picked."""
        return self[np.linspace(0, len(self) - 1, min(count, len(self))).astype(int)]

    def inverted(self) -> "Dyads":
        """The same dyads with body and ground exchanged."""
        return Dyads(self.moving, self.fixed, {PIN: PIN, SLIDER: SLOT, SLOT: SLIDER}[self.kind])


def joined(*parts: Dyads, axis: int = 0) -> Dyads:
    fixed = np.concatenate([part.fixed for part in parts], axis)
    return Dyads(fixed, np.concatenate([part.moving for part in parts], axis), parts[0].kind)


def reaches(task: Guidance, dyads: Dyads) -> Floats:
    """In each pose (the first axis), the length of the link or the offset of the guide."""
    if dyads.kind == SLOT:
        return reaches(task.inverted(), dyads.inverted())
    places = task.carry(dyads.moving)
    return abs(places - dyads.fixed) if dyads.kind == PIN else (places / dyads.fixed).imag


def misses(task: Guidance, dyads: Dyads) -> Floats:
    """In each pose, how far the pivot is off its circle or line."""
    reach = reaches(task, dyads)
    return np.asarray(reach - task.mean(reach))


def are_exact(task: Guidance, dyads: Dyads) -> Flags:
    return np.asarray(abs(misses(task, dyads)).max(0) < EXACT)


def fit(task: Guidance, dyads: Dyads, steps: int = 4, pinned: Flags | bool = False) -> Dyads:
    """Gauss-Newton steps to the nearest dyads that suit the poses best.

    Up to four poses leave choices free; the steps are the shortest, so these barely change.
    The fixed pivots of the `pinned` dyads stay where they are.
    """
    if dyads.kind == SLOT:
        return fit(task.inverted(), dyads.inverted()).inverted()
    if dyads.kind == SLIDER:
        return _fit_sliders(task, dyads)
    shape, weights = dyads.fixed.shape, task.weights
    pivots = np.stack([dyads.fixed.ravel(), dyads.moving.ravel()], 1)
    # How each arm follows from the two pivots, and which of them may move.
    levers = np.stack([-np.ones(len(task)), task.turns])
    movable = np.ones((len(pivots), 2, 1))
    movable[np.broadcast_to(pinned, shape).ravel(), 0] = 0
    slopes, shares = movable * levers.conj(), weights**2 / (weights**2).sum()
    for _ in range(steps):
        arms = task.points + pivots @ levers
        lengths = abs(arms) + 1e-300
        rows = slopes * (arms / lengths)[:, None]
        rows = np.concatenate([rows.real, rows.imag, lengths[:, None]], 1)
        rows = (rows - (rows.reshape(-1, len(task)) @ shares).reshape(-1, 5, 1)) * weights
        normal = rows[:, :4] @ rows.swapaxes(1, 2)
        step = np.linalg.solve(normal[..., :4] + 1e-12 * np.eye(4), normal[..., 4:])[..., 0]
        shift = step[:, :2] + 1j * step[:, 2:]
        pivots = pivots - shift / np.maximum(1, abs(shift).max(1, keepdims=True))
    return Dyads(pivots[:, 0].reshape(shape), pivots[:, 1].reshape(shape))


def _line_terms(task: Guidance) -> tuple[Floats, Floats]:
    """A slider with guide u and pin k misses by `guide @ u + pin @ (k/u)`, as real pairs."""
    weights = task.weights
    points, turns = ((z - task.mean(z)) * weights for z in (task.points, task.turns))
    return np.stack([points.imag, -points.real], 1), np.stack([turns.imag, turns.real], 1)


def _fit_sliders(task: Guidance, dyads: Dyads) -> Dyads:
    """Keeps each guide's direction, and moves the pin to suit it."""
    guide = dyads.fixed / abs(dyads.fixed)
    errors = misses(task, Dyads(guide, dyads.moving, SLIDER)) * per_pose(task.weights, guide)
    x, y = np.tensordot(np.linalg.pinv(_line_terms(task)[1], rtol=1e-9), errors, 1)
    return Dyads(guide, dyads.moving - guide * (x + 1j * y), SLIDER)


def straightest(task: Guidance, kind: str) -> Dyads:
    """The one slider or slot that suits four or more poses best. For four it is exact."""
    if kind == SLOT:
        return straightest(task.inverted(), SLIDER).inverted()
    guide, pin = _line_terms(task)
    x, y = np.linalg.svd(guide - pin @ np.linalg.pinv(pin, rtol=1e-9) @ guide)[2][-1]
    return _fit_sliders(task, Dyads(np.array([x + 1j * y]), np.zeros(1, complex), SLIDER))


def burmester_points(task: Guidance) -> Dyads:
    """Every real dyad of five poses. For more poses, the same construction in least squares.

    A dyad's equation is linear in 1, k, m and k·conj(m), seven real terms, so five poses leave
    a plane of solutions. On it, the last term being the product of the others makes two conics,
    which meet in up to four points.
    """
    points, turns = task.points, task.turns
    pairs = np.stack([2 * points * turns.conj(), -2 * points, -2 * turns.conj()], 1)
    terms = np.column_stack([abs(points) ** 2, pairs.view(float)])
    terms = (terms - task.mean(terms)) * task.weights[:, None]
    # Any rotation of the basis will do; this one keeps symmetric tasks off its axes.
    mix = np.linalg.qr(np.sin(np.arange(1.0, 10) ** 2).reshape(3, 3))[0]
    basis = mix @ np.linalg.svd(terms, full_matrices=len(terms) < 7)[2][-3:]
    one = basis[:, 0]
    moving, fixed, product = np.ascontiguousarray(basis[:, 1:]).view(complex).T
    conics = np.outer(one, product) - np.outer(moving, fixed.conj())
    conics += conics.T
    spots = _meet(conics.real, conics.imag)
    spots = spots[abs(spots @ one) > 1e-9 * abs(spots).max(1, initial=0)]
    return fit(task, Dyads(spots @ fixed / (spots @ one), spots @ moving / (spots @ one)), 3)


def _meet(first: Floats, second: Floats) -> Floats:
    """The real points (x, y, 1) of two conics, by the resultant in y."""
    (a, b, c), (d, e, f) = (
        (m[1, 1], 2 * np.array([m[0, 1], m[1, 2]]), np.array([m[0, 0], 2 * m[0, 2], m[2, 2]]))
        for m in (first, second)
    )
    square, linear = a * f - d * c, a * e - d * b
    cubic = np.convolve(b, f) - np.convolve(e, c)
    roots = np.roots(np.convolve(square, square) - np.convolve(linear, cubic))
    x = roots.real[abs(roots.imag) < 1e-6 * (1 + abs(roots))]
    x = x[np.polyval(linear, x) != 0]
    return np.stack([x, -np.polyval(square, x) / np.polyval(linear, x), np.ones_like(x)], 1)


def scatter(task: Guidance, count: int, rng: np.random.Generator, kind: str = PIN) -> Dyads:
    """Dyads spread over where the limits allow pivots, each fitted to the poses.

    One pivot is chosen, by turns the fixed and the moving one, and the other follows. That is
    exact for up to three poses.
    """
    reach = min(task.limits.max_size, 6.0)

    def anywhere(areas: tuple[Polygon, ...], centre: complex) -> Points:
        if not areas:
            radii = reach * rng.random(count) ** 1.3
            return np.asarray(centre + radii * np.exp(2j * np.pi * rng.random(count)))
        spots = [
            rng.dirichlet(np.full(len(area), 1.5 / len(area)), count) @ np.array(area)
            for area in areas
        ]
        return np.asarray(rng.choice(np.concatenate(spots), count, replace=False))

    fixed = anywhere(task.limits.pivot_areas, complex(task.points.mean()))
    moving = anywhere((task.body_area,) if task.body_area else (), 0)
    if kind != PIN:
        ways = np.exp(1j * np.pi * (np.arange(count) + 0.5) / count)
        dyads = Dyads(ways, moving, kind) if kind == SLIDER else Dyads(fixed, ways, kind)
        return fit(task, dyads)
    by_fixed = np.arange(count) % 2 == 0
    if pinned := task.limits.pins:
        fixed[::4] = rng.choice(np.array(pinned), len(fixed[::4]))
    return Dyads(
        np.where(by_fixed, fixed, centres(task, moving, fixed)),
        np.where(by_fixed, centres(task.inverted(), fixed, moving), moving),
    )


def centres(task: Guidance, moving: Points, near: Points) -> Points:
    """Centres of the circles that fit each body point best; of several, the one nearest `near`."""
    weights = per_pose(task.weights**2, moving)
    places = task.carry(moving) - near
    offsets = places - task.mean(places)
    spread, skew = (weights * abs(offsets) ** 2).sum(0), (weights * offsets**2).sum(0)
    pull = (weights * offsets * abs(places) ** 2).sum(0)
    spread = spread * (1 + 1e-9 * (len(task) == 2)) + 1e-30
    determinant = np.maximum(spread**2 - abs(skew) ** 2, 1e-14 * spread**2)
    return np.asarray(near + (spread * pull - skew * pull.conj()) / determinant)


def distinct(dyads: Dyads, spacing: float) -> Dyads:
    """One dyad from each cell of a grid: the first."""
    cells = np.round(np.stack([dyads.fixed, dyads.moving], 1).view(float) / spacing) + 0.0
    return dyads[np.sort(np.unique(cells, axis=0, return_index=True)[1])]
