"""The forces in every pin and slot that hold a linkage against its loads.

Forces flow through the graph of links and pins, so their balance is one constant linear system,
with a free force round each loop. Only those, the slots, the gears and the drive are then left for
the links' moments to settle, which is a small system at each position.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..model import GROUND, Floats, Indices, Points
from .motion import Motion

Hole = tuple[str, str]
"""A link, and one of its joints."""


@dataclass(frozen=True)
class Wrench:
    """A load on one link. Each field is one number, or one for each position."""

    force: Points | complex = 0j
    at: Points | complex = 0j
    moment: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Reactions:
    """The last axis is the position. Moments are in units of force times the linkage's length."""

    holes: list[Hole]
    on_holes: Points
    """(holes, positions): what each pin puts on each of its links."""
    slots: Floats
    """(sliders, positions): what each slot puts on its pin, to the left of its direction."""
    gears: Floats
    """(gears, positions): the moment on each pair's second link."""
    drive: Floats
    """The drive's effort, towards its rising coordinate."""
    balance: Floats
    """(positions, equations, unknowns): the links' balance, with lengths near 1."""
    flows: Points
    """(positions, holes, unknowns): what each of those unknowns puts on the holes."""

    @property
    def gain(self) -> Floats:
        """How far a unit load gives way when each connection is off by one unit, independently."""
        first = {joint: row for row, (_, joint) in reversed(list(enumerate(self.holes)))}
        passed = np.delete(self.on_holes, list(first.values()), 0)
        return np.asarray(np.sqrt((abs(passed) ** 2).sum(0) + (self.slots**2).sum(0)))


def reactions(
    motion: Motion,
    loads: Mapping[str, Wrench],
    samples: Indices | slice = slice(None),
    *,
    driven: bool = True,
) -> Reactions:
    """At these samples of the motion. Redundant links share their load as least squares do.

    Loads that do no work need not be `driven`, and their forces then stay true at a dead point.
    """
    linkage = motion.linkage
    links = [link for link in linkage.links if link != GROUND]
    holes = [(link, joint) for link, held in linkage.links.items() for joint in held]
    nodes = {("link", n): i for i, n in enumerate(links)}
    nodes |= {("joint", j): len(links) + i for i, j in enumerate(linkage.joints)}
    spread, loops, unheld, owned = _flows(tuple(holes), tuple(nodes))
    origin, scale = linkage.places.mean(), linkage.longest_span or 1.0
    at = {j: (track[samples] - origin) / scale for j, track in motion.joints.items()}
    places = np.array([at[joint] for _, joint in holes]).T

    # Columns: the slots, the gears, the drive, and last the loads themselves.
    sliders, known = len(linkage.sliders), len(linkage.sliders) + len(linkage.gears) + 1
    force = np.zeros((len(places), len(nodes), known + 1), complex)
    moment = np.zeros((len(places), len(links), known + 1))

    def apply(column: int, link: str, load: Wrench) -> None:
        if link != GROUND:
            force[:, nodes["link", link], column] += load.force
            moment[:, nodes["link", link], column] += load.moment
            moment[:, nodes["link", link], column] += (np.conj(load.at) * load.force).imag

    for column, slider in enumerate(linkage.sliders):
        across = 1j * slider.direction * np.exp(1j * motion.turns[slider.link][samples])
        force[:, nodes["joint", slider.joint], column] += across
        apply(column, slider.link, Wrench(-across, at[slider.joint]))
    for column, gear in enumerate(linkage.gears, sliders):
        apply(column, gear.links[0], Wrench(moment=-gear.ratio))
        apply(column, gear.links[1], Wrench(moment=1))
    if pushed := linkage.driven_slider:
        along = pushed.direction * np.exp(1j * motion.turns[pushed.link][samples])
        force[:, nodes["joint", pushed.joint], known - 1] += along
        apply(known - 1, pushed.link, Wrench(-along, at[pushed.joint]))
    elif ends := linkage.drive.cylinder:
        for end, other in ends, ends[::-1]:
            force[:, nodes["joint", end], known - 1] += np.sign(at[end] - at[other])
    else:
        apply(known - 1, linkage.drive.link, Wrench(moment=1))
    for link, load in loads.items():
        apply(known, link, Wrench(load.force, (load.at - origin) / scale, load.moment / scale))

    circling = np.broadcast_to(np.hstack([loops, 1j * loops]), (*places.shape, 2 * loops.shape[1]))
    flows = np.concatenate([circling, spread @ force], -1)
    rows = owned @ (places.conj()[..., None] * flows).imag
    rows[..., -known - 1 :] += moment
    if len(unheld):  # links that only slots hold: their forces must balance among themselves
        loose = np.pad(unheld @ force, ((0, 0), (0, 0), (circling.shape[-1], 0)))
        rows = np.concatenate([rows, loose.real, loose.imag], 1)
    matrix, wanted = rows[..., :-1], -rows[..., -1:]
    matrix[..., -1] *= driven
    turned = matrix.swapaxes(1, 2)
    found = np.linalg.solve(turned @ matrix + 1e-14 * np.eye(turned.shape[1]), turned @ wanted)
    on_holes = (flows[..., :-1] @ found)[..., 0] + flows[..., -1]
    efforts = found[:, -known:, 0].T
    drive = efforts[-1] * (1 if linkage.drive.linear else scale)
    gears = scale * efforts[sliders:-1]
    return Reactions(holes, on_holes.T, efforts[:sliders], gears, drive, matrix, flows[..., :-1])


@lru_cache(maxsize=256)
def _flows(
    holes: tuple[Hole, ...], nodes: tuple[tuple[str, str], ...]
) -> tuple[Floats, Floats, Floats, Floats]:
    """The hole forces that balance a force on each node, and those that circle each loop; the
    sets of nodes that no pin ties to the ground; and which link has each hole."""
    balance = np.array(
        [
            [(node == ("link", link)) - (node == ("joint", joint)) for link, joint in holes]
            for node in nodes
        ],
        float,
    )
    left, values, right = np.linalg.svd(balance)
    rank = int((values > 1e-9).sum())
    spread = -(right[:rank].T / values[:rank]) @ left[:, :rank].T
    links = [kind == "link" for kind, _ in nodes]
    return spread, right[rank:].T, left[:, rank:].T, balance[links]
