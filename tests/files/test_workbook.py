import io
import zipfile

import openpyxl
import pytest

from mechdesk.files import source
from mechdesk.files.table import workbook as workbooks
from mechdesk.model import InputError
from tests.files.test_table import read, workbook
from tests.files.test_table_meaning import FOOT, POINTS


def edited(change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=[["x", "y"], *FOOT])))
    change(book["Data"])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def rewritten(content, *replacements):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for before, after in replacements:
                part = part.replace(before, after)
            new.writestr(name, part)
    return stream.getvalue()


def merged_heading(page):
    page.insert_rows(1)
    page["A1"] = "Position (in)"
    page.merge_cells("A1:B1")


def formatted(code):
    def change(page):
        for row in page["A2:B11"]:
            for cell in row:
                cell.number_format = code

    return change


def hidden_row(page):
    page.insert_rows(7)
    page["A7"] = page["B7"] = 99
    page.row_dimensions[7].hidden = True


def side_notes(page):
    page["D3"], page["E3"], page["D4"], page["E4"] = "Ground", 80, "Units", "cm"


def total(page):
    page.append(["Total", "=SUM(B2:B11)"])


@pytest.mark.parametrize(
    ("change", "units", "note"),
    [
        (merged_heading, "in", "inches"),
        (formatted('0.00" in"'), "in", "inches"),
        (formatted(r"0.0\ \c\m"), "cm", "centimetres"),
        (formatted(r"0.000\""), "in", "inches"),
        (lambda page: setattr(page, "title", "Foot (cm)"), "cm", "centimetres"),
        (hidden_row, "mm", "Row 7 is hidden"),
        (side_notes, "cm", "“Ground 80”, were left out"),
        (total, "mm", "never been calculated"),
    ],
)
def test_the_foot_path_in_a_workbook(change, units, note):
    opened = read(edited(change))
    assert opened.design.target.points == pytest.approx(POINTS)
    assert opened.design.units == units and note in " ".join(opened.cautions)


def test_zeros_that_stand_in_for_formulas_are_not_read():
    squares = workbook(Data=[["x", "y"], *([x, f"=A{x + 1}^2"] for x in range(1, 6))])
    zeros = rewritten(squares, (b"<v />", b"<v>0</v>"), (b"<v/>", b"<v>0</v>"))
    with pytest.raises(InputError, match=r"Cell B2 .* never been calculated"):
        read(zeros)
    calculated = rewritten(zeros, (b'fullCalcOnLoad="1"', b""))
    assert read(calculated).design.target.points.tolist() == [1, 2, 3, 4, 5]


def test_strict_open_xml():
    old, new = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    strict = rewritten(
        workbook(Data=[["x", "y"], *FOOT]),
        (old + b"spreadsheetml/2006/main", new + b"spreadsheetml/main"),
        (old + b"officeDocument/2006/relationships", new + b"officeDocument/relationships"),
        (b"<workbook ", b'<workbook conformance="strict" '),
    )
    assert read(strict).design.target.points == pytest.approx(POINTS)


def test_a_few_rows_too_many_are_refused_before_they_are_parsed(monkeypatch):
    content = workbook(Data=[["x", "y"], *FOOT])
    for module in source, workbooks:
        monkeypatch.setattr(module, "MAX_POINTS", 10)
    assert len(read(content).design.target) == 10
    monkeypatch.setattr(source, "MAX_POINTS", 9)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match="limit of 9"):
        read(content)
