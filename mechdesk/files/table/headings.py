"""What the heading of a column means: its role, and its unit."""

import math
import re
import unicodedata
from dataclasses import dataclass

LENGTH_ROLES = ("x", "y", "z")
ANGLE_ROLES = ("angle", "crank", "input", "output", "yaw", "pitch", "roll")

LENGTH_UNITS = {
    "mm": ("mm", 1.0),
    "cm": ("cm", 1.0),
    "m": ("m", 1.0),
    "in": ("in", 1.0),
    "ft": ("in", 12.0),
    "um": ("mm", 1e-3),
    "px": ("mm", 1.0),
}
"""The design's unit for each, and the factor that leads there."""
UNIT_NAMES = {
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "in": "inches",
    "ft": "feet",
    "um": "micrometres",
}
DEGREES = {"deg": 1.0, "rad": 180 / math.pi}

_UNIT_SPELLINGS = {
    "mm": "mm millimeter millimeters millimetre millimetres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "m": "m meter meters metre metres",
    "in": 'in inch inches "',
    "ft": "ft foot feet",
    "um": "um μm micron microns",
    "px": "px pixel pixels",
    "deg": "deg degs degree degrees ° grad",
    "rad": "rad rads radian radians",
}
_ROLE_SPELLINGS = {
    "x": "x px",
    "y": "y py",
    "z": "z pz",
    "angle": "angle ang theta θ phi φ orientation rotation rot heading direction winkel",
    "crank": "crank drive driver timing kurbelwinkel",
    "input": "input in",
    "output": "output out",
    "weight": "weight weights",
    "index": "index idx i n no nr num number id name label pt row step station unnamed",
    **{name: name for name in ("ux", "uy", "uz", "qx", "qy", "qz", "qw", "yaw", "pitch", "roll")},
}
_UNITS = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}
_ROLES = {word: role for role, words in _ROLE_SPELLINGS.items() for word in words.split()}
_FILLER_WORDS = "coord coords coordinate coordinates pos position point value axis target body pose"
_FILLERS = frozenset(_FILLER_WORDS.split())


@dataclass(frozen=True)
class Heading:
    text: str = ""
    role: str = ""
    """Empty if the heading is not known."""
    unit: str = ""
    """As spelled, if the unit is not known."""


def unit_named(text: str) -> str:
    """The usual name of a unit, or ""."""
    return _UNITS.get(_folded(text).strip("()[]. "), "")


def read_heading(text: str) -> Heading:
    spaced = _folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:80]))
    unit = ""
    if bracket := re.search(r"[([]([^])]*)[])]", spaced):
        inside = bracket[1].strip()
        unit = unit_named(inside.removeprefix("in ")) or inside.strip("-")
        spaced = spaced.replace(bracket[0], " ")
    words = re.findall(r'[^\W_]+|°|(?<=[ xyz])"$', spaced)
    if len(words) > 1 and words[-1] in _UNITS and not unit and words != ["angle", "in"]:
        unit = _UNITS[words.pop()]
        if len(words) > 1 and words[-1] == "in":
            words.pop()
    if not words or set(words) <= _FILLERS:
        return Heading(text, "index" if words or text == "#" else "", unit)
    words = [word for word in words if word not in _FILLERS]
    if "".join(words) in _ROLES:
        return Heading(text, _ROLES["".join(words)], unit)
    roles = {_ROLES.get(word, "") for word in words}
    if roles == {"input", "crank"} or roles == {"input", "crank", "angle"}:
        return Heading(text, "crank", unit)
    if len(roles) == 2 and roles & set(ANGLE_ROLES[1:]):
        roles.discard("angle")  # "crank angle"
    return Heading(text, roles.pop() if len(roles) == 1 else "", unit)


def count_known(cells: list[str]) -> int:
    return sum(read_heading(cell).role not in ("", "index") for cell in cells[:200])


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


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°").replace("″", '"')).casefold()
