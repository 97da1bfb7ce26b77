"""What a linkage is, whatever its family and its parts are called.

Each link and joint gets a colour, which is refined by its neighbours' colours until it sums up
the whole graph (Weisfeiler and Leman 1968). Two linkages of one topology get the same colours.
"""

from collections.abc import Mapping
from functools import lru_cache

from ..model import GROUND, Linkage, Mechanism
from .order import Topology, has_group

Node = tuple[str, str]


def complexity(mechanism: Mechanism) -> tuple[int, ...]:
    """Simpler is lower: fewer links, then fewer slots, fixed before moving, then no group."""
    if not isinstance(mechanism, Linkage):
        return (0,)
    moving_slots = sum(slider.link != GROUND for slider in mechanism.sliders)
    # A slider's block stands in for a link.
    links = len(mechanism.links) + len(mechanism.sliders)
    return links, len(mechanism.sliders), moving_slots, has_group(mechanism)


def chain_of(mechanism: Mechanism) -> object:
    """Equal for one kinematic chain on one ground link, wherever the drive and the tracer are."""
    if not isinstance(mechanism, Linkage):
        return mechanism.family
    return tuple(sorted(_colours(Topology.of(mechanism), None).values()))


def joint_roles(linkage: Linkage) -> dict[str, int]:
    """Equal for joints that play the same part, given the drive, the gears and the tracer."""
    colours = _colours(Topology.of(linkage), (linkage.tracer.joint, linkage.tracer.link))
    return {joint: colours.get(("joint", joint), 0) for joint in linkage.joints}


@lru_cache(maxsize=1024)
def _colours(topology: Topology, tracer: tuple[str, str] | None) -> Mapping[Node, int]:
    edges: list[tuple[Node, Node, float]] = [
        (("link", link), ("joint", joint), 0) for link, held in topology.links for joint in held
    ]
    edges += [(("link", link), ("joint", joint), 1) for joint, link in topology.sliders]
    for gear in topology.gears:
        first, second = (("link", link) for link in gear.links)
        edges.append((first, second, 1000 + gear.ratio if tracer else 2))
    around: dict[Node, list[tuple[Node, float]]] = {}
    for first, second, kind in edges:
        around.setdefault(first, []).append((second, kind))
        around.setdefault(second, []).append((first, kind))
    marks = [("link", GROUND)]
    if tracer:
        marks += [("link", topology.drive), ("joint", tracer[0]), ("link", tracer[1])]
    # A point that joins nothing is no part of the chain.
    nodes = [node for node in around if tracer or node[0] == "link" or len(around[node]) > 1]
    colours = {node: hash((node[0] == "link", *(node == m for m in marks))) for node in nodes}
    for _ in range(min(len(nodes), 12)):
        colours = {
            node: hash((own, *sorted((colours[n], k) for n, k in around[node] if n in colours)))
            for node, own in colours.items()
        }
    return colours
