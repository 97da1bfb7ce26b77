"""Lengths that were meant to be equal, as in a parallelogram whose coordinates were rounded.

At a change point, or with a redundant link, the smallest difference decides whether the linkage
runs on, crosses over or locks.
"""

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model import InputError, Linkage, MotionError
from .motion import Motion, simulate

NEARLY = 5e-4
"""As a share of the longest span: coordinates to two decimals on links from 30 units."""
EXACTLY = 1e-10
DIFFERENT = 0.02
"""Joints this far apart, as a share of the longest span, belong to different motions."""

Span = tuple[str, str]


class NearlyEqual(NamedTuple):
    first: Span
    second: Span
    difference: float


def spoiling_differences(linkage: Linkage, motion: Motion | None) -> list[NearlyEqual]:
    """The lengths that are all but equal, if making them so frees or changes the `motion`.

    A linkage that cannot move at all has no motion.
    """
    pairs = _nearly_equal(linkage)
    unequal = [pair for pair in pairs if pair.difference > EXACTLY * linkage.longest_span]
    if not unequal:
        return []
    try:
        mended = simulate(make_equal(linkage), None if motion is None else len(motion.arc))
    except (InputError, MotionError):
        return []
    if motion is not None:
        apart = max(abs(mended.joints[j] - motion.joints[j]).max() for j in linkage.joints)
        if apart < DIFFERENT * linkage.longest_span:
            return []
    return unequal if motion is None or mended.complete else []


def make_equal(linkage: Linkage) -> Linkage:
    """Move the joints as little as makes those lengths equal; the pivots only if they must."""
    index = {joint: n for n, joint in enumerate(linkage.joints)}
    pairs, size = _nearly_equal(linkage), linkage.longest_span
    if not pairs:
        return linkage
    unit = np.eye(len(index))
    # These give each pair's two sides, as vectors, from the joints' places: (pairs, joints).
    first, second = (
        np.array([unit[index[b]] - unit[index[a]] for a, b in spans])
        for spans in ([pair.first for pair in pairs], [pair.second for pair in pairs])
    )
    start = linkage.places - linkage.places.mean()
    # Parallel sides are made equal as vectors, which also settles three joints in line.
    sides = np.concatenate([first - second, first + second])
    sides = sides[abs(sides @ start) < 4 * NEARLY * size]
    for held in (linkage.pivots, ()):
        free, places = np.array([joint not in held for joint in index]), start
        for _ in range(8):
            a, b = first @ places, second @ places
            gaps = np.concatenate([abs(a) - abs(b), (sides @ places).real, (sides @ places).imag])
            if abs(gaps).max() < 1e-14 * size:
                moved = linkage.places + (places - start)
                return replace(linkage, joints=dict(zip(index, moved.tolist(), strict=True)))
            lengths = first * np.sign(a)[:, None] - second * np.sign(b)[:, None]
            slopes = np.concatenate([lengths, sides, 1j * sides]) * free
            step = np.linalg.lstsq(np.hstack([slopes.real, slopes.imag]), gaps, rcond=1e-3)[0]
            places = places - free * (step[: len(index)] + 1j * step[len(index) :])
    raise InputError("These lengths cannot all be made equal at once.")


def _nearly_equal(linkage: Linkage) -> list[NearlyEqual]:
    """Among the sides of each loop of four pins, and a rod and its neighbours at a slot."""
    spans = {(a, b): link for link, a, b in linkage.spans() if {a, b} <= linkage.pins}
    spans.update({(b, a): link for (a, b), link in spans.items()})
    sliding, near = {slider.joint for slider in linkage.sliders}, NEARLY * linkage.longest_span
    by_length = sorted((linkage.length(a, b), a, b) for a, b in spans if a < b)
    pairs = []
    for place, (length, a, b) in enumerate(by_length):
        for other, c, d in itertools.islice(by_length, place + 1, None):
            if other - length > near:
                break
            ends = tuple(sorted({a, b} ^ {c, d}))
            if len(ends) == 4:
                looped = any((a, x) in spans and (b, y) in spans for x, y in [(c, d), (d, c)])
            else:
                corners = set(linkage.joints) - {a, b, c, d}
                looped = any((ends[0], j) in spans and (ends[1], j) in spans for j in corners)
                looped |= not sliding.isdisjoint(ends)
            if looped and length > near and spans[a, b] != spans[c, d]:
                pairs.append(NearlyEqual(min((a, b), (c, d)), max((a, b), (c, d)), other - length))
    return pairs
