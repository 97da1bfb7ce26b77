"""The links' shapes, and keeping them out of the drawn areas."""

from .jit import kernel
from .layout import AT_MOST, GRID, KEEP_OUT, Task, Work
from .plane import HUGE, TINY, cross, dot, unit
from .rows import add_probe, add_spare, pull_joint, trough

NEAR = 0.05
"""A gap this much wider than it must be gets a row, so that the next step sees it coming."""
MOST_TROUGHS = 4


@kernel
def find_hulls(t: Task, w: Work) -> None:
    """Place every mark in the stored position, and wrap each shape round its own."""
    for shape in range(1, t.shape_count):
        link, first, end = t.shapes[shape, 0], t.shapes[shape, 1], t.shapes[shape, 2]
        start = first
        for index in range(first, end):
            mark, farthest = t.marks[index], -HUGE
            w.lever[index] = mark.lever
            for k in range(GRID, GRID + (w.samples if mark.way else 0)):
                along = w.along[mark.angle] * w.rotation[link, k]
                run = mark.way * dot(along, w.at[mark.runner, k] - w.at[mark.line, k])
                if run > farthest:
                    farthest, w.farthest[index] = run, k
                    w.lever[index] = mark.way * (run + t.overrun)
            w.mark[index] = w.stored[mark.runner] + w.lever[index] * w.along[mark.angle]
            start = index if w.mark[index].real < w.mark[start].real else start
        count, here = 0, start
        while count == 0 or (here != start and count < end - first):
            w.hull[first + count], following = here, here
            for index in range(first, end):
                best, other = w.mark[following] - w.mark[here], w.mark[index] - w.mark[here]
                turn = cross(best, other)
                if turn < -1e-12 or (turn < 1e-12 and dot(other, other) > dot(best, best)):
                    following = index
            count, here = count + 1, following
        w.hull_count[shape] = count


@kernel
def side_of(t: Task, w: Work, shape: int, side: int) -> tuple[int, int]:
    """The marks at its two ends."""
    first, following = t.shapes[shape, 1], side + 1 if side + 1 < w.hull_count[shape] else 0
    return w.hull[first + side], w.hull[first + following]


@kernel
def push_mark(t: Task, w: Work, row: int, link: int, index: int, push: complex) -> None:
    """Load a row with a force on a mark. `push` is as seen in the stored position."""
    mark, anchor = t.marks[index], t.anchor[link]
    along = w.along[mark.angle]
    w.force[anchor, row] += push * w.rotation[link, row]
    w.torque[link, row] += cross(w.mark[index] - w.stored[anchor], push)
    pull_joint(w, row, t.joint_of[mark.runner], push)
    pull_joint(w, row, t.joint_of[anchor], -push)
    w.slope[mark.angle, row] += cross(w.lever[index] * along, push)
    if mark.way:  # the slot is as long as its pin's run
        spare = add_spare(t, w, row, w.farthest[index])
        w.force[mark.runner, spare] += dot(push, along) * along * w.rotation[link, spare]
        w.force[mark.line, spare] -= dot(push, along) * along * w.rotation[link, spare]


@kernel
def _part(t: Task, w: Work, shape: int, area: int, first: int, end: int, weight: float) -> None:
    """Into `parted`: the widest gap between a shape and a convex area along any side's normal.

    With a `weight`, the one sample `first` is a row, and is loaded with the gap's gradient.
    """
    link, low, high = t.shapes[shape, 0], t.areas[area, 1], t.areas[area, 2]
    at, rotation, lowest, parted = w.at, w.rotation, w.lowest, w.parted
    anchor, count, edges = t.anchor[link], w.hull_count[shape], high - low
    sides = count if count > 1 and t.areas[area, 0] == KEEP_OUT else 0
    near, far, share, push = 0, 0, 0.0, 0j
    for k in range(first, end):
        parted[k] = -HUGE
    for axis in range(edges + sides):
        start, stop = side_of(t, w, shape, max(axis - edges, 0))
        side = w.mark[stop] - w.mark[start]
        outward = -1j * unit(side)
        for k in range(first, end):
            lowest[k] = HUGE
        nearest = 0
        for point in range(count if axis < edges else edges):
            before = lowest[first]
            if axis < edges:
                normal, corner = t.normals[low + axis], t.corners[low + axis]
                arm = w.mark[side_of(t, w, shape, point)[0]] - w.stored[anchor]
                for k in range(first, end):
                    place = at[anchor, k] + arm * rotation[link, k]
                    lowest[k] = min(lowest[k], dot(normal, place - corner))
            else:
                corner, offset = (
                    t.corners[low + point],
                    dot(outward, w.mark[start] - w.stored[anchor]),
                )
                for k in range(first, end):
                    height = dot(outward * rotation[link, k], corner - at[anchor, k]) - offset
                    lowest[k] = min(lowest[k], height)
            nearest = point if lowest[first] < before else nearest
        if lowest[first] > parted[first]:
            back = rotation[link, first].conjugate()
            if axis < edges:
                near = far = side_of(t, w, shape, nearest)[0]
                share, push = 0.0, t.normals[low + axis] * back
            else:
                seen = (t.corners[low + nearest] - at[anchor, first]) * back + w.stored[anchor]
                near, far, push = start, stop, -outward
                share = dot(side, seen - w.mark[start]) / (dot(side, side) + TINY)
        for k in range(first, end):
            parted[k] = max(parted[k], lowest[k])
    if weight:
        push_mark(t, w, first, link, near, push * (weight * (1 - share)))
        push_mark(t, w, first, link, far, push * (weight * share))


@kernel
def add_area_rows(t: Task, w: Work) -> None:
    cyclic = w.samples > t.grid + 1
    for area in range(t.area_count):
        for shape in range(1, t.shape_count if t.areas[area, 0] >= KEEP_OUT else 0):
            _part(t, w, shape, area, GRID, GRID + w.samples, 0.0)
            for index in range(w.samples):
                w.profile[index] = w.parted[GRID + index]
            axle, other = t.marks[t.shapes[shape, 1]].runner, t.wheel_span[shape]
            span, reach = w.stored[axle] - w.stored[other], t.wheel_reach[shape]
            rows, needed = 0, t.keep_off[shape] + reach * dot(span, unit(span))
            for index in range(w.samples):
                if w.profile[index] < needed + NEAR and rows < MOST_TROUGHS:
                    phase = trough(t, w, index, w.samples, cyclic)
                    if index == 0 and (reach or w.profile[0] < needed):
                        phase = 0.0  # standing still, it has no trough
                    if phase >= 0:
                        row = add_probe(t, w, AT_MOST, phase)
                        _part(t, w, shape, area, row, row + 1, -2.0)
                        pull_joint(w, row, t.joint_of[axle], 2 * reach * unit(span))
                        pull_joint(w, row, t.joint_of[other], -2 * reach * unit(span))
                        w.value[row], rows = 2 * (needed - w.parted[row]), rows + 1
