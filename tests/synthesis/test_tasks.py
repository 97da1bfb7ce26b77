"""Swings, functions with a length, symmetry, the motor's place and timed poses."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.kinematics.textbook import textbook_four_bar, textbook_slider_crank
from mechdesk.model import (
    Candidate,
    FunctionTarget,
    InputError,
    Limits,
    MotionError,
    Options,
    PathTarget,
    PoseTarget,
    Sizes,
    four_bar,
)
from mechdesk.model.geometry import rectangle
from mechdesk.synthesis import polish, solve, verify
from tests.benchmarks import tasks
from tests.synthesis.test_as_built import LOOSE, Rows

QUICK = Options(effort="quick", max_links=6)


def codes(linkage, target, limits=None):
    return {problem.code for problem in verify(linkage, target, limits).problems}


def first(target, limits=None, family=None):
    best = solve(target, limits, replace(QUICK, families=(family,) if family else ()))[0]
    assert best.report.sound and best.report.buildable
    return best


def slider_crank_ends(crank, rod, offset):
    """The stroke and the time ratio, from the two positions with crank and rod in line."""
    reach = rod + crank, rod - crank
    lag = abs(math.asin(offset / reach[1]) - math.asin(offset / reach[0]))
    far, near = (math.sqrt(each**2 - offset**2) for each in reach)
    return far - near, (math.pi + lag) / (math.pi - lag)


@pytest.mark.parametrize("kind", tasks.KINDS)
@pytest.mark.parametrize("seed", [1, 4])
def test_a_task_from_a_random_mechanism_is_met(kind, seed):
    assert tasks.least_error_pct(*tasks.task(kind, seed)) < tasks.MET_PCT


@pytest.mark.parametrize("kinds", tasks.WITH_A_LENGTH, ids="-".join)
def test_the_gradient_of_a_length_and_of_its_gain_is_exact(kinds):
    rng = np.random.default_rng(2)
    while True:
        with suppress(MotionError):
            linkage, target, _ = tasks.function(rng, kinds, 13)
            break
    bent = target.output_deg + target.span / 50 * np.linspace(-1, 1, 13) ** 2
    sizes = Sizes(*target.size * np.array([0.025, 0.01, 0.01, 0.01]))
    rows = Rows(linkage, replace(target, output_deg=bent), LOOSE, sizes)
    assert rows.error_slope == pytest.approx(
        rows.error_difference, rel=0.02, abs=0.01 * rows.error**2
    )


def test_a_swing_has_the_ends_and_the_time_ratio_that_its_lengths_give():
    linkage = first(FunctionTarget.swinging(60, 1.2), family="four-bar").linkage
    ground, crank, coupler, rocker = (
        linkage.length(*pair) for pair in [("A0", "B0"), ("A0", "A"), ("A", "B"), ("B0", "B")]
    )
    reach = np.array([coupler + crank, coupler - crank])
    swing = np.ptp(np.arccos((ground**2 + rocker**2 - reach**2) / (2 * ground * rocker)))
    lag = np.ptp(np.arccos((ground**2 + reach**2 - rocker**2) / (2 * ground * reach)))
    assert math.degrees(swing) == pytest.approx(60, abs=0.03)
    assert (math.pi + lag) / (math.pi - lag) == pytest.approx(1.2, abs=1e-3)


@pytest.mark.parametrize("sweep_deg", [360, -360])
def test_a_stroke_is_judged_from_any_start_and_either_way(sweep_deg):
    stroke, ratio = slider_crank_ends(30, 100, 25)
    linkage = simulate(textbook_slider_crank(30, 100, 25)).at(2.0).with_sweep(sweep_deg)

    def error(stroke, ratio):
        return verify(linkage, FunctionTarget.swinging(stroke, ratio, output_kind="slider")).rms

    assert error(stroke, ratio) < 0.005
    assert error(stroke + 2, ratio) == pytest.approx(2, abs=0.01)
    assert error(stroke, 1) == pytest.approx((ratio - 1) * stroke, rel=0.01)


@pytest.mark.parametrize("sweep_deg", [360, -360])
@pytest.mark.parametrize("crossed", [False, True])
def test_a_drawn_linkage_is_refined_to_a_swing(crossed, sweep_deg):
    linkage = textbook_four_bar(100, 30, 90, 70, crossed).with_sweep(sweep_deg)
    target = FunctionTarget.swinging(45, 1.15)
    assert verify(linkage, target).rms_deg > 3
    refined = polish(Candidate(linkage, verify(linkage, target), "edited"), target, Limits())
    assert refined.report.sound and refined.report.rms_deg < 0.03
    assert solve(target, start=linkage)[0].report.rms_deg < 0.03


def test_an_output_that_turns_fully_is_no_swing():
    assert "motion" in codes(textbook_four_bar(30, 100, 90, 80), FunctionTarget.swinging(60))


def test_a_dwell_rests_for_as_long_as_asked():
    best = first(FunctionTarget.swinging(40, dwells_deg=(90, 0)))
    turns = np.degrees(simulate(best.linkage).turns[best.linkage.tracer.link])
    assert np.ptp(turns) == pytest.approx(40, abs=0.3) and np.ptp(turns[:91]) < 0.3


def test_a_length_output_has_its_error_and_its_gain_along_the_slot():
    linkage, angles = textbook_slider_crank(30, 100).with_sweep(90), np.linspace(0, 90, 7)
    sines = np.sin(np.radians(angles))
    travel = 30 * np.cos(np.radians(angles)) + np.sqrt(100**2 - (30 * sines) ** 2)
    report = verify(linkage, FunctionTarget(angles, travel, output_kind="slider"))
    # Both pins carry the rod's force, and the slot carries its part across.
    tangents = np.tan(np.arcsin(0.3 * sines))
    assert report.sound and report.rms < 1e-6 and report.rms_deg is None
    assert report.gain == pytest.approx(np.sqrt(np.mean(2 + 3 * tangents**2)), rel=1e-3)
    assert codes(
        textbook_four_bar(100, 30, 90, 70), FunctionTarget(angles, travel, output_kind="slider")
    ) >= {"motion"}


def test_a_boom_keeps_its_cylinders_own_lengths():
    lengths = np.linspace(500, 600, 6)
    angles = np.degrees(np.arccos((250_000 - lengths**2) / 240_000))
    target = FunctionTarget(lengths, angles, True, input_kind="cylinder").sized()
    best = first(target, family="inverted-slider-crank")
    linkage = best.linkage
    assert linkage.length("G", "E") == pytest.approx(
        500, abs=0.01
    ) and linkage.drive.travel == pytest.approx(100)
    assert sorted(linkage.length("A0", end) for end in "GE") == pytest.approx([300, 400], abs=8)
    assert "start-angle" in codes(linkage, replace(target, input_deg=lengths + 5))
    moved = replace(target, output_deg=1.1 * angles)
    assert polish(best, moved, Limits()).report.rms_deg < 0.1


def test_a_shock_is_compressed_as_asked_and_has_room_for_its_rod():
    wheel, shock = [0, 40, 80, 120, 160], [0, 13.5, 28.5, 45.5, 65]
    target = FunctionTarget(wheel, shock, input_kind="slider", output_kind="shock").sized()
    linkage = first(target).linkage
    motion = simulate(linkage, 5)
    lengths = abs(motion.trace - linkage.joints["S"])
    assert lengths[0] - lengths == pytest.approx(shock, abs=0.3) and lengths[-1] > 65
    nearer = motion.trace[-1] + 20 * np.sign(linkage.joints["S"] - motion.trace[-1])
    aim = np.angle(nearer - motion.trace[0], deg=True)
    slots = linkage.sliders[0], replace(linkage.sliders[1], angle_deg=aim)
    assert "ram" in codes(
        replace(linkage, joints={**linkage.joints, "S": nearer}, sliders=slots), target
    )


def test_a_steering_trapezoid_is_symmetric_straight_ahead_and_has_short_arms():
    inner = np.linspace(5, 35, 7)
    outer = np.degrees(np.arctan(1 / (1 / np.tan(np.radians(inner)) + 0.5)))
    target = FunctionTarget([*-outer[::-1], 0, *inner], [*-inner[::-1], 0, *outer], ground=1200)
    limits = Limits(symmetric=True, min_transmission_deg=19)
    best = first(target, limits, "four-bar")
    ahead = simulate(best.linkage).at(math.radians(outer[-1])).joints
    assert ahead["B"] == pytest.approx(1200 - ahead["A"].conjugate(), abs=0.02)
    assert abs(ahead["A"]) < 245 and best.report.rms_deg < 0.6
    lopsided = replace(
        best.linkage, joints={**best.linkage.joints, "B": best.linkage.joints["B"] + 3}
    )
    assert "symmetric" in codes(lopsided, target, limits) - codes(lopsided, target)
    with pytest.raises(InputError, match="between two shafts"):
        solve(FunctionTarget.swinging(60), limits)


@pytest.mark.parametrize("posed", [False, True])
def test_every_sound_candidate_has_its_motor_on_the_drive_pivot(posed):
    source = four_bar(0, 20, 60 + 55j, 70, 30 + 70j)
    motion, limits = simulate(source, 19), Limits(drive_pivot=70 + 0j)
    target = PathTarget(motion.trace[:-1], closed=True)
    if posed:
        angle_deg = np.degrees(motion.turns["coupler"][:9:3])
        target = PoseTarget(motion.trace[:9:3], angle_deg=angle_deg)
    # The rocker stands there, which is not enough.
    assert codes(source, target, limits) - codes(source, target) == {"drive-pivot"}
    sound = [each.linkage for each in solve(target, limits, QUICK) if each.report.sound]
    assert len(sound) > 2 and all(each.joints[each.shaft(each.drive.link)] == 70 for each in sound)


def test_a_pivot_area_confines_a_sliders_run():
    source = textbook_slider_crank(30, 100)  # it runs from 70 to 130
    assert "pivot-area" in codes(source, None, Limits(pivot_areas=[rectangle(-9 - 9j, 125 + 9j)]))
    assert not codes(source, None, Limits(pivot_areas=[rectangle(-9 - 9j, 131 + 9j)]))
    limits = Limits(pivot_areas=[rectangle(-10 - 10j, 100 + 10j)])
    target = FunctionTarget.swinging(50, output_kind="slider")
    run = simulate(first(target, limits, "slider-crank").linkage).trace
    assert run.real.max() < 100 and abs(run.imag).max() < 10


def test_poses_at_the_wrong_times_are_missed():
    source = four_bar(0, 20, 60 + 55j, 70, 30 + 70j)
    motion, picks = simulate(source), np.array([0, 20, 90, 200, 290])
    angle_deg = np.degrees(motion.turns["coupler"][picks])
    poses = PoseTarget(motion.trace[picks], closed=True, angle_deg=angle_deg, crank_deg=picks)
    assert verify(source, poses).score < 1e-6
    assert verify(source, replace(poses, crank_deg=None)).score > 5  # at equal steps
