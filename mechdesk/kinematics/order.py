"""The order in which a linkage's links can be placed, starting from the ground and the drive."""

import itertools
from dataclasses import dataclass
from functools import lru_cache

from ..model import GROUND, Gear, Linkage
from ..model.linkage import geared_to

LARGEST_GROUP_SOUGHT = 8
MOST_ALTERNATIVES = 300
"""Choices of redundant parts to leave out that are tried: enough for four spare rods of nine."""


@dataclass(frozen=True)
class Crank:
    """A link that turns about a placed joint, by `ratio` times the drive."""

    link: str
    anchor: str
    ratio: float

    @property
    def links(self) -> tuple[str, ...]:
        return (self.link,)


@dataclass(frozen=True)
class PinDyad:
    """Two links, each hinged at a placed joint, that meet at `joint`."""

    links: tuple[str, str]
    anchors: tuple[str, str]
    joint: str


@dataclass(frozen=True)
class SliderDyad:
    """A link hinged at a placed joint, with one slider.

    Either the link's own joint runs on a placed guide, or (`swivel`) the link carries the guide
    and a placed joint runs in it.
    """

    link: str
    anchor: str
    slider: int
    swivel: bool

    @property
    def links(self) -> tuple[str, ...]:
        return (self.link,)


@dataclass(frozen=True)
class Group:
    """Links that can only be placed together, by iteration.

    `sliders` and `gears` index the constraints that it uses. It is `determined` when those, its
    pins and the drive give exactly as many equations as it has unknowns.
    """

    links: tuple[str, ...]
    sliders: tuple[int, ...]
    gears: tuple[int, ...]
    determined: bool
    driven: bool = False
    """Whether the drive acts on it."""


Step = Crank | PinDyad | SliderDyad | Group
_Part = tuple[str, str | int]


@dataclass(frozen=True)
class Topology:
    """A linkage without its dimensions."""

    links: tuple[tuple[str, tuple[str, ...]], ...]
    sliders: tuple[tuple[str, str], ...]
    gears: tuple[Gear, ...]
    drive: str
    cylinder: tuple[str, ...] = ()
    pushed: int | None = None
    """The index of the slider that drives."""

    @classmethod
    def of(cls, linkage: Linkage) -> "Topology":
        sliders = tuple((s.joint, s.link) for s in linkage.sliders)
        links = tuple((name, tuple(held)) for name, held in linkage.links.items())
        drive, slider = linkage.drive, linkage.driven_slider
        pushed = None if slider is None else linkage.sliders.index(slider)
        return cls(links, sliders, linkage.gears, drive.link, drive.cylinder, pushed)

    @property
    def placed(self) -> set[str]:
        """The joints that are known at the outset: pivots, and a slider driven on a fixed guide."""
        placed = set(dict(self.links).get(GROUND, ()))
        if self.pushed is not None and self.sliders[self.pushed][1] == GROUND:
            placed.add(self.sliders[self.pushed][0])
        return placed


def solve_order(linkage: Linkage) -> tuple[Step, ...]:
    return _order(Topology.of(linkage))


def alternative_orders(linkage: Linkage) -> tuple[tuple[Step, ...], ...]:
    """The solve order; with redundant bars, slots or gears, one for each way to do without them."""
    return _alternatives(Topology.of(linkage))


def has_group(linkage: Linkage) -> bool:
    """Whether cranks and dyads alone cannot place it."""
    return any(isinstance(step, Group) for step in solve_order(linkage))


@lru_cache(maxsize=256)
def _alternatives(topology: Topology) -> tuple[tuple[Step, ...], ...]:
    holes = [joint for _, held in topology.links for joint in held]
    equations = 2 * (len(holes) - len(set(holes))) + len(topology.sliders) + len(topology.gears)
    spare = equations + 1 - 3 * (len(topology.links) - 1)
    if spare <= 0:
        return (_order(topology),)
    guides = {GROUND, topology.drive, *(link for _, link in topology.sliders)}
    guides.update(link for gear in topology.gears for link in gear.links)
    pins = {j for j in holes if holes.count(j) > 1} | {joint for joint, _ in topology.sliders}
    pins.update(topology.cylinder)
    parts: list[_Part] = [
        ("link", link)
        for link, held in topology.links
        if link not in guides and len(pins.intersection(held)) == 2
    ]
    parts += [("slider", index) for index in range(len(topology.sliders))]
    parts += [("gear", index) for index in range(len(topology.gears))]
    choices = itertools.islice(itertools.combinations(parts, spare), MOST_ALTERNATIVES)
    orders = (_order(topology, frozenset(choice)) for choice in choices)
    sound = (o for o in orders if all(step.determined for step in o if isinstance(step, Group)))
    return tuple(sound) or (_order(topology),)


@lru_cache(maxsize=256)
def _order(topology: Topology, without: frozenset[_Part] = frozenset()) -> tuple[Step, ...]:
    planner = _Planner(topology, without)
    steps = []
    while planner.waiting:
        step = planner.next_step()
        planner.place(step.links)
        steps.append(step)
    return tuple(steps)


class _Planner:
    def __init__(self, topology: Topology, without: frozenset[_Part]) -> None:
        self.topology, self.without = topology, without
        self.links = dict(topology.links)
        gears = [gear for n, gear in enumerate(topology.gears) if ("gear", n) not in without]
        self.ratios = geared_to(topology.drive, gears)
        self.geared = {link for gear in gears for link in gear.links} | {topology.drive}
        self.waiting = [n for n in self.links if n != GROUND and ("link", n) not in without]
        self.placed = topology.placed

    def place(self, links: tuple[str, ...]) -> None:
        for link in links:
            self.waiting.remove(link)
            self.placed.update(self.links[link])

    def next_step(self) -> Step:
        held = {n: [j for j in self.links[n] if j in self.placed] for n in self.waiting}
        for link, joints in held.items():
            if len(joints) > 1:
                return self._group((link,))
        anchors = {link: joints[0] for link, joints in held.items() if joints}
        for link, anchor in anchors.items():
            if link in self.ratios:
                return Crank(link, anchor, self.ratios[link])
        hinged = [link for link in anchors if link not in self.geared]
        for first, second in itertools.combinations(hinged, 2):
            shared = set(self.links[first]) & set(self.links[second]) - self.placed
            if len(shared) == 1 and anchors[first] != anchors[second]:
                return PinDyad((first, second), (anchors[first], anchors[second]), shared.pop())
        for link in hinged:
            used = self._group((link,))
            if used.determined and not used.driven:
                swivel = self.topology.sliders[used.sliders[0]][1] == link
                return SliderDyad(link, anchors[link], used.sliders[0], swivel)
        return self._smallest_group()

    def _smallest_group(self) -> Group:
        if len(self.waiting) <= 2 * LARGEST_GROUP_SOUGHT:
            for count in range(1, min(len(self.waiting), LARGEST_GROUP_SOUGHT + 1)):
                for links in itertools.combinations(self.waiting, count):
                    if (group := self._group(links)).determined:
                        return group
        return self._group(tuple(self.waiting))

    def _group(self, links: tuple[str, ...]) -> Group:
        members = [joint for link in links for joint in self.links[link]]
        new = set(members) - self.placed
        later = set(self.waiting) - set(links)
        sliders = tuple(
            index
            for index, (joint, guide) in enumerate(self.topology.sliders)
            if (joint in new and guide not in later) or (joint in self.placed and guide in links)
            if ("slider", index) not in self.without
        )
        gears = tuple(
            index
            for index, gear in enumerate(self.topology.gears)
            if set(gear.links) & set(links) and not set(gear.links) & later
            if ("gear", index) not in self.without
        )
        equations = 2 * (len(members) - len(new)) + len(sliders) + len(gears)
        ends = set(self.topology.cylinder) - self.placed
        driven = self.topology.drive in links or self.topology.pushed in sliders
        driven |= bool(ends) and ends <= new
        return Group(links, sliders, gears, equations + driven == 3 * len(links), driven)
