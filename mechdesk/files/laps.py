"""A recording that goes round its path several times."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..model import Floats, PathTarget, Points
from ..model.geometry import running_length
from .opened import Opened

_AWAY, _BACK = 0.3, 0.12
"""A lap leaves its start by the first share of the size, and returns to within the second."""
_ALIKE = 0.04
"""The RMS gap between laps, over the size. A person's strides differ by less."""
_SLIP = 0.06
"""How far ahead or behind, as a share of a lap, the same place may be on another."""
_LEAST_OVERLAP = 0.3
_MOST_POINTS = 2000
_MOST_LAPS = 200


def with_laps(opened: Opened) -> list[Opened]:
    """What was read; and if it goes round more than once, one lap and the mean of the laps."""
    path = opened.design.target
    if not isinstance(path, PathTarget) or path.timed or path.weights is not None:
        return [opened]
    laps, turns = _laps(path)
    if not laps:
        return [opened]
    count = f"{round(turns) if abs(turns - round(turns)) < 0.15 else round(turns, 1):g} laps"
    # A lap's last point is the next one's start.
    first = laps[0][:-1]
    ways = {"One lap": first}
    if len(laps) > 1:
        kept = slice(0, len(first), len(first) // _MOST_POINTS + 1)
        shares = _shares(laps[0])[kept]
        matches = [_matched(first[kept], shares, np.append(lap[:-1], lap[0])) for lap in laps[1:]]
        ways[f"The mean of {len(laps)} laps"] = np.mean([first[kept], *matches], axis=0)
    track = f"{opened.title}: " * opened.title.startswith(("Track", "The track"))
    note = f"The path goes round {count}, but a linkage repeats one: pick one lap, or their mean."
    if len(laps) == 1:
        note = note.removesuffix(", or their mean.") + "."
    return [
        replace(opened.cautioned(note), title=f"{track}All {count}"),
        *(
            replace(
                opened,
                design=replace(opened.design, target=PathTarget(points, closed=True)),
                notes=(*opened.cautions, f"Read as a closed path: {title.lower()}."),
                title=track + title,
                clock=opened.clock if len(points) == len(first) else None,
            )
            for title, points in ways.items()
        ),
    ]


def _laps(path: PathTarget) -> tuple[list[Points], float]:
    """The whole laps, each with both its ends, and how many there are with any part of one."""
    points = np.append(path.points, path.points[0]) if path.closed else path.points
    returns = _returns(points, path.size)
    # A figure of eight that starts at its crossing returns twice in a lap.
    for stride in range(1, min(len(returns), 5)):
        cuts = returns[::stride][: _MOST_LAPS + 1]
        laps = [points[start : end + 1] for start, end in pairwise(cuts)]
        if min(map(len, laps)) < 5:
            continue
        length = running_length(laps[0])[-1]
        rest = path.points[cuts[-1] :] if len(laps) < _MOST_LAPS else points[:0]
        part = running_length(rest)[-1] / length if len(rest) > 1 else 0.0
        others = [(lap, 1.0) for lap in laps[1:]] + [(rest, part)] * bool(part > _LEAST_OVERLAP)
        shares = np.linspace(0, 1, 64)
        gaps = [
            abs((places := _along(lap, shares)) - _matched(places, shares * share, laps[0]))
            for lap, share in others
        ]
        if gaps and part < 1.1 and np.sqrt(np.mean(np.square(gaps), 1)).max() < _ALIKE * path.size:
            return laps, len(laps) + part
    return [], 0


def _returns(points: Points, size: float) -> list[int]:
    """0, and the index of the point nearest to the start each time that the path comes back."""
    offsets, steps = points - points[0], np.diff(points)
    share = -(offsets[:-1] * steps.conj()).real / np.maximum(abs(steps) ** 2, 1e-300)
    gaps = abs(offsets[:-1] + share.clip(0, 1) * steps)
    visit = (abs(offsets[:-1]) > _AWAY * size).cumsum()
    (near,) = np.nonzero((gaps < _BACK * size) & (visit > 0))
    visits = np.split(near, np.flatnonzero(np.diff(visit[near])) + 1) if len(near) else []
    nearest = [int(run[gaps[run].argmin()]) for run in visits]
    return list(dict.fromkeys([0, *(step + int(share[step] > 0.5) for step in nearest)]))


def _shares(lap: Points) -> Floats:
    along = running_length(lap)
    return np.asarray(along / along[-1])


def _along(lap: Points, shares: Floats) -> Points:
    """On a smooth curve through the points: chords would cut the bends, and shrink the mean."""
    from scipy.interpolate import CubicSpline

    counts = np.arange(len(lap))
    return np.asarray(CubicSpline(counts, lap)(np.interp(shares, _shares(lap), counts)))


def _matched(places: Points, shares: Floats, lap: Points) -> Points:
    """For each place, the nearest on `lap` at about the same share of the way round."""
    near = _along(lap, (shares[:, None] + np.linspace(-_SLIP, _SLIP, 241)) % 1)
    return np.asarray(near[np.arange(len(places)), abs(near - places[:, None]).argmin(axis=1)])
