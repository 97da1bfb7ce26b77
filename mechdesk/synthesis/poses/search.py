"""Choosing the best few of all pairs of dyads, and closing in on them."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from ...model import Floats, Points
from ...model.geometry import first_apart
from .dyads import PIN, SLOT, Dyads, fit, joined, misses
from .pairs import Pairs
from .task import EXACT, Guidance

Cost = Callable[[Pairs], Floats]
Check = Callable[[], None]

_UNSOUND = 1e3
_PAIR_POSES_AT_ONCE = 150_000


def perimeter(pairs: Pairs) -> Floats:
    return pairs.perimeter


def bulk(pairs: Pairs) -> Floats:
    """Low for a compact linkage of even links.

    The least perimeter of two or three poses is a knot of tiny links on a long arm, which
    magnifies the play in its joints.
    """
    arms = [abs(side.moving) for side in (pairs.driver, pairs.follower) if side.kind != SLOT]
    spans = [*pairs.lengths, *arms]
    unevenness = reduce(np.maximum, spans) / reduce(np.minimum, pairs.lengths)
    return np.asarray(np.minimum(sum(spans) + 0.5 * unevenness + abs(pairs.sweep) / 4, _UNSOUND))


def soundest(measure: Cost = perimeter, tolerance: float = EXACT) -> Cost:
    """Sound pairs by `measure`, then the rest by how unsound they are.

    Each dyad's length may vary by `tolerance` over the poses.
    """

    def cost(pairs: Pairs) -> Floats:
        excess = pairs.excess
        for dyads in (pairs.driver, pairs.follower):
            spread = np.ptp(misses(pairs.task, dyads), axis=0)
            excess = excess + np.where(spread > tolerance, 0.1 + spread, 0)
        return np.where(excess > 0, _UNSOUND * (1 + excess), measure(pairs))

    return cost


def by_error(pairs: Pairs) -> Floats:
    """For seeds: refinement mends a small excess, at some cost in error."""
    return np.asarray((pairs.error + 1e-3) * (1 + 10 * pairs.excess) + 0.02 * pairs.excess)


def best_pairs(
    task: Guidance, drivers: Dyads, followers: Dyads, cost: Cost, count: int, check: Check
) -> Pairs:
    """The cheapest pairs, best first, leaving out those that resemble a cheaper one."""
    if not len(drivers) or not len(followers):
        return Pairs(task, drivers[:0], followers[:0])
    blocks = []
    rows = max(1, _PAIR_POSES_AT_ONCE // (len(followers) * len(task)))
    for start in range(0, len(drivers), rows):
        check()
        blocks.append(cost(Pairs(task, drivers[start : start + rows, None], followers[None])))
    costs = np.nan_to_num(np.concatenate(blocks), nan=np.inf).ravel()
    short = np.argpartition(costs, min(200 * count, len(costs) - 1))[: 200 * count]
    row, column = np.divmod(short[np.argsort(costs[short], kind="stable")], len(followers))
    pairs = Pairs(task, drivers[row], followers[column])
    # A dyad paired with itself guides nothing.
    pairs = pairs[np.maximum.reduce(pairs.lengths[1:3]) > 1e-4]
    return pairs[varied(pairs, count, 0.25)]


def varied(pairs: Pairs, count: int, spacing: float) -> list[int]:
    """The first pairs that each have some pivot `spacing` away from its place in earlier ones."""
    driver, follower = pairs.driver, pairs.follower
    pivots = np.stack([driver.fixed, driver.moving, follower.fixed, follower.moving])
    return first_apart(pivots, count, spacing)


def close_in(
    pairs: Pairs,
    exact_for: Guidance,
    cost: Cost,
    rounds: int,
    rng: np.random.Generator,
    check: Check,
) -> Pairs:
    """Improves each pair by trying all pairs of its dyads' neighbours, in shrinking steps.

    The neighbours are fitted to `exact_for`. The result is sorted, best first.
    """
    task, driver, follower = pairs.task, pairs.driver, pairs.follower
    if not len(driver):
        return pairs
    for done, step in enumerate(np.geomspace(0.3, 0.004, rounds)):
        check()
        # Both dyads get the same nudges, so that close neighbours can move together.
        shape = (2, len(driver), 13)
        nudges = rng.normal(size=shape) + 1j * rng.normal(size=shape)
        nudges *= step * 10 ** rng.uniform(-1, 0.2, shape[1:])
        if follower.kind == PIN:
            both = _neighbours(exact_for, joined(driver, follower), np.tile(nudges, (2, 1)))
            drivers, followers = both[: len(driver)], both[len(driver) :]
        else:
            drivers, followers = (_neighbours(exact_for, d, nudges) for d in (driver, follower))
        costs = cost(Pairs(task, drivers[:, :, None], followers[:, None]))
        costs = np.nan_to_num(costs, nan=np.inf).reshape(len(driver), -1)
        order = np.argsort(costs.min(1), kind="stable")
        if done == rounds // 2:
            order = order[: max(4, len(order) // 2)]
        row, column = np.divmod(costs.argmin(1)[order], followers.fixed.shape[1])
        driver, follower = drivers[order, row], followers[order, column]
    return Pairs(task, driver, follower)


def _neighbours(task: Guidance, dyads: Dyads, nudges: Points) -> Dyads:
    """For each dyad a row: itself, then nudged copies."""
    own = dyads[:, None]
    if dyads.kind != PIN and len(task) > 3:
        return own  # Four poses leave a slider no choice.
    pinned = np.isin(own.fixed, task.limits.pins)
    nudged = Dyads(own.fixed + nudges[0] * ~pinned, own.moving + nudges[1], dyads.kind)
    return joined(own, fit(task, nudged, 4, pinned), axis=1)
