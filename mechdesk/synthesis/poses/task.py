"""Poses and limits in the frame that the dyad search works in."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar, cast

import numpy as np

from ...model import Flags, Floats, Indices, InputError, Limits, Points, PoseTarget
from ...model.arrays import evenly
from ...model.geometry import depth_inside

EXACT = 1e-7
"""A dyad whose length changes by less than this share of the size meets the poses exactly."""

_SAME = 1e-9
_EXACT_WEIGHT = 30.0
_Values = TypeVar("_Values", bound=Floats | Points)


@dataclass(frozen=True, eq=False)
class Guidance:
    """Distinct poses, with the first at the origin and lengths in multiples of the size.

    A body point that lies at k in the first pose lies at `points + turns·k` in the others.
    """

    points: Points
    turns: Points
    marked: Flags
    """The poses that the designer wants met exactly."""
    limits: Limits
    body_area: tuple[complex, ...]
    full_turn: bool
    origin: complex
    size: float
    body_deg: float
    max_sweep: float = 2 * np.pi

    @classmethod
    def of(cls, target: PoseTarget, limits: Limits) -> Self:
        origin, size = complex(target.points[0]), target.size
        points = (target.points - origin) / size
        facing = np.exp(1j * np.radians(target.angle_deg))
        turns = facing / facing[0]
        first = _first_occurrences(points, turns)
        kept = np.unique(first)
        returns = len(kept) > 1 and first[-1] == 0
        return cls(
            points=points[kept],
            turns=turns[kept],
            marked=np.isin(kept, first[sorted(target.exact)]),
            limits=limits.transformed(1 / size, -origin / size),
            body_area=tuple(complex(z * facing[0] / size) for z in target.pivot_area),
            full_turn=limits.needs_full_turn(target.closed) or bool(returns),
            origin=origin,
            size=size,
            body_deg=float(target.angle_deg[0]),
        )

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def weights(self) -> Floats:
        return np.where(self.marked & ~self.marked.all(), _EXACT_WEIGHT, 1.0)

    def mean(self, values: _Values) -> _Values:
        """The mean over the poses (the first axis), as least squares weighs them."""
        shares = self.weights**2 / (self.weights @ self.weights)
        return cast(_Values, (values.T @ shares).T)

    def carry(self, moving: Points) -> Points:
        """Where body points are in each pose; the poses make a new first axis."""
        return np.asarray(per_pose(self.points, moving) + per_pose(self.turns, moving) * moving)

    def inverted(self) -> Self:
        """The ground's motion, as the body sees it."""
        return replace(self, points=-self.points / self.turns, turns=self.turns.conj())

    def only(self, kept: Indices | slice) -> Self:
        """Some of the poses, in the same frame."""
        return replace(
            self, points=self.points[kept], turns=self.turns[kept], marked=self.marked[kept]
        )

    def spread(self, count: int) -> Self:
        """About `count` poses from first to last, with those marked exact."""
        if len(self) <= count:
            return self
        even = evenly(len(self), count)
        return self.only(np.union1d(even, np.flatnonzero(self.marked)[:count]))

    def to_world(self, points: Points) -> Points:
        return np.asarray(self.origin + self.size * points)

    def from_world(self, points: Points) -> Points:
        return np.asarray((points - self.origin) / self.size)

    @property
    def translates(self) -> bool:
        return bool(abs(self.turns - 1).max() < _SAME)

    def common_pole(self) -> complex | None:
        """The point that the body turns about from every pose to every other, if there is one."""
        if self.translates:
            return None
        chords = 1 - self.turns
        pole = complex(np.vdot(chords, self.points) / np.vdot(chords, chords))
        return pole if abs(chords * pole - self.points).max() < 1e-5 else None


def per_pose(values: _Values, like: Points | Floats) -> _Values:
    """Values with the poses on their first axis, shaped to broadcast in front of `like`."""
    return cast(_Values, values.reshape(values.shape + (1,) * (like.ndim + 1 - values.ndim)))


def solvable_task(target: PoseTarget, limits: Limits) -> Guidance:
    """The task, or an InputError that says why no linkage is the answer to these poses."""
    target.check()
    task = Guidance.of(target, limits)
    first = _first_occurrences(
        task.from_world(target.points), np.exp(1j * np.radians(target.angle_deg))
    )
    for place in np.flatnonzero(np.diff(first) < 0) + 1:
        if first[place:].any():
            raise InputError(
                f"Pose {place + 1} repeats pose {first[place] + 1}. A linkage meets each pose "
                "once in a stroke, and again on its way back: remove the repeat."
            )
    pole = task.common_pole() if len(task) > 2 else None
    if pole is not None and _may_pivot(pole, task):
        where = complex(task.to_world(np.array(pole)))
        x, y = (round(value / task.size, 6) * task.size + 0.0 for value in (where.real, where.imag))
        raise InputError(
            f"All the poses turn about one point, ({x:.5g}, {y:.5g}): a single pivot there does "
            "the job. If that point must stay free, draw a pivot area elsewhere."
        )
    return task


def _may_pivot(point: complex, task: Guidance) -> bool:
    def inside(areas: tuple[tuple[complex, ...], ...]) -> bool:
        return any(depth_inside(np.array(point), area) >= 0 for area in areas)

    limits = task.limits
    return (
        (not limits.pivot_areas or inside(limits.pivot_areas))
        and (not task.body_area or inside((task.body_area,)))
        and not inside(limits.keep_out)
        and all(abs(pinned - point) < 1e-5 for pinned in limits.pins)
    )


def _first_occurrences(points: Points, turns: Points) -> Indices:
    """For each pose, the index of the first that equals it."""
    cells = np.round(np.stack([points, turns], 1).view(float) / _SAME) + 0.0
    _, first, kinds = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    return np.asarray(first[kinds])
