"""Finding the catalogue entries whose curves are most like a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..model import Floats, Indices, Limits, PathTarget, Points, PoseTarget
from .descriptors import describe, overlay, split
from .entries import Catalogue

SHORTLIST = 12
"""How many entries are overlaid exactly for each one wanted."""
SIFTED_AT_ONCE = 65536
"""Few enough to stay in the processor's cache, which keeps the time linear in the entries."""
OVERLAID_AT_ONCE = 2000
"""Bounds the time between two looks at Cancel."""


@dataclass(frozen=True)
class Query:
    descriptor: Points
    closed: bool
    timed: bool
    size: float
    sweep: float | None
    """The stroke, where typed crank angles dictate it."""

    @classmethod
    def of(cls, target: PathTarget | PoseTarget) -> "Query":
        timed, shares, sweep = target.timed, None, None
        if timed:
            shares = np.linspace(0, 1, len(target), endpoint=not target.closed)
        if target.crank_deg is not None:
            turned = np.radians(abs(target.crank_deg - target.crank_deg[0]))
            sweep = None if target.closed else float(turned[-1])
            shares = turned / (sweep or 2 * np.pi)
        descriptor = describe(target.points[None], target.closed, shares)[0]
        return cls(descriptor, target.closed, timed, target.size, sweep)


@dataclass(frozen=True)
class Hits:
    """Entries laid on the target, best first. `start` is as in `Overlay`."""

    joints: Points
    slider_angles: Floats
    sweep: Floats
    start: Floats
    distance: Floats


def search(
    catalogue: Catalogue,
    query: Query,
    limits: Limits,
    count: int,
    check: Callable[[], None] = lambda: None,
) -> Hits:
    """The nearest entries, marked down for how far they are past the limits."""
    length, kept = 300 + SHORTLIST * count, []
    for first in range(0, len(catalogue) or 1, SIFTED_AT_ONCE):
        check()
        least, handicap = _bounds(catalogue, slice(first, first + SIFTED_AT_ONCE), query, limits)
        rows = _lowest(least, length)
        kept.append((first + rows, least[rows], handicap[rows]))
    shortlist, least, handicap = map(np.concatenate, zip(*kept, strict=True))
    rows = _lowest(least, length)
    shortlist, handicap = shortlist[rows], handicap[rows]
    descriptors = catalogue.timed if query.timed else catalogue.untimed
    distances = []
    for rows in np.array_split(shortlist, len(shortlist) // OVERLAID_AT_ONCE + 1):
        check()
        distances.append(overlay(descriptors[rows], query.descriptor, query.closed).distance)
    marks = (np.concatenate(distances) + 1e-4) * handicap
    best = _lowest(marks, count)
    entries = shortlist[best[marks[best].argsort(kind="stable")]]
    laid = overlay(descriptors[entries], query.descriptor, query.closed)
    mirrored, factor = laid.mirrored[:, None], laid.factor[:, None]
    joints, angles = catalogue.joints[entries], catalogue.slider_angles[entries]
    sweep = 2 * np.pi if query.closed else query.sweep or catalogue.sweep[entries]
    return Hits(
        joints=np.where(mirrored, joints.conj(), joints) * factor + laid.shift[:, None],
        slider_angles=np.where(mirrored, -angles, angles) + np.angle(factor),
        sweep=sweep * np.where(mirrored[:, 0] != laid.reversed, -1.0, 1.0),
        start=laid.start,
        distance=laid.distance,
    )


def _bounds(
    catalogue: Catalogue, rows: slice, query: Query, limits: Limits
) -> tuple[Floats, Floats]:
    """The best mark that each entry could get, and the factor by which it is marked down."""
    magnitudes, longest = catalogue.timed_profile if query.timed else catalogue.untimed_profile
    wanted = abs(split(query.descriptor, query.closed)[1]).astype(np.float32)
    norm = float(np.linalg.norm(wanted)) or 1.0
    # Matching magnitudes alone bounds the correlation from above, and costs little.
    bound = wanted / norm @ magnitudes[:, rows]
    if query.closed:
        bound = np.maximum(bound, wanted[::-1] / norm @ magnitudes[:, rows])
    handicap = np.maximum(longest[rows] * np.float32(norm / query.size / limits.max_size), 1) ** 6
    least_sine = np.float32(math.sin(math.radians(limits.min_transmission_deg)))
    if not catalogue.variant.rocks:
        handicap *= 1 + 30 * np.maximum(least_sine - catalogue.least_sine[rows], 0)
    if limits.full_turn and not query.closed:
        handicap[~catalogue.turns_fully[rows]] = 1e9
    if query.sweep is not None:
        handicap *= 1 + (4 * np.log(catalogue.sweep[rows] / np.float32(query.sweep))) ** 4
    return (1.0005 - bound**2) * handicap, handicap


def _lowest(values: Floats, count: int) -> Indices:
    return np.arange(len(values)) if count >= len(values) else values.argpartition(count)[:count]
