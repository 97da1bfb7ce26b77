"""The poses being placed, edits to them, and which are selected."""

from dataclasses import replace

import numpy as np

from ....model import Design, Floats, Indices, PathTarget, Points, PoseTarget
from ...sketch.edits import inserted
from ...sketch.state import Selection

EMPTY = PoseTarget(np.empty(0, complex), angle_deg=np.empty(0))


def poses_of(design: Design) -> PoseTarget:
    return design.target if isinstance(design.target, PoseTarget) else EMPTY


def has_poses(design: Design) -> bool:
    return len(poses_of(design)) > 0


def facings(poses: PoseTarget) -> Points:
    return np.asarray(np.exp(1j * np.radians(poses.angle_deg)))


def timing_of(poses: PoseTarget) -> PathTarget:
    return PathTarget(poses.points, poses.closed, poses.timed, poses.crank_deg)


def appended(poses: PoseTarget, points: Points, angle_deg: Floats) -> PoseTarget:
    """New poses of a timed motion are timed as new points of a path are."""
    return replace(
        poses,
        crank_deg=inserted(timing_of(poses), len(poses), points).crank_deg,
        points=np.append(poses.points, points),
        angle_deg=np.append(poses.angle_deg, angle_deg),
    )


def rearranged(poses: PoseTarget, order: Indices) -> PoseTarget:
    """These poses in this order, each with its mark. The crank angles stay in their own order."""
    crank_deg = (
        None if poses.crank_deg is None or not len(order) else poses.crank_deg[np.sort(order)]
    )
    exact = frozenset(new for new, old in enumerate(order.tolist()) if old in poses.exact)
    return replace(
        poses,
        points=poses.points[order],
        angle_deg=poses.angle_deg[order],
        exact=exact,
        crank_deg=crank_deg,
    )


class PoseSelection(Selection):
    def _follow(self, design: Design) -> None:
        self.set(self.indices[self.indices < len(poses_of(design))])
