"""The curve of each listed candidate, remembered so that repainting never simulates."""

from functools import lru_cache

import numpy as np

from ..kinematics import simulate
from ..model import Linkage, MotionError, Points


class _Same:
    """Makes a linkage a cache key, by identity."""

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage

    def __hash__(self) -> int:
        return id(self.linkage)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.linkage is self.linkage


def outline_of(linkage: Linkage) -> Points:
    """The tracer's curve, or nothing if the linkage does not move. Any thread may ask."""
    return _outline(_Same(linkage))


@lru_cache(maxsize=256)
def _outline(key: _Same) -> Points:
    linkage = key.linkage
    try:
        if linkage.tracer.joint in linkage.joints:
            return simulate(linkage, 181).trace.copy()
    except MotionError:
        pass
    return np.empty(0, complex)
