"""Six-bar seeds for poses: an arm of three joints, braced by two more links.

An arm from a ground pivot A0 by an elbow A to a pin H on the body can take any poses. That gives
each of its links poses too, and a brace is a dyad that suits the motion between two of them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model import GROUND, Drive, Floats, Linkage, Points, Tracer
from .dyads import Dyads, centres, misses, scatter
from .pairs import TURN, length_excess, misplacement, stroke
from .search import Check
from .task import Guidance

BRACED_FAMILIES = ("watt-1", "stephenson-1", "stephenson-3")

_LINKS = {
    "watt-1 on the crank": "A0 B0, A0 A D, A B H, B0 B, D C, H C P",
    "watt-1 on the rocker": "A0 B0, A0 A, A B H, B0 B D, D C, H C P",
    "stephenson-1": "A0 D, A0 A B0, B0 B, D B C, A H, H C P",
    "stephenson-3": "A0 B0 D, A0 A, A B H, B0 B, D C, H C P",
}
"""The braces are B0 to B and D to C."""
_LINK_NAMES = GROUND, "crank", "coupler", "rocker", "link", "body"


@dataclass(frozen=True)
class _Brace:
    """For each arm the best brace: its pivots on the two links, and how badly it suits."""

    base: Points
    tip: Points
    cost: Floats


def braced_arms(
    task: Guidance, arms: int, count: int, rng: np.random.Generator, check: Check
) -> dict[str, list[Linkage]]:
    """Up to `count` seeds of each variant, by family, from the best of `arms` random arms."""
    task = task.spread(10)
    pivot, elbows, pin = _arms(task, arms, rng)
    found: dict[str, list[Linkage]] = {family: [] for family in BRACED_FAMILIES}
    if not len(pivot):
        return found
    body = replace(task, points=task.points[:, None] + 0 * pin, turns=task.turns[:, None] + 0 * pin)
    ground = replace(body, points=0 * body.points, turns=1 + 0 * body.turns)
    crank, forearm = _link(task, pivot + 0 * elbows, elbows), _link(task, elbows, task.carry(pin))

    def brace(
        base: Guidance, moved: Guidance, hinge: Points, elbow: Points | None = None
    ) -> _Brace:
        check()
        areas = task.limits.pivot_areas if base is ground else ()
        between = replace(
            task,
            points=(moved.points - base.points) / base.turns,
            turns=moved.turns / base.turns,
            limits=replace(task.limits, pivot_areas=areas, keep_out=()),
            body_area=task.body_area if moved is body else (),
        )
        return _best_brace(between, hinge, elbow, rng)

    rocker, guide = brace(ground, forearm, elbows[0]), brace(ground, body, pin, elbows)
    rocking = _link(task, rocker.base + 0 * elbows, forearm.carry(rocker.tip))
    guiding = _link(task, guide.base + 0 * elbows, task.carry(guide.tip))
    braces = [
        (rocker, brace(crank, body, pin)),
        (rocker, brace(rocking, body, pin)),
        (brace(crank, guiding, guide.base), guide),
        (rocker, brace(ground, body, pin)),
    ]
    sweeps = stroke(elbows - pivot)
    for (variant, links), (first, second) in zip(_LINKS.items(), braces, strict=True):
        family = variant.split()[0]
        held = dict(zip(_LINK_NAMES, (tuple(s.split()) for s in links.split(",")), strict=True))
        joints = {"A0": pivot, "A": elbows[0], "B": first.tip, "B0": first.base, "H": pin}
        joints |= {"C": second.tip, "D": second.base, "P": 0 * pin}
        found[family] += [
            Linkage(
                {name: complex(task.to_world(places[i])) for name, places in joints.items()},
                held,
                Drive("crank", math.degrees(sweeps[i])),
                Tracer("P", "body", task.body_deg),
                family=family,
            )
            for i in np.argsort(first.cost + second.cost)[:count]
        ]
    return found


def _arms(task: Guidance, count: int, rng: np.random.Generator) -> tuple[Points, Points, Points]:
    """Ground pivots, elbows in every pose, and body pins, with cranks that turn one way."""
    tried = 12 * count
    near = replace(task, limits=replace(task.limits, max_size=1.5, min_spacing=0))
    chosen = scatter(near, 2 * tried, rng)
    pivot, pin = chosen.fixed[::2], chosen.moving[1::2]
    spans = task.carry(pin) - pivot
    reach = abs(spans) + 1e-9
    # The elbow may change sides where the arm is nearly stretched or folded.
    slack = rng.random((2, tried)) ** 2
    total, difference = reach.max(0) + slack[0], reach.min(0) * (1 - slack[1])
    difference *= rng.choice([-1, 1], tried)
    upper, lower = (total + difference) / 2, (total - difference) / 2
    sides = np.broadcast_to(rng.choice([-1, 1], tried), reach.shape)
    for extreme, room in zip((reach.argmax(0), reach.argmin(0)), slack, strict=True):
        after = np.arange(len(task))[:, None] > extreme - rng.integers(2, size=tried)
        sides = np.where(after & (room < 0.1), -sides, sides)
    opening = np.arccos(((upper**2 + reach**2 - lower**2) / (2 * upper * reach)).clip(-1, 1))
    cranks = upper * spans / reach * np.exp(1j * sides * opening)
    usable = (abs(stroke(cranks)) < TURN) & (stroke(cranks) != 0) & (reach.min(0) > 1e-6)
    usable &= length_excess(task, upper) + length_excess(task, lower) == 0
    kept = np.flatnonzero(usable)[:count]
    return pivot[kept], (pivot + cranks)[:, kept], pin[kept]


def _link(task: Guidance, start: Points, end: Points) -> Guidance:
    """The motion of a link, from where two of its points are in each pose."""
    turns = np.exp(1j * (np.angle(end - start) - np.angle(end[0] - start[0])))
    return replace(task, points=start - turns * start[0], turns=turns)


def _best_brace(
    motion: Guidance, hinge: Points, elbow: Points | None, rng: np.random.Generator
) -> _Brace:
    """The link that moves is held at `hinge` already.

    The transmission angle is at the brace's tip; with `elbow`, it is at the hinge instead.
    """
    limit = math.sin(math.radians(motion.limits.min_transmission_deg))
    rows, tip, held = np.arange(len(hinge)), hinge, motion.carry(hinge[:, None])
    for spread, count in (0.8, 20), (0.25, 8), (0.08, 6):
        tips = tip[:, None] + spread * (rng.normal(size=(len(hinge), count, 2)) @ [1, 1j])
        if spread < 0.8:
            tips[:, 0] = tip
        bases, places = centres(motion, tips, tips), motion.carry(tips)
        others = places - bases if elbow is None else held - elbow[..., None]
        corners = (places - held) * others.conj()
        sines = corners.imag / (abs(corners) + 1e-300)
        excess = np.maximum(limit - np.maximum(sines.min(0), -sines.max(0)), 0)
        excess += misplacement(motion, Dyads(bases, tips))
        excess += length_excess(motion, abs(tips - hinge[:, None]))
        costs = (misses(motion, Dyads(bases, tips)).std(0) + 2e-3) * (1 + 5 * excess)
        costs = costs / np.minimum(abs(tips - hinge[:, None]), 0.5) + 0.1 * excess
        best = rows, costs.argmin(1)
        tip = tips[best]
    return _Brace(bases[best], tip, costs[best])
