"""What the heading of a column means: its role, whose it is, and its unit."""

import re
from dataclasses import dataclass, replace

from .units import DEGREES, LENGTH_UNITS, folded, unit_named

LENGTH_ROLES = ("x", "y", "z")
ANGLE_ROLES = ("angle", "crank", "input", "output", "yaw", "pitch", "roll")
ASIDE_ROLES = ("", "index", "time")
"""These make no part of a target."""

_ROLE_SPELLINGS = {
    "x": "x px х",
    "y": "y py у",
    "z": "z pz",
    "angle": "angle ang theta θ phi φ orientation rotation rot heading direction winkel угол",
    "crank": "crank drive driver timing kurbelwinkel",
    "input": "input in",
    "output": "output out",
    "weight": "weight weights",
    "index": "index idx i n no nr num number id name label pt row step station unnamed",
    "time": "time t timestamp frame frames sample seconds sec zeit temps",
    **{name: name for name in ("ux", "uy", "uz", "qx", "qy", "qz", "qw", "yaw", "pitch", "roll")},
}
_ROLES = {word: role for role, words in _ROLE_SPELLINGS.items() for word in words.split()}
_FILLER = re.compile("coord(inate)?s?|pos|position|point|value|axis|target|body|pose")
_SOME_ANGLE = re.compile(
    "alpha|beta|gamma|psi|th|[αβγψ]|tilt|attitude|inclination|rocker|follower|driven"
)
"""Angles, though the name does not say which part they play."""
_DERIVED = re.compile(
    r"v|d|d?dot|vel\w*|speed|rate|acc|accel\w*|jerk|force|torque|moment|err|error|residual|std|sd"
    r"|sigma|tol|tolerance|delta|diff|min|max|scale|normal|tangent|of|and|vs"
)
"""With one of these, x is no longer a position, nor theta an angle to follow."""
_PARTS = {
    "cylinder": re.compile("cyl|cylinder|actuator|jack|zylinder|vérin"),
    "shock": re.compile("shock|damper|spring|strut|dämpfer"),
    "slider": re.compile("slider?|ram|piston|plunger|rack|wheel|axle"),
}
_SOME_TRAVEL = re.compile("stroke|travel|lift|displacement|extension|hub")


@dataclass(frozen=True)
class Heading:
    text: str = ""
    role: str = ""
    """Empty if the heading is not known."""
    unit: str = ""
    """As spelled, if the unit is not known."""
    owner: str = ""
    """The rest of the name: the "toe" of toe_x, or the "2" of theta2."""
    part: str = ""
    """For a function's length, what it is of: a slider, a cylinder or a shock."""


def read_heading(text: str) -> Heading:
    words, unit = _words(text)
    if len(words) == 1 and words[0] not in ("in", "foot", *_ROLES) and unit_named(words[0]):
        return Heading(text, unit=unit or unit_named(words[0]))
    if all(map(_FILLER.fullmatch, words)):
        return Heading(text, "index" if words or text == "#" else "", unit)
    words = [word for word in words if not _FILLER.fullmatch(word)]
    if "".join(words) in _ROLES:
        return Heading(text, _ROLES["".join(words)], unit)
    roles = {_ROLES.get(word, "") for word in words}
    if roles == {"input", "crank"} or roles == {"input", "crank", "angle"}:
        return Heading(text, "crank", unit)
    if len(roles) == 2 and roles & set(ANGLE_ROLES[1:]):
        roles.discard("angle")  # "crank angle"
    if len(roles) == 1 and "" not in roles:
        return Heading(text, roles.pop(), unit)
    role, owner = _owned(words, unit)
    return Heading(text, role, unit, owner)


def _words(text: str) -> tuple[list[str], str]:
    """The words of a heading without its unit, and that unit."""
    spaced = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:80]))
    unit = ""
    if bracket := re.search(r"[([]([^])]*)[])]", spaced):
        inside = bracket[1].strip()
        unit = unit_named(inside.removeprefix("in ")) or inside.strip("-")
        spaced = spaced.replace(bracket[0], " ")
    words = re.findall(r'[^\W\d_]+|\d+|°|(?<=[ xyz])"$', spaced)
    if len(words) > 1 and not unit:
        # theta_in is the input, and x_foot is where the foot is.
        angular = _ROLES.get(words[-2]) == "angle" or _SOME_ANGLE.fullmatch(words[-2])
        if unit_named(words[-1]) and words[-1] != "foot" and not (angular and words[-1] == "in"):
            unit = unit_named(words.pop())
            if len(words) > 1 and words[-1] == "in":
                words.pop()
    return words, unit


def _owned(words: list[str], unit: str) -> tuple[str, str]:
    """The role and the owner of a name with words of its own, such as toe_x or knee angle."""
    if len(words) > 4 or any(map(_DERIVED.fullmatch, words)):
        return "", ""
    roles = [_ROLES.get(word, "") for word in words]
    axes = [role for role in roles if role in LENGTH_ROLES]
    if len(axes) == 1 and "angle" not in roles and unit in ("", *LENGTH_UNITS):
        return axes[0], " ".join(w for w, role in zip(words, roles, strict=True) if role != axes[0])
    angular = unit in DEGREES or "angle" in roles or any(map(_SOME_ANGLE.fullmatch, words))
    if axes or not angular or unit not in ("", *DEGREES):
        return "time" if "time" in roles else "", ""
    owner = " ".join(word for word, role in zip(words, roles, strict=True) if role != "angle")
    parts = [role for role in roles if role in ("crank", "input", "output")]
    return (parts[0], owner) if len(parts) == 1 else ("angle", owner)


def paired(headings: list[Heading]) -> list[Heading]:
    """With roles for names such as Cx and Cy, or xtoe and ytoe, which show only as a pair."""
    if any(h.role == "x" and not h.owner for h in headings):
        return headings
    words = [[] if h.role else _words(h.text)[0] for h in headings[:200]]
    names = ["" if any(map(_DERIVED.fullmatch, each)) else "".join(each) for each in words]
    names = [name.replace("horizontal", "x").replace("vertical", "y") for name in names]
    found = list(headings)
    for index, name in enumerate(names):
        for role, owner, partner in [
            (name[-1:], name[:-1], name[:-1] + "{}"),
            (name[:1], name[1:], "{}" + name[1:]),
        ]:
            both = role in LENGTH_ROLES and all(partner.format(axis) in names for axis in "xy")
            unit = headings[index].unit
            if both and not _DERIVED.fullmatch(owner) and unit in ("", *LENGTH_UNITS):
                found[index] = Heading(headings[index].text, role, unit, owner)
    return found if any(h.role in LENGTH_ROLES for h in found) else _with_travel(found)


def _with_travel(headings: list[Heading]) -> list[Heading]:
    """With roles for a function that has a length, such as crank_deg, ram_mm or wheel, shock."""
    pair = {}
    for index, heading in enumerate(headings[:200]):
        words = _words(heading.text)[0]
        named = next((p for p, known in _PARTS.items() if any(map(known.fullmatch, words))), "")
        if heading.role in ("time", "index") or any(map(_DERIVED.fullmatch, words)):
            continue
        linear = named or any(map(_SOME_TRAVEL.fullmatch, words))
        with_unit = heading.unit in LENGTH_UNITS and not all(map(unit_named, words))
        if with_unit or (linear and not heading.unit and not heading.role):
            pair[index] = replace(heading, part=named or "slider"), bool(named or heading.role)
        elif heading.role in ANGLE_ROLES:
            pair[index] = heading, True
    two = [heading for heading, _ in pair.values()]
    # Two lengths of unknown names are more likely x and y, and "wheel travel" is a title.
    plain = all(h.part == "slider" and not h.unit for h in two)
    if len(two) != 2 or plain or not any(telling for _, telling in pair.values()):
        return headings
    driven = any(h.role in ("input", "crank") for h in two)
    roles = {"cylinder": "travel" if driven else "input", "shock": "output", "slider": "travel"}
    for index, (heading, _) in pair.items():
        if heading.part and heading.role not in ("input", "output"):
            pair[index] = replace(heading, role=roles[heading.part]), True
    return [pair[index][0] if index in pair else h for index, h in enumerate(headings)]


def count_known(cells: list[str]) -> int:
    headings = paired([read_heading(cell) for cell in cells[:200]])
    return sum(heading.role not in ASIDE_ROLES for heading in headings)


def resplit(text: str) -> list[list[str]]:
    """The ways to split a header whose separator is not that of the numbers."""
    words: list[str] = []
    for word in re.findall(r"[([][^])]*[])]|[^\s([]+", text[:2000]):
        follows = word[0] in "([/" or unit_named(word) or word.lower() == "angle"
        spoken = words and read_heading(words[-1]).role in ANGLE_ROLES[1:]
        if words and follows and (spoken or word.lower() != "angle"):
            words[-1] += " " + word
        else:
            words.append(word)
    parts = [[cell.strip(' "') for cell in re.split(by, text)] for by in (r"[,;\t|]", r"\s{2,}")]
    return [*parts, text.split(), words]
