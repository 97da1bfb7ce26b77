"""The convex hull, which gives a link its outline."""

import itertools
from collections.abc import Iterable, Sequence


def side(start: complex, end: complex, point: complex) -> float:
    """Positive if the point is to the left of the line."""
    return ((end - start).conjugate() * (point - start)).imag


def convex_hull(points: Iterable[complex]) -> list[complex]:
    """The corners of a few points, counter-clockwise. Points in line give their two ends."""
    unique = list(dict.fromkeys(points))
    if len(unique) < 2:
        return unique
    start, end = max(itertools.combinations(unique, 2), key=lambda pair: abs(pair[0] - pair[1]))
    # Sorting along the longest span keeps rounding from reordering points in line.
    ordered = sorted(unique, key=lambda z: ((z - start) / (end - start)).real)
    flat = 1e-10 * abs(end - start) ** 2

    def half(run: Sequence[complex]) -> list[complex]:
        chain: list[complex] = []
        for z in run:
            while len(chain) > 1 and side(chain[-2], chain[-1], z) <= flat:
                chain.pop()
            chain.append(z)
        return chain[:-1]

    return half(ordered) + half(ordered[::-1])
