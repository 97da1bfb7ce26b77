from pathlib import Path

import numpy as np
import pytest

import mechdesk
from mechdesk.model import Stock
from tests.classics import bars
from tests.loaded import LID, SCISSOR_LIFT


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_a_lids_forces_as_a_table_in_words_and_as_json(run):
    mechdesk.export(LID, "lid.mech.json")
    assert run("convert lid.mech.json lid.forces.csv") == (0, "", "")
    rows = table("lid.forces.csv")
    assert rows["drive_torque_nm"][[0, -1]] == pytest.approx([4.04, -47.18], abs=0.005)
    assert rows["force_S_n"] == pytest.approx(400) and not rows["power_w"].any()
    words = run("analyse lid.mech.json").out
    assert "47.18 N·m" in words and "static" in words and "Friction is left out" in words
    forces = run("analyse lid.mech.json --rpm 30 --json").json["forces"]
    assert forces["peak_power_w"] == pytest.approx(47.18 * np.pi, abs=0.02)


def test_a_ram_has_a_speed_and_no_rpm(run):
    mechdesk.export(SCISSOR_LIFT, "lift.mech.json")
    assert run("convert lift.mech.json lift.forces.csv --speed 10").status == 0
    assert table("lift.forces.csv")["drive_force_n"][0] == pytest.approx(-7464.1, abs=0.05)
    refused = run("convert lift.mech.json other.forces.csv --rpm 10")
    assert refused.status == 2 and "no rpm" in refused.err and not Path("other.forces.csv").exists()


def test_links_weigh_something_only_with_a_stock(run):
    linkage = bars(100, 40, 120, 80).loaded(gravity=-9.81j)
    peaks = []
    for stock in Stock(), Stock(10, 4, 3), Stock(10, 4, 3, material="steel"):
        mechdesk.export(linkage, "bars.mech.json", stock=stock)
        peaks.append(run("analyse bars.mech.json --json").json["forces"]["peak_torque_nm"])
    assert peaks[0] == 0 and 1e-3 < peaks[1] < peaks[2] / 2 < 0.1


def test_analyse_measures_and_gives_no_forces_unasked(run):
    mechdesk.export(bars(100, 40, 120, 80, 90), "bars.mech.json")
    answer = run("analyse bars.mech.json --json").json
    assert answer["swings"]["rocker"] == pytest.approx(
        {"swing_deg": 73.782, "time_ratio": 1.3556}, abs=1e-3
    )
    assert answer["instant_centres"]["coupler"][0] == pytest.approx(0, abs=1e-6)
    assert answer["instant_centres"]["rocker"] == [100, 0] and answer["forces"] is None
