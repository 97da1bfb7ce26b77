"""The masses, gravity, loads and springs of a mechanism file."""

from collections.abc import Collection

from ..model.loading import Load, Loading, Mass, Spring
from .jsontree import Json, Node, pair
from .records import record_from_json, record_to_json

ENTRIES = ("masses", "gravity", "loads", "springs")


def to_json(loading: Loading) -> Json:
    """Only the entries that hold something."""
    tree = {
        "masses": {link: record_to_json(mass) for link, mass in loading.masses.items()},
        "gravity": loading.gravity and pair(loading.gravity),
        "loads": [record_to_json(load, 1) for load in loading.loads],
        "springs": [record_to_json(spring, 3) for spring in loading.springs],
    }
    return {name: entry for name, entry in tree.items() if entry}


def from_json(node: Node, joints: Collection[str], links: Collection[str]) -> Loading:
    masses, gravity, loads, springs = map(node.get, ENTRIES)
    by_link = masses.only(*links).entries() if masses else {}
    for load in loads.items() if loads else ():
        load["link"].choice(links, "links")
    for spring in springs.items() if springs else ():
        for end in spring["joints"].items(2):
            end.choice(joints, "joints")
    parts = (
        {link: record_from_json(Mass, mass) for link, mass in by_link.items()},
        gravity.point() if gravity else 0j,
        tuple(record_from_json(Load, load) for load in loads.items()) if loads else (),
        tuple(record_from_json(Spring, spring) for spring in springs.items()) if springs else (),
    )
    with (gravity or node).blamed():
        return Loading(*parts)
