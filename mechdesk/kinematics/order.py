"""The order in which a linkage's links can be placed, starting from the ground and the drive."""

import itertools
from dataclasses import dataclass
from functools import lru_cache

from ..model import GROUND, Gear, Linkage

LARGEST_GROUP_SOUGHT = 8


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


Step = Crank | PinDyad | SliderDyad | Group


@dataclass(frozen=True)
class Topology:
    """A linkage without its dimensions."""

    links: tuple[tuple[str, tuple[str, ...]], ...]
    sliders: tuple[tuple[str, str], ...]
    gears: tuple[Gear, ...]
    drive: str

    @classmethod
    def of(cls, linkage: Linkage) -> "Topology":
        sliders = tuple((s.joint, s.link) for s in linkage.sliders)
        links = tuple((name, tuple(held)) for name, held in linkage.links.items())
        return cls(links, sliders, linkage.gears, linkage.drive.link)


def solve_order(linkage: Linkage) -> tuple[Step, ...]:
    return _order(Topology.of(linkage))


def has_group(linkage: Linkage) -> bool:
    """Whether cranks and dyads alone cannot place it."""
    return any(isinstance(step, Group) for step in solve_order(linkage))


@lru_cache(maxsize=256)
def _order(topology: Topology) -> tuple[Step, ...]:
    planner = _Planner(topology)
    steps = []
    while planner.waiting:
        step = planner.next_step()
        planner.place(step.links)
        steps.append(step)
    return tuple(steps)


def _drive_ratios(topology: Topology) -> dict[str, float]:
    """The turn of each link that is geared to the drive, per turn of the drive."""
    ratios = {topology.drive: 1.0}
    for _ in topology.gears:
        for gear in topology.gears:
            first, second = gear.links
            if first in ratios:
                ratios.setdefault(second, ratios[first] * gear.ratio)
            elif second in ratios and gear.ratio:
                ratios[first] = ratios[second] / gear.ratio
    return ratios


class _Planner:
    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.links = dict(topology.links)
        self.ratios = _drive_ratios(topology)
        self.geared = {link for gear in topology.gears for link in gear.links} | {topology.drive}
        self.waiting = [link for link in self.links if link != GROUND]
        self.placed = set(self.links.get(GROUND, ()))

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
            if used.determined:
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
        )
        gears = tuple(
            index
            for index, gear in enumerate(self.topology.gears)
            if set(gear.links) & set(links) and not set(gear.links) & later
        )
        equations = 2 * (len(members) - len(new)) + len(sliders) + len(gears)
        equations += self.topology.drive in links
        return Group(links, sliders, gears, equations == 3 * len(links))
