"""The poses being placed, edits to them, and which are selected."""

from dataclasses import replace

import numpy as np

from ....model import Design, Floats, Indices, Points, PoseTarget
from ...sketch.state import Selection

EMPTY = PoseTarget(np.empty(0, complex), angle_deg=np.empty(0))


def poses_of(design: Design) -> PoseTarget:
    return design.target if isinstance(design.target, PoseTarget) else EMPTY


def has_poses(design: Design) -> bool:
    return len(poses_of(design)) > 0


def facings(poses: PoseTarget) -> Points:
    return np.asarray(np.exp(1j * np.radians(poses.angle_deg)))


def appended(poses: PoseTarget, points: Points, angle_deg: Floats) -> PoseTarget:
    return replace(
        poses,
        points=np.append(poses.points, points),
        angle_deg=np.append(poses.angle_deg, angle_deg),
    )


def rearranged(poses: PoseTarget, order: Indices) -> PoseTarget:
    """These poses in this order, each with its mark."""
    exact = frozenset(new for new, old in enumerate(order.tolist()) if old in poses.exact)
    return replace(poses, points=poses.points[order], angle_deg=poses.angle_deg[order], exact=exact)


class PoseSelection(Selection):
    def _follow(self, design: Design) -> None:
        self.set(self.indices[self.indices < len(poses_of(design))])
