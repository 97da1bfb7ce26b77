"""Where a linkage stands and sweeps, against the areas that the designer drew."""

import cmath
import itertools
import math

import numpy as np

from ...kinematics import Motion
from ...model import GROUND, Flags, Limits, Linkage, Points, Polygon, PoseTarget, Problem
from ...model.geometry import depth_inside, share_along

ON_THE_SPOT = 1e-6
"""The share of the size by which a pivot may miss its pin or its area."""


def pivot_problems(linkage: Linkage, limits: Limits, size: float) -> list[Problem]:
    problems = []
    pivots = np.array([linkage.joints[name] for name in linkage.pivots], complex)
    pinned = np.zeros(len(pivots), bool)
    for spot in limits.pinned_pivots:
        distances = abs(pivots - spot) / size
        pinned |= distances <= ON_THE_SPOT
        if (nearest := float(distances.min(initial=1))) > ON_THE_SPOT:
            message = f"No ground pivot is on the pin at {spot.real:.4g}, {spot.imag:.4g}."
            problems.append(Problem("pinned-pivot", message, nearest))
    if limits.pivot_areas and len(pivots):
        depths = np.max([depth_inside(pivots, area) for area in limits.pivot_areas], 0) / size
        outside = (depths < -ON_THE_SPOT) & ~pinned
        if outside.any():
            names = ", ".join(itertools.compress(linkage.pivots, outside))
            message = f"Ground pivot {names} lies outside the pivot area."
            problems.append(Problem("pivot-area", message, float(-depths[outside].min())))
    return problems


def body_problems(linkage: Linkage, target: PoseTarget) -> list[Problem]:
    tracer = linkage.tracer
    pins = [joint for joint in linkage.links[tracer.link] if joint in linkage.pins]
    if not target.pivot_area or not pins:
        return []
    offsets = np.array([linkage.joints[joint] - linkage.joints[tracer.joint] for joint in pins])
    on_body = offsets / cmath.rect(1, math.radians(tracer.angle_deg))
    depths = depth_inside(on_body, target.pivot_area) / target.size
    if depths.min() >= -ON_THE_SPOT:
        return []
    names = ", ".join(itertools.compress(pins, depths < -ON_THE_SPOT))
    message = f"Pin {names} lies outside its area on the body."
    return [Problem("body-area", message, float(-depths.min()))]


def keep_out_problems(motion: Motion, areas: tuple[Polygon, ...]) -> list[Problem]:
    """A link is the plate spanned by its joints, or the line between two."""
    struck = {
        link: np.any([_overlaps([motion.joints[j] for j in held], area) for area in areas], 0)
        for link, held in motion.linkage.links.items()
        if link != GROUND and areas
    }
    names = ", ".join(link for link, hits in struck.items() if hits.any())
    if not names:
        return []
    share = max(float(hits.mean()) for hits in struck.values())
    return [Problem("keep-out", f"The {names} sweeps through a keep-out area.", share)]


def _overlaps(joints: list[Points], area: Polygon) -> Flags:
    corners = np.array(area)
    following = np.roll(corners, -1)

    def left_of(start: Points, end: Points, point: Points) -> Flags:
        return np.asarray(((point - start) * (end - start).conj()).imag > 0)

    def cuts(first: Points, second: Points) -> Flags:
        straddles = left_of(first, second, corners) != left_of(first, second, following)
        crosses = left_of(corners, following, first) != left_of(corners, following, second)
        return np.asarray((straddles & crosses).any(1))

    hits = depth_inside(joints[0], area) > 0
    columns = [z[:, None] for z in joints]
    # A small area could slip between two samples: so also follow each joint from one to the
    # next, and look for a corner that changes sides of an edge.
    for joint in columns:
        hits[1:] |= cuts(joint[:-1], joint[1:])
    for first, second in itertools.combinations(columns, 2):
        hits |= cuts(first, second)
        sides, share = left_of(first, second, corners), share_along(corners, first, second)
        passed = (sides[1:] != sides[:-1]) & (share[1:] > 0) & (share[1:] < 1)
        hits[1:] |= passed.any(1)
    for a, b, c in itertools.combinations(joints, 3):
        inner = [left_of(start, end, corners[:1]) for start, end in [(a, b), (b, c), (c, a)]]
        has_area = abs(((c - a) * (b - a).conj()).imag) > 1e-12 * abs(b - a) ** 2
        hits |= (inner[0] == inner[1]) & (inner[1] == inner[2]) & has_area
    return np.asarray(hits)
