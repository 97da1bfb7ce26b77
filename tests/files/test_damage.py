"""Whatever is done to a file, it opens or is refused in one clear line."""

import copy
import json
import random
import re

import numpy as np
import pytest

from mechdesk.files import design, mechanism
from mechdesk.files.jsontree import dump
from mechdesk.files.opening import open_file
from mechdesk.model import InputError
from tests.files.specimens import LINKAGES, full_design, picture, targets
from tests.files.test_outlines import dxf, slot_in_a_block, slot_of_lines_and_arcs, svg
from tests.files.test_table import workbook

TRIALS = 36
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
    ),
    "a.dxf": lambda: dxf(busy_drawing),
    "binary.dxf": lambda: dxf(busy_drawing, binary=True),
    "a.png": picture,
    "a.jpg": lambda: picture("JPEG"),
}
ODD_NUMBERS = [b"0", b"-1", b"1e308", b"1e-320", b"nan", b"", b"9" * 30, b"1.2.3", b"999999"]
ODD_VALUES = [None, True, 0, -1, 0.5, 1e99, 1e-300, 10**400, "", "A", "\ud800", [], [[]], {}]


def altered(content, rng):
    at = rng.randrange(len(content))
    number = rng.choice(list(re.finditer(rb"\d[\d.]*", content)))
    return rng.choice(
        [
            content[:at] + bytes([rng.randrange(256)]) + content[at + 1 :],
            content[:at] + bytes([rng.choice(b'",;\n#-[(<')]) + content[at:],
            content[:at] + content[at + rng.randrange(1, 30) :],
            content[:at] + content[rng.randrange(at + 1) :],
            content[: number.start()] + rng.choice(ODD_NUMBERS) + content[number.end() :],
        ]
    )


def is_refused(path, content):
    path.write_bytes(content)
    try:
        opened = open_file(path)
    except InputError as error:
        message = str(error)
        assert message.startswith(f"{path.name}: ") and message.endswith((".", "?")), message
        assert message.isprintable() and len(message) < 500, message
        return True
    design.from_json(json.loads(dump(design.to_json(opened.design))))  # it can be saved, too
    return False


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_altered_files(tmp_path, name):
    content, rng = FILES[name](), random.Random(name)
    assert not is_refused(tmp_path / name, content)
    assert sum(is_refused(tmp_path / name, altered(content, rng)) for _ in range(TRIALS)) > 0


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
