"""Changes to a path. Crank angles and weights stay with their points."""

import itertools
from dataclasses import replace

import numpy as np

from ...model import NORMAL, Floats, Indices, PathTarget, Points
from ...model.geometry import corners_of, diagonal, resample, running_length

EMPTY = PathTarget(np.empty(0, complex))
DENSE = 20
"""From this many points a path is a curve, and one point does not move without its neighbours."""


def taken(path: PathTarget, order: Indices) -> PathTarget:
    """The path with just these points, in this order."""
    return replace(
        path,
        points=path.points[order],
        crank_deg=None if path.crank_deg is None else path.crank_deg[order],
        weights=None if path.weights is None else path.weights[order],
    )


def without(path: PathTarget, indices: Indices) -> PathTarget | None:
    rest = np.delete(np.arange(len(path)), indices)
    return replace(taken(path, rest), closed=path.closed and len(rest) > 2) if len(rest) else None


def turned_round(path: PathTarget) -> PathTarget:
    """The same path, travelled the other way. A loop keeps its first point."""
    order = np.arange(len(path))[::-1]
    result = taken(path, np.roll(order, 1) if path.closed else order)
    if result.crank_deg is not None and path.closed:
        crank_deg = result.crank_deg.copy()
        crank_deg[0] += np.copysign(360, crank_deg[1] - crank_deg[0])
        result = replace(result, crank_deg=crank_deg)
    return result


def inserted(path: PathTarget, index: int, points: Points) -> PathTarget:
    """The path with more points before `index`, their crank angles spread between neighbours'."""
    count, crank_deg, weights = len(path), path.crank_deg, path.weights
    if crank_deg is not None:
        step = (crank_deg[-1] - crank_deg[0]) / (count - 1) if count > 1 else 10.0
        if index < count:
            end = crank_deg[index]
        else:
            turn = crank_deg[0] + np.copysign(360, step)
            ahead = crank_deg[-1] + step * (len(points) + 1)
            end = turn if path.closed or abs(ahead - crank_deg[0]) > 360 else ahead
        between = np.linspace(crank_deg[index - 1], end, len(points) + 2)[1:-1]
        crank_deg = np.insert(crank_deg, index, between)
    if weights is not None:
        within = index < count and weights[index - 1] == weights[index]
        weights = np.insert(
            weights, index, np.full(len(points), weights[index] if within else NORMAL)
        )
    places = np.insert(path.points, index, points)
    return replace(path, points=places, crank_deg=crank_deg, weights=weights)


def with_angle(path: PathTarget, angles_deg: Floats, index: int, angle_deg: float) -> PathTarget:
    """The path at these crank angles, with one changed. Later ones that it overtakes make way."""
    way = np.sign(angles_deg[-1] - angles_deg[0])
    crank_deg = angles_deg.copy()
    crank_deg[index] = angle_deg
    path, ahead = replace(path, crank_deg=crank_deg), way * (crank_deg - angle_deg)
    overtaken = index + 1 + np.flatnonzero(np.logical_and.accumulate(ahead[index + 1 :] <= 0))
    if not len(overtaken) or (ahead[:index] >= 0).any() or ahead[0] <= -360:
        return path
    rest = taken(path, np.delete(np.arange(len(path)), overtaken))
    return replace(path, crank_deg=inserted(rest, index + 1, path.points[overtaken]).crank_deg)


def joined(path: PathTarget, more: PathTarget) -> PathTarget:
    """The path carried on by another, whose crank angles count if both have them."""
    longer = inserted(path, len(path), more.points)
    if path.crank_deg is None or more.crank_deg is None:
        return longer
    return replace(longer, crank_deg=np.append(path.crank_deg, more.crank_deg))


def smoothed(points: Points, closed: bool) -> Points:
    """Less ripple and about the same size (Taubin, 1995). The ends of an open path stay."""
    if len(points) > 400:  # a dense path is smoothed as a coarse one would be
        along = running_length(np.append(points, points[0]) if closed else points)
        stations = np.linspace(0, along[-1], 200, endpoint=not closed)
        coarse = smoothed(resample(points, 200, closed), closed)
        period = along[-1] if closed else None
        return np.asarray(np.interp(along[: len(points)], stations, coarse, period=period))
    for factor in (0.5, -0.53) * 4:
        pull = (np.roll(points, 1) + np.roll(points, -1)) / 2 - points
        if not closed:
            pull[[0, -1]] = 0
        points = points + factor * pull
    return points


def closing_point(stroke: Points, start: complex, reach: float) -> int | None:
    """Where a stroke comes back to the start, if it ends near it or runs a little past."""
    along = running_length(stroke)
    tail = np.flatnonzero(along >= 0.85 * along[-1])
    nearest = int(tail[abs(stroke[tail] - start).argmin()])
    size = diagonal(np.append(stroke, start))
    near = abs(stroke[nearest] - start) <= min(max(reach, 0.08 * size), 0.3 * size)
    return nearest if near else None


def tidied(stroke: Points, pixel: float, closed: bool) -> Points:
    """Evenly spaced points along a mouse stroke, with its corners but not its pixels' stairs."""
    length = running_length(stroke)[-1]
    most = np.clip(24 * length / diagonal(stroke), 72, 200)  # more for a word than for a loop
    count = int(np.clip(length / pixel / 12, 16 if closed else 6, most))
    fine = resample(stroke, 8 * count, closed)
    # In a very short stroke, the pixels themselves would pass for corners.
    corners = corners_of(fine, closed, 8) if length / count > 11 * pixel else []
    if not corners:
        return resample(smoothed(resample(stroke, 4 * count, closed), closed), count, closed)
    line = np.append(fine, fine[0]) if closed else fine
    sides = []
    for start, end in itertools.pairwise(sorted({0, *corners, len(line) - 1})):
        side = resample(line[start : end + 1], 2 + (end - start) // 2)
        sides.append(resample(smoothed(side, False), 1 + max(round((end - start) / 8), 1))[:-1])
    return np.concatenate([*sides, line[-1:][: not closed]])


def straight(start: complex, end: complex, pixel: float) -> Points:
    """Points after `start` up to `end`. The solver sees only points, so a line needs several."""
    pieces = int(np.clip(round(abs(end - start) / (20 * pixel)), 3, 16))
    return np.linspace(start, end, pieces + 1)[1:]


def pull_of(path: PathTarget, index: int) -> Floats:
    """How much of a drag at one point each point follows.

    Straight sides that meet there stay straight. A dense curve bends smoothly.
    """
    count = len(path)
    pull = np.zeros(count)
    sides = []
    for sign in (1, -1):
        steps = count // 2 + 1 if path.closed else count - index if sign > 0 else index + 1
        order = (index + sign * np.arange(steps)) % count
        sides.append((order, path.points[order] - path.points[index]))
    ways = [offsets[1] for _, offsets in sides if len(offsets) > 1]
    corner = len(ways) == 1 or (
        len(ways) == 2 and abs(np.angle(-ways[0] * ways[1].conjugate())) > 1e-6
    )
    reach = 0.14 * running_length(path.points)[-1]
    for order, offsets in sides:
        along = running_length(offsets)
        run = int((along - abs(offsets) <= 1e-13 * path.size).sum())
        if corner and run > 3 and along[run - 1] > 0:
            pull[order[:run]] = 1 - along[:run] / along[run - 1]
        elif count >= DENSE and reach > 0:
            near = along < reach
            pull[order[near]] = np.cos(np.pi / 2 * along[near] / reach) ** 2
    pull[index] = 1
    return pull


def equal_steps(path: PathTarget, span_deg: float) -> Floats:
    """Crank angles for a timed path that has none typed yet."""
    return np.linspace(0, 360 if path.closed else span_deg, len(path), endpoint=not path.closed)
