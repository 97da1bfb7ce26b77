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
    SphericalPath,
    Target,
    unit_factor,
)
from ...model.targets import INPUT_KINDS, OUTPUT_KINDS
from .. import spatial
from ..closing import settle_closing
from ..opened import Ambiguous, Opened
from ..source import quoted
from . import sphere
from .headings import ANGLE_ROLES, ASIDE_ROLES, LENGTH_ROLES, Heading, read_heading
from .units import DEGREES, LENGTH_UNITS, UNIT_NAMES

_HEADERS = "x,y or x,y,crank_deg or x,y,angle_deg or input_deg,output_deg or ux,uy,uz,angle_deg"
_PLAIN_HEADERS = {
    "x,y": "a path",
    "x,y,weight": "a path",
    "x,y,z": "a path on a sphere",
    "x,y,crank_deg": "a timed path",
    "x,y,crank_deg,weight": "a timed path",
    "x,y,angle_deg": "poses",
    "x,y,ux,uy": "poses",
    "x,y,angle_deg,crank_deg": "timed poses",
    "x,y,ux,uy,crank_deg": "timed poses",
    **{
        f"input_{given},output_{wanted}": "a function"
        for given in ("deg", "travel")
        for wanted in ("deg", "travel")
    },
}
_KINDS = {frozenset(header.split(",")): kind for header, kind in _PLAIN_HEADERS.items()} | {
    frozenset(header): "spatial poses" if "x" in header else "spherical poses"
    for header in spatial.HEADERS
}

_DRIVES = ("input_deg", "crank_deg")
"""Two names for the driven link; which is meant depends on the other columns."""

_LENGTHS = (*LENGTH_ROLES, "input_travel", "output_travel")

_CURVE_FILES = (".sldcrv", ".xyz")
"""These hold x, y and z, whatever the numbers look like."""
_SHORT = 7
"""In a table of no more rows, a column may count up or stay the same by chance."""

Named = list[tuple[Heading, Floats]]


def with_unit(heading: Heading, unit: str) -> Heading:
    """The heading with the unit that its cells carry."""
    if unit and heading.unit not in ("", unit):
        raise InputError(f"The column {quoted(heading.text)} holds values in {unit}.")
    return replace(heading, unit=unit or heading.unit)


@dataclass(frozen=True)
class Reader:
    closed: bool | None
    name: str
    """Of the file."""
    unit: str
    angle_unit: str
    """These two hold for columns that name none."""
    notes: tuple[str, ...]
    unfinished: bool

    def headed(self, named: Named) -> Opened:
        """Angles with no unit are degrees, unless they could as well be radians."""
        named = [(_as_travel(heading), values) for heading, values in named]
        named = [
            (replace(h, unit=h.unit or self.angle_unit) if h.role in ANGLE_ROLES else h, values)
            for h, values in named
        ]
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

    def bare(self, values: list[Floats], units: list[str], indexed: bool, names: str) -> Opened:
        """Without a known header, a table is read only if its numbers leave one reading.

        `names` is the header that was not understood, if there was one.
        """
        spatial_curve = self.name.lower().endswith(_CURVE_FILES) and len(values) == 3
        headers = ["x,y,z"] if spatial_curve else _possible_headers(values, units)
        if indexed and len(values) > 2 and not spatial_curve:
            counted = [f"index,{header}" for header in _possible_headers(values[1:], units[1:])]
            # In a short table, x may well be 1, 2, 3.
            headers = counted if len(values[0]) > _SHORT and counted else counted + headers
        if not headers and not names and len(values) > 3 and len(values[0]) in (2, 3):
            turned = list(np.array(values).T)
            reader = replace(self, notes=(*self.notes, "Each row was read as a column."))
            return reader.bare(turned, units[:1] * len(turned), False, "")
        choices, errors = [], []
        for header in headers:
            try:
                choices.append(self.assuming(header, values, units))
            except InputError as error:
                errors.append(error)
        if len(headers) == 1 and choices:
            cause = f"The names {names} are not known" if names else "There is no header"
            return choices[0].cautioned(f"{cause}, so the columns were read as {headers[0]}.")
        if errors and not choices:
            raise errors[0]
        doubt = f"There is no header to say what the {len(values)} columns are."
        doubt = f"The names {names} do not say what the columns are." if names else doubt
        if not choices:
            raise InputError(f"{doubt} Add a first line: {_HEADERS}.")
        raise Ambiguous(doubt, "Add a first line that names them.", choices)

    def assuming(self, header: str, values: list[Floats], units: list[str]) -> Opened:
        headings = map(with_unit, map(read_heading, header.split(",")), units)
        named = [
            p
            for p in zip(map(_as_travel, headings), values, strict=True)
            if p[0].role not in ASIDE_ROLES
        ]
        opened = self._read(named)
        return replace(opened, title=f"{header} ({opened.title})")

    def _read(self, named: Named) -> Opened:
        notes = list(self.notes)
        columns, units = _converted(named, self.unit, notes)
        if "z" in columns and not _is_spatial(columns):
            _flatten(columns, notes)
        if set(columns) == {"x", "y", "yaw_deg"}:
            columns["angle_deg"] = columns.pop("yaw_deg")
        for partner, (old, new) in {"x": _DRIVES, "output_deg": _DRIVES[::-1]}.items():
            if partner in columns and old in columns and new not in columns:
                columns[new] = columns.pop(old)
        if frozenset(columns) not in _KINDS:
            found = ", ".join(quoted(heading.text) for heading, _ in named)
            raise InputError(f"The columns {found} do not make a target. Use {_HEADERS}.")
        if set(columns) & {*_DRIVES, "input_travel"}:
            columns = _without_repeats(columns, notes)
        target = _target(columns, bool(self.closed), notes)
        if isinstance(target, FunctionTarget):
            target = _with_parts(target, {h.role: h.part for h, _ in named}, notes)
        cautions = tuple(notes)
        if isinstance(target, PathTarget | PoseTarget):
            target, guesses = settle_closing(target, self.closed, self.name)
            notes += guesses
        elif isinstance(target, SphericalPath):
            target, guesses = sphere.settled(target, self.closed, self.name)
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


def _as_travel(heading: Heading) -> Heading:
    if heading.role in ("input", "output") and (heading.part or heading.unit in LENGTH_UNITS):
        return replace(heading, role=f"{heading.role}_travel", part=heading.part or "slider")
    return heading


def _with_parts(target: FunctionTarget, parts: dict[str, str], notes: list[str]) -> FunctionTarget:
    """Lengths that are never less than their travel are taken to run from pin to pin."""
    given, wanted = (parts.get(f"{end}_travel", "angle") for end in ("input", "output"))
    target = replace(
        target,
        input_kind=given if given in INPUT_KINDS else "cylinder",
        output_kind=wanted if wanted in OUTPUT_KINDS else "slider",
    )
    inputs, outputs = target.input_deg, target.output_deg
    if target.input_kind == "cylinder" and inputs.min() >= np.ptp(inputs) > 0:
        notes.append("The cylinder's lengths were read as its own, from pin to pin.")
        target = replace(target, fixed_start=True)
    if wanted == "shock" and outputs.min() >= np.ptp(outputs) > 0:
        notes.append("The shock's lengths were turned into its compression from the first row.")
        target = replace(target, output_deg=outputs[0] - outputs)
    return target.sized()


def _possible_headers(values: list[Floats], units: list[str]) -> list[str]:
    def unit_length(columns: Iterable[Floats]) -> bool:
        return bool((abs(np.sqrt(sum(c**2 for c in columns)) - 1) < 0.01).all())

    if len(values) == 2:
        return ["input,output" if set(units) & set(DEGREES) else "x,y"]
    if len(values) == 3:
        level = [not np.ptp(column) for column in values]
        if units[2] in LENGTH_UNITS or (level[2] and not units[2] and len(values[2]) > _SHORT):
            return ["x,y,z"]
        if not any([*level, units[2]]) and sphere.about_origin(np.column_stack(values)):
            return ["x,y,z"]
        angles = (
            [units[2]] if units[2] else ["deg"] + ["rad"] * bool(0 < abs(values[2]).max() < 6.3)
        )
        headers = [f"x,y,{role}_{unit}" for unit in angles for role in ("angle", "crank")]
        clock = len(values[0]) > 3 and (np.diff(values[0]) > 0).all() and not units[0]
        return ["x,y,z"] * any(level) + headers + ["time,x,y"] * bool(clock)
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
    given = [h.unit for h, _ in named if h.role in _LENGTHS and h.unit in LENGTH_UNITS]
    usual = given[0] if given else declared or "mm"
    units = LENGTH_UNITS[usual][0]
    if usual == "px":
        notes.append("Each pixel was taken as 1 mm, with y pointing up.")
    elif usual != "mm":
        notes.append(f"Lengths were read in {UNIT_NAMES[usual]}.")
    columns = {}
    for heading, values in named:
        known = LENGTH_UNITS if heading.role in _LENGTHS else DEGREES
        factor = 1.0
        if heading.role in (*_LENGTHS, *ANGLE_ROLES) and heading.unit not in ("", *known):
            raise InputError(
                f"The unit {quoted(heading.unit)} of column {quoted(heading.text)} is not one of "
                f"{', '.join(known)}."
            )
        if heading.role in _LENGTHS:
            unit, factor = LENGTH_UNITS[heading.unit or usual]
            factor *= unit_factor(unit, units)
        elif heading.role in ANGLE_ROLES:
            factor = DEGREES[heading.unit or "deg"]
        columns[heading.role + "_deg" * (heading.role in ANGLE_ROLES)] = factor * values
    return columns, units


def _flatten(columns: dict[str, Floats], notes: list[str]) -> None:
    """Leaves x and y: the two coordinates that vary. If all three do, they stay."""
    axes = {axis: columns.pop(axis) for axis in LENGTH_ROLES if axis in columns}
    if len(axes) == 3:
        spans = {axis: np.ptp(axes[axis]) for axis in "zyx"}
        level = next((a for a in spans if spans[a] <= 1e-6 * max(spans.values())), "")
        if not level:
            if columns:
                raise InputError(
                    "The points are not in one plane of the axes: x, y and z all vary. For a path "
                    "on a sphere give those alone, or for spatial poses x,y,z,ux,uy,uz,angle_deg."
                )
            columns.update(axes)
            return
        del axes[level]
        notes.append(f"The column {level} is the same throughout, and was left out.")
    if len(axes) == 2 and "z" in axes:
        notes.append(f"The path lies in the {'-'.join(axes)} plane, and is shown with z up.")
    columns.update(zip("xy", axes.values(), strict=False))


def _without_repeats(columns: dict[str, Floats], notes: list[str]) -> dict[str, Floats]:
    """A drive must advance, but a row that is given twice contradicts nothing."""
    fresh = np.append(True, np.diff(list(columns.values())).any(axis=0))
    if not fresh.all():
        notes.append(f"Left out the rows that repeat the one before: {(~fresh).sum():,}.")
    return {name: values[fresh] for name, values in columns.items()}


def _is_spatial(columns: dict[str, Floats]) -> bool:
    return any(set(header) <= set(columns) for header in spatial.HEADERS)


def _target(columns: dict[str, Floats], closed: bool, notes: list[str]) -> Target:
    if "output_deg" in columns or "output_travel" in columns:
        turning = "input_deg" in columns
        inputs = _advancing(columns["input_deg"], notes) if turning else columns["input_travel"]
        if "output_travel" in columns:
            return FunctionTarget(inputs, columns["output_travel"])
        given = FunctionTarget(inputs, columns["output_deg"])
        if given.running_deg is not given.output_deg:
            notes.append("The output starts again after a full turn, and was read as running on.")
        return FunctionTarget(given.input_deg, given.running_deg)
    if _is_spatial(columns):
        return spatial.target_from_columns(columns, closed)
    if "z" in columns:
        return sphere.path_on_sphere(np.column_stack([columns[axis] for axis in "xyz"]), notes)
    points = columns["x"] + 1j * columns["y"]
    crank_deg = _advancing(columns["crank_deg"], notes) if "crank_deg" in columns else None
    if "ux" in columns:
        directions = columns["ux"] + 1j * columns["uy"]
        if not directions.all():
            raise InputError(f"Pose {abs(directions).argmin() + 1} has no direction: ux = uy = 0.")
        return PoseTarget(points, angle_deg=np.angle(directions, deg=True), crank_deg=crank_deg)
    if "angle_deg" in columns:
        return PoseTarget(points, angle_deg=columns["angle_deg"], crank_deg=crank_deg)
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
