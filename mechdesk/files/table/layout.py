"""Sheets that are not one plain table: on their side, with notes beside it, or with counts."""

import math
from dataclasses import replace
from itertools import groupby, pairwise, zip_longest

from ..source import quoted
from .cells import SPARE_ROWS, Sheet, count_numbers
from .headings import count_known


def upright(sheet: Sheet) -> Sheet:
    """A table with x along one row and y along the next, turned on its side."""
    rows = [row for row in sheet.rows[:10] if count_numbers(row[:3]) == 2]
    if len(sheet.rows) > 10 or len(rows) < 2 or count_known([row[0] for row in rows]) < len(rows):
        return sheet
    titles = [" ".join(row) for row in sheet.rows if row not in rows]
    turned = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
    numbers = list(range(1, len(turned) + 1))
    comments = [*titles, *sheet.comments]
    return replace(sheet, rows=turned, numbers=numbers, comments=comments, row_word="Column")


def without_side_notes(sheet: Sheet, notes: list[str]) -> Sheet:
    """Without the few cells that an empty column parts from the table. They become comments."""
    sample = [row[:200] for row in sheet.rows[:SPARE_ROWS]]
    numeric = [row for row in sample if count_numbers(row) >= 2]
    filled = [sum(map(bool, column)) for column in zip_longest(*numeric, fillvalue="")]
    aside: set[int] = set()
    for used, run in groupby(range(len(filled)), key=lambda place: filled[place] > 0):
        block = list(run)
        if used and 2 * max(filled[place] for place in block) <= max(filled):
            cells = [cell for row in sample for cell in row[block[0] : block[-1] + 1] if cell]
            named = count_known(cells[:1]) and len(block) == 1  # a column with values missing
            aside.update([] if named else block)
    if not aside:
        return sheet
    kept = replace(sheet, rows=[], numbers=[], comments=list(sheet.comments))
    remarks = []
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        kept.add(number, ["" if place in aside else cell for place, cell in enumerate(row)])
        remarks.append(" ".join(cell for place, cell in enumerate(row) if cell and place in aside))
    kept.comments[:0] = remarks = list(filter(None, remarks))[:SPARE_ROWS]
    notes.append(f"The cells beside the table, such as {quoted(remarks[0])}, were left out.")
    return kept


def without_counts(sheet: Sheet, start: int, end: int, notes: list[str]) -> list[int]:
    """The rows of a table with no header, in order, less a first one that only counts them."""
    first, rest = _floats(sheet.rows[start]), range(start + 1, end)
    if len(first) != 2 or len(rest) < 3 or not all(count.is_integer() for count in first):
        return [start, *rest]
    line = f"{sheet.place(start)}, {quoted(' '.join(sheet.rows[start]))},"
    upper = int(first[0])
    if sum(first) == len(rest) and min(first) >= 3:
        nose, again = (_floats(sheet.rows[rest[index]]) for index in (0, upper))
        if nose and nose[:1] == again[:1]:
            notes.append(f"{line} counts an airfoil's two surfaces, which were joined at the nose.")
            return [*rest[upper - 1 :: -1], *rest[upper + (nose == again) :]]
    width = len(sheet.rows[start + 1])
    if sorted(first) != sorted([len(rest), width]):
        return [start, *rest]
    points = [_floats(row) for row in sheet.rows[start : min(end, start + SPARE_ROWS)]]
    if all(len(point) == 2 for point in points):
        lead, *steps = (math.dist(a, b) for a, b in pairwise(points))
        if lead <= max(steps):
            notes.append(f"{line} was read as a point. Remove it if it counts rows and columns.")
            return [start, *rest]
    notes.append(f"{line} counts the rows and columns, and was left out.")
    return list(rest)


def _floats(row: list[str]) -> list[float]:
    try:
        return [float(cell.replace(",", ".")) for cell in row]
    except ValueError:
        return []
