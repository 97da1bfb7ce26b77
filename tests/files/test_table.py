import codecs
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from mechdesk.files import source
from mechdesk.files.opening import Ambiguous, open_content, open_file
from mechdesk.files.table import parse_target, target_to_csv
from mechdesk.model import FunctionTarget, InputError, PathTarget, PoseTarget, SpatialPoses

X, Y = [10.5, 1200.25, 0, -7.5, -10], [0, 7.125, 10, 7, 0.001]
POINTS = np.array(X) + 1j * np.array(Y)
ANGLES = [0, 45.5, 90, 135, 170]
AXES = np.array([[1, 0, 0], [0, 0.6, 0.8], [0.6, 0, -0.8], [0, 0, 1], [0, 1, 0]])
HALF = np.radians([10, 20, 35.5, 50, 80]) / 2
QUATERNIONS = np.column_stack([AXES * np.sin(HALF)[:, None], np.cos(HALF)])

TABLES = {
    "x,y": ([X, Y], PathTarget(POINTS)),
    "x,y,crank_deg": ([X, Y, ANGLES], PathTarget(POINTS, crank_deg=ANGLES)),
    "x,y,angle_deg": ([X, Y, ANGLES], PoseTarget(POINTS, angle_deg=ANGLES)),
    "input_deg,output_deg": ([ANGLES, Y], FunctionTarget(ANGLES, Y)),
    "ux,uy,uz,angle_deg": ([*AXES.T, [10, 20, 35.5, 50, 80]], SpatialPoses(QUATERNIONS)),
}


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def commas(rows):
    return [[cell.replace(".", ",") for cell in row] for row in rows]


def workbook(**pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


STYLES = {
    "clean": joined,
    "utf-8 mark": lambda r: joined(r).encode("utf-8-sig"),
    "utf-16": lambda r: joined(r, "\t", "\r\n").encode("utf-16"),
    "utf-16 big": lambda r: codecs.BOM_UTF16_BE + joined(r).encode("utf-16-be"),
    "utf-16 unmarked": lambda r: joined(r).encode("utf-16-le"),
    "western code page": lambda r: ("Fußbahn – 20 °C\n" + joined(r)).encode("cp1252"),
    "cyrillic code page": lambda r: ("Траектория\n" + joined(r)).encode("cp1251"),
    "old mac": lambda r: joined(r, end="\r"),
    "semicolons": lambda r: "sep=;\n" + joined(r, ";"),
    "spaces": lambda r: joined([[c.rjust(12) for c in row] for row in r], " "),
    "comma and space": lambda r: joined(r, ", "),
    "decimal commas": lambda r: joined(commas(r), ";"),
    "decimal commas, tabs": lambda r: joined(commas(r), "\t"),
    "decimal commas, spaces": lambda r: joined(commas(r), " "),
    "decimal commas, quoted": lambda r: joined([[f'"{c}"' for c in row] for row in commas(r)]),
    "thousands": lambda r: joined(r, "\t").replace("1200.25", "1,200.25"),
    "thousands points": lambda r: joined(commas(r), ";").replace("1200,25", "1.200,25"),
    "thousands spaces": lambda r: joined(commas(r), ";").replace("1200", "1\u202f200"),
    "true minus": lambda r: joined(r).replace("-", "−"),
    "title": lambda r: 'Trial 3, 2024-05-01\n"Two\nlines",,\nPoints:,5\n\n' + joined(r),
    "comments": lambda r: (
        "# by hand\n" + joined(r[:3]) + "// more\n" + joined(r[3:], end=" # ok\n")
    ),
    "commented header": lambda r: "# " + joined(r, " "),
    "empty rows": lambda r: joined(r, end="\n\n,,\n"),
    "empty columns": lambda r: joined([["", *row, "", ""] for row in r]),
    "index": lambda r: joined([[str(i - 1) if i else "", *row] for i, row in enumerate(r)]),
    "index named #": lambda r: joined([[str(i) if i else "#", *row] for i, row in enumerate(r)]),
    "index of R": lambda r: joined([[f'"{i}"'] * bool(i) + row for i, row in enumerate(r)], " "),
    "labels": lambda r: joined([[f"P{i}" if i else "Point", *row] for i, row in enumerate(r)]),
    "remarks": lambda r: joined([[*row, '"a, b"' if i else "Remark"] for i, row in enumerate(r)]),
    "upper case": lambda r: joined(r).upper(),
    "reversed columns": lambda r: joined([row[::-1] for row in r]),
    "units": lambda r: joined(r).replace("_deg", " (°)").replace("x,y", "X [mm],y / mm"),
    "units, spaces": lambda r: joined(r, " ").replace("_deg", " (deg)").replace("x y", "x mm y mm"),
    "on its side": lambda r: joined(zip(*r, strict=True)),
    "markdown": lambda r: "```\n" + joined([["", *row, ""] for row in r], "|") + "|---|\n```",
    "totals": lambda r: (
        joined([["n" if i == 0 else "", *row] for i, row in enumerate(r)])
        + "Total,1,2\nEnd of report\n"
    ),
    "xlsx": lambda r: workbook(Data=[["Foot"], [], r[0], *([*map(float, row)] for row in r[1:])]),
    "xlsx as text": lambda r: workbook(Data=commas(r)),
    "xlsx unsplit": lambda r: workbook(Data=[[";".join(row)] for row in r]),
}


def read(content, closed=None, name="table.csv"):
    return open_content(content if isinstance(content, bytes) else content.encode(), name, closed)


@pytest.mark.parametrize("style", STYLES)
def test_every_style_gives_the_clean_target(style):
    for header, (columns, expected) in TABLES.items():
        rows = [header.split(","), *([f"{v:g}" for v in row] for row in zip(*columns, strict=True))]
        target = read(STYLES[style](rows), closed=False).design.target
        if isinstance(expected, SpatialPoses):
            assert target.quaternions == pytest.approx(QUATERNIONS)
        else:
            assert target == expected, header


@pytest.mark.parametrize(
    "text",
    [
        "1.5,2\n30,4\n50,-6\n",
        "1,5;2\n30;4\n50;-6",
        "1,5 2\n30 4\n50 -6",
        "Foot path\n1.5\t2\n30\t4\n50\t-6",
        "[(1.5, 2),\n (30, 4),\n (50, -6)]",
        "A,1.5,2\nB,30,4\nC,50,-6",
        "x,y\n1.5 mm,2 mm\n30 mm,4 mm\n50 mm,-6 mm",
        "x,y\nmm,mm\n1.5,2\n30,4\n50,-6",
        "x,y,z\n1.5,2,7\n30,4,7\n50,-6,7",
        "x (mm),y (cm)\n1.5,0.2\n30,0.4\n50,-0.6",
        "X Coordinate,posY,time\n1.5,2,0.1\n30,4,0.2\n50,-6,0.3",
    ],
)
def test_three_points(text):
    assert read(text).design.target.points == pytest.approx([1.5 + 2j, 30 + 4j, 50 - 6j])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y\n1,2\n3,4o\n5,7", "Line 3, column “y”: “4o” is not a number"),
        ("x,y\n1,2\n3,\n5,7", "Line 3, column “y”: The value is missing"),
        ("x,y\n1,2\n3,4\n5,7\nnan,nan", "Line 5.*“nan”"),
        ("x,y\n1,2\n#N/A,#N/A\n3,4\n5,7", "Line 3.*“#N/A”"),
        ("1O,2\n3,4\n5,7\n8,1", "Line 1, column 1: “1O”"),
        ("about 1,2\n3,4\n5,7\n8,1", "Line 1, column 1"),
        ("1,2,3 turns\n3,4,4 turns\n5,7,5 turns", "Line 1, column 3"),
        ("x,y\n1,5,2,5\n3,5,4,5\n5,5,7,5", "Line 2: There are 4 values.*semicolons"),
        ("x\n1,5\n2,5\n3,7", "only partly understood"),
        ("x\ty\n1,200\t980\n1,500\t20\n30\t40", "“1,200” is ambiguous"),
        ("x;y\n1.200;980\n1.500;20\n30;40", "“1.200” is ambiguous"),
        ("x;y\n1,5;2.5\n3;4\n5;7", "decimal comma.*decimal point"),
        ("x,y\n1,2\n3,1e999\n5,7", "Line 3.*beyond"),
        ("x,y\n10²,2\n3,1\n5,7", "Line 2.*not a number"),
        ("x,y,z\n1,2,0\n3,4,5\n5,7,0", "not in one plane"),
        ("x,y,X\n1,2,0\n3,4,5\n5,7,0", "mean the same"),
        ("x,y,angel_deg\n1,2,0\n3,4,50\n5,7,70", "“angel_deg” is not clear"),
        ("x (furlong),y\n1,2\n3,4\n5,7", "“furlong”"),
        ("x,y\n1 mm,2\n3 cm,4\n5,7", "unit changes"),
        ("r,theta\n1,20\n3,40\n5,70", "partly understood"),
        ("x,y\n1,2\n3,4\n5,7\nx,y\n1,1", "Line 5"),
        ("x,y\n1,2\n3,4", "three distinct points"),
        ("x,y,crank_deg\n1,2,0\n3,4,50\n5,7,20", "keep rising"),
        ('x,y\n1,2\n"3,4\n5,7', "Line 3.*never closed"),
        ("x,y\n", "no rows of numbers"),
        ("Dear Sir\nHello", "Line 1: Expected rows"),
        (b"x,y\n1,2\0\0\0\n3,4\n5,7", "damaged"),
        ("x,y\n1,2\n3,4\n5,7".encode("utf-16")[:-1], "UTF-16 text is damaged"),
        (b"\xd0\xcf\x11\xe0 old Excel", "Save it as XLSX"),
    ],
)
def test_refusals_name_file_place_and_cause(tmp_path, text, cause):
    path = tmp_path / "bad.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    with pytest.raises(InputError, match=f"^bad.csv: .*{cause}"):
        open_file(path)


def test_a_third_column_without_a_header_is_not_guessed():
    with pytest.raises(Ambiguous, match="no header") as caught:
        read("5,2,10\n3,4,50\n5,7,70")
    assert [choice.design.target.kind for choice in caught.value.choices] == ["poses", "path"]


def test_a_long_count_is_an_index():
    opened = read("".join(f"{i},{10 * i},{i * i}\n" for i in range(1, 10)))
    assert opened.design.target.points[2] == 30 + 9j
    assert "index,x,y" in opened.notes[0]


def test_poses_as_directions_without_a_header():
    target = read("# from another tool\n18,12,0.6,-0.8\n13,18,1.0,0.0\n6,19,-1,0").design.target
    assert target.angle_deg == pytest.approx([-53.130102, 0, 180])


def test_radians_are_converted_when_named_and_questioned_when_not():
    rows = "\n0,0,0\n10,0,1.5707963268\n10,5,3.1415926536"
    assert read("x,y,theta [rad]" + rows).design.target.angle_deg == pytest.approx([0, 90, 180])
    with pytest.raises(Ambiguous, match="may be radians"):
        read("x,y,theta" + rows)


@pytest.mark.parametrize("head", ["x (in),y (in)", "x_in,y_in", 'x",y"', "# Units: inches\nx,y"])
def test_inches_become_the_unit_of_the_design(head):
    design = read(head + "\n1,2\n3,4\n5,7").design
    assert (design.units, design.target.points[2]) == ("in", 5 + 7j)


def test_crank_angles_may_pass_through_zero():
    target = read("x,y,crank angle\n1,2,340\n3,4,350\n5,7,0\n6,9,10").design.target
    assert target.crank_deg.tolist() == [340, 350, 360, 370]


@pytest.mark.parametrize(
    ("turn_deg", "name", "closed"),
    [(345, "a.csv", True), (270, "a.csv", False), (270, "a.closed.csv", True), (90, "a", False)],
)
def test_open_or_closed_is_guessed_and_said(turn_deg, name, closed):
    arc = PathTarget(np.exp(1j * np.radians(np.linspace(0, turn_deg, 24))))
    opened = read(target_to_csv(arc), name=name)
    assert opened.design.target.closed is closed
    assert ("a closed path" if closed else "an open path") in opened.notes[-1]
    told = read(target_to_csv(arc), closed=not closed, name=name)
    assert (told.design.target.closed, told.notes) == (not closed, ())


@pytest.mark.parametrize("header", ["x,y,crank_deg", "x,y,angle_deg"])
def test_a_repeated_closing_row_is_dropped(header):
    text = f"{header}\n0,0,0\n9,0,120\n9,9,240\n0,0,360"
    target = read(text).design.target
    assert (len(target), target.closed) == (3, True)
    assert len(read(text, closed=False).design.target) == 4


def test_pasted_cells_take_the_header_given():
    assert parse_target("1\t2\t30", header="x,y,angle_deg") == PoseTarget([1 + 2j], angle_deg=[30])
    assert parse_target("y,x\n1,2", header="input_deg,output_deg") == PathTarget([2 + 1j])


@pytest.mark.parametrize("seed", range(10))
def test_clean_csv_round_trips(seed):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(9, 2)) * 10.0 ** rng.integers(-3, 7)
    angles = np.sort(rng.uniform(-170, 170, 9))
    for target in [
        PathTarget(points),
        PathTarget(points, crank_deg=angles, weights=[0, 1, 5] * 3),
        PoseTarget(points, angle_deg=rng.permutation(angles) / 100),
        FunctionTarget(angles, points[:, 0]),
    ]:
        assert parse_target(target_to_csv(target), closed=False) == target
    assert read(target_to_csv(PathTarget(points), "in")).design.units == "in"
    spatial = SpatialPoses(rng.normal(size=(9, 4)), rng.normal(size=(9, 3)))
    back = parse_target(target_to_csv(spatial))
    assert abs((back.quaternions * spatial.quaternions).sum(axis=1)) == pytest.approx(1)
    assert np.array_equal(back.positions, spatial.positions)


def test_sheets_are_alternatives(tmp_path):
    first, second = [["x", "y"], [1, 2], [3, 4], [5, 7]], [["x", "y"], [0, 0], [1.125, 4], [5, 0]]
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook(Notes=[["Hello"]], Left=first, Right=second))
    assert [each.title for each in open_file(path).alternatives] == [
        "Sheet “Left”",
        "Sheet “Right”",
    ]
    assert open_file(path, pick=2).design.target.points[1] == 1.125 + 4j
    with pytest.raises(InputError, match="holds 2"):
        open_file(path, pick=3)


def test_formulas_without_values_are_refused():
    with pytest.raises(InputError, match=r"Cell A5 .* never been calculated"):
        read(workbook(Data=[["x", "y"], [1, 2], [3, 4], [5, 7], ["=A4+1", "=B4+1"]]))


def test_limits(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as stream:
        stream.truncate(source.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        open_file(path)
    with pytest.raises(InputError, match="limit of 500,000"):
        read("1,2\n" * 3_000_000)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.infolist()[0].file_size = source.MAX_UNPACKED_BYTES + 1
    with pytest.raises(InputError, match=r"Unpacked.*400 MB"):
        read(stream.getvalue())
