"""The mechanism expressions of Pyslvs, by its published grammar, and its YAML projects."""

import cmath
import math
import re

from ...model import GROUND, Drive, InputError, Slider
from ..jsontree import Node, load
from ..source import MEGABYTE, naming, quoted
from .draft import Draft

OWN_MARK = "# mechdesk "
"""Starts the comment in which our export keeps what the expression cannot say."""

_LARGEST_PROJECT = 5 * MEGABYTE
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
_JOINT = re.compile(
    rf"J\[(RP|R|P),(?:A\[{_NUMBER}\],)?(?:color\[[-\w(),]*\],)?P\[{_NUMBER},{_NUMBER}\],"
    r"L\[([\w,]*)\]\](?:,|(?=\]))"
)
_ASIDE = {
    "path": "recorded paths",
    "slider_path": "recorded paths",
    "collection": "graphs",
    "triangle": "synthesis settings",
    "algorithm": "synthesis results",
}
_SECOND_PIN = 0.1
"""How far from the first, as a share of the size, a block's second pin runs in its slot."""


def is_expression(text: str) -> bool:
    return bool(re.match(r"\s*M\[", _without_comments(text[:10_000])))


def is_project(text: str) -> bool:
    return "pyslvs_ver:" in text or bool(re.search(r"(?m)^\{?mechanism: ['\"]?M\[", text))


def read_expression(text: str) -> Draft:
    draft, code = Draft(), "".join(_without_comments(text).split())
    if not code.startswith("M["):
        raise InputError("A Pyslvs expression starts with “M[”.")
    links, blocks, at = {GROUND: GROUND}, [], 2
    while match := _JOINT.match(code, at):
        at, (kind, angle, x, y, listed) = match.end(), match.groups()
        joint = draft.add_joint(f"P{len(draft.joints)}", complex(float(x), float(y)))
        names = list(dict.fromkeys(filter(None, listed.split(","))))
        links |= {name: draft.add_link(name, []) for name in names if name not in links}
        names = [links[name] for name in names]
        if kind != "R" and names:  # the first link has the slot, and the others the pin
            if not abs(angle_deg := float(angle or 0)) < 1e12:
                raise InputError(f"The angle of point {joint} is far too large.")
            draft.sliders.append(slider := Slider(joint, names.pop(0), angle_deg))
            blocks += [(slider, names)] * (kind == "P" and bool(names))
        for name in names:
            draft.links[name].append(joint)
    if code[at:] != "]":
        cause = f"at {quoted(code[at:])}" if code[at:] else "it ends too early"
        raise InputError(f"Point {len(draft.joints)}: The Pyslvs expression is damaged ({cause}).")
    size = draft.size
    for slider, names in blocks:
        step = cmath.rect(_SECOND_PIN * size, math.radians(slider.angle_deg))
        joint = draft.add_joint(f"{slider.joint}b", draft.joints[slider.joint] + step)
        draft.sliders.append(Slider(joint, slider.link, slider.angle_deg))
        for name in names:
            draft.links[name].append(joint)
    if own := re.search(rf"(?m)^{OWN_MARK}(\{{.*)", text):
        with naming("The comment for mechdesk"):
            draft.own = load(own[1].encode())
    return draft


def read_project(text: str) -> list[Draft]:
    """The mechanism on show, and then those in the project's storage."""
    import yaml

    if len(text) > _LARGEST_PROJECT:
        raise InputError(
            f"The project is larger than the limit of {_LARGEST_PROJECT // MEGABYTE} MB. "
            "Copy the mechanism's expression from Pyslvs, and paste it."
        )
    try:
        project = Node(yaml.safe_load(text))
    except Exception as error:  # a bad date or a deep nest fails in its own way
        mark = getattr(error, "problem_mark", None)
        place = f"Line {mark.line + 1}: " if mark else ""
        raise InputError(f"{place}The Pyslvs project is damaged.") from None
    shown, storage, inputs = map(project.get, ("mechanism", "storage", "input"))
    if shown and isinstance(shown.value, list):
        raise InputError("This project is from an early Pyslvs. Save it again in a later one.")
    stored = list(storage.entries().values()) if storage else []
    drafts = []
    for node in [shown or Node("M[]"), *stored[:20]]:
        expression = node.text()
        with node.blamed():
            drafts.append(read_expression(expression))
    for pair in inputs.items()[:20] if inputs else ():
        drafts[0].drives.append(_drive(drafts[0], pair))
    aside = list(dict.fromkeys(name for key, name in _ASIDE.items() if project.get(key)))
    background = project.get("background")
    picture = background and background.get("background")
    aside += ["background picture"] * bool(picture and picture.value)
    aside += ["stored mechanisms after the 20th"] * (len(stored) > 20)
    drafts[0].lost += [f"Left out the project's {', '.join(aside)}."] * bool(aside)
    return drafts


def _drive(draft: Draft, pair: Node) -> Drive:
    """An input is the direction from one point to another, or twice the same slider."""
    base, driver = (f"P{item.integer()}" for item in pair.items(2))
    if base == driver and any(slider.joint == base for slider in draft.sliders):
        return Drive(slider=base)
    slots = {slider.link for slider in draft.sliders if slider.joint == driver}
    link = draft.holding(base, driver) or next((n for n in slots if base in draft.links[n]), "")
    if base == driver or link in ("", GROUND):
        raise pair.error("The two points of an input must be on one moving link.")
    return Drive(link, None)


def _without_comments(text: str) -> str:
    start, end = text.find("#["), text.rfind("#]")
    return re.sub(r"#.*", "", text[:start] + text[end:] if 0 <= start < end else text)
