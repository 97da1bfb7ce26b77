"""Several tracks in one table, one below another or row by row."""

import numpy as np
from numpy.typing import NDArray

from ...model import Floats, Points
from ..source import quoted
from .columns import Body, Column

_MOST_TRACKS = 50
_FEWEST_POINTS = 3
_JUMP = 3
"""A step from one track to the next is this many times the longest step within them."""

Rows = NDArray[np.intp]


def tracks_in(body: Body, points: Points) -> list[tuple[str, Rows]]:
    """The title and the rows of each track, or nothing if the rows make one.

    A comment, an empty line or a label may as well mark a stretch of one path. So rows are
    parted only where the clock starts again, or where the points jump.
    """
    clock = next((_times(c) for c in body.columns if c.heading.role == "time"), None)
    labels = [c for c in body.columns[:20] if c.heading.role in ("", "index") and all(c.cells)]
    groupings = [
        (np.unique(column.cells, return_inverse=True)[1], column)
        for column in labels
        if len(set(column.cells)) <= _MOST_TRACKS and max(map(len, column.cells)) < 100
    ]
    breaks = [np.diff(body.numbers) > 1] + ([] if clock is None else [np.diff(clock) < 0])
    for group, label in [*groupings, *((np.append(0, gaps.cumsum()), None) for gaps in breaks)]:
        counts = np.bincount(group)
        if not 2 <= len(counts) <= _MOST_TRACKS or counts.min() < _FEWEST_POINTS:
            continue
        parts = sorted((np.flatnonzero(group == k) for k in range(len(counts))), key=min)
        longest = max(abs(np.diff(points[rows])).max() for rows in parts)
        jumps = abs(np.diff(points))[np.diff(group) != 0].min() > _JUMP * longest
        timed = clock is not None and not _rises(clock) and all(_rises(clock[r]) for r in parts)
        if jumps or timed:
            return [(_title(body, rows, label), rows) for rows in parts]
    return []


def _title(body: Body, rows: Rows, label: Column | None) -> str:
    first, last = body.numbers[rows[0]], body.numbers[rows[-1]]
    name = label.cells[rows[0]] if label else body.captions.get(first - 1, "")
    return f"Track {quoted(name)}" if name else f"The track in rows {first} to {last}"


def _times(column: Column) -> Floats | None:
    """Only their order counts, so 0:01:05 may stand as a number."""
    try:
        return np.array([float(c.replace(":", "").replace(",", ".")) for c in column.cells])
    except ValueError:
        return None


def _rises(times: Floats) -> bool:
    return bool((times[1:] > times[:-1]).all())
