"""Finding the header and the body of a sheet, among titles, comments and footers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from ...model import InputError
from ..source import check_count, check_values, quoted
from .cells import SPARE_ROWS, Sheet, count_numbers
from .headings import LENGTH_UNITS, Heading, count_known, read_heading, resplit, unit_named
from .numerals import numeral

_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d")
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|summe|mean|average|avg|min|max|count)\W*", re.I)


@dataclass(frozen=True)
class Column:
    heading: Heading
    cells: Sequence[str]
    position: int

    @property
    def label(self) -> str:
        return f"column {quoted(self.heading.text) if self.heading.text else self.position + 1}"

    @property
    def is_text(self) -> bool:
        sample = list(self.cells[:: max(1, len(self.cells) // 50)])
        # "10 turns" is no label, but a number that cannot be read.
        figures = any(re.match(r"[-+.]*\d+(?![-/:.\d]*[/:]|-)\b", cell) for cell in sample)
        return count_numbers(sample) == 0 and (bool(self.heading.text) or not figures)

    @property
    def is_index(self) -> bool:
        """Counts 0, 1, 2… or 1, 2, 3…, but for a last row that may repeat the first."""
        cells = self.cells[:-1] if self.cells[-1] == self.cells[0] else self.cells
        if not cells or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
            return False
        return int(cells[0]) <= 1 and all(int(b) - int(a) == 1 for a, b in pairwise(cells))


@dataclass(frozen=True)
class Body:
    columns: list[Column]
    headed: bool
    numbers: list[int]
    """Of each row, in the file."""
    unit: str
    """The unit of length that a title or a comment declares, or ""."""
    notes: list[str]


def find_body(sheet: Sheet) -> Body:
    sheet = _upright(sheet)
    if not sheet.rows:
        raise InputError("There are no rows of numbers.")
    notes: list[str] = []
    head = _header_row(sheet)
    start = _first_numbers(sheet, notes) if head is None else head + 1
    units: list[str] = []
    if head is not None:
        _check_titles(sheet, head)
        below = sheet.rows[start] if start < len(sheet.rows) else []
        unitless = below and set(below) <= {"", "-", "[-]", "(-)"}
        if unitless or (any(map(unit_named, below)) and not count_numbers(below)):
            units, start = below, start + 1
    end = _last_numbers(sheet, start, notes)
    rows = sheet.rows[start:end]
    if not rows:
        raise InputError("There are no rows of numbers below the header.")
    check_count(len(rows))
    width = max(map(len, rows))
    check_values(width * len(rows))

    names = _commented_header(sheet, width) if head is None else _header(sheet, head, rows)
    if names:
        _check_width(sheet, start, end, len(names))
    headings = [
        replace(read_heading(name), unit=unit_named(unit) or read_heading(name).unit)
        for name, unit in zip_longest(names, units[: len(names)], fillvalue="")
    ]
    cells = list(zip_longest(*rows, fillvalue=""))
    cells += [("",) * len(rows)] * (len(headings) - width)
    headings += [Heading()] * (width - len(headings))
    columns = [
        Column(heading, column, position)
        for position, (heading, column) in enumerate(zip(headings, cells, strict=True))
        if heading.role not in ("", "index") or any(column)
    ]
    above = [*sheet.comments, *map(" ".join, sheet.rows[:start])]
    return Body(columns, bool(names), sheet.numbers[start:end], _declared_unit(above), notes)


def _header_row(sheet: Sheet) -> int | None:
    """The last row above the numbers that reads as a header."""
    head = None
    for index, row in enumerate(sheet.rows[:SPARE_ROWS]):
        if _is_header(row):
            head = index
        elif head is not None and count_numbers(row[:200]):
            break
    return head


def _is_header(row: list[str]) -> bool:
    if count_numbers(row[:200]) >= 2:
        return False
    if count_known(row) >= 2 and len(row) <= 2 + 20 * count_known(row):
        # Words of a title, such as "Values of x and y", are cells too when spaces separate.
        return not {"and", "of", "the", "are", "vs", "against"} & {cell.lower() for cell in row}
    return any(count_known(cells) == len(cells) >= 2 for cells in resplit(" ".join(row)))


def _upright(sheet: Sheet) -> Sheet:
    """A table with x along one row and y along the next, turned on its side."""
    rows = [row for row in sheet.rows[:10] if count_numbers(row[:3]) == 2]
    if len(sheet.rows) > 10 or len(rows) < 2 or count_known([row[0] for row in rows]) < len(rows):
        return sheet
    turned = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
    numbers = list(range(1, len(turned) + 1))
    return replace(sheet, rows=turned, numbers=numbers, row_word="Column")


def _first_numbers(sheet: Sheet, notes: list[str]) -> int:
    """Where a table without a known header starts."""
    rows = sheet.rows[:SPARE_ROWS]
    start = next((i for i, row in enumerate(rows) if count_numbers(row[:200]) >= 2), None)
    if start is None:
        raise InputError(
            f"{sheet.place(0)}: Expected rows of at least two numbers, such as x and y, but found "
            f"{quoted((sheet.separator or ' ').join(rows[0]))}."
        )
    # A first row with a slip in it must be refused, not passed over as a title.
    while start and _is_spoilt(rows[start - 1], rows[start], sheet.separator):
        start -= 1
    if start:
        skipped = (sheet.separator or " ").join(rows[start - 1])
        if len(rows[start - 1]) <= len(rows[start]) and count_known(rows[start - 1]):
            raise InputError(
                f"{sheet.place(start - 1)}: The header {quoted(skipped)} is only partly "
                "understood. Use x,y or x,y,angle_deg or x,y,crank_deg or input_deg,output_deg."
            )
        notes.append(f"{sheet.place(start - 1)}, {quoted(skipped)}, was taken for a title.")
    return start


def _is_spoilt(row: list[str], below: list[str], separator: str) -> bool:
    first = next(cell for cell in row if cell)
    if len(row) == len(below) and count_numbers(row):
        # "Trial 3" and "Points:,35" are titles.
        return not (first.endswith((":", "=")) or (separator == " " and _is_word(first)))
    return bool(re.match(r"[-+.]*\d", first)) and not _is_word(first) and not _DATE.match(first)


def _is_word(cell: str) -> bool:
    missing = re.fullmatch(r"[-+]?(nan|inf|infinity|null|none|missing|#.*)", cell, re.I)
    return bool(re.search(r"[^\W\d_]{3}", cell)) and not missing and numeral(cell) is None


def _check_titles(sheet: Sheet, head: int) -> None:
    for index, row in enumerate(sheet.rows[:head]):
        if count_numbers(row) == len(row) >= 2:
            raise InputError(
                f"{sheet.place(head)}: This header has numbers above it "
                f"({sheet.place(index).lower()}). Keep one table to a file."
            )


def _last_numbers(sheet: Sheet, start: int, notes: list[str]) -> int:
    """Where the body ends: before any totals or closing remarks."""
    end = len(sheet.rows)
    while end > start + 1 and _is_footer(sheet.rows[end - 1]):
        end -= 1
    if end < len(sheet.rows):
        footer = quoted(" ".join(filter(None, sheet.rows[end])))
        notes.append(f"{sheet.place(end)}, {footer}, was taken for a footer and left out.")
    return end


def _is_footer(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    if _SUMMARY.fullmatch(filled[0]):
        return True
    numbers = count_numbers(filled)
    return _is_word(filled[0]) and (numbers == 0 or numbers < len(filled) - 2)


def _header(sheet: Sheet, head: int, rows: list[list[str]]) -> list[str]:
    names, width = sheet.rows[head], len(rows[0])
    if count_known(names) < 2 or (sheet.separator == " " and len(names) != width):
        ways = [cells for cells in resplit(" ".join(names)) if count_known(cells) >= 2]
        names = next((cells for cells in ways if len(cells) == width), ways[0] if ways else names)
    if all(len(row) == len(names) + 1 for row in rows):
        # R, for one, leaves its column of row numbers without a heading.
        first = Column(Heading(), [row[0] for row in rows], 0)
        if len(rows) > 2 and (first.is_index or first.is_text):
            return ["", *names]
    return names


def _commented_header(sheet: Sheet, width: int) -> list[str]:
    for comment in reversed(sheet.comments[-20:]):
        for cells in resplit(re.sub(r"^\w+:", "", comment).strip()):
            while cells and not cells[-1]:
                cells.pop()
            if count_known(cells) >= 2 and len(cells) == width:
                return cells
    return []


def _check_width(sheet: Sheet, start: int, end: int, width: int) -> None:
    for index in range(start, end):
        row = sheet.rows[index]
        if len(row) > width and count_numbers(row[width:]):
            advice = " With decimal commas, separate the values by semicolons."
            raise InputError(
                f"{sheet.place(index)}: There are {len(row)} values, but the header names {width}."
                + advice * (sheet.separator == ",")
            )


def _declared_unit(lines: list[str]) -> str:
    for line in lines:
        match = re.search(r"\b(?:units?\W{1,4}(?:are |in )?|in )(\w+)\W*$", line[-200:], re.I)
        if match and unit_named(match[1]) in LENGTH_UNITS:
            return unit_named(match[1])
    return ""
