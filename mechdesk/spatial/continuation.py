"""Pseudo-arclength continuation: follows a linkage from its stored position without jumping."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model import Floats, Indices, MotionError
from . import algebra
from .loop import Loop, solve

LONGEST_STEP, SHORTEST_STEP = 0.35, 1e-4
DRIFT = 0.08
"""A step is refused if the corrector moves it by more than this share of its length."""
MOST_STEPS = 6000


@dataclass(frozen=True)
class Track:
    """Poses near enough to each other to start Newton's method anywhere between them."""

    poses: Floats
    turns: Floats
    returns: bool
    """The last pose is the first again."""

    @cached_property
    def travel(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(abs(np.diff(self.turns)))])

    @cached_property
    def reversals(self) -> Indices:
        """The poses at which the input turns back."""
        steps = np.diff(self.turns)
        return np.flatnonzero(steps[1:] * steps[:-1] < 0) + 1

    def between(self, travel: Floats) -> tuple[Floats, Floats]:
        """Poses and turns by interpolation: close to the motion, but not on it."""
        place = np.interp(travel, self.travel, np.arange(len(self.turns)))
        before = place.astype(int).clip(max=len(self.turns) - 2)
        chord = algebra.twist_between(self.poses[before], self.poses[before + 1])
        poses = algebra.moved(self.poses[before], (place - before)[..., None] * chord)
        return poses, np.interp(travel, self.travel, self.turns)


def follow(loop: Loop, direction: float, past_dead_points: bool) -> Track:
    """Follows the motion until it is back at its start, or the input can turn no further."""
    pose, turn = loop.start, np.array(0.0)
    tangent, handedness = _first_tangent(loop, direction)
    poses, turns, step = [pose], [0.0], LONGEST_STEP / 4
    for _ in range(MOST_STEPS):
        guess = algebra.moved(pose, step * tangent[:6]), turn + step * tangent[6]
        correction, ahead, side = _correct(loop, *guess, tangent)
        drift = float(algebra.norm(correction)) / step
        reverses = ahead[6] * tangent[6] < 0
        # The determinant changes sign on a jump to a nearby branch. If it still does at the
        # shortest step, two branches truly cross there, and the motion goes straight on.
        doubtful = drift > DRIFT or ahead @ tangent < 0.95 or side != handedness or reverses
        if doubtful and step > SHORTEST_STEP:
            step /= 3
            correction, tangent, _ = _correct(loop, pose, turn, tangent)
            pose, turn = algebra.moved(pose, correction[:6]), turn + correction[6]
            continue
        if drift > 1 or (reverses and not past_dead_points):
            break
        pose, turn = algebra.moved(guess[0], correction[:6]), guess[1] + correction[6]
        tangent, handedness = ahead, side
        step = min(LONGEST_STEP, step * min(2, 0.7 * DRIFT / max(drift, 1e-9)))
        step = max(step, SHORTEST_STEP)
        if (lap := _lap(loop, pose, turns[-1], float(turn), direction)) is not None:
            return _polished(loop, [*poses, loop.start], [*turns, lap], returns=True)
        poses.append(pose)
        turns.append(float(turn))
    if len(turns) < 2:
        raise MotionError("The linkage stands at a dead point: the input cannot move it this way.")
    return _polished(loop, poses, turns, returns=False)


def _first_tangent(loop: Loop, direction: float) -> tuple[Floats, float]:
    with np.errstate(all="ignore"):
        _, matrix = loop.equations(loop.start, np.array(0.0))
    if not (abs(matrix) < 1e8).all() or np.linalg.svd(matrix)[1][-1] < 1e-8:
        raise MotionError(
            "The input does not fix the position of this linkage: two of its joints coincide, "
            "two axes of a link are parallel, or it lies folded flat."
        )
    tangent = np.linalg.svd(matrix)[2][-1]
    tangent = tangent * math.copysign(1, tangent[6] * direction)
    return tangent, _correct(loop, loop.start, np.array(0.0), tangent)[2]


def _correct(
    loop: Loop, pose: Floats, turn: Floats, tangent: Floats
) -> tuple[Floats, Floats, float]:
    """One Newton step square to the tangent, the new tangent, and the determinant's sign."""
    misses, matrix = loop.equations(pose, turn)
    bordered = np.vstack([matrix, tangent])
    right = np.zeros((7, 2))
    right[:6, 0], right[6, 1] = -misses, 1
    correction, ahead = solve(bordered, right).T
    return correction, algebra.unit(ahead), float(np.sign(np.linalg.det(bordered)))


def _lap(loop: Loop, pose: Floats, before: float, turn: float, direction: float) -> float | None:
    """The whole number of turns at which this step passed the stored position, if it did."""
    laps = math.floor(direction * turn / math.tau)
    if laps <= math.floor(direction * before / math.tau):
        return None
    lap = direction * laps * math.tau
    there, _, _ = loop.close(pose, np.array(lap))
    return lap if algebra.norm(algebra.twist_between(there, loop.start)) < 1e-6 else None


def _polished(loop: Loop, poses: list[Floats], turns: list[float], returns: bool) -> Track:
    """One corrector step leaves each pose slightly off; next to a dead point that matters."""
    rough, ends = np.array(turns), [0, -1] if returns else [0]
    exact, settled = loop.settled(np.array(poses), rough)
    settled[ends] = rough[ends]
    return Track(exact, settled, returns)
