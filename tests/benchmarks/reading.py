"""CPU time to open long paths in each format, and to refuse files that are past the limits."""

import tempfile
import time
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl

from mechdesk.files.design import write_design
from mechdesk.files.opening import open_file
from mechdesk.files.table import target_to_csv
from mechdesk.model import Design, InputError, PathTarget


def write_files(folder, count):
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)
    target = PathTarget(60 * np.cos(turn) + 25j * np.sin(turn) + 9 * np.exp(2j * turn), True)
    rows = [(z.real, z.imag) for z in target.points.tolist()]
    text = target_to_csv(target)
    (folder / "clean.csv").write_text(text)
    (folder / "commas.csv").write_text(text.replace(",", ";").replace(".", ","), "utf-16")
    write_design(Design(target), folder / "design.mechdesk")
    outline = " ".join(f"{x:.6f},{y:.6f}" for x, y in rows)
    (folder / "path.svg").write_text(
        f'<svg width="99mm" height="99mm"><path d="M{outline}z"/></svg>'
    )
    drawing = ezdxf.new(units=4)
    polyline = drawing.modelspace().add_lwpolyline([], close=True)
    polyline.lwpoints.extend([(x, y, 0, 0, 0) for x, y in rows])
    drawing.saveas(folder / "polyline.dxf")
    book = openpyxl.Workbook(write_only=True)
    page = book.create_sheet()
    for row in [("x", "y"), *rows]:
        page.append(row)
    book.save(folder / "book.xlsx")


def measure(path):
    start = time.process_time()
    try:
        outcome = f"{len(open_file(path).design.target):,} points"
    except InputError as error:
        outcome = str(error)
    seconds = time.process_time() - start
    return f"{path.name:16}{path.stat().st_size / 2**20:6.1f} MB {seconds:6.2f} s  {outcome}"


def main():
    for count in (100, 50_000, 100_000, 200_000):
        with tempfile.TemporaryDirectory() as name:
            write_files(Path(name), count)
            lines = [measure(path) for path in sorted(Path(name).iterdir())]
        if count > 100:  # the first round only loads the libraries
            print("\n".join(lines), flush=True)
    with tempfile.TemporaryDirectory() as name:
        for rows, padding in [(500_000, 110), (600_000, 0), (1_000_000, 110)]:
            path = Path(name) / "long.csv"
            path.write_text("".join(f"{i},{i % 7}{' ' * padding}\n" for i in range(rows)))
            print(measure(path))


if __name__ == "__main__":
    main()
