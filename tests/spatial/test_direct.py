"""Paths on a sphere and functions across shafts: measured, and found again."""

from dataclasses import replace

import numpy as np
import pytest

from mechdesk import spatial
from mechdesk.model import (
    FunctionTarget,
    InputError,
    Limits,
    Options,
    SpatialFunction,
    SphericalPath,
)
from mechdesk.spatial.algebra import tilt, unit
from mechdesk.spatial.resizing import resized
from mechdesk.synthesis import polish, solve, verify
from tests.spatial.generators import KINDS, output_deg, rssr, servo_horn
from tests.spatial.tasks import opening, random_linkage, spherical_four_bar

QUICK = Options(effort="quick", count=1)
INPUTS = np.linspace(0, 45, 6)


def codes(linkage, target, limits=None):
    return [problem.code for problem in verify(linkage, target, limits).problems]


def wing(count=24):
    linkage = spherical_four_bar(60, 20, 55, 50)
    linkage = replace(linkage, quaternion=tuple(tilt(unit(np.array([0.2, 0.8, 0.6]))).tolist()))
    travel = np.linspace(0, 2 * np.pi, count, endpoint=False) + 0.004
    return linkage, SphericalPath(50 * spatial.simulate(linkage).at(travel).trace, 50.0, True)


def horn_function(**changes):
    return FunctionTarget(INPUTS, output_deg(servo_horn(), INPUTS), ground=80.0, **changes)


@pytest.mark.parametrize(
    ("kind", "seed"), [("path", 0), ("path", 1), ("function", 1), ("function", 9)]
)
def test_the_task_of_a_random_linkage_is_met(kind, seed):
    make, error_pct = KINDS[kind]
    _, target = make(seed)
    (found,) = solve(target, options=QUICK)
    assert found.report.sound
    assert max(found.report.rms_pct, error_pct(found.mechanism, target)) < 0.1


def test_a_servo_turns_its_horn_as_the_rod_dictates():
    motion = spatial.simulate(servo_horn(), 6)
    assert np.degrees(motion.output) == pytest.approx(output_deg(servo_horn(), INPUTS), abs=1e-8)
    assert np.degrees(motion.output[-1]) == pytest.approx(-32.52, abs=0.005)


def test_an_rssr_on_parallel_shafts_is_a_four_bar_and_rocks_between_its_dead_points():
    # Ground 4, crank 3, coupler 2, rocker 2: the crank stops where its pin is 4 from the far shaft.
    linkage = rssr((4, 0, 0), (0, 0, 1), (3, 0, 0), (3.5, np.sqrt(3.75), 0), None)
    motion = spatial.simulate(linkage)
    reach = np.arccos((3**2 + 4**2 - 4**2) / (2 * 3 * 4))
    assert (motion.reverses, motion.cyclic, motion.full_turn) == (True, True, False)
    assert [motion.drive.min(), motion.drive.max()] == pytest.approx([-reach, reach], abs=1e-5)
    assert opening(motion) < 1e-8
    assert "motion" in codes(linkage.with_sweep(90), None)


def test_a_function_is_measured_on_the_shafts_of_the_rssr():
    function = horn_function()
    bumped = replace(function, output_deg=function.output_deg + 17 + (INPUTS == 18) * 0.6, ground=5)
    assert verify(servo_horn(), function).max_deg < 1e-7
    report = verify(servo_horn(), bumped)
    assert report.sound
    assert report.max_deg == pytest.approx(0.5)


def test_the_defects_of_an_rssr_are_named():
    target = SpatialFunction(horn_function())
    assert codes(servo_horn(), target) == []
    assert codes(servo_horn(30), target) == ["motion"]
    assert codes(servo_horn(-45), target) == ["order"]
    assert codes(servo_horn(), replace(target, shaft_angle_deg=-90)) == ["shafts"]
    assert codes(servo_horn(), target.transformed(1.1)) == ["shafts"]
    assert codes(servo_horn(), SpatialFunction(horn_function(fixed_start=True))) == ["start-angle"]
    assert codes(servo_horn(), target, Limits(min_transmission_deg=60)) == ["transmission"]
    assert codes(servo_horn(), wing()[1]) == codes(wing()[0], target) == ["motion"]


def test_fixed_angles_start_from_the_common_normal():
    # The arm starts along y and the horn along z, a quarter turn back about y from x.
    function = horn_function(fixed_start=True)
    function = replace(function, input_deg=INPUTS + 90, output_deg=function.output_deg - 90)
    assert verify(servo_horn(), function).max_deg < 1e-7
    (found,) = solve(SpatialFunction(function), options=QUICK)
    assert found.report.sound
    assert found.report.rms_pct < 0.1
    assert found.mechanism.joints["A"].point[0] == pytest.approx(0, abs=1e-9)


def test_a_loop_may_begin_anywhere_but_must_run_in_order():
    linkage, path = wing()
    rolled = replace(path, points=np.roll(path.points, 7, axis=0))
    assert verify(linkage, rolled).max < 1e-7
    assert codes(linkage, replace(path, points=path.points[::-1])) == ["order"]
    assert codes(linkage.with_sweep(90), path) == ["fit"]
    assert codes(linkage, path, Limits(max_size=0.6, min_spacing=0.5)) == ["size", "spacing"]


def test_the_error_counts_the_distance_off_the_sphere():
    linkage, path = wing()
    report = verify(linkage, replace(path, points=1.01 * path.points))
    assert (report.rms, report.max) == pytest.approx((0.5, 0.5))
    with pytest.raises(InputError, match="Point 1 is 25 off the sphere"):
        replace(path, points=np.vstack([1.5 * path.points[0], path.points[1:]])).check()


def test_refining_follows_a_path_that_has_moved():
    _, path = wing()
    (found,) = solve(path, options=QUICK)
    moved = replace(path, points=50 * unit(np.roll(path.points, 5, axis=0) + np.array([3, 0, 0])))
    assert verify(found.mechanism, moved).rms_pct > 2
    assert polish(found, moved, Limits()).report.rms_pct < 0.1


@pytest.mark.parametrize("family", ["spherical-four-bar", "rssr", "rccc", "rssr-ss"])
def test_a_typed_dimension_leaves_the_others(family):
    linkage = random_linkage(family, np.random.default_rng(3))
    wanted = [value for _, value, _ in spatial.dimensions(linkage)]
    wanted[2] *= 1.1
    changed = resized(linkage, 2, wanted[2])
    kept = slice(-1 if family == "rssr" else None)  # where the horn starts follows from the rest
    assert [row[1] for row in spatial.dimensions(changed)][kept] == pytest.approx(wanted[kept])
    assert changed.joints["A0"] == linkage.joints["A0"]


def test_the_rod_trims_where_the_horn_starts():
    # Turned 30° about y from upright, the horn's ball is at (88, 12, -16 + 16 cos 30°).
    rows = {label: value for label, value, _ in spatial.dimensions(resized(servo_horn(), 8, -60))}
    rod = np.hypot(88, 16 - 16 * np.cos(np.radians(30)))
    assert (rows["Rod"], rows["Arm starts at"]) == pytest.approx((rod, 90))


def test_a_rod_too_short_to_reach_is_refused():
    with pytest.raises(InputError, match="Rod cannot be 20 mm"):
        resized(servo_horn(), 6, 20)
