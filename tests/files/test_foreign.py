"""Mechanisms from other programs, against closed forms and against pylinkage itself."""

import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from pylinkage import mechanism as theirs

from mechdesk.cli import main
from mechdesk.files.opening import open_content, open_file
from mechdesk.kinematics import simulate
from mechdesk.kinematics.motion import at_start
from mechdesk.model import Drive, InputError, Tracer
from tests.files.export.linkages import FOUR_BAR, INVERTED, SLIDER_CRANK, STEPHENSON_2, export
from tests.files.export.test_exchange import MOVERS

EXAMPLE = Path(__file__).parents[2] / "resources/examples/other-programs/hoeckens.linkage2"
ANCHOR, MOTOR = 'anchor="true"', 'anchor="true" input="true" rpm="-10"'
TURN = np.linspace(0, 2 * np.pi, 73)


def connector(key, z, more="", inside=""):
    """Places are given in inches."""
    z = complex(96 * z)
    return f'<connector id="{key}" x="{z.real}" y="{z.imag}" {more}>{inside}</connector>'


def link(key, held, more=""):
    inside = "".join(f'<connector id="{each}"/>' for each in held)
    return f'<Link id="{key}" {more}>{inside}</Link>'


def slider(key, z, ends, more=""):
    limits = "".join(f'<slidelimit id="{each}"/>' for each in ends)
    return connector(key, z, f'slider="true" {more}', limits)


def ratio(kind, **sizes):
    wheels = "".join(f'<link id="{key[1:]}" size="{size}"/>' for key, size in sizes.items())
    return f'<ratios><ratio type="{kind}">{wheels}</ratio></ratios>'


def linkage2(*parts):
    return f'<linkage2><program units="Inches"/>{"".join(parts)}</linkage2>'.encode()


def paths(opened):
    return simulate(opened.design.linkage, len(TURN)).joints


CRANK = connector(0, 0, MOTOR) + connector(1, 1) + link(0, [0, 1])
PISTON = CRANK + link(1, [1, 2]) + connector(3, 1, ANCHOR) + connector(4, 5, ANCHOR)
PISTON_X = np.cos(TURN) + np.sqrt(9 - np.sin(TURN) ** 2)


def test_the_example_is_hoeckens_straight_line_at_its_true_size():
    opened = open_file(EXAMPLE)
    linkage = opened.design.linkage
    assert (linkage.units, linkage.drive, opened.notes) == ("in", Drive("crank", -360), ())
    assert opened.design.chosen.report.grashof == "crank-rocker"
    assert simulate(linkage.with_sweep(90)).trace.imag == pytest.approx(4, abs=0.01)
    metric = open_content(EXAMPLE.read_bytes().replace(b"Inches", b"Millimeters")).design.linkage
    assert (metric.units, metric.length("A", "B")) == ("mm", pytest.approx(25.4))


def test_a_slider_between_anchors():
    opened = open_content(linkage2(PISTON, slider(2, 4, [3, 4]), link(2, [3, 4]), link(3, [2])))
    assert paths(opened)["C"] == pytest.approx(PISTON_X)
    assert opened.cautions == ("The slot of C no longer has ends that stop it.",)
    assert opened.design.linkage.pivots == ("A",)


def test_a_curved_slot_keeps_its_circle():
    arc = connector(3, 1 + 1j, ANCHOR), connector(4, 7 + 1j, ANCHOR), link(1, [1, 2])
    opened = open_content(linkage2(CRANK, *arc, slider(2, 4, [3, 4], 'slideradius="480"')))
    assert abs(paths(opened)["C"] - (4 + 5j)) == pytest.approx(5)
    assert "became a link" in opened.cautions[0]


@pytest.mark.parametrize("way", [1, -1])
def test_an_actuator_is_a_cylinder(way):
    pins = connector(0, 0, ANCHOR), connector(1, 4, ANCHOR), connector(2, 3j)
    ram = link(1, [1, 2], f'actuator="true" throw="96" cpm="{15 * way}"')
    opened = open_content(linkage2(*pins, link(0, [0, 2]), ram))
    assert abs(paths(opened)["C"] - 4) == pytest.approx(np.linspace(5, 5 + way, len(TURN)))


GEAR = 'gear="true" fastenlink="{}"'
ARM = connector(2, 5, ANCHOR) + connector(3, 6) + link(1, [2, 3])
WHEELS = link(2, [0], GEAR.format(0)) + link(3, [2], GEAR.format(1))


@pytest.mark.parametrize(("kind", "times"), [("gears", -2), ("chain", 2)])
def test_gears_and_chains_turn_the_links_that_they_are_fastened_to(kind, times):
    opened = open_content(linkage2(CRANK, ARM, WHEELS, ratio(kind, _2=30, _3=15)))
    assert paths(opened)["D"] == pytest.approx(5 + np.exp(1j * times * TURN))


def test_a_planet_rolls_round_a_fixed_sun():
    sun = connector(4, 0, ANCHOR) + link(2, [4], 'gear="true" fastenconnector="4"')
    planet = connector(2, 1.5) + link(1, [1, 2]) + link(3, [1], GEAR.format(1))
    opened = open_content(linkage2(CRANK, sun, planet, ratio("gears", _3=1, _2=2)))
    assert paths(opened)["C"] == pytest.approx(np.exp(1j * TURN) + 0.5 * np.exp(3j * TURN))


def test_a_second_motor_becomes_gears_and_a_second_mechanism_a_candidate():
    second = ARM.replace(ANCHOR, MOTOR.replace("-10", "20"))
    dyad = connector(4, 3 + 4j) + link(2, [1, 4]) + link(3, [3, 4])
    opened = open_content(linkage2(CRANK, second, dyad))
    assert paths(opened)["D"] == pytest.approx(5 + np.exp(-2j * TURN))
    assert "became gears" in opened.cautions[0]
    apart = open_content(linkage2(CRANK, second)).design.candidates
    assert [each.mechanism.drive for each in apart] == [Drive("link 1"), Drive("link 2", -360)]


def test_whatever_is_left_out_is_named():
    drawn = connector(5, 9, 'layer="1"'), connector(6, 8, 'layer="1"'), link(5, [5, 6], 'layer="1"')
    pen = connector(7, 2j, 'layer="1" draw="true" fastenlink="0"')
    opened = open_content(linkage2(CRANK, *drawn, pen, connector(8, 3, 'limitangle="40"')))
    assert simulate(opened.design.linkage, len(TURN)).trace == pytest.approx(2j * np.exp(1j * TURN))
    for named in "the drawing layer", "“limitangle”", "no link holds: I":
        assert named in " ".join(opened.cautions)


EXPRESSION = """# A slider-crank
M[J[R, color[(1, 2, 3)], P[0, 0], L[ground, L1]], J[R, P[1., 0], L[L1, L2]],
  #[ J[R, P[9, 9], L[L2]], #]
  J[R, color[Dark-Red], P[4, 0], L[L2, L3]], J[P, A[0.0], P[4e0, -1], L[ground, L3,]]]"""


def test_a_prismatic_joint_of_pyslvs_does_not_turn():
    opened = open_content(EXPRESSION.encode())
    assert paths(opened)["P3"] == pytest.approx(PISTON_X - 1j)
    assert "no drive. Taken: the link L1, 360.0°" in opened.notes[0]


@pytest.mark.parametrize("flow", [False, True])
def test_a_pyslvs_project_gives_its_input_and_its_storage(flow):
    project = {"pyslvs_ver": "22.07.0", "mechanism": EXPRESSION, "input": [[3, 3]]}
    project |= {
        "storage": {"old": EXPRESSION},
        "path": {"foot": [[[0, 1]]]},
        "background": {"background": ""},
    }
    opened = open_content(yaml.safe_dump(project, default_flow_style=flow).encode())
    assert [each.mechanism.drive.name for each in opened.design.candidates] == [
        "the slider P3",
        "the link L1",
    ]
    assert opened.cautions == ("Left out the project's recorded paths.",)


@pytest.mark.parametrize(
    "build", [lambda: theirs.fourbar(1, 3, 3, 4), lambda: theirs.slider_crank(1, 3)]
)
def test_what_pylinkage_saves_moves_as_it_does_there(build):
    mechanism = build()
    linkage = open_content(json.dumps(theirs.mechanism_to_dict(mechanism)).encode()).design.linkage
    ours = simulate(linkage, 101).joints
    for joint, places in zip(
        mechanism.joints, (np.array(list(mechanism.step(100))) @ [1, 1j]).T, strict=True
    ):
        assert ours[joint.name or joint.id][1:] == pytest.approx(places)


HALFWAY = at_start(replace(SLIDER_CRANK, drive=Drive("crank", start_deg=90))).transformed(-1)
EXPORTS = {
    f"{key} {name}": (key, each) for key in ("pylinkage", "pyslvs") for name, each in MOVERS.items()
}
EXPORTS |= {
    f"{key} {name}": (key, each)
    for key in ("pylinkage", "pyslvs")
    for name, each in {
        "inches": replace(FOUR_BAR, units="in", tracer=Tracer("B", "rocker", 30)),
        "late start": replace(FOUR_BAR, drive=Drive("crank", -50, 20)),
    }.items()
}
EXPORTS |= {
    "pyslvs inverted": ("pyslvs", INVERTED),
    "pyslvs group": ("pyslvs", STEPHENSON_2),
    "pyslvs rocker": ("pyslvs", replace(FOUR_BAR, drive=Drive("rocker", None))),
    "pyslvs pushed": ("pyslvs", replace(HALFWAY, drive=Drive(slider="B", travel=10))),
}


@pytest.mark.parametrize(("key", "linkage"), EXPORTS.values(), ids=EXPORTS)
def test_our_exports_read_back_and_move_the_same_way(key, linkage):
    opened = open_content(export(linkage, key).content)
    back = opened.design.linkage
    assert (set(back.links), back.units, opened.cautions) == (set(linkage.links), linkage.units, ())
    before, after = simulate(linkage, 25), simulate(back, 25)
    names = linkage.joints if key == "pylinkage" else back.joints
    for old, new in zip(linkage.joints, names, strict=True):
        assert after.joints[new] == pytest.approx(before.joints[old], abs=1e-6)
    assert after.trace == pytest.approx(before.trace, abs=1e-6)


@pytest.mark.parametrize("sweep_deg", [130, -130, -360])
def test_a_stroke_is_read_from_pylinkages_own_fields(sweep_deg):
    tree = json.loads(export(FOUR_BAR.with_sweep(sweep_deg), "pylinkage").content)
    del tree["mechdesk"]
    assert open_content(json.dumps(tree).encode()).design.linkage.drive == Drive("crank", sweep_deg)


def test_the_command_takes_a_unit_and_prints_what_is_lost(tmp_path, capsys):
    (path := tmp_path / "piston.txt").write_text(EXPRESSION)
    assert main(["convert", str(path), str(tmp_path / "a.mech.json"), "--units", "in"]) == 0
    assert open_file(tmp_path / "a.mech.json").design.units == "in"
    path.write_bytes(linkage2(PISTON, slider(2, 4, [3, 4])))
    (target := tmp_path / "line.csv").write_text("x,y\n4,0\n3,0\n2.5,0")
    main(["analyse", str(path), "--target", str(target)])
    assert "slot of C no longer has ends" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pyslvs", pickle.dumps({"mechanism": "M[]"}), "saved as a pickle.*YAML"),
        ("a.pyslvs", b"pyslvs_ver: 1\nmechanism: [\n", "Line 3: The Pyslvs project is damaged"),
        ("a.txt", b"M[J[R, P[0, 0], L[ground]], J[Q, P[1, 1], L[a]]]", "Point 1: .* damaged"),
        ("a.txt", b"M[]", "no link that can move"),
        ("a.json", b'{"joints": [{"type": "Static"}]}', "pylinkage before version 1"),
        ("a.linkage2", linkage2(link(0, [0, 1])), "connector “0” is used"),
        ("a.slvs", b"\xb1\xb2\xb3SolveSpaceREVa\n", "A SolveSpace model cannot be read"),
        ("a.step", b"ISO-10303-21;\n", "A STEP model"),
        ("a.SLDASM", b"\xd0\xcf\x11\xe0", "A SolidWorks file"),
        ("a.motiongen", b'{"mechanisms": []}', "A MotionGen project"),
        ("a.ggb", b"PK\x03\x04", "A GeoGebra file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_format_or_the_place(name, content, cause):
    with pytest.raises(InputError, match=cause):
        open_content(content, name)
