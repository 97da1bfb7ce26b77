"""Fitting the stroke, and the whole linkage, when a slider or a cylinder drives."""

import math
from dataclasses import replace

import numpy as np
import pytest

from mechdesk import (
    FunctionTarget,
    InputError,
    Limits,
    PathTarget,
    PoseTarget,
    cli,
    read_mechanism,
    read_target,
)
from mechdesk.kinematics import simulate
from mechdesk.model import Candidate, Drive, Locks, Options
from mechdesk.synthesis import polish, refit, solve, verify
from mechdesk.synthesis.adjusting import adjust
from mechdesk.synthesis.strokes import fit_stroke
from tests.classics import bars
from tests.mechanisms import CASES, case

AXLE, BOOM = case("axle-at-ride-height"), case("cylinder-boom")
FOUR_BAR = bars(100, 50, 90, 70, crank_deg=80)
PUSHED = replace(
    FOUR_BAR,
    joints={**FOUR_BAR.joints, "G": 70 - 10j},
    links={**FOUR_BAR.links, "ground": ("A0", "B0", "G")},
    drive=Drive(cylinder=("G", "A"), travel=-30),
)


def shaken(linkage, by, but=()):
    shifts = by * np.exp(2.4j * np.arange(len(linkage.joints)))
    moved = zip(linkage.joints.items(), shifts, strict=True)
    return replace(linkage, joints={j: z + shift * (j not in but) for (j, z), shift in moved})


def adjusted(linkage, target, limits=None, locks=None):
    limits = limits or Limits(20, 10)
    found = adjust(linkage, target, limits, locks or Locks(), lambda: None)
    return found, verify(found, target, limits)


@pytest.mark.parametrize("way", [1, -1])
def test_a_stroke_is_fitted_both_ways_from_the_drawn_position(way):
    target = PathTarget(read_target(CASES / "axle-travel.csv", closed=False).points[::way])
    fitted = fit_stroke(replace(AXLE, drive=Drive("crank", 5)), target)
    half_deg = way * math.degrees(math.asin(75 / 400))
    assert fitted.joints == AXLE.joints
    assert fitted.drive.start_deg == pytest.approx(-half_deg, abs=0.15)
    assert fitted.drive.sweep_deg == pytest.approx(2 * half_deg, abs=0.05)


@pytest.mark.parametrize(("start_deg", "sweep_deg"), [(-40, 100), (30, -200), (120, 40)])
def test_a_crank_that_turns_fully_finds_its_stroke_again(start_deg, sweep_deg):
    linkage = replace(bars(100, 30, 90, 70), drive=Drive("crank", sweep_deg, start_deg))
    drive = fit_stroke(bars(100, 30, 90, 70), PathTarget(simulate(linkage, 9).trace)).drive
    assert (drive.start_deg, drive.sweep_deg) == pytest.approx((start_deg, sweep_deg), abs=1e-3)


def test_a_cylinders_stroke_is_fitted_by_the_cosine_rule():
    drive = fit_stroke(BOOM, PathTarget(400 * np.exp(1j * np.radians([120, 90, 60])))).drive
    ends = drive.start + 500, drive.start + drive.travel + 500
    assert ends == pytest.approx((math.sqrt(370000), math.sqrt(130000)))
    with pytest.raises(InputError, match="needs a crank"):
        fit_stroke(BOOM, PathTarget([0, 1, 1j], closed=True))


@pytest.mark.parametrize("kind", ["path", "timed", "poses", "function"])
def test_a_shaken_linkage_finds_its_task_again(kind):
    motion = simulate(PUSHED, 9)
    turned = np.degrees(motion.turns["coupler"])
    target = {
        "path": PathTarget(motion.trace),
        "timed": PathTarget(motion.trace, timed=True),
        "poses": PoseTarget(motion.trace, angle_deg=turned),
        "function": FunctionTarget(motion.drive, turned),
    }[kind]
    start = shaken(PUSHED, 3)
    found, report = adjusted(start, target)
    assert report.sound and report.score < min(0.02, verify(start, target).score / 20)
    assert found.drive.cylinder == ("G", "A") and not found.drive.start


def test_limits_and_locks_are_kept():
    target = PathTarget(simulate(BOOM, 7).trace)
    start = shaken(BOOM, 10, but="O")
    locks = Locks(frozenset("O"), frozenset([("G", "O")]))
    found, report = adjusted(start, target, Limits(min_transmission_deg=35), locks)
    assert verify(BOOM, target).min_transmission_deg < 27
    assert report.sound and report.rms_pct < 0.01
    assert found.joints["O"] == 0 and found.length("O", "G") == pytest.approx(
        start.length("O", "G")
    )


def test_the_command_fits_a_stroke(tmp_path):
    given, fitted = CASES / "axle-at-ride-height.mech.json", tmp_path / "fitted.mech.json"
    flags = ["--target", str(CASES / "axle-travel.csv"), "--open", "--fit-stroke"]
    assert cli.main(["convert", str(given), str(fitted), *flags]) == 0
    assert read_mechanism(fitted).drive.sweep_deg == pytest.approx(21.6, abs=0.05)


def test_a_start_with_a_cylinder_is_laid_over_a_far_target():
    target = PathTarget(500 + 2j * simulate(PUSHED, 12).trace)
    best = solve(target, Limits(20, 10), start=shaken(PUSHED, 2))[0]
    assert best.report.sound and best.report.rms_pct < 0.02
    assert best.linkage.drive.cylinder == ("G", "A")


def test_refine_keeps_the_drive_and_a_drag_only_measures():
    target, limits = PathTarget(simulate(PUSHED, 9).trace), Limits(20, 10)
    start = shaken(PUSHED, 2)
    candidate = Candidate(start, verify(start, target, limits), "edited")
    assert refit(candidate, target, limits).linkage == start
    better = polish(candidate, target, limits)
    assert better.report.rms_pct < 0.02 and better.linkage.drive.linear


def test_a_stroke_both_ways_is_refined_about_its_drawn_position():
    target, limits = read_target(CASES / "axle-travel.csv", closed=False), Limits(max_size=6)
    start = shaken(AXLE, 3)
    better = polish(Candidate(start, verify(start, target, limits), "edited"), target, limits)
    drive = better.linkage.drive
    assert better.report.sound and better.report.rms < 0.1
    assert drive.start_deg == pytest.approx(-drive.sweep_deg / 2)
    assert solve(target, limits, Options(effort="quick"), start=start)[0].report.rms < 0.1


def test_a_fitted_stroke_does_not_fold_a_scissor_lift_through_itself():
    drive = fit_stroke(case("scissor-lift"), PathTarget(1100 + np.array([600j, 900j, 1600j]))).drive
    feet = 965.9258 + drive.start, 965.9258 + drive.start + drive.travel
    assert feet == pytest.approx((math.sqrt(1000**2 - 300**2), 600), abs=0.01)
