"""The mechanism file, `*.mech.json`: one linkage in one assembled position."""

import re
from collections.abc import Collection
from pathlib import Path

from ..model import FAMILY_TITLES, GROUND, Drive, Gear, Linkage, Mechanism, Slider, Stock, Tracer
from ..model.drive import LONGEST_SWEEP_DEG
from ..model.spatial import RSSR
from ..model.targets import LARGEST_COORDINATE
from . import loading, spatial
from .jsontree import Json, Node, dump, load, pair
from .records import record_from_json, record_to_json
from .source import naming, read_bytes, write_bytes

FORMAT, VERSION = "mechdesk.mechanism", 2
SUFFIX = ".mech.json"
MAX_PARTS = 500
"""Of joints, and likewise of links, sliders, gear pairs, loads and springs."""

_ENTRIES = ("format", "version", "space", "family", "label", "units")
_PARTS = ("joints", "links", "sliders", "gears")


def read_mechanism(path: Path | str) -> Mechanism:
    path = Path(path)
    with naming(path):
        return from_json(load(read_bytes(path)))


def write_mechanism(mechanism: Mechanism, path: Path | str) -> None:
    path = Path(path)
    with naming(path):
        write_bytes(path, to_bytes(mechanism))


def to_bytes(mechanism: Mechanism) -> bytes:
    tree = to_json(mechanism)
    from_json(tree)  # never replace a good file by one that cannot be opened
    return dump(tree)


def version_of(mechanism: Mechanism) -> int:
    """Version 1, which every release opens, unless it would be misread as that."""
    if not isinstance(mechanism, Linkage):
        return VERSION if mechanism.family == RSSR else 1
    loaded = mechanism.loading
    return VERSION if mechanism.drive.linear or mechanism.drive.start or loaded else 1


def _drive_to_json(drive: Drive) -> Json:
    tree: Json = {"link": drive.link}
    if drive.linear:
        tree = {"slider": drive.slider} if drive.slider else {"cylinder": list(drive.cylinder)}
    numbers = {"sweep_deg": drive.sweep_deg, "travel": drive.travel if drive.linear else None}
    numbers |= {"start_deg": drive.start_deg or None, "start_travel": drive.start_travel or None}
    return tree | {key: float(value) for key, value in numbers.items() if value is not None}


def to_json(mechanism: Mechanism) -> Json:
    head = {"format": FORMAT, "version": version_of(mechanism)}
    if not isinstance(mechanism, Linkage):
        return head | spatial.mechanism_to_json(mechanism)
    tracer = mechanism.tracer
    return head | {
        "space": "planar",
        **_family_to_json(mechanism.family),
        "units": mechanism.units,
        "joints": {name: pair(z) for name, z in mechanism.joints.items()},
        "links": {name: list(held) for name, held in mechanism.links.items()},
        "sliders": [
            {"joint": s.joint, "link": s.link, "angle_deg": float(s.angle_deg)}
            for s in mechanism.sliders
        ],
        "gears": [{"links": list(g.links), "ratio": float(g.ratio)} for g in mechanism.gears],
        "drive": _drive_to_json(mechanism.drive),
        "tracer": {
            "joint": tracer.joint,
            "link": tracer.link,
            "angle_deg": float(tracer.angle_deg),
        },
        **({"stock": stock} if (stock := record_to_json(mechanism.stock, 0)) else {}),
        **loading.to_json(mechanism.loading),
    }


def from_json(tree: Json | Node, *, unfinished: bool = False) -> Mechanism:
    """The mechanism, with every name and number checked. Whether it moves is not checked.

    An `unfinished` linkage, as in a design, may have no joints or no ground yet.
    """
    node = tree if isinstance(tree, Node) else Node(tree)
    node.check_format(FORMAT, VERSION)
    space = node.get("space")
    if space and space.choice(("planar", "spherical", "spatial"), "spaces") != "planar":
        return spatial.mechanism_from_json(node)
    for drives in filter(None, map(node.get, ("drives", "drive"))):
        _refuse_several(drives)
    node.only(*_ENTRIES, *_PARTS, *loading.ENTRIES, "drive", "tracer", "stock", extensible=True)
    for part in filter(None, map(node.get, (*_PARTS, *loading.ENTRIES))):
        if isinstance(part.value, list | dict) and len(part.value) > MAX_PARTS:
            raise part.error(f"There are more than the limit of {MAX_PARTS}.")

    joints = {name: _joint(place) for name, place in _named(node["joints"]).items()}
    links = {name: _held(held, joints) for name, held in _named(node["links"]).items()}
    if not unfinished and GROUND not in links:
        raise node["links"].error(f"One link must be the frame, named “{GROUND}”.")
    units, drive, tracer = map(node.get, ("units", "drive", "tracer"))
    family = node.get("label") or node.get("family")
    sliders = tuple(_slider(item, joints, links) for item in _listed(node, "sliders"))
    return Linkage(
        joints=joints,
        links=links,
        drive=_drive(drive, joints, links, sliders) if drive else Drive(),
        tracer=_tracer(tracer, joints, links) if tracer else Tracer(),
        sliders=sliders,
        gears=tuple(_gear(item, links) for item in _listed(node, "gears")),
        family=_label(family) if family else "custom",
        units=units.unit() if units else "mm",
        stock=record_from_json(Stock, stock) if (stock := node.get("stock")) else Stock(),
        loading=loading.from_json(node, joints, links),
    )


def _family_to_json(family: str) -> Json:
    """The first release refuses a family that it does not know, but passes over a label."""
    return {"family": family} if family in FAMILY_TITLES else {"family": "custom", "label": family}


def _label(node: Node) -> str:
    if not re.fullmatch(r"[\w -]{1,40}", node.text()):  # it goes into the names of files
        raise node.error("A family is named by up to 40 letters, digits, spaces and hyphens.")
    return node.text()


def _named(node: Node) -> dict[str, Node]:
    entries = node.entries()
    if "" in entries:
        raise node.error("A name cannot be empty.")
    return entries


def _listed(node: Node, key: str) -> list[Node]:
    child = node.get(key)
    return child.items() if child else []


def _name(node: Node, key: str, known: Collection[str]) -> str:
    """A joint or link, or "" where none has been chosen yet."""
    child = node.get(key)
    return child.choice(known, f"{key}s") if child and child.text() else ""


def _angle(node: Node) -> float:
    child = node.get("angle_deg")
    return child.number() if child else 0.0


def _joint(node: Node) -> complex:
    point = node.point()
    if abs(point) > 100 * LARGEST_COORDINATE:
        raise node.error(f"The joint lies beyond {100 * LARGEST_COORDINATE:g}.")
    return point


def _held(node: Node, joints: Collection[str]) -> tuple[str, ...]:
    held = tuple(item.choice(joints, "joints") for item in node.items())
    if len(set(held)) < len(held):
        raise node.error("The link names a joint twice.")
    return held


def _refuse_several(node: Node) -> None:
    listed = node.items() if isinstance(node.value, list) else [node]
    names = [
        f"the {kind} {'–'.join(map(Node.text, part.items() if kind == 'cylinder' else [part]))}"
        for item in listed[:9]
        for kind in ("link", "slider", "cylinder")
        if (part := item.get(kind)) and part.value
    ]
    if len(names) > 1:
        count = "two" if len(names) == 2 else "several"
        raise node.error(f"It has {count} drives, {' and '.join(names)}. A linkage takes only one.")


def _drive(
    node: Node, joints: Collection[str], links: Collection[str], sliders: Collection[Slider]
) -> Drive:
    if slider := node.get("slider"):
        node.only("slider", "travel", "start_travel")
        if slider.choice(joints, "joints") not in (each.joint for each in sliders):
            raise slider.error(f"{slider.text()} runs in no slot: it is not among the sliders.")
        drive = Drive(slider=slider.text())
    elif cylinder := node.get("cylinder"):
        node.only("cylinder", "travel", "start_travel")
        drive = Drive(cylinder=tuple(end.choice(joints, "joints") for end in cylinder.items(2)))
    else:
        node.only("link", "sweep_deg", "start_deg")
        sweep_deg, start_deg = (_turn(node.get(key)) for key in ("sweep_deg", "start_deg"))
        return Drive(_name(node, "link", links), sweep_deg, start_deg or 0.0)
    start = node.get("start_travel")
    return drive.with_stroke(node["travel"].number()).with_start(start.number() if start else 0)


def _turn(node: Node | None) -> float | None:
    if node and abs(node.number()) > LONGEST_SWEEP_DEG:
        raise node.error(
            f"The stroke is longer than the limit of {LONGEST_SWEEP_DEG // 360} turns."
        )
    return node.number() if node else None


def _tracer(node: Node, joints: Collection[str], links: Collection[str]) -> Tracer:
    node.only("joint", "link", "angle_deg")
    return Tracer(_name(node, "joint", joints), _name(node, "link", links), _angle(node))


def _slider(node: Node, joints: Collection[str], links: Collection[str]) -> Slider:
    node.only("joint", "link", "angle_deg")
    return Slider(
        node["joint"].choice(joints, "joints"), node["link"].choice(links, "links"), _angle(node)
    )


def _gear(node: Node, links: Collection[str]) -> Gear:
    pinions = node.only("links", "ratio")["links"].items(2)
    first, second = (item.choice(links, "links") for item in pinions)
    if first == second:
        raise node["links"].error("A gear pair needs two different links.")
    return Gear((first, second), node["ratio"].number())
