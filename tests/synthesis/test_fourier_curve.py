import json
from pathlib import Path

import numpy as np
import pytest

from mechdesk.model import FREE, Limits, Options, PathTarget
from mechdesk.model.arrays import as_points
from mechdesk.synthesis.methods.sharma.fit import FourBarFit, Measure
from mechdesk.synthesis.methods.sharma.task_curve import TaskFit, task_curves

PAPER = json.loads(Path(__file__).with_name("sharma.json").read_text())
CASES = [(number, case) for number in "1234" for case in PAPER[number]["cases"]]


def task_fit(number):
    return TaskFit(PathTarget(PAPER[number]["points"]), PAPER[number]["harmonics"])


def printed(table):
    return next((number, case) for number, case in CASES if case["table"] == table)


@pytest.mark.parametrize(("number", "case"), CASES)
def test_the_printed_descriptors_reproduce(number, case):
    curve = task_fit(number).curve(case["alpha"], case["span"])
    assert curve.descriptors == pytest.approx(as_points(case["descriptors"]), abs=0.0011)
    assert curve.length == pytest.approx(case["length"], abs=0.005)
    assert curve.speed_ratio == pytest.approx(case["speed_ratio"], rel=0.02)


@pytest.mark.parametrize("table", [6, 10, 11, 12, 18])
def test_the_fitted_span_is_the_one_behind_the_printed_descriptors(table):
    number, case = printed(table)
    assert task_fit(number).curve(case["alpha"]).span == pytest.approx(case["span"], abs=0.002)


def test_in_the_flat_minimum_of_table_17_the_span_fits_no_worse_than_the_printed_one():
    number, case = printed(17)
    ours, theirs = (task_fit(number).curve(case["alpha"], span) for span in (None, case["span"]))
    assert ours.residual <= theirs.residual < 1.01 * ours.residual


def test_the_span_is_the_deepest_of_several_minima():
    assert task_fit("2").curve(0).span == pytest.approx(0.597, abs=0.002)


@pytest.mark.parametrize(
    ("number", "alpha", "length"), [("2", 0.805, 9.170), ("3", 0.487, 9.401), ("4", 0.611, 10.776)]
)
def test_alpha_gives_the_shortest_curve(number, alpha, length):
    curve = task_fit(number).shortest(None, None)
    assert curve.length == pytest.approx(length, abs=0.005)
    assert curve.alpha == pytest.approx(alpha, abs=0.02)


def test_speed_ratio_bounds_move_alpha():
    uneven = task_fit("4").shortest(5, None)
    assert uneven.alpha == pytest.approx(0.172, abs=0.02)
    assert uneven.speed_ratio == pytest.approx(5, rel=0.01)
    assert task_fit("3").shortest(None, None).speed_ratio > 2.6
    assert task_fit("3").shortest(None, 2.45).speed_ratio < 2.46


def test_where_every_span_interpolates_the_shortest_curve_is_taken():
    curve = task_fit("1").shortest(None, None)
    assert curve.residual < 1e-9
    assert curve.length < min(case["length"] for case in PAPER["1"]["cases"])


def test_a_closed_path_takes_one_turn_and_gives_its_own_series():
    angles = np.arange(200) * 2 * np.pi / 200
    points = 5 + 2 * np.exp(1j * angles) + 0.5j * np.exp(-2j * angles)
    curve = TaskFit(PathTarget(points, closed=True, timed=True), 2).shortest(None, None)
    assert curve.span == 1
    assert curve.descriptors == pytest.approx([0.5j, 0, 5, 2, 0], abs=1e-8)


def test_typed_crank_angles_are_kept():
    crank_deg = np.array([200, 190, 150, 140, 100, 80])
    curve = TaskFit(PathTarget(PAPER["4"]["points"], crank_deg=crank_deg)).curve(0.7)
    assert np.degrees(curve.angles) == pytest.approx(200 - crank_deg)


def test_a_free_point_does_not_pull_the_curve():
    points = np.exp(2j * np.pi * np.arange(12) / 12)
    points[3] *= 2
    weights = np.where(np.arange(12) == 3, FREE, 1)
    curve = TaskFit(PathTarget(points, closed=True, weights=weights), 1).curve(0)
    assert abs(curve.outline()) == pytest.approx(1, abs=1e-3)


def test_repeated_points_and_too_many_harmonics_are_harmless():
    curve = TaskFit(PathTarget([0, 0, 1 + 1j, 2, 2]), 5).shortest(None, None)
    assert curve.harmonics == 1
    assert curve.at(curve.angles[[0, 2, 4]]) == pytest.approx([0, 1 + 1j, 2], abs=0.05)


def test_a_sweep_leaves_out_curves_that_alpha_does_not_change():
    options = Options(alpha=0.5, alpha_sweep=True)
    uneven = task_curves(PathTarget(PAPER["3"]["points"]), Limits(), options)
    assert [curve.alpha for curve in uneven] == [0.5, 0, 0.25, 0.75, 1]
    even = PathTarget(np.exp(2j * np.pi * np.arange(9) / 9), closed=True)
    assert len(task_curves(even, Limits(), options)) == 1


def test_four_variables_of_table_8_give_its_other_six():
    number, case = printed(6)
    given = case["four_bar"]
    curve = task_fit(number).curve(case["alpha"], case["span"])
    ratios = np.log([given[name] / given["l1"] for name in ("l2", "l3", "l4")])
    fit = FourBarFit(curve, 1, Measure.of_descriptors(curve), Limits(), 1.0)
    joints = fit.linkage(np.append(ratios, np.radians(given["phi0_deg"])), given["assembly"]).joints
    ground, arm = joints["B0"] - joints["A0"], joints["P"] - joints["A"]
    assert joints["A0"] == pytest.approx(complex(given["x0"], given["y0"]), abs=0.002)
    assert [abs(ground), abs(arm)] == pytest.approx([given["l1"], given["r"]], abs=0.002)
    assert np.angle([ground, arm / (joints["B"] - joints["A"])]) == pytest.approx(
        np.radians([given["theta1_deg"], given["coupler_angle_deg"]]), abs=0.002
    )
