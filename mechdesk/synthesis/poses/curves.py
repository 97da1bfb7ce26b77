"""The centre-point and circle-point curves of four poses, after Martin (2007).

The rotations β of a dyad's link from the first pose close a loop of four fixed vectors Δ. The
paper takes one root over part of the range of β2; here both roots are followed all the way
round, and three sign errors in its equations 2.11, 2.23 and 2.24 are put right.
"""

import numpy as np

from ...model import Floats, Points
from .dyads import Dyads, are_exact
from .task import Guidance


def dyads_at(task: Guidance, beta2: Floats, root: Floats) -> Dyads:
    """The dyads whose link turns by `beta2` from the first pose to the second; NaN if none."""
    chords, shifts = _from_first(task)
    delta2, delta3, delta4 = deltas = _cofactors(chords, shifts)
    with np.errstate(all="ignore"):
        gap = delta2 * np.exp(1j * beta2) - deltas.sum()
        cosine = (abs(delta4) ** 2 - abs(delta3) ** 2 - abs(gap) ** 2) / (2 * abs(delta3 * gap))
        theta3 = np.arccos(np.where(abs(cosine) < 1 + 1e-9, cosine.clip(-1, 1), np.nan))
        third = np.exp(1j * (np.angle(gap) + root * theta3 - np.angle(delta3)))
        fourth = -(gap + delta3 * third) / delta4
        # W·swings + Z·chords = shifts, by all three rows, since any two may be dependent.
        swings = np.stack([np.exp(1j * beta2), third, fourth], -1) - 1
        across = swings - np.outer(swings @ chords.conj(), chords) / np.vdot(chords, chords)
        link = across.conj() @ shifts / (abs(across) ** 2).sum(-1)
        arm = (shifts - link[:, None] * swings) @ chords.conj() / np.vdot(chords, chords)
        moving = -arm / task.turns[0]
        return Dyads(task.points[0] - arm - link, moving)


def burmester_curves(task: Guidance, count: int) -> list[Dyads]:
    """Each closed branch of the curves, in order; about `count` dyads in all.

    They are evenly spaced near the poses, and thin out towards infinity.
    """
    if task.translates:
        return []
    # The shortest Δ has the widest range of rotation, and it may be zero.
    shortest = int(abs(_cofactors(*_from_first(task))).argmin())
    order = np.array([0, *np.roll([1, 2, 3], -shortest)])
    task = task.only(order)
    deltas = _cofactors(*_from_first(task))
    if np.sort(abs(deltas))[1] < 1e-12:
        return []
    traced = []
    for branch in _branches(deltas):
        phases = np.linspace(0, 2 * np.pi, 400) + 1e-3
        for _ in range(2):
            along = _along(dyads_at(task, *branch.at(phases)), phases)
            phases = np.interp(np.linspace(0, along[-1], len(phases)), along, phases)
        traced.append((branch, phases, along[-1]))
    total = sum(length for *_, length in traced)
    curves = []
    for branch, phases, length in traced:
        spots = np.linspace(0, len(phases) - 1, max(8, round(count * length / total)))
        dyads = dyads_at(task, *branch.at(np.interp(spots, np.arange(len(phases)), phases)))
        dyads = dyads[np.isfinite(dyads.fixed) & (abs(dyads.fixed) + abs(dyads.moving) < 1e4)]
        curves.append(dyads[are_exact(task, dyads)])
    return [curve for curve in curves if len(curve)]


class _Branch:
    """One circuit of the loop of Δs: β2 turns fully on one root, or rocks through both."""

    def __init__(self, middle: float, swing: float | None, root: float = 1) -> None:
        self.middle, self.swing, self.root = middle, swing, root

    def at(self, phases: Floats) -> tuple[Floats, Floats]:
        if self.swing is None:
            return self.middle + phases, np.full_like(phases, self.root)
        return self.middle + self.swing * np.cos(phases), np.where(np.sin(phases) < 0, -1.0, 1.0)


def _branches(deltas: Points) -> list[_Branch]:
    frame, (a, b, c) = deltas.sum(), abs(deltas)
    g = abs(frame)
    nearest = float(np.angle(frame) - np.angle(deltas[0]))
    cosines = (g**2 + a**2 - np.array([b - c, b + c]) ** 2) / max(2 * g * a, 1e-300)
    low, high = np.arccos(cosines.clip(-1, 1))
    if low == 0 and high == np.pi:
        return [_Branch(nearest, None, root) for root in (1, -1)]
    if low == 0:
        return [_Branch(nearest, high)]
    if high == np.pi:
        return [_Branch(nearest + np.pi, np.pi - low)]
    return [_Branch(nearest + side * (low + high) / 2, (high - low) / 2) for side in (1, -1)]


def _along(dyads: Dyads, phases: Floats) -> Floats:
    """Running length of both curves, projected on a sphere so that infinity is near."""
    steps = 0.02 * np.diff(phases)
    for points in (dyads.fixed / 2, dyads.moving / 2):
        lift = np.hypot(1, abs(points))
        steps = steps + np.nan_to_num(abs(np.diff(points)) / (lift[1:] * lift[:-1]))
    return np.concatenate([[0], np.cumsum(steps)])


def _from_first(task: Guidance) -> tuple[Points, Points]:
    """The paper's e and δ."""
    return task.turns[1:] / task.turns[0] - 1, task.points[1:] - task.points[0]


def _cofactors(chords: Points, shifts: Points) -> Points:
    return np.asarray(np.cross(chords, shifts))
