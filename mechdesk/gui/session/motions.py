"""The motions and curves of the listed candidates, remembered so that painting never simulates."""

import itertools
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

import numpy as np

from ...kinematics import Motion, simulate
from ...model import Candidate, Design, Linkage, MotionError, Points

RECENT = 48


class _Same:
    """Makes a linkage a cache key, by identity."""

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage

    def __hash__(self) -> int:
        return id(self.linkage)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.linkage is self.linkage


def motion_of(linkage: Linkage) -> Motion:
    """Like `simulate`. Any thread may ask, so a worker can spare the window the wait."""
    return _motion(_Same(linkage))


def outline_of(linkage: Linkage) -> Points:
    """The tracer's curve, or nothing if the linkage does not move."""
    return _outline(_Same(linkage))


def cycle_of(design: Design) -> Motion | None:
    """The chosen linkage's whole turn, if its drive runs on round after an open stroke."""
    linkage, chosen = design.linkage, design.chosen
    if not (linkage and chosen and linkage.drive.partial and chosen.report.full_turn):
        return None
    stroke = design.target is not None and design.target.kind in ("path", "poses")
    if not (design.limits.full_turn or (stroke and chosen.report.runs_round)):
        return None
    cycle = _cycle(_Same(linkage))
    return cycle if cycle.cyclic else None


def simulate_ahead(candidates: Iterable[Candidate]) -> None:
    """For a worker to call on what it is about to hand to the window."""
    for candidate in itertools.islice(candidates, RECENT // 2):
        if isinstance(candidate.mechanism, Linkage):
            outline_of(candidate.mechanism)


@lru_cache(maxsize=RECENT)
def _motion(key: _Same) -> Motion:
    return simulate(key.linkage)


@lru_cache(maxsize=RECENT // 4)
def _cycle(key: _Same) -> Motion:
    return simulate(key.linkage.whole_cycle())


@lru_cache(maxsize=256)
def _outline(key: _Same) -> Points:
    if key.linkage.tracer.joint in key.linkage.joints:
        with suppress(MotionError):
            return _motion(key).trace[::2].copy()
    return np.empty(0, complex)
