"""Drag one joint: the links at it stretch, locks hold, and the assembly never flips."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model import Floats, Linkage, Locks, Points, Slider
from ..model.editing import check_place
from ..model.geometry import diagonal
from .fitting import CLOSED, TOGGLE, Fitting

CLEARANCE = 0.003
"""A drag stops this far from a toggle, in the measure of `Fitting.margins`."""


@dataclass(frozen=True)
class Moved:
    linkage: Linkage
    held_by: str = ""
    """Why the joint is not where it was asked to go: "lock", "flip" or nothing."""


def move_joint(
    linkage: Linkage, joint: str, place: complex, locks: Locks | None = None, flip: bool = False
) -> Moved:
    """Bring a joint as near to `place` as it can get.

    Other joints move only to keep a locked length, and other pivots never do. The result
    depends on where the joint ends and not on how it got there, so speed cannot matter.
    """
    check_place(place)
    fitting = Fitting(linkage)
    locks = locks or Locks()
    guided = [s for s in linkage.sliders if s.joint in locks.joints or s.joint != joint]
    fixed = (locks.joints - {s.joint for s in guided}) | (set(linkage.pivots) - {joint})
    ties = Ties(linkage, locks, guided, fixed | (locks.joints & set(linkage.pivots)))
    index, still = fitting.joints.index(joint), np.zeros(len(fitting.links))
    before = fitting.margins(fitting.start)
    sides = np.sign(before) * (abs(before) > TOGGLE) * (not flip)
    least = np.minimum(before * sides, CLEARANCE) * (1 - 1e-9)

    places, reach, held_by = ties.start, ties.reach, "lock"
    for _ in range(80):
        miss = abs(place - places[index])
        step = ties.slide(places, index, place - places[index])
        length = min(float(abs(step).max()), reach)
        finest = fitting.size * (1e-4 if held_by == "flip" else 1e-7)
        if length < finest and (miss > length * 2 or length == 0):
            break
        trial = ties.restore(places + step * (length / abs(step).max()))
        if trial is None or abs(place - trial[index]) >= miss:
            reach = length / 2
        elif (fitting.margins(fitting.state(trial, still)) * sides < least).any():
            reach, held_by = length / 2, "flip"
        else:
            places = trial
    joints = dict(zip(fitting.joints, map(complex, places), strict=True))
    if abs(place - joints[joint]) < 1e-9 * fitting.size:
        joints[joint], held_by = complex(place), ""
    moved = replace(linkage, joints=joints)
    if any(moved.length(a, b) < 1e-6 * linkage.length(a, b) for _, a, b in linkage.spans()):
        # A link cannot shrink to nothing: stop just short of its other joint.
        return move_joint(linkage, joint, place + 0.01 * (ties.start[index] - place), locks, flip)
    return Moved(moved, held_by)


class Ties:
    """The locked lengths and the `guided` joints' lines, as equations in the free joints."""

    def __init__(
        self, linkage: Linkage, locks: Locks, guided: Sequence[Slider], fixed: Collection[str]
    ) -> None:
        index = list(linkage.joints).index
        self.start = linkage.places
        self._tolerance = 10 * CLOSED * ((diagonal(self.start) or 1) + abs(self.start.mean()))
        self._bars = [(index(a), index(b), linkage.length(a, b)) for a, b in sorted(locks.lengths)]
        self._guides = [(index(s.joint), s.direction) for s in guided]
        self._free = np.array([joint not in fixed for joint in linkage.joints] * 2)
        self.reach = min((length / 3 for *_, length in self._bars), default=np.inf)

    def slide(self, places: Points, index: int, wish: complex) -> Points:
        """The least movement that the locks allow and that brings one joint nearest its wish."""
        matrix = self._equations(places)[1]
        allowed = np.diag(self._free.astype(float)) - np.linalg.pinv(matrix, 1e-9) @ matrix
        own = allowed[[index, len(places) + index]]
        left, values, right = np.linalg.svd(own, full_matrices=False)
        gains = (values > 1e-4) / values.clip(1e-4)
        return _as_points(self._free * (right.T @ (gains * (left.T @ [wish.real, wish.imag]))))

    def restore(self, places: Points) -> Points | None:
        """The nearest places that meet the locks exactly."""
        for _ in range(25):
            gaps, matrix = self._equations(places)
            if (abs(gaps) < self._tolerance).all():
                return places
            places = places - _as_points(self._free * np.linalg.lstsq(matrix, gaps, rcond=1e-9)[0])
        return None

    def _equations(self, places: Points) -> tuple[Floats, Floats]:
        gaps = np.zeros(len(self._bars) + len(self._guides))
        slopes = np.zeros((len(gaps), len(places)), complex)
        for row, (first, second, length) in enumerate(self._bars):
            span = places[first] - places[second]
            gaps[row] = abs(span) - length
            slopes[row, [first, second]] = np.sign(span), -np.sign(span)
        for row, (joint, direction) in enumerate(self._guides, len(self._bars)):
            gaps[row] = ((places[joint] - self.start[joint]) / direction).imag
            slopes[row, joint] = 1j * direction
        return gaps, np.hstack([slopes.real, slopes.imag]) * self._free


def _as_points(values: Floats) -> Points:
    x, y = np.split(values, 2)
    return np.asarray(x + 1j * y)
