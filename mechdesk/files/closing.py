"""Whether a list of points is meant as a loop."""

from dataclasses import replace

import numpy as np

from ..model import PathTarget, PoseTarget
from ..model.geometry import wrap

Placed = PathTarget | PoseTarget

_SAME_PLACE = 1e-6
"""As a share of the size."""


def settle_closing(
    target: Placed, closed: bool | None, name: str = ""
) -> tuple[Placed, tuple[str, ...]]:
    """The target open or closed as asked. If not asked, guess, and say so in a note.

    A file `name` such as `foot.closed.csv` or `lift.open.csv` counts before the shape.
    """
    repeated = _ends_repeat(target)
    marks = {"open", "closed"} & set(name.lower().split(".")[1:-1])
    reason = ""
    if closed is None and len(marks) == 1:
        closed, reason = "closed" in marks, "the file's name says so"
    elif closed is None and repeated:
        closed, reason = True, "it ends where it starts"
    elif closed is None and (isinstance(target, PathTarget) or target.crank_deg is not None):
        closed = _looks_closed(target)
        reason = "its ends are near each other" if closed else "its ends are far apart"
        if target.crank_deg is not None:
            reason = f"its crank angles {'fill' if closed else 'do not fill'} a turn"
    if closed and repeated:
        target = without_last(target)
    what = "path" if isinstance(target, PathTarget) else "motion"
    note = f"Read as {'a closed' if closed else 'an open'} {what}: {reason}."
    return replace(target, closed=bool(closed)), (note,) if reason else ()


def _ends_repeat(target: PathTarget | PoseTarget) -> bool:
    if len(target) < 3 or abs(target.points[-1] - target.points[0]) > _SAME_PLACE * target.size:
        return False
    columns = target.crank_deg, target.angle_deg if isinstance(target, PoseTarget) else None
    return all(c is None or abs(wrap(np.radians(c[-1:] - c[0]))) < 1e-5 for c in columns)


def _looks_closed(path: Placed) -> bool:
    if len(path) < 4:
        return False
    if path.crank_deg is not None:
        return bool(0 < 360 - np.ptp(path.crank_deg) <= 1.5 * abs(np.diff(path.crank_deg)).max())
    steps = abs(np.diff(path.points))
    gap = abs(path.points[-1] - path.points[0])
    # The gap must pass for one more step, and must not be the chord of an open arc.
    return bool(gap <= max(1.5 * steps.max(), 0.08 * path.size) and gap <= 0.35 * steps.sum())


def without_last(target: Placed) -> Placed:
    points, crank = target.points[:-1], None if target.crank_deg is None else target.crank_deg[:-1]
    if isinstance(target, PoseTarget):
        return replace(target, points=points, angle_deg=target.angle_deg[:-1], crank_deg=crank)
    weights = None if target.weights is None else target.weights[:-1]
    return replace(target, points=points, crank_deg=crank, weights=weights)
