import errno
import json
import os
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from mechdesk.files.design import VERSION, from_json, read_design, to_json, write_design
from mechdesk.files.jsontree import dump, load
from mechdesk.folders import resource_dir
from mechdesk.kinematics import simulate
from mechdesk.model import Candidate, Design, InputError, Linkage, PathTarget, Report, Stock
from tests.files.specimens import LINKAGES, full_design, targets, unmeasured

SAMPLES = Path(__file__).parent / "samples"
DESIGN = full_design(PathTarget([0, 40, 30 + 20j], True, crank_deg=[0, 90, 200], weights=[1, 5, 1]))


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_a_stored_file_of_every_version_opens(version):
    design = unmeasured(read_design(SAMPLES / f"version-{version}.mechdesk"))
    limits = replace(DESIGN.limits, max_total_length=None if version == 1 else 900)
    assert (design.target, design.limits) == (DESIGN.target, limits)
    assert (design.options, design.name, design.units) == (DESIGN.options, DESIGN.name, "in")
    assert (design.chosen.locks, design.chosen.notes) == (DESIGN.chosen.locks, DESIGN.chosen.notes)
    assert design.chosen.linkage.length("A", "B") == pytest.approx(55)
    assert design.backdrop.origin == 3 - 4j


@pytest.mark.parametrize("seed", range(3))
def test_every_kind_of_target_round_trips(tmp_path, seed):
    rng = np.random.default_rng(seed)
    for target in targets(rng):
        design = full_design(target, LINKAGES[rng.integers(len(LINKAGES))])
        write_design(design, tmp_path / "a.mechdesk")
        back = read_design(tmp_path / "a.mechdesk")
        assert unmeasured(back) == design
    traces = [simulate(each.chosen.linkage, 37).trace for each in (back, design)]
    assert np.array_equal(*traces)


@pytest.mark.parametrize("group", ["paths", "poses", "functions", "linkages", "spatial"])
def test_the_examples_round_trip(group):
    paths = sorted((resource_dir() / "examples" / group).glob("*.mechdesk"))
    assert paths
    for path in paths:
        design = from_json(load(path.read_bytes()))
        assert from_json(load(dump(to_json(design)))) == design


def test_no_field_is_forgotten():
    tree = to_json(DESIGN.with_stock(Stock(hole=4)).with_speed(60, None))
    assert {field.name for field in fields(Design)} <= set(tree)
    assert {field.name for field in fields(Candidate)} == {"report", *tree["candidates"][0]}


def test_reports_are_measured_again(tmp_path):
    linkage = LINKAGES[0]
    target = PathTarget(simulate(linkage, 25).trace[:-1], closed=True)
    boast = Report(rms=0.0)
    candidates = (Candidate(linkage, boast, ""), Candidate(linkage.transformed(1, 30), boast, ""))
    write_design(Design(target, candidates=candidates), tmp_path / "a.mechdesk")
    right, wrong = (c.report.rms for c in read_design(tmp_path / "a.mechdesk").candidates)
    assert right < 1e-3 and wrong > 5


@pytest.mark.parametrize(
    "linkage",
    [Linkage({}, {}), Linkage({"A": 1j, "B": 2 + 0j}, {"ground": (), "bar": ("A",)})],
)
def test_a_linkage_under_construction_survives(tmp_path, linkage):
    design = Design(candidates=(Candidate(linkage, Report(), "editor"),))
    write_design(design, tmp_path / "a.mechdesk")
    back = read_design(tmp_path / "a.mechdesk")
    assert unmeasured(back) == design
    assert not back.chosen.report.sound


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("version", 3, "newer mechdesk .format version 3"),
        ("target.kind", "dance", "target.kind: “dance”"),
        ("target.points", [[0, 0], [1, None]], r"target.points\[1\]\[1\]: Expected a number"),
        ("target.weights", [1], "target: 3 points need as many values of weights"),
        ("limits.max_size", -1, "limits: The longest link must be above zero"),
        ("options.effort", "heroic", "options: Unknown effort"),
        ("options.count", 2.5, "options.count: Expected a whole number"),
        ("options.cuont", 2, "Is it “count”"),
        ("backdrop.image", "AAAA", "backdrop: The picture is damaged"),
        ("backdrop.image", "***", "backdrop.image: .*Base64"),
        ("backdrop.opacity", 7, "opacity"),
        ("candidates", [{}], r"candidates\[0\]: The entry “mechanism” is missing"),
    ],
)
def test_refusals_name_file_place_and_cause(tmp_path, place, value, cause):
    tree = parent = to_json(DESIGN)
    *path, key = place.split(".")
    for step in path:
        parent = parent[step]
    parent[key] = value
    (tmp_path / "bad.mechdesk").write_text(json.dumps(tree))
    with pytest.raises(InputError, match=f"^bad.mechdesk: .*{cause}"):
        read_design(tmp_path / "bad.mechdesk")


def test_an_option_missing_from_an_older_file_takes_its_default():
    tree = to_json(DESIGN)
    del tree["options"]["effort"]
    assert from_json(tree).options == replace(DESIGN.options, effort="normal")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.mechdesk"
    write_design(DESIGN, path)
    with pytest.raises(InputError, match=r"target.points\[1\].*not finite"):
        write_design(Design(PathTarget([0, np.nan])), path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_design(Design(), path)
    assert unmeasured(read_design(path)) == DESIGN
    assert list(tmp_path.iterdir()) == [path]


SAVE_AND_HANG = """
import os, sys
from mechdesk.files.design import write_design
from mechdesk.model import Design

def hang(descriptor):
    os.ftruncate(descriptor, 40)
    print("half written", flush=True)
    sys.stdin.read()

os.fsync = hang
write_design(Design(name="new"), sys.argv[1])
"""


def test_a_killed_save_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "a.mechdesk"
    write_design(DESIGN, path)
    command = [sys.executable, "-c", SAVE_AND_HANG, str(path)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=SAMPLES.parents[2], text=True, **pipes) as child:
        assert child.stdout.readline() == "half written\n"
        child.kill()
    assert unmeasured(read_design(path)) == DESIGN
    write_design(Design(name="newer"), path)
    assert read_design(path).name == "newer"


@pytest.mark.parametrize("count", [2000, 2001, 6000])
def test_a_long_list_is_written_as_json_itself_would(count):
    points = np.random.default_rng(count).normal(size=(count, 2)).tolist()
    assert dump({"points": points}).decode() == f'{{\n  "points": {json.dumps(points)}\n}}\n'


def test_what_needs_nothing_new_is_saved_with_the_entries_of_version_1():
    stored = json.loads((SAMPLES / "version-1.mechdesk").read_text(encoding="utf-8"))
    design = from_json(stored)
    saved = to_json(design)
    assert saved["version"] == 1 and set(saved) == set(stored)
    assert all(set(saved[part]) == set(stored[part]) for part in ("limits", "options", "target"))
    for later in {"ideal": True}, {"max_links": 8}, {"sort": "error"}:
        assert to_json(replace(design, options=replace(design.options, **later)))["version"] == 2


def test_a_grown_linkage_is_saved_under_a_family_that_version_1_knows():
    grown = replace(DESIGN.chosen, mechanism=replace(DESIGN.chosen.mechanism, family="eight-bar"))
    saved = to_json(replace(DESIGN, candidates=(grown,), chosen_index=0))
    assert (saved["version"], saved["candidates"][0]["mechanism"]["family"]) == (1, "custom")
    assert from_json(saved).chosen.mechanism.title == "Eight-bar"
