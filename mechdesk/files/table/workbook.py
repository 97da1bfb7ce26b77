"""The sheets of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable

from ...model import InputError
from ..source import MAX_POINTS, MAX_UNPACKED_BYTES, MEGABYTE, check_count, check_values
from .cells import SPARE_ROWS, Sheet, count_numbers, is_comment, split_text

_LAST_ROW = 2**20
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(content: bytes) -> dict[str, Sheet]:
    """The visible sheets that hold anything, by name; the one last looked at comes first."""
    import openpyxl

    try:
        _check_archive(content)
        with warnings.catch_warnings(action="ignore"):  # of styles and other things we never read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for page in sorted(book.worksheets, key=lambda page: page is not book.active):
                if page.sheet_state == "visible":
                    page.reset_dimensions()  # some writers declare them wrongly
                    sheets[page.title] = _sheet(page.iter_rows(values_only=True))
    except InputError:
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each fail in their own way
        raise InputError("The workbook is damaged, or cut short.") from None
    return {title: sheet for title, sheet in sheets.items() if sheet.rows}


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"Unpacked, the file is larger than the limit of {limit} MB.")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This archive is not an XLSX workbook. Save the table as XLSX or CSV.")
        cells = 0
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                xml = archive.read(name)
                cells += xml.count(b"</c>")
                check_values(cells)
                if xml.count(b"</row>") > MAX_POINTS + SPARE_ROWS:
                    check_count(xml.count(b"</row>"))
                # Such a cell reads as empty, and a row of them would go missing unseen.
                if b"<f" in xml and (match := _UNCALCULATED.search(xml)):
                    raise InputError(
                        f"Cell {match[1].decode()} holds a formula that has never been calculated. "
                        "Open the workbook in a spreadsheet and save it again."
                    )


def _sheet(rows: Iterable[Iterable[object]]) -> Sheet:
    sheet = Sheet(row_word="Row")
    total = 0
    for number, row in enumerate(rows, 1):
        cells = [_text(value) for value in row]
        total += len(cells)
        check_values(total)
        if number > _LAST_ROW:
            raise InputError("The workbook is damaged: it has more rows than a sheet can hold.")
        first = next(filter(None, cells), "")
        if is_comment(first) and first != "#" and count_numbers(cells) < 2:
            sheet.comments.append("\t".join(cells).strip().lstrip("#/%! "))
        else:
            sheet.add(number, cells)
    if sheet.rows and all(len(row) == 1 for row in sheet.rows):
        # A CSV file that the spreadsheet failed to split.
        lines = dict(zip(sheet.numbers, sheet.rows, strict=True))
        return split_text("\n".join(lines.get(i + 1, [""])[0] for i in range(max(lines))))
    return sheet


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A true number must not look as if its point might mark thousands.
        return text + "0" if text[-4:-3] == "." else text
    return "" if value is None else " ".join(str(value).split())
