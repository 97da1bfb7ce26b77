from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import mechdesk
from mechdesk.cli.arguments import overridden, parse
from mechdesk.files.design import write_design
from mechdesk.kinematics import simulate
from mechdesk.model import Design, Limits, Options
from tests.files.export.linkages import FOUR_BAR, in_inches

QUICK = "--family four-bar --effort quick"


def test_the_written_mechanism_traces_the_target(run):
    result = run(f"solve loop.csv {QUICK} --count 3 --out a/b --json")
    assert result.status == 0
    assert "closed" in result.err.lower()
    answer, points = result.json, mechdesk.read_target("loop.csv").points
    size = np.hypot(np.ptp(points.real), np.ptp(points.imag))
    assert answer["target"] == {
        "kind": "path",
        "closed": True,
        "points": 24,
        "size": pytest.approx(size),
    }
    assert answer["seconds"] > 0
    assert 1 <= len(answer["candidates"]) <= 3
    best = answer["candidates"][0]
    assert (best["file"], best["problems"]) == ("01-four-bar.mech.json", [])
    trace = simulate(mechdesk.read_mechanism(Path("a/b", best["file"])), 20_001).trace
    distances = abs(points[:, None] - trace).min(1)
    assert best["max_pct"] == pytest.approx(100 * distances.max() / size, abs=0.02)
    assert best["max_pct"] < 0.5
    assert "Sound" in "".join(ElementTree.parse("a/b/01-four-bar.svg").getroot().itertext())


def test_the_same_seed_gives_the_same_answer_as_the_api(run):
    listed = run(f"solve loop.csv --closed {QUICK} --seed 5 --json").json["candidates"]
    options = mechdesk.Options(families=("four-bar",), effort="quick", seed=5)
    found = mechdesk.solve(mechdesk.read_target("loop.csv", closed=True), options=options)
    assert [each["rms_pct"] for each in listed] == [each.report.rms_pct for each in found]


def test_a_design_brings_its_limits_and_flags_replace_them(run):
    options = Options(families=("four-bar",), effort="quick")
    design = Design(mechdesk.read_target("loop.csv"), Limits(min_transmission_deg=89.9), options)
    write_design(design, "strict.mechdesk")
    strict = run("solve strict.mechdesk --json")
    assert strict.status == 1
    assert strict.json["advice"] and strict.json["advice"] in strict.err
    assert all(isinstance(each["problems"][0], str) for each in strict.json["candidates"])
    relaxed = run("solve strict.mechdesk --min-transmission 30")
    assert relaxed.status == 0
    assert "Four-bar" in relaxed.out


def test_poses_report_their_angle_errors_and_the_methods_own_figure(run):
    motion = simulate(FOUR_BAR, 13)
    poses = zip(motion.trace[:6], np.degrees(motion.turns["coupler"]), strict=False)
    Path("poses.csv").write_text(
        "x,y,angle_deg\n" + "".join(f"{z.real},{z.imag},{a}\n" for z, a in poses)
    )
    best = run(f"solve poses.csv {QUICK} --method image-space --json").json["candidates"][0]
    assert best["rms_deg"] <= best["max_deg"] < 0.1
    assert best["E"] >= 0


def test_a_start_in_inches_is_fitted_to_a_target_in_millimetres(run):
    mechdesk.export(in_inches(FOUR_BAR.transformed(1.02, 1)), "start.mech.json")
    answer = run("solve loop.csv --start start.mech.json --effort quick --out . --json").json
    best = mechdesk.read_mechanism(answer["candidates"][0]["file"])
    assert best.units == "mm"
    assert best.length("A0", "A") == pytest.approx(25, rel=0.05)


@pytest.mark.parametrize("kind", [Limits, Options])
def test_every_setting_has_a_flag(kind):
    line = """solve t.csv --min-transmission 20 --max-size 4 --min-spacing 0.1 --no-full-turn
        --min-speed-ratio 2 --max-speed-ratio 3 --grashof drag-link --min-grashof-margin 1
        --max-link-ratio 5 --max-total-length 9 --max-footprint 2
        --ideal --max-links 8 --sort error --drive-pivot=3,4 --symmetric
        --pivot=-1,2 --family watt-1 --family watt-2 --method fourier
        --effort quick --count 3 --seed 4 --no-refine --harmonics 2 --catalogue mine --alpha 0.5
        --alpha-sweep --optimiser annealing --raw-coordinates --cut A"""
    arguments = parse(
        [
            *line.split(),
            "--pivot-area",
            "-1,0 2,3",
            "--keep-out",
            "0,0 1,0 0,1",
            "--enclosure",
            "0,0 9,9",
        ]
    )
    usual, changed = kind(), overridden(kind(), arguments)
    assert [
        f.name for f in fields(kind) if getattr(usual, f.name) == getattr(changed, f.name)
    ] == []
    assert overridden(changed, parse(["solve", "t.csv"])) == changed
    assert arguments.pivot_areas == [(-1, 2, 2 + 3j, -1 + 3j)]
