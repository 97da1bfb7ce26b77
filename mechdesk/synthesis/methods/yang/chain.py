"""A linkage opened into a tree: its unknowns, and where they put every link at every station."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ....model import GROUND, Floats, Linkage, Points, Slider
from .dual import Dual
from .tree import Edge, Tree, partner


@dataclass(frozen=True)
class Position:
    """Joints and link turns at each of a number of stations, in the linkage's own units."""

    joints: Mapping[str, Points]
    turns: Mapping[str, Floats]

    def of(self, linkage: Linkage) -> Linkage:
        """The linkage as it stands at the first station."""
        turned = {link: math.degrees(turn[0]) for link, turn in self.turns.items()}
        return linkage.moved({name: complex(z[0]) for name, z in self.joints.items()}, turned)


class Chain:
    """Lays out the vector of unknowns.

    First come the dimensions: the joints of one assembled position, the direction of each guide
    and the tracer's reading. Then, for each station, every link's turn from that position, and
    the shifts of the links that slide or float. Lengths are measured from `centre` in `unit`s,
    so that they weigh about as much as angles.
    """

    def __init__(self, linkage: Linkage, tree: Tree, count: int) -> None:
        self.linkage, self.tree, self.count = linkage, tree, count
        places = linkage.places
        self.centre = complex(places.mean())
        self.unit = float(abs(places - self.centre).mean())
        self.joint = {name: k for k, name in enumerate(linkage.joints)}
        self.guide: dict[Slider, int] = {}
        slot = 2 * len(places)
        for slider in linkage.sliders:
            self.guide[slider] = self.guide.get(partner(linkage, slider) or slider, slot)
            slot += self.guide[slider] == slot
        self.reading = slot
        self.dimensions = slot = slot + 1
        self.turn: dict[str, int] = {}
        for link, edge in tree.branches.items():
            self.turn[link] = slot
            slot += 3 if edge is None else 2 if edge.slider else 1
        own = np.arange(slot) >= self.dimensions
        self.columns = np.arange(slot) + np.outer(np.arange(count), own * own.sum())
        """For each station, the places in the vector of the unknowns that act on it."""
        self.size = int(self.columns.max()) + 1

    def scaled(self, points: Points | complex) -> Points:
        return np.asarray((points - self.centre) / self.unit)

    def root(self, link: str) -> str:
        """The joint by which a floating link is located."""
        tracer = self.linkage.tracer
        return tracer.joint if link == tracer.link else self.linkage.links[link][0]

    def pack(self, position: Position) -> Floats:
        linkage = self.linkage
        table = np.zeros(self.columns.shape)
        stored = self.scaled(linkage.places)
        table[:, : 2 * len(stored)] = np.concatenate([stored.real, stored.imag])
        for slider, slot in reversed(self.guide.items()):
            table[:, slot] = math.radians(slider.angle_deg)
        table[:, self.reading] = math.radians(linkage.tracer.angle_deg)
        for link, edge in self.tree.branches.items():
            slot = self.turn[link]
            table[:, slot] = position.turns[link]
            if edge is None:
                root = self.scaled(position.joints[self.root(link)])
                table[:, slot + 1], table[:, slot + 2] = root.real, root.imag
            elif edge.slider:
                guide = edge.links[0]
                spin = np.exp(1j * position.turns[guide])
                slid = position.joints[edge.joint] - linkage.joints[edge.joint] * spin
                for held in linkage.links[guide][:1]:
                    slid = slid - position.joints[held] + linkage.joints[held] * spin
                line = spin * np.exp(1j * table[:, self.guide[edge.slider]])
                table[:, slot + 1] = (slid / line).real / self.unit
        x = np.zeros(self.size)
        x[self.columns] = table
        return x

    def unpack(self, x: Floats) -> tuple[Linkage, Position]:
        """The linkage with these dimensions, and where its links are. Cut joints may gape."""
        layout, linkage = Layout(self, x), self.linkage
        every = np.zeros(self.count)
        joints = {
            name: every + self.centre + self.unit * layout.place(name, owners[0]).value
            for name, owners in linkage.owners.items()
        }
        turns = {link: every + layout.turn(link).value for link in linkage.links}
        stored = self.centre + self.unit * layout.joints.value
        resized = replace(
            linkage,
            joints=dict(zip(linkage.joints, map(complex, stored), strict=True)),
            sliders=tuple(replace(s, angle_deg=math.degrees(x[k])) for s, k in self.guide.items()),
            tracer=replace(linkage.tracer, angle_deg=math.degrees(x[self.reading])),
        )
        return resized, Position(joints, turns)


class Layout:
    """The chain at one value of its unknowns.

    `free` is 1 for each unknown of a station that may change; without it there are no slopes.
    """

    def __init__(self, chain: Chain, x: Floats, free: Floats | None = None) -> None:
        self.chain = chain
        self._table = x[chain.columns].T
        self._seeds = np.zeros((0, len(self._table))) if free is None else np.diag(free)
        count = len(chain.joint)
        across, up = slice(count), slice(count, 2 * count)
        self.joints = Dual(x[across] + 1j * x[up], self._seeds[:, across] + 1j * self._seeds[:, up])
        self._zero = self.unknown(chain.reading) * 0.0
        # Each link's stored points z are at origin + spin·z.
        self._frames = {GROUND: (self._zero, self._zero + 1.0)}
        for link, edge in chain.tree.branches.items():
            spin = self.turn(link).unit()
            joint, place = self._anchor(link, edge, spin)
            self._frames[link] = place - self.stored(joint) * spin, spin

    def _anchor(self, link: str, edge: Edge | None, spin: Dual) -> tuple[str, Dual]:
        slot = self.chain.turn[link]
        if edge is None:
            return self.chain.root(link), self.unknown(slot + 1) + self.unknown(slot + 2) * 1j
        is_first = edge.links[0] == link
        place = self.place(edge.joint, edge.links[is_first])
        if edge.slider:
            guide_spin = spin * -1.0 if is_first else self._frames[edge.links[0]][1]
            place += self.unknown(slot + 1) * self.guide(edge.slider) * guide_spin
        return edge.joint, place

    def unknown(self, slot: int) -> Dual:
        values = self._table[slot, : 1 if slot < self.chain.dimensions else None]
        return Dual(values, self._seeds[:, slot : slot + 1].repeat(len(values), axis=1))

    def turn(self, link: str) -> Dual:
        return self._zero if link == GROUND else self.unknown(self.chain.turn[link])

    def stored(self, joint: str) -> Dual:
        index = self.chain.joint[joint]
        return self.joints[index : index + 1]

    def direction(self, start: str, end: str) -> Dual:
        """The stored angle of the line from one joint to another."""
        return (self.stored(end) - self.stored(start)).angle()

    def guide(self, slider: Slider) -> Dual:
        """The stored direction of a slider's line."""
        return self.unknown(self.chain.guide[slider]).unit()

    def place(self, joint: str, link: str) -> Dual:
        """Where that link has carried the joint."""
        origin, spin = self._frames[link]
        return origin + self.stored(joint) * spin

    def gap(self, edge: Edge) -> Dual:
        """A vector across a pin, or the distance of a slider from its line."""
        first, second = edge.links
        gap = self.place(edge.joint, second) - self.place(edge.joint, first)
        return gap.across(self.guide(edge.slider) * self._frames[first][1]) if edge.slider else gap
