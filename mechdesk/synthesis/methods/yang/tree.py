"""A spanning tree of a linkage's graph, and the joints that it leaves out."""

import math
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass

from ....model import GROUND, InputError, Linkage, Slider


@dataclass(frozen=True)
class Edge:
    """A joint between two links. For a slider, `links` are the guide and the link that slides."""

    joint: str
    links: tuple[str, str]
    slider: Slider | None = None


@dataclass(frozen=True)
class Tree:
    branches: dict[str, Edge | None]
    """Each moving link, parents first, with the joint that it hangs from; None if it floats."""
    cut: tuple[Edge, ...]
    """Joints that may gape."""
    closed: tuple[Edge, ...]
    """Joints that are outside the tree, yet must stay together."""

    @property
    def cut_joints(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(edge.joint for edge in self.cut))


def spanning_tree(linkage: Linkage, cuts: Collection[str] | None, placed: str = "") -> Tree:
    """Grow a tree, breadth first, from the ground and from the link that the task has `placed`.

    With `cuts` None, every joint left over is cut. A name in `cuts` means the pin of that name,
    or its slider if there is no pin.
    """
    for name in cuts or ():
        if name not in linkage.pins:
            known = ", ".join(sorted(linkage.pins))
            raise InputError(f"There is no joint {name!r} to cut: choose from {known}.")
    slides = [Edge(s.joint, (s.link, sliding_link(linkage, s)), s) for s in linkage.sliders]
    chosen = set(cuts or ())

    def picked(edge: Edge) -> bool:
        return edge.joint in chosen and (not edge.slider or len(linkage.owners[edge.joint]) < 2)

    pins = [
        Edge(joint, (first, second))
        for joint, owners in linkage.owners.items()
        for k, first in enumerate(owners)
        for second in owners[k + 1 :]
    ]
    usable = [edge for edge in pins + slides if not picked(edge)]
    branches: dict[str, Edge | None] = {placed: None} if placed else {}
    queue = deque([GROUND, *branches])
    while queue:
        parent = queue.popleft()
        for edge in usable:
            child = edge.links[edge.links[0] == parent]
            if parent in edge.links and child != GROUND and child not in branches:
                branches[child] = edge
                queue.append(child)
        adrift = [link for link in linkage.links if link != GROUND and link not in branches]
        if adrift and not queue:
            branches[adrift[0]] = None
            queue.append(adrift[0])

    left = [edge for edge in slides if edge not in branches.values()]
    for joint, owners in linkage.owners.items():
        apart = [link for link in owners if not _hangs_from(branches.get(link), joint)]
        left += [Edge(joint, (apart[0], link)) for link in apart[1:]]
    guided = {edge.links for edge in branches.values() if edge and edge.slider}

    def gapes(edge: Edge) -> bool:
        # A prismatic pair is one joint: half of it in the tree holds the other half.
        automatic = not (edge.slider and edge.links in guided and partner(linkage, edge.slider))
        return automatic if cuts is None else picked(edge)

    return Tree(branches, tuple(filter(gapes, left)), tuple(e for e in left if not gapes(e)))


def _hangs_from(edge: Edge | None, pin: str) -> bool:
    return edge is not None and edge.joint == pin and edge.slider is None


def partner(linkage: Linkage, slider: Slider) -> Slider | None:
    """The other half of a prismatic pair."""
    for other in linkage.sliders:
        parallel = abs(math.sin(math.radians(other.angle_deg - slider.angle_deg))) < 1e-6
        together = set(linkage.owners[slider.joint]) & set(linkage.owners[other.joint])
        if other != slider and other.link == slider.link and parallel and together:
            return other
    return None


def sliding_link(linkage: Linkage, slider: Slider) -> str:
    held = (partner(linkage, slider) or slider).joint
    return next(link for link in linkage.owners[slider.joint] if held in linkage.links[link])
