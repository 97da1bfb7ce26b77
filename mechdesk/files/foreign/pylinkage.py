"""The JSON that pylinkage 1 writes with `mechanism_to_json`."""

import cmath
import math

from ...model import GROUND, Drive, InputError, Slider
from ..jsontree import Node
from .draft import Draft, direction_deg

OWN_KEY = "mechdesk"
"""Where our export keeps what the format cannot say. pylinkage passes over it."""

_EARLY_KINDS = ("Static", "Crank", "Revolute", "Pivot", "Fixed", "Prismatic", "Linear")


def is_pylinkage(tree: Node) -> bool:
    """Its other formats are refused here, by name."""
    joints = tree.value.get("joints")
    if "nodes" in tree.value and "edges" in tree.value:
        raise InputError("A graph from pylinkage cannot be read. Save it by mechanism_to_json.")
    if not (isinstance(joints, list) and joints and isinstance(joints[0], dict)):
        return False
    if joints[0].get("type") in _EARLY_KINDS:
        raise InputError(
            "The JSON of pylinkage before version 1 cannot be read. Save it by mechanism_to_json."
        )
    return "id" in joints[0] and "links" in tree.value


def read_pylinkage(tree: Node) -> Draft:
    draft = Draft(own=tree.get(OWN_KEY))
    names: dict[str, str] = {}
    trackers = []
    for joint in tree["joints"].items():
        kind = _kind(joint, "revolute", "ground", "prismatic", "tracker")
        if joint["id"].text() in names:
            raise joint["id"].error("Two joints have this id.")
        place = 0j if kind == "tracker" else joint["position"].point()
        names[joint["id"].text()] = name = draft.add_joint(_name(joint), place)
        draft.links[GROUND] += [name] * (kind == "ground")
        trackers += [(name, joint)] * (kind == "tracker")
        if kind == "prismatic":
            axis = node.point() if (node := joint.get("axis")) else 1
            draft.sliders.append(Slider(name, GROUND, direction_deg(axis)))

    def named(node: Node) -> str:
        return names[node.choice(names, "joints")]

    for link in tree["links"].items():
        kind = _kind(link, "link", "ground", "driver", "arc_driver")
        held = [named(item) for item in link["joints"].items()]
        fixed = held if kind == "ground" else [] if kind == "link" else [named(link["motor_joint"])]
        draft.links[GROUND] = list(dict.fromkeys(draft.links[GROUND] + fixed))
        if kind != "ground":
            name = draft.add_link(_name(link), held)
        if kind.endswith("driver"):
            _add_driver(draft, name, link, fixed[0])
    draft.weld_rigid(triangles=True)  # pylinkage builds a plate out of bars
    for name, tracker in trackers:
        start, end = (named(tracker[f"ref_joint{n}_id"]) for n in (1, 2))
        turn = cmath.phase(draft.joints[end] - draft.joints[start]) + tracker["angle"].number()
        draft.joints[name] = draft.joints[start] + cmath.rect(tracker["distance"].number(), turn)
        if (carrier := draft.holding(start, end)) and name not in draft.links[carrier]:
            draft.links[carrier].append(name)
        draft.tracers.append(name)
    return draft


def _kind(node: Node, *known: str) -> str:
    """The first that is `known` is the usual one."""
    kind = node.get("type")
    return kind.choice(known, "types") if kind else known[0]


def _name(node: Node) -> str:
    return (node.get("name") or node["id"]).text()


def _add_driver(draft: Draft, name: str, link: Node, pivot: str) -> None:
    def number(key: str, usual: float) -> float:
        return node.number() if (node := link.get(key)) else usual

    if link["type"].text() == "driver":
        draft.speeds[name] = speed = number("angular_velocity", math.tau / 360)
        draft.drives.append(Drive(name, math.copysign(360, speed)))
        return
    pins = [joint for joint in draft.links[name] if joint != pivot]
    if not pins:
        raise link.error("A driver needs a joint besides its motor's.")
    low, high = (math.degrees(number(*end)) for end in [("arc_start", 0), ("arc_end", math.pi)])
    middle = (low + high) / 2
    now = direction_deg(draft.joints[pins[0]] - draft.joints[pivot])
    now = middle + math.remainder(now - middle, 360)
    start, end = (high, low) if abs(now - high) < 1e-6 else (low, high)
    draft.drives.append(Drive(name, round(end - start, 9), round(start - now, 9)))
