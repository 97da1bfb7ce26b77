"""The sheets of an XLSX workbook."""

import html
import io
import re
import warnings
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ...model import InputError
from ..source import MAX_POINTS, MAX_UNPACKED_BYTES, MEGABYTE, check_count, check_values
from .cells import SPARE_ROWS, Sheet, count_numbers, is_comment, split_text
from .units import unit_named

_LAST_ROW = 2**20
_FORMULA = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_NUMBER = re.compile(rb'<c r="([A-Z]+)\d+"(?: s="\d+")?(?: t="n")?><v>')
_HIDDEN_ROW = re.compile(rb'<row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d+)"')
_HIDDEN_COLUMN = re.compile(rb'<col [^<>]*\bhidden="(?:1|true)"')
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}
"""Strict Open XML differs, as far as we read it, only in these namespaces."""


def read_workbook(content: bytes) -> dict[str, Sheet]:
    """The visible sheets that hold anything, by name; the one last looked at comes first."""
    import openpyxl

    try:
        parts = _unpacked(content)
        if _STRICT in parts["xl/workbook.xml"]:
            content = _transitional(parts)
        # Writers that cannot calculate store 0, and ask for this.
        stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
        formats = re.findall(rb'formatCode="([^"]*)"', parts.get("xl/styles.xml", b""))
        styled = any(_format_unit(html.unescape(code.decode())) for code in formats)
        with warnings.catch_warnings(action="ignore"):  # of styles and other things we never read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for page in sorted(book.worksheets, key=lambda page: page is not book.active):
                if page.sheet_state == "visible":
                    page.reset_dimensions()  # some writers declare them wrongly
                    rows = page.iter_rows(values_only=not styled)
                    texts = (list(map(_with_unit if styled else _text, row)) for row in rows)
                    sheets[page.title] = _sheet(texts, parts[page._worksheet_path], stale)
                    sheets[page.title].captions[0] = page.title  # it may name the unit
    except InputError:
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each fail in their own way
        raise InputError("The workbook is damaged, or cut short.") from None
    return {title: sheet for title, sheet in sheets.items() if sheet.rows}


def _unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"Unpacked, the file is larger than the limit of {limit} MB.")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This archive is not an XLSX workbook. Save the table as XLSX or CSV.")
        parts = {n: archive.read(n) for n in archive.namelist() if n.endswith((".xml", ".rels"))}
    pages = [xml for name, xml in parts.items() if name.startswith("xl/worksheets/")]
    check_values(sum(xml.count(b"</c>") for xml in pages))
    for xml in pages:
        rows = xml.count(b"</row>")
        if rows > MAX_POINTS + SPARE_ROWS:
            check_count(rows)
        elif rows > MAX_POINTS:
            check_count(max(Counter(_NUMBER.findall(xml)).values(), default=0))
    return parts


def _transitional(parts: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, xml in parts.items():
            for strict, usual in _TRANSITIONAL.items():
                xml = xml.replace(_STRICT + strict, b"http://schemas.openxmlformats.org/" + usual)
            archive.writestr(name, xml)
    return stream.getvalue()


def _uncalculated(xml: bytes, stale: bool) -> list[str]:
    """The cells whose formulas have no true value."""
    formulas = _FORMULA.findall(xml) if b"<f" in xml else []
    zeros = stale and all(value in (b"", b"0") for _, value in formulas)
    return [cell.decode() for cell, value in formulas if zeros or not value]


def _sheet(rows: Iterable[list[str]], xml: bytes, stale: bool) -> Sheet:
    from openpyxl.utils import coordinate_to_tuple

    sheet = Sheet(row_word="Row")
    hidden = set(map(int, _HIDDEN_ROW.findall(xml))) if b"hidden=" in xml else set()
    formulas = defaultdict(list)
    for cell in _uncalculated(xml, stale):
        row, column = coordinate_to_tuple(cell)
        formulas[row].append(column - 1)
        sheet.flaw = sheet.flaw or (
            f"Cell {cell} holds a formula that has never been calculated. "
            "Open the workbook in a spreadsheet and save it again."
        )
    total, passed = 0, []
    for number, cells in enumerate(rows, 1):
        total += len(cells)
        check_values(total)
        if number > _LAST_ROW:
            raise InputError("The workbook is damaged: it has more rows than a sheet can hold.")
        for column in formulas.get(number, ()):
            cells[column] = "#N/A"
        first = next(filter(None, cells), "")
        if number in hidden and count_numbers(cells) >= 2:
            passed.append(number)
        elif is_comment(first) and first != "#" and count_numbers(cells) < 2:
            sheet.comments.append("\t".join(cells).strip().lstrip("#/%! "))
        else:
            sheet.add(number, cells)
    if passed:
        more = f" and {len(passed) - 1:,} more are" if passed[1:] else " is"
        sheet.notes.append(f"Row {passed[0]}{more} hidden, and so left out.")
    if _HIDDEN_COLUMN.search(xml):
        sheet.notes.append("Hidden columns were read like the others.")
    if sheet.rows and all(len(row) == 1 for row in sheet.rows):
        # A CSV file that the spreadsheet failed to split.
        lines = dict(zip(sheet.numbers, sheet.rows, strict=True))
        split = split_text("\n".join(lines.get(i + 1, [""])[0] for i in range(max(lines))))
        comments = [*sheet.comments, *split.comments]
        return replace(split, comments=comments, notes=sheet.notes, flaw=sheet.flaw)
    return sheet


@lru_cache(maxsize=256)
def _format_unit(code: str) -> str:
    """The unit that a number format such as 0.00" in" shows."""
    literals = re.findall(r'"([^"]*)"|\\(.)|(°)', code.partition(";")[0])
    return unit_named("".join(map("".join, literals)))


def _with_unit(cell: Any) -> str:
    unit = _format_unit(cell.number_format) if type(cell.value) in (int, float) else ""
    return f"{_text(cell.value)} {unit}".strip()


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A true number must not look as if its point might mark thousands.
        return text + "0" if text[-4:-3] == "." else text
    return "" if value is None else " ".join(str(value).split())
