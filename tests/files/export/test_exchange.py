"""The formats that other programs move or compute with."""

import csv
import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from pylinkage.mechanism import mechanism_from_json

from mechdesk.kinematics import simulate
from mechdesk.model import InputError, four_bar
from tests.files.export.linkages import (
    FOUR_BAR,
    GEARED,
    INVERTED,
    SIX_BAR,
    SLIDER_CRANK,
    STEPHENSON_2,
    export,
    renamed,
)

TERNARY_CRANK = replace(
    SIX_BAR,
    joints={**SIX_BAR.joints, "C": -10 + 15j, "D": 60 + 110j},
    links={**SIX_BAR.links, "crank": ("C", "A0", "A"), "coupler": ("A", "B")},
)
# C is half a millimetre off the line from A to B, so a coarse step would flip it over.
NEARLY_STRAIGHT = replace(SIX_BAR, joints={**SIX_BAR.joints, "C": 54 + 50.3j})
MOVERS = {
    "four-bar": FOUR_BAR,
    "clockwise": FOUR_BAR.mirrored(),
    "stroke": FOUR_BAR.with_sweep(130),
    "stroke backwards": SIX_BAR.with_sweep(-200),
    "tracer in line": four_bar(0, 20j, 60 + 65j, 70, 120 + 110j),
    "six-bar": SIX_BAR,
    "ternary crank": TERNARY_CRANK,
    "nearly straight": NEARLY_STRAIGHT,
    "slider-crank": SLIDER_CRANK.transformed(0.6 + 0.8j, 5),
}


@pytest.mark.parametrize("linkage", MOVERS.values(), ids=MOVERS)
def test_pylinkage_moves_every_joint_as_we_do(linkage, tmp_path):
    path = tmp_path / "linkage.json"
    path.write_bytes(export(linkage, "pylinkage").content)
    step = json.loads(path.read_text())["links"][1]["angular_velocity"]
    steps = round(abs(np.radians(linkage.drive.sweep_deg) / step))
    theirs = mechanism_from_json(path)
    paths = np.array(list(theirs.step(steps))) @ [1, 1j]
    ours = simulate(linkage, steps + 1).joints
    assert {joint.id for joint in theirs.joints} == set(ours)
    for joint, places in zip(theirs.joints, paths.T, strict=True):
        assert abs(places - ours[joint.id][1:]).max() < 1e-6


@pytest.mark.parametrize(
    ("linkage", "key", "named"),
    [
        (GEARED, "pylinkage", "gears of crank and crank2"),
        (INVERTED, "pylinkage", "slot for B on a moving link"),
        (STEPHENSON_2, "pylinkage", "pins B, C, D, E"),
        (four_bar(0, 60j, 50 + 70j, 70, 90j, None), "pylinkage", "dead point"),
        (replace(SIX_BAR, joints={**SIX_BAR.joints, "C": 54 + 50j}), "pylinkage", "C, which comes"),
        (GEARED, "pyslvs", "gears of crank and crank2"),
    ],
)
def test_what_a_format_cannot_hold_is_refused_by_name(linkage, key, named):
    with pytest.raises(InputError, match=named):
        export(linkage, key)


def test_the_pyslvs_expression_puts_the_slotted_link_first():
    assert "".join(export(INVERTED, "pyslvs").content.decode().split()) == (
        "M[J[R,color[Green],P[0,0],L[ground,crank]],"
        "J[R,color[Green],P[30,0],L[crank,coupler]],"
        "J[RP,A[0],color[Green],P[110,0],L[coupler,ground]],"
        "J[R,color[Green],P[60,40],L[coupler]],]"
    )


def test_link_names_become_distinct_pyslvs_identifiers():
    linkage = renamed(FOUR_BAR, {"crank": "1 ]]", "coupler": "é", "rocker": "ü"})
    lists = re.findall(r"L\[(.*?)\]", export(linkage, "pyslvs").content.decode())
    names = {name for held in lists for name in held.split(", ")}
    assert len(names) == 4
    assert all(re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) for name in names)


def test_the_motion_table_follows_the_closed_form_of_a_slider_crank():
    table = np.genfromtxt(
        io.BytesIO(export(SLIDER_CRANK, "motion").content), delimiter=",", names=True
    )
    angle = np.radians(table["drive_deg"])
    assert table["drive_deg"] == pytest.approx(np.arange(361))
    piston = 30 * np.cos(angle) + np.sqrt(80**2 - (30 * np.sin(angle)) ** 2)
    assert table["x_B_mm"] == pytest.approx(piston, abs=1e-6)
    lean = -np.degrees(np.arcsin(30 * np.sin(angle) / 80))
    assert table["turn_coupler_deg"] == pytest.approx(lean, abs=1e-6)
    speed = abs(np.gradient(table["x_P_mm"] + 1j * table["y_P_mm"], angle))
    assert table["speed_mm_per_rad"][1:-1] == pytest.approx(speed[1:-1], abs=0.01)


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_no_name_can_start_a_spreadsheet_formula(delimiter):
    linkage = renamed(FOUR_BAR, {"rocker": "=1+1"}, {"B": '@x,=A1;=A2\t=A3 =A4\n"=A5'})
    rows = list(
        csv.reader(io.StringIO(export(linkage, "motion").content.decode()), delimiter=delimiter)
    )
    assert len(rows) == 362
    assert all(cell[0].isalpha() for cell in rows[0])
