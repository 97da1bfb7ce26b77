"""From the columns of a table to the target that they describe."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...model import (
    Design,
    Floats,
    FunctionTarget,
    InputError,
    PathTarget,
    PoseTarget,
    Target,
    unit_factor,
)
from .. import spatial
from ..closing import settle_closing
from ..opened import Ambiguous, Opened
from ..source import quoted
from .cells import Sheet
from .columns import Body, Column, find_body
from .headings import (
    ANGLE_ROLES,
    DEGREES,
    LENGTH_ROLES,
    LENGTH_UNITS,
    UNIT_NAMES,
    Heading,
    read_heading,
    unit_named,
)
from .numerals import read_numbers

_HEADERS = "x,y or x,y,crank_deg or x,y,angle_deg or input_deg,output_deg or ux,uy,uz,angle_deg"
_PLANAR_HEADERS = {
    "x,y": "a path",
    "x,y,weight": "a path",
    "x,y,crank_deg": "a timed path",
    "x,y,crank_deg,weight": "a timed path",
    "x,y,angle_deg": "poses",
    "x,y,ux,uy": "poses",
    "input_deg,output_deg": "a function",
}
_KINDS = {frozenset(header.split(",")): kind for header, kind in _PLANAR_HEADERS.items()} | {
    frozenset(header): "spatial poses" if "x" in header else "spherical poses"
    for header in spatial.HEADERS
}

_DRIVES = ("input_deg", "crank_deg")
"""Two names for the driven link; which is meant depends on the other columns."""

Named = list[tuple[Heading, Floats]]


def read_sheet(
    sheet: Sheet,
    closed: bool | None = None,
    name: str = "",
    *,
    header: str = "",
    unfinished: bool = False,
) -> Opened:
    """The target in a sheet from the file `name`. See `parse_target` for the other options."""
    body = find_body(sheet)
    notes = list(body.notes)
    columns = _wanted(body, notes) if body.headed else [c for c in body.columns if not c.is_text]
    values, units, remarks = read_numbers(
        [column.cells for column in columns],
        lambda i, row: f"{sheet.row_word} {body.numbers[row]}, {columns[i].label}",
        semicolons=sheet.separator == ";",
    )
    units = [unit_named(unit) for unit in units]
    reader = _Reader(closed, name, body.unit, (*notes, *remarks), unfinished)
    if body.headed:
        headings = [_with_unit(c.heading, unit) for c, unit in zip(columns, units, strict=True)]
        return reader.headed(list(zip(headings, values, strict=True)))
    if header.count(",") + 1 == len(columns) and header:
        return reader.assuming(header, values, units)
    return reader.bare(values, units, indexed=bool(columns) and columns[0].is_index)


def _wanted(body: Body, notes: list[str]) -> list[Column]:
    known: dict[str, Column] = {}
    for column in body.columns:
        heading = column.heading
        if heading.role in known:
            raise InputError(
                f"The columns {quoted(known[heading.role].heading.text)} and "
                f"{quoted(heading.text)} mean the same. Keep one of them."
            )
        if heading.role not in ("", "index"):
            known[heading.role] = column
    for column in body.columns:
        if column.heading.role or column.is_text or column.is_index:
            continue
        angular = column.heading.unit in DEGREES or not column.heading.text
        if angular and set(known) == {"x", "y"}:
            raise InputError(
                f"The meaning of {column.label} is not clear. Name it angle_deg for poses or "
                "crank_deg for a timed path, or remove it."
            )
        notes.append(f"The numbers in {column.label} were left out.")
    return list(known.values())


def _with_unit(heading: Heading, unit: str) -> Heading:
    """The heading with the unit that its cells carry."""
    if unit and heading.unit not in ("", unit):
        raise InputError(f"The column {quoted(heading.text)} holds values in {unit}.")
    return replace(heading, unit=unit or heading.unit)


@dataclass(frozen=True)
class _Reader:
    closed: bool | None
    name: str
    unit: str
    notes: tuple[str, ...]
    unfinished: bool

    def headed(self, named: Named) -> Opened:
        """Angles with no unit are degrees, unless they could as well be radians."""
        plain = [(h, v) for h, v in named if h.role in ANGLE_ROLES and not h.unit]
        angles = np.concatenate([values for _, values in plain] or [np.zeros(1)])
        if abs(angles).max() > 2 * math.pi + 0.01 or (angles == angles.round()).all():
            return self._read(named)
        choices = []
        for unit, title in [("rad", "Angles in radians"), ("deg", "Angles in degrees")]:
            filled = [
                (replace(h, unit=h.unit or unit) if h.role in ANGLE_ROLES else h, values)
                for h, values in named
            ]
            choices.append(replace(self._read(filled), title=title))
        role = plain[0][0].role
        raise Ambiguous(
            f"The angles in column {quoted(plain[0][0].text)} are so small that they may be "
            "radians.",
            f"Name it {role}_rad or {role}_deg.",
            choices,
        )

    def bare(self, values: list[Floats], units: list[str], indexed: bool) -> Opened:
        """A table without a header is read only if its numbers leave one reading."""
        headers = _possible_headers(values, units)
        if indexed and len(values) > 2:
            counted = [f"index,{header}" for header in _possible_headers(values[1:], units[1:])]
            # In a short table, x may well be 1, 2, 3.
            headers = counted if len(values[0]) > 7 and counted else counted + headers
        choices, errors = [], []
        for header in headers:
            try:
                choices.append(self.assuming(header, values, units))
            except InputError as error:
                errors.append(error)
        if len(headers) == 1 and choices:
            note = f"There is no header, so the columns were read as {headers[0]}."
            return choices[0].cautioned(note)
        if errors and not choices:
            raise errors[0]
        doubt = f"There is no header to say what the {len(values)} columns are."
        if not choices:
            raise InputError(f"{doubt} Add a first line: {_HEADERS}.")
        titles = " or ".join(choice.title for choice in choices)
        raise Ambiguous(doubt, f"Add a first line, such as {titles}.", choices)

    def assuming(self, header: str, values: list[Floats], units: list[str]) -> Opened:
        headings = map(_with_unit, map(read_heading, header.split(",")), units)
        named = [pair for pair in zip(headings, values, strict=True) if pair[0].role != "index"]
        opened = self._read(named)
        return replace(opened, title=f"{header} ({opened.title})")

    def _read(self, named: Named) -> Opened:
        notes = list(self.notes)
        columns, units = _converted(named, self.unit, notes)
        if "z" in columns and not _is_spatial(columns):
            if np.ptp(columns.pop("z")) > 1e-6 * max(np.ptp(c) for c in columns.values()):
                raise InputError(
                    "The points are not in one plane: z varies. Remove that column, or for "
                    "spatial poses give x,y,z,ux,uy,uz,angle_deg."
                )
            notes.append("The column z is the same throughout, and was left out.")
        for partner, (old, new) in {"x": _DRIVES, "output_deg": _DRIVES[::-1]}.items():
            if partner in columns and old in columns and new not in columns:
                columns[new] = columns.pop(old)
        if frozenset(columns) not in _KINDS:
            found = ", ".join(quoted(heading.text) for heading, _ in named)
            raise InputError(f"The columns {found} do not make a target. Use {_HEADERS}.")
        target = _target(columns, bool(self.closed), notes)
        cautions = tuple(notes)
        if isinstance(target, PathTarget | PoseTarget):
            target, guesses = settle_closing(target, self.closed, self.name)
            notes += guesses
        if not self.unfinished:
            target.check()
        return Opened(
            Design(target=target, units=units),
            tuple(notes),
            title=_KINDS[frozenset(columns)],
            cautions=cautions,
            has_unit=bool(self.unit) or any(h.unit in LENGTH_UNITS for h, _ in named),
        )


def _possible_headers(values: list[Floats], units: list[str]) -> list[str]:
    def unit_length(columns: Iterable[Floats]) -> bool:
        return bool((abs(np.sqrt(sum(c**2 for c in columns)) - 1) < 0.01).all())

    if len(values) == 2:
        return ["input,output" if set(units) & set(DEGREES) else "x,y"]
    if len(values) == 3 and not values[2].any():
        return ["x,y,z"] if len(values[2]) > 7 else ["x,y,z", "x,y,angle_deg"]
    if len(values) == 3:
        angles = [units[2]] if units[2] else ["deg"] + ["rad"] * bool(abs(values[2]).max() < 6.3)
        return [f"x,y,{role}_{unit}" for unit in angles for role in ("angle", "crank")]
    if len(values) == 4:
        likely = {
            "x,y,ux,uy": unit_length(values[2:]),
            "ux,uy,uz,angle_deg": unit_length(values[:3]),
            "qx,qy,qz,qw": unit_length(values),
            "qw,qx,qy,qz": unit_length(values),
        }
        return [header for header, fits in likely.items() if fits]
    return ["x,y,z,ux,uy,uz,angle_deg"] if len(values) == 7 and unit_length(values[3:6]) else []


def _converted(named: Named, declared: str, notes: list[str]) -> tuple[dict[str, Floats], str]:
    """The columns by clean name, with angles in degrees and lengths in the unit returned."""
    given = [h.unit for h, _ in named if h.role in LENGTH_ROLES and h.unit in LENGTH_UNITS]
    usual = given[0] if given else declared or "mm"
    units = LENGTH_UNITS[usual][0]
    if usual == "px":
        notes.append("Each pixel was taken as 1 mm, with y pointing up.")
    elif usual != "mm":
        notes.append(f"Lengths were read in {UNIT_NAMES[usual]}.")
    columns = {}
    for heading, values in named:
        known = LENGTH_UNITS if heading.role in LENGTH_ROLES else DEGREES
        factor = 1.0
        if heading.role in (*LENGTH_ROLES, *ANGLE_ROLES) and heading.unit not in ("", *known):
            raise InputError(
                f"The unit {quoted(heading.unit)} of column {quoted(heading.text)} is not one of "
                f"{', '.join(known)}."
            )
        if heading.role in LENGTH_ROLES:
            unit, factor = LENGTH_UNITS[heading.unit or usual]
            factor *= unit_factor(unit, units)
        elif heading.role in ANGLE_ROLES:
            factor = DEGREES[heading.unit or "deg"]
        columns[heading.role + "_deg" * (heading.role in ANGLE_ROLES)] = factor * values
    return columns, units


def _is_spatial(columns: dict[str, Floats]) -> bool:
    return any(set(header) <= set(columns) for header in spatial.HEADERS)


def _target(columns: dict[str, Floats], closed: bool, notes: list[str]) -> Target:
    if "output_deg" in columns:
        return FunctionTarget(_advancing(columns["input_deg"], notes), columns["output_deg"])
    if _is_spatial(columns):
        return spatial.target_from_columns(columns, closed)
    points = columns["x"] + 1j * columns["y"]
    if "ux" in columns:
        directions = columns["ux"] + 1j * columns["uy"]
        if not directions.all():
            raise InputError(f"Pose {abs(directions).argmin() + 1} has no direction: ux = uy = 0.")
        return PoseTarget(points, angle_deg=np.angle(directions, deg=True))
    if "angle_deg" in columns:
        return PoseTarget(points, angle_deg=columns["angle_deg"])
    crank_deg = _advancing(columns["crank_deg"], notes) if "crank_deg" in columns else None
    return PathTarget(points, crank_deg=crank_deg, weights=columns.get("weight"))


def _advancing(angle_deg: Floats, notes: list[str]) -> Floats:
    """Angles that pass through zero, as in 340, 350, 0, 10, made to run on."""

    def advances(steps: Floats) -> bool:
        return bool((steps > 0).all() or (steps < 0).all())

    unwrapped = np.unwrap(angle_deg, period=360)
    if advances(np.diff(angle_deg)) or not advances(np.diff(unwrapped)):
        return angle_deg
    notes.append("The drive's angles start again after a full turn, and were read as running on.")
    return unwrapped
