from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from mechdesk.model import Limits, SpatialPoses
from mechdesk.spatial import simulate, verify
from tests.spatial.tasks import random_linkage, sampled_target, spherical_four_bar

LENIENT = Limits(min_transmission_deg=0, max_size=1e6, min_spacing=0)
CRANK_ROCKER, TRIPLE_ROCKER, DOUBLE_ROCKER = (60, 20, 55, 45), (60, 50, 40, 45), (60, 50, 15, 55)


def codes(report):
    return [problem.code for problem in report.problems]


def poses_of(arcs, places):
    return SpatialPoses([spherical_four_bar(*arcs, *place).quaternion for place in places])


@pytest.mark.parametrize(
    ("arcs", "places", "expected"),
    [
        (CRANK_ROCKER, [(50, 1), (65, 1), (75, 1)], []),
        (CRANK_ROCKER, [(50, 1), (75, 1), (60, 1)], ["order"]),
        (CRANK_ROCKER, [(50, 1), (65, -1), (75, 1)], ["circuit"]),
        (TRIPLE_ROCKER, [(50, 1), (65, -1), (75, 1)], ["branch"]),
        (TRIPLE_ROCKER, [(50, 1), (-30, 1), (75, 1)], ["order"]),
        (DOUBLE_ROCKER, [(50, 1), (65, -1), (75, 1)], ["branch"]),
        (DOUBLE_ROCKER, [(50, 1), (-65, 1), (75, 1)], ["circuit"]),
    ],
)
def test_defects_are_told_apart(arcs, places, expected):
    report = verify(spherical_four_bar(*arcs, 50, 1, 25), poses_of(arcs, places), LENIENT)
    assert codes(report) == expected
    assert (report.max_deg < 1e-9) == (not expected)


def test_a_defect_names_its_orientation():
    target = poses_of(CRANK_ROCKER, [(50, 1), (65, -1), (75, 1)])
    report = verify(spherical_four_bar(*CRANK_ROCKER, 50), target, LENIENT)
    assert report.problems[0].message == "The linkage must be taken apart to reach orientation 2."


@pytest.mark.parametrize(
    ("arcs", "name", "full_turn"),
    [
        (CRANK_ROCKER, "crank-rocker", True),
        ((20, 60, 55, 45), "drag-link", True),
        ((60, 45, 55, 20), "rocker-crank", False),
        (DOUBLE_ROCKER, "double-rocker", False),
        (TRIPLE_ROCKER, "triple-rocker", False),
    ],
)
def test_mobility_classes(arcs, name, full_turn):
    report = verify(spherical_four_bar(*arcs, 60, 1, 5), None, replace(LENIENT, full_turn=True))
    assert (report.grashof, report.full_turn) == (name, full_turn)
    assert codes(report) == ([] if full_turn else ["full-turn"])


def test_a_jam_is_a_problem():
    assert codes(verify(spherical_four_bar(*TRIPLE_ROCKER), None, LENIENT)) == ["motion"]


def test_on_the_sphere_transmission_is_limited_and_size_is_not():
    linkage, target = (
        spherical_four_bar(*CRANK_ROCKER, 0),
        poses_of(CRANK_ROCKER, [(0, 1), (90, 1)]),
    )
    least = verify(linkage, target, LENIENT).min_transmission_deg
    assert (
        codes(verify(linkage, target, Limits(least - 0.1, max_size=0.01, min_spacing=0.009))) == []
    )
    assert codes(verify(linkage, target, Limits(least + 0.1))) == ["transmission"]


def test_a_full_turn_brings_the_return_under_the_transmission_limit():
    short, whole = (spherical_four_bar(*CRANK_ROCKER, 80, 1, sweep) for sweep in (20, 360))
    least = verify(whole, None, LENIENT).min_transmission_deg
    assert verify(short, None, Limits(least + 5)).sound
    report = verify(short, None, Limits(least + 5, full_turn=True))
    assert codes(report) == ["transmission"]
    assert report.min_transmission_deg == pytest.approx(least, abs=0.01)


def test_a_linkage_that_is_nowhere_near_the_orientations_is_not_sound():
    linkage = spherical_four_bar(*CRANK_ROCKER)
    start = Rotation.from_quat(linkage.quaternion)
    for off_deg, expected in [(5, []), (60, ["fit"])]:
        turned = Rotation.from_euler("x", off_deg, degrees=True) * start
        assert codes(verify(linkage, SpatialPoses([turned.as_quat()]), LENIENT)) == expected


def test_in_space_size_and_spacing_are_limited():
    rng = np.random.default_rng(1)
    linkage = random_linkage("rssr-ss", rng)
    target = sampled_target(linkage, 5, rng)
    report = verify(linkage, target, LENIENT)
    assert report.sound
    longest, shortest = report.longest / target.size, report.shortest / target.size
    assert codes(verify(linkage, target, Limits(0, 0.99 * longest, 1.01 * shortest))) == [
        "size",
        "spacing",
    ]


def test_errors_are_physical():
    """A pose pushed square to the motion is missed by just that much."""
    linkage = random_linkage("rccc", np.random.default_rng(2))
    travel = np.array([0, 0.5, 1, 1.5])
    stance = simulate(linkage).at(travel)
    shift, turn = (np.cross(rate[2], [1, 0, 0]) for rate in (stance.velocities, stance.spins))
    positions, quaternions = stance.positions.copy(), stance.quaternions.copy()
    positions[2] += 0.2 * shift / np.linalg.norm(shift)
    tilt = Rotation.from_rotvec(0.1 * turn / np.linalg.norm(turn), degrees=True)
    quaternions[2] = (tilt * Rotation.from_quat(quaternions[2])).as_quat()
    report = verify(linkage, SpatialPoses(quaternions, positions), LENIENT)
    assert report.errors == pytest.approx([0, 0, 0.2, 0], abs=1e-5)
    assert report.errors_deg == pytest.approx([0, 0, 0.1, 0], abs=1e-5)
    assert report.travel_deg == pytest.approx(np.degrees(travel), abs=1e-3)


@pytest.mark.parametrize("family", ["4c", "rccc", "rssr-ss"])
def test_spatial_poses_out_of_order_are_a_defect(family):
    rng = np.random.default_rng(3)
    linkage = random_linkage(family, rng)
    target, swap = sampled_target(linkage, 4, rng), [0, 2, 1, 3]
    assert codes(verify(linkage, target, LENIENT)) == []
    swapped = SpatialPoses(target.quaternions[swap], target.positions[swap])
    assert codes(verify(linkage, swapped, LENIENT)) == ["order"]


def test_half_made_targets_and_the_wrong_kind_do_not_raise():
    linkage = spherical_four_bar(*CRANK_ROCKER)
    assert verify(linkage, SpatialPoses(np.zeros((0, 4))), LENIENT).rms_deg is None
    assert verify(linkage, SpatialPoses([linkage.quaternion]), LENIENT).rms_deg < 1e-9
    assert codes(verify(linkage, SpatialPoses([[0, 0, 0, 1]], [[1, 2, 3]]), LENIENT)) == ["motion"]
