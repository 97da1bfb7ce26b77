import cmath

import numpy as np
import pytest

from mechdesk.kinematics.dragging import move_joint
from mechdesk.model import Locks
from tests.classics import bars, jansen, slider_crank

FOUR_BAR = bars(100, 30, 90, 70)


def sides(linkage, dyads):
    corners = ([linkage.joints[joint] for joint in dyad] for dyad in dyads)
    return [((b - a) / (c - a)).imag > 0 for a, b, c in corners]


def locked(*pairs, joints=()):
    return Locks(frozenset(joints), frozenset(pairs))


def test_only_the_dragged_joint_moves():
    moved = move_joint(FOUR_BAR, "B", 70 + 90j)
    assert (moved.linkage.joints, moved.held_by) == ({**FOUR_BAR.joints, "B": 70 + 90j}, "")


def test_no_leap_flips_any_dyad():
    rng = np.random.default_rng(1)
    linkage, dyads, stopped = jansen(), ["ABZ", "ACZ", "DEC"], 0
    for _ in range(60):
        joint = rng.choice(list(linkage.joints))
        moved = move_joint(linkage, joint, complex(*rng.normal(0, 100, 2)))
        assert sides(moved.linkage, dyads) == sides(linkage, dyads)
        stopped += moved.held_by == "flip"
    assert 15 < stopped < 55


def test_a_drag_stops_just_short_of_the_toggle_unless_told_to_flip():
    a, b = FOUR_BAR.joints["A"], move_joint(FOUR_BAR, "B", 60 - 80j).linkage.joints["B"]
    assert 0 < cmath.phase((b - a) / (100 - a)) < 0.05
    assert move_joint(FOUR_BAR, "B", 60 - 80j, flip=True).linkage.joints["B"] == 60 - 80j


def test_a_slider_does_not_pass_under_its_crank_pin():
    moved = move_joint(slider_crank(crank_deg=90), "B", -60).linkage
    assert 0 < moved.joints["B"].real < 3


def test_a_locked_crank_keeps_its_pin_on_the_circle():
    moved = move_joint(FOUR_BAR, "A", -60 + 80j, locked(("A0", "A")))
    assert moved.linkage.joints == pytest.approx({**FOUR_BAR.joints, "A": -18 + 24j}, abs=1e-2)
    assert moved.linkage.length("A0", "A") == pytest.approx(30, abs=1e-8)
    assert moved.held_by == "lock"


def test_with_every_length_locked_a_drag_moves_the_mechanism():
    locks = locked(*((a, b) for _, a, b in FOUR_BAR.spans()))
    expected = bars(100, 30, 90, 70, crank_deg=150)
    moved = move_joint(FOUR_BAR, "A", expected.joints["A"], locks).linkage
    assert moved.joints == pytest.approx(expected.joints, abs=1e-4)


def test_a_locked_length_pulls_its_other_joint_along():
    moved = move_joint(FOUR_BAR, "P", 10 + 120j, locked(("A", "P"))).linkage
    assert moved.joints["P"] == pytest.approx(10 + 120j)
    assert moved.length("A", "P") == pytest.approx(FOUR_BAR.length("A", "P"))


def test_a_locked_pivot_stays_and_a_locked_slider_keeps_its_line():
    assert move_joint(FOUR_BAR, "B0", 120, locked(joints=["B0"])).linkage == FOUR_BAR
    moved = move_joint(slider_crank(), "B", 120 + 30j, locked(joints="B")).linkage
    assert moved.joints["B"] == pytest.approx(120)


def test_a_link_never_shrinks_to_nothing():
    assert move_joint(FOUR_BAR, "A", 0j).linkage.length("A0", "A") > 0.1
