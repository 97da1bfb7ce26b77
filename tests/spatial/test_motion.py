from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from mechdesk.model import MotionError
from mechdesk.model.spatial import FAMILY_LEGS
from mechdesk.spatial import dimensions, motion_table, simulate
from tests.spatial.tasks import opening, random_linkage, spherical_four_bar


@pytest.mark.parametrize("family", FAMILY_LEGS)
def test_joints_stay_closed_and_velocities_are_the_slopes_of_the_motion(family):
    for seed in range(2):
        motion = simulate(random_linkage(family, np.random.default_rng(seed)), 61)
        assert motion.complete
        assert np.degrees(motion.drive[-1]) == pytest.approx(motion.linkage.drive.sweep_deg)
        before, here, after = (motion.at(0.77 + step) for step in (-1e-5, 0, 1e-5))
        assert max(opening(motion), opening(motion.at(np.array([0.123, 0.77])))) < 1e-10
        step = after.drive - before.drive
        turn = Rotation.from_quat(after.quaternions) * Rotation.from_quat(before.quaternions).inv()
        assert here.spins == pytest.approx(turn.as_rotvec() / step, abs=1e-5)
        assert here.velocities == pytest.approx(
            (after.positions - before.positions) / step, abs=1e-3
        )


@pytest.mark.parametrize("family", FAMILY_LEGS)
def test_the_check_of_closure_can_fail(family):
    motion = simulate(random_linkage(family, np.random.default_rng(0)), 5)
    nudged = Rotation.from_rotvec([1e-3, 0, 0]) * Rotation.from_quat(motion.quaternions)
    assert opening(replace(motion, quaternions=nudged.as_quat())) > 1e-5


def test_a_universal_joint_has_its_textbook_speed_law():
    bend = np.radians(30)
    motion = simulate(spherical_four_bar(150, 90, 90, 90, input_deg=0), 721)
    rocker = motion.legs[1]
    speed = np.linalg.norm(np.cross(motion.spins, rocker.axis), axis=1)
    assert speed == pytest.approx(
        np.cos(bend) / (1 - np.sin(bend) ** 2 * np.cos(motion.drive) ** 2)
    )
    assert motion.full_turn
    assert motion.cyclic


def test_transmission_follows_the_law_of_cosines():
    g, a, b, c = np.radians([60, 20, 55, 45])
    motion = simulate(spherical_four_bar(60, 20, 55, 45, input_deg=0))
    diagonal = np.cos(g) * np.cos(a) + np.sin(g) * np.sin(a) * np.cos(motion.drive)
    expected = np.arccos((diagonal - np.cos(b) * np.cos(c)) / (np.sin(b) * np.sin(c)))
    assert motion.transmission["B"] == pytest.approx(expected)


def test_a_rocker_jams_at_its_dead_point_or_reverses_there():
    g, a, reach = np.radians([60, 50, 40 + 45])
    limit = np.arccos((np.cos(reach) - np.cos(g) * np.cos(a)) / (np.sin(g) * np.sin(a)))
    linkage = spherical_four_bar(60, 50, 40, 45, input_deg=30)
    jammed, circuit = simulate(linkage), simulate(linkage.with_sweep(None))
    assert not jammed.complete
    assert not jammed.full_turn
    assert jammed.drive[-1] == pytest.approx(limit - np.radians(30), abs=1e-6)
    assert circuit.cyclic
    assert circuit.reverses
    assert circuit.travel[-1] == pytest.approx(4 * limit, abs=1e-5)
    assert max(opening(jammed), opening(circuit)) < 1e-9


@pytest.mark.parametrize("margin_deg", [1, 1e-2, 1e-4])
def test_it_keeps_its_assembly_beside_a_change_point(margin_deg):
    motion = simulate(spherical_four_bar(60, 20, 45 + margin_deg, 35))
    crank, rocker = motion.legs
    handedness = np.sign(np.cross(crank.axis, rocker.axis) @ rocker.fixed_axis)
    assert motion.cyclic
    assert len(set(handedness)) == 1


def test_an_rccc_stops_before_its_slides_run_away():
    linkages = (random_linkage("rccc", np.random.default_rng(seed)) for seed in range(20))
    rocking = next(each for each in linkages if not simulate(each, 5).full_turn)
    motion = simulate(rocking.with_sweep(None))
    assert not motion.complete
    assert np.isfinite(motion.positions).all()
    assert opening(motion) < 1e-8


def test_a_4c_slides_as_it_is_told():
    linkage = random_linkage("4c", np.random.default_rng(5))
    table = motion_table(linkage, 4)
    assert np.column_stack([table["drive_deg"], table["A0_slide"]]) == pytest.approx(
        np.array(linkage.slide)
    )
    assert motion_table(replace(linkage, slide=()), 4)["A0_slide"] == pytest.approx(
        np.zeros(4), abs=1e-8
    )


def test_coinciding_axes_are_refused_in_words():
    linkage = spherical_four_bar(60, 20, 55, 45)
    with pytest.raises(MotionError, match="joints coincide"):
        simulate(replace(linkage, joints={**linkage.joints, "A": linkage.joints["A0"]}))


def test_dimensions_are_the_arcs_it_was_made_from():
    rows = {label: value for label, value, _ in dimensions(spherical_four_bar(60, 20, 55, 45))}
    arcs = {"Ground": 60, "Crank": 20, "Coupler": 55, "Rocker": 45}
    assert rows == pytest.approx(arcs | {"Tracer from A": 0, "Tracer from B": 55}, abs=1e-9)


@pytest.mark.parametrize("family", ["rccc", "rssr-ss"])
def test_dimensions_do_not_depend_on_the_stored_position(family):
    linkage = random_linkage(family, np.random.default_rng(6))
    stance = simulate(linkage, 5).at(1.0)
    joints = dict(linkage.joints)
    for leg, ends in zip(linkage.legs, stance.legs, strict=True):
        joints[leg.moving] = replace(
            joints[leg.moving], point=tuple(ends.point), axis=tuple(ends.axis)
        )
    moved = replace(
        linkage,
        joints=joints,
        quaternion=tuple(stance.quaternions),
        position=tuple(stance.positions),
    )
    assert [row[1] for row in dimensions(moved)] == pytest.approx(
        [row[1] for row in dimensions(linkage)]
    )
