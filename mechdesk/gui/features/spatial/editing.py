"""Changes to a list of poses or points, and which of them are selected."""

from dataclasses import replace
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal

from ....model import (
    MILLIMETRES,
    Design,
    Floats,
    FunctionTarget,
    Indices,
    SpatialFunction,
    SpatialLinkage,
    SpatialPoses,
    SpatialTarget,
    SphericalPath,
)
from ....spatial.algebra import from_turn, multiply, rotate
from ...session.document import Document

Listed = TypeVar("Listed", bound=SpatialPoses | SphericalPath)


def poses_of(design: Design) -> SpatialPoses | None:
    return design.target if isinstance(design.target, SpatialPoses) else None


def path_of(design: Design) -> SphericalPath | None:
    return design.target if isinstance(design.target, SphericalPath) else None


def linkage_of(design: Design) -> SpatialLinkage | None:
    mechanism = design.chosen.mechanism if design.chosen else None
    return mechanism if isinstance(mechanism, SpatialLinkage) else None


def _listed(design: Design) -> SpatialPoses | SphericalPath | None:
    return poses_of(design) or path_of(design)


def first_target(kind: str, units: str) -> SpatialTarget:
    """What a new design of this kind begins with."""
    if kind == SphericalPath.kind:
        return SphericalPath(np.zeros((0, 3)), 100 / MILLIMETRES[units])
    if kind == SpatialFunction.kind:
        servo_deg = np.linspace(-45, 45, 7)
        function = FunctionTarget(servo_deg, servo_deg * 2 / 3, ground=100 / MILLIMETRES[units])
        return SpatialFunction(function)
    return first_pose(kind)


def first_pose(kind: str) -> SpatialPoses:
    return SpatialPoses(np.eye(4)[3:], None if kind == "spherical" else np.zeros((1, 3)))


def taken(target: Listed, rows: Indices) -> Listed:
    if isinstance(target, SphericalPath):
        return replace(target, points=target.points[rows])
    positions = None if target.positions is None else target.positions[rows]
    return replace(target, quaternions=target.quaternions[rows], positions=positions)


def joined(target: SpatialPoses, more: SpatialPoses) -> SpatialPoses:
    positions = None if target.positions is None else np.vstack([target.origins, more.origins])
    quaternions = np.vstack([target.quaternions, more.quaternions])
    return replace(target, quaternions=quaternions, positions=positions)


def placed(
    target: SpatialPoses,
    index: int,
    quaternion: Floats | None = None,
    position: Floats | None = None,
) -> SpatialPoses:
    """With one pose changed."""
    quaternions, positions = target.quaternions.copy(), target.origins.copy()
    if quaternion is not None:
        quaternions[index] = quaternion
    if position is not None:
        positions[index] = position
    spherical = target.positions is None
    return replace(target, quaternions=quaternions, positions=None if spherical else positions)


def repeated(target: SpatialPoses) -> SpatialPoses:
    """With a copy of the last pose at the end, to be changed from there."""
    last = taken(target, np.array([-1])) if len(target) else first_pose(target.kind)
    return joined(target, last)


def continued(target: SpatialPoses, units: str) -> SpatialPoses:
    """With one more pose, a step ahead along a bend, so that it can be solved at once."""
    count, longer = len(target), repeated(target)
    if not count:
        return longer
    last = target.quaternions[-1]
    turn = from_turn(np.array([0.1 * np.sin(count), 0.4, 0.25 + 0.15 * np.cos(2 * count)]))
    step = target.size / (count - 1) if count > 1 and target.size else 40 / MILLIMETRES[units]
    ahead = target.origins[-1] + step * rotate(last, np.array([0.95, 0.2, 0.25]))
    return placed(longer, count, multiply(last, turn), ahead)


class PoseSelection(QObject):
    """Shared by the tables and the view, along with the edits that both offer."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.rows: tuple[int, ...] = ()
        self.drawing = False
        """Whether the next drag on the sphere draws a path, where otherwise it would orbit."""
        self._document = document
        document.watch(self._follow, "target")
        document.loaded.connect(lambda: self.set(()))
        document.loaded.connect(lambda: self.set_drawing(False))

    def set_drawing(self, drawing: bool) -> None:
        self.drawing = drawing
        self.changed.emit()

    def set(self, rows: Indices | tuple[int, ...]) -> None:
        chosen = tuple(map(int, rows))
        if chosen != self.rows:
            self.rows = chosen
            self.changed.emit()

    def add(self, longer: SpatialPoses | SphericalPath) -> None:
        text = "Add pose" if isinstance(longer, SpatialPoses) else "Add point"
        self._document.edit(text, target=longer)
        self.set((len(longer) - 1,))

    def delete(self) -> None:
        target, rows = _listed(self._document.design), self.rows
        if target is not None and rows:
            self.set(())
            kept = np.delete(np.arange(len(target)), rows)
            text = "Delete poses" if isinstance(target, SpatialPoses) else "Delete points"
            self._document.edit(text, target=taken(target, kept))

    def can_shift(self, step: int) -> bool:
        count = len(poses_of(self._document.design) or ())
        return len(self.rows) == 1 and 0 <= self.rows[0] + step < count

    def shift(self, step: int) -> None:
        """Moves the selected pose earlier or later in the order."""
        target = poses_of(self._document.design)
        if target is not None and self.can_shift(step):
            order, here = np.arange(len(target)), self.rows[0]
            order[[here, here + step]] = here + step, here
            self._document.edit("Reorder poses", target=taken(target, order))
            self.set((here + step,))

    def _follow(self, design: Design) -> None:
        self.set(tuple(row for row in self.rows if row < len(_listed(design) or ())))
