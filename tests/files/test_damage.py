"""Whatever is done to a file, it opens or is refused in one clear line."""

import copy
import functools
import io
import json
import os
import random
import re
import time
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechdesk.files import design, mechanism
from mechdesk.files.jsontree import dump
from mechdesk.files.opening import open_file
from mechdesk.model import InputError
from tests.files.export.linkages import SIX_BAR, export
from tests.files.specimens import LINKAGES, full_design, picture, targets
from tests.files.test_foreign import EXPRESSION, PISTON, WHEELS, linkage2, ratio, slider
from tests.files.test_outlines import dxf, slot_in_a_block, slot_of_lines_and_arcs, svg
from tests.files.test_table import workbook
from tests.files.test_table_meaning import FOOT, rows
from tests.files.test_workbook import rewritten

ROOT = Path(__file__).parents[2]
TRIALS = 36
FUZZ = int(os.environ.get("MECHDESK_FUZZ", 25))
"""Altered copies of each file. Set it higher for a longer search."""
TARGETS = targets(np.random.default_rng(0))


def busy_drawing(space):
    slot_in_a_block(space)
    slot_of_lines_and_arcs(space)
    space.add_spline([(0, 200), (5, 205), (10, 200), (15, 203)])


FILES = {
    "a.mechdesk": lambda: dump(design.to_json(full_design(TARGETS[0]))),
    "a.mech.json": lambda: dump(mechanism.to_json(LINKAGES[5])),
    "a.csv": lambda: b'Foot\n# mm\nn;"x (mm)";y;angle\n1;1,5;2;10\n2;30;4,25;50\n3;50;-6;80\n',
    "a.txt": lambda: "0 0 1 0\n10 5.5 0.6 0.8\n20 3 0 1\n".encode("utf-16"),
    "a.xlsx": lambda: workbook(Data=[["x", "y"], [1, 2], [3, 4.5], [5, 7]]),
    "a.svg": lambda: svg(
        '<g transform="rotate(30 5 5)"><path id="p" d="M0 0C9 0 9 9 20 9A9 5 10 1 0 4 4z"/></g>'
        '<use href="#p" x="50"/><rect x="1" width="9" height="5" rx="2"/>'
        "<style>g > path{stroke:#000;transform:scale(2);transform-origin:5% 9px}</style>"
        '<svg x="1" width="50%" viewBox="0 0 9 9"><circle r="25%"/>'
        '<polygon points="0,0 1,2 3,1"/></svg>'
    ),
    "a.dxf": lambda: dxf(busy_drawing),
    "binary.dxf": lambda: dxf(busy_drawing, binary=True),
    "a.png": picture,
    "a.jpg": lambda: picture("JPEG"),
}
MAKERS = FILES | {
    "tracks.txt": lambda: (
        "#T X Y (cm)\n# Toe\n" + rows("{t} {x} {y}") * 3 + "\n# Knee\n" + rows("{t} {x} {far}")
    ).encode(),
    "a.linkage2": lambda: linkage2(
        PISTON, slider(2, 4, [3, 4]), WHEELS, ratio("gears", _2=3, _3=1)
    ),
    "a.pyslvs": lambda: f"input: [[0, 1]]\nmechanism: {json.dumps(EXPRESSION)}".encode(),
    "a.pylinkage.json": lambda: export(SIX_BAR.with_sweep(90), "pylinkage").content,
    "list.txt": lambda: f"points = {FOOT}".encode(),
    "a.dat": lambda: b"2412m\n 4. 3.\n\n0 0\n.1 .05\n.4 .08\n1 0\n\n0 0\n.4 -.04\n1 0",
}
ODD_NUMBERS = [b"0", b"-1", b"1e308", b"1e-320", b"nan", b"", b"9" * 30, b"1.2.3", b"999999"]
ODD_VALUES = [None, True, 0, -1, 0.5, 1e99, 1e-300, 10**400, "", "A", "\ud800", [], [[]], {}]


SAMPLES = [*(ROOT / "resources/examples").rglob("*.*"), *(ROOT / "tests/files/samples").iterdir()]
WORDS = [*(bytes([mark]) for mark in b'",;\n#-[(<>{}%\t'), b"\n\n", b" in", b"x", b"\xd0", b"null"]
EDITS = st.tuples(
    st.sampled_from(["byte", "word", "cut", "repeat", "number", "number", "line"]),
    st.integers(0, 2**32),
)
CPU_SECONDS, MEGABYTES = 20, 400
"""Some hundred times what these files need: only work that has run away passes them."""


@functools.cache
def sample(name):
    return (
        MAKERS[name]()
        if name in MAKERS
        else next(p for p in SAMPLES if p.name == name).read_bytes()
    )


def altered(content, kind, seed):
    rng = random.Random(seed)
    # Most of a DXF file is tables that no drawing uses.
    start = max(0, content.rfind(b"BLOCKS")) * (rng.random() < 0.8)
    at = rng.randrange(start, len(content) + 1)
    end = at + rng.randrange(1, 30)
    if kind == "number" and (numbers := list(re.compile(rb"\d[\d.]*").finditer(content, start))):
        at, end = rng.choice(numbers).span()
        return content[:at] + rng.choice(ODD_NUMBERS) + content[end:]
    if kind == "line":
        lines = content.split(b"\n")
        lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
        return b"\n".join(lines)
    if kind == "repeat":
        return content[:at] + content[at:end] * rng.choice([2, 50, 2000]) + content[end:]
    put = {"byte": bytes([rng.randrange(256)]), "word": rng.choice(WORDS)}.get(kind, b"")
    return content[:at] + put + content[{"byte": at + 1, "word": at}.get(kind, end) :]


def mutated(content, edits, rng):
    if content.startswith(b"PK") and rng.random() < 0.8:  # inside it, or the checksum ends it all
        part = rng.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml", "xl/styles.xml"])
        xml = zipfile.ZipFile(io.BytesIO(content)).read(part)
        return rewritten(content, (xml, mutated(xml, edits, rng)))
    return functools.reduce(lambda done, edit: altered(done, *edit), edits, content)


def is_refused(path, content, measure=design.measured):
    path.write_bytes(content)
    try:
        opened = open_file(path, measure=measure)
    except InputError as error:
        message = str(error)
        assert message.startswith(f"{path.name}: ") and message.endswith((".", "?")), message
        assert message.isprintable() and len(message) < 500, message
        return True
    design.from_json(json.loads(dump(design.to_json(opened.design))))  # it can be saved, too
    return False


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [*MAKERS, "samples"])
def test_altered_files(tmp_path, kind):
    names = [kind] if kind in MAKERS else sorted(path.name for path in SAMPLES)
    assert not is_refused(tmp_path / names[0], sample(names[0]))
    refusals = []

    @settings(max_examples=FUZZ, derandomize=True, database=None, deadline=None)
    @given(st.sampled_from(names), st.lists(EDITS, min_size=1, max_size=3))
    def opens_or_is_refused(name, edits):
        content = mutated(sample(name), edits, random.Random(str(edits)))
        started = time.process_time()
        tracemalloc.start()
        try:
            refusals.append(is_refused(tmp_path / name, content, measure=lambda read: read))
            assert tracemalloc.get_traced_memory()[1] < MEGABYTES * 2**20
        finally:
            tracemalloc.stop()
        assert time.process_time() - started < CPU_SECONDS

    opens_or_is_refused()
    print(f"{kind}: {len(refusals)} copies, {sum(refusals)} refused")
    assert any(refusals)


@pytest.mark.parametrize("name", FILES)
def test_truncated_files(tmp_path, name):
    content, rng = FILES[name](), random.Random(name)
    ends = [rng.randrange(len(content) - 25) for _ in range(TRIALS // 3)]
    refused = [is_refused(tmp_path / name, content[:end]) for end in ends]
    # Only a plain table has no end mark to miss.
    assert any(refused) if name in ("a.csv", "a.txt") else all(refused)


def places(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places(tree[key])


@pytest.mark.parametrize("index", range(len(TARGETS)))
def test_designs_with_a_wrong_value(tmp_path, index):
    rng = random.Random(index)
    original = design.to_json(full_design(TARGETS[index], LINKAGES[index % 6]))
    refused = 0
    for _ in range(TRIALS // 2):
        tree = copy.deepcopy(original)
        parent, key = rng.choice(list(places(tree)))
        parent[key] = rng.choice(ODD_VALUES)
        if rng.random() < 0.2:
            del parent[key]
        refused += is_refused(tmp_path / "a.mechdesk", json.dumps(tree).encode())
    assert refused > TRIALS // 6
