"""The units that a table names, in whatever language and wherever it names them."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable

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
DEGREES = {"deg": 1.0, "rad": 180 / math.pi}
UNIT_NAMES = {
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "in": "inches",
    "ft": "feet",
    "um": "micrometres",
    "px": "pixels",
    "deg": "degrees",
    "rad": "radians",
}

_SPELLINGS = {
    "mm": "mm millimeter millimeters millimetre millimetres millimètres milímetros мм 毫米",
    "cm": "cm centimeter centimeters centimetre centimetres centimètres centímetros см 厘米",
    "m": "m meter meters metre metres mètres metros м 米",
    "in": 'in inch inches " zoll pouce pouces pulgadas дюйм дюймы 英寸 インチ',
    "ft": "ft foot feet",
    "um": "um μm micron microns мкм",
    "px": "px pixel pixels",
    "deg": "deg degs degree degrees ° grad degrés grados град градусы 度",
    "rad": "rad rads radian radians рад 弧度",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_EVERYDAY = ("in", "m", "м", "um", "foot", "feet", "meter", "degree", "grad", "rad")
"""In a sentence these may be plain words, or initials."""
# Not the m of m/s, nor the mm of mm² or mm^2.
_WORD = re.compile(r"(?<![^\W_])(?<![/'’])[^\W\d_]+(?![^\W_]|[/^·*]|-\d)")
_INTRODUCTION = re.compile(r"(\b(units?|einheit|unités?)\W{1,4}((are|is) )?|\b(in|en) )$")


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°").replace("″", '"')).casefold()


def unit_named(text: str) -> str:
    """The usual name of a unit, or ""."""
    unit = _UNITS.get(folded(text).strip("()[]. "), "")
    if unit or text.isascii():
        return unit
    # Text that is not Unicode was read as Western, but may have been Cyrillic.
    cyrillic = text.encode("cp1252", "replace").decode("cp1251", "replace")
    return _UNITS.get(cyrillic.casefold().strip("()[]. "), "")


def declared_unit(lines: Iterable[str], known: Collection[str]) -> tuple[str, list[str]]:
    """The one unit among `known` that titles and comments declare, or else those passed over.

    "(inches)" and "units = m" declare a unit. A bare "inches" does if nothing else is declared.
    "A crank of 2 inches" only mentions one.
    """
    declared, bare, mentioned = set(), set(), set()
    for line in lines:
        line = folded(line[:1000])
        for word in _WORD.finditer(line):
            unit = _UNITS.get(word[0], "")
            if unit not in known:
                continue
            before, after = line[: word.start()][-30:], line[word.end() :]
            bracketed = re.search(r"[([] ?$", before) and re.match(r"\.? ?[]),;]", after)
            # The first "in" of "units in mm" is no inch.
            joining = word[0] == "in" and re.match(r" [^\W\d]", after)
            if word[0] != "foot" and (bracketed or (_INTRODUCTION.search(before) and not joining)):
                declared.add(unit)
            elif re.search(r"(\d|per)[ -]?$", before):
                mentioned |= set() if joining or word[0] == "foot" else {unit}
            elif word[0] not in _EVERYDAY:
                bare.add(unit)
    found = declared or bare
    return (found.pop(), []) if len(found) == 1 else ("", sorted(found or mentioned))
