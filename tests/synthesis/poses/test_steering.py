import numpy as np
import pytest

from mechdesk.model import Limits, editing, four_bar
from mechdesk.synthesis.poses.steering import Steering
from tests.synthesis.poses.papers import MARTIN_FOUR, poses

PUBLISHED = four_bar(
    2.5693 + 1.2089j, 2.3082 + 0.8245j, 2.0298 + 1.4117j, 3.1379 + 3.8533j, 1.4159 + 1.9161j
)


@pytest.mark.parametrize(
    ("joint", "mate", "to", "follows"),
    [
        ("A0", "A", 2.46364 + 1.50936j, 2.17109 + 1.07467j),
        ("A", "A0", 2.37825 + 0.66643j, 2.63725 + 1.06789j),
    ],
)
def test_a_dragged_pivot_takes_its_mate_along(joint, mate, to, follows):
    moved = Steering(MARTIN_FOUR, Limits()).dragged(PUBLISHED, joint, to).linkage
    assert moved.joints[joint] == pytest.approx(to, abs=2e-4)
    assert moved.joints[mate] == pytest.approx(follows, abs=1e-3)
    assert moved.joints["B0"] == pytest.approx(PUBLISHED.joints["B0"], abs=1e-3)


def test_a_dragged_four_bar_keeps_its_names_and_its_holes():
    steering = Steering(MARTIN_FOUR, Limits())
    named = editing.rename(editing.rename(PUBLISHED, "A0", "motor"), "coupler", "lid")
    moved = steering.dragged(named, "motor", 2.46364 + 1.50936j)
    plain = steering.dragged(PUBLISHED, "A0", 2.46364 + 1.50936j)
    assert moved.linkage.links == named.links
    assert list(moved.linkage.joints.values()) == list(plain.linkage.joints.values())
    assert steering.pivots(editing.add_pin(named, 2 + 2j, "lid")[0]) == ()


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("joint", ["A0", "A", "B", "B0"])
def test_few_poses_let_a_pivot_go_anywhere(count, joint):
    rows = np.c_[MARTIN_FOUR.points.real, MARTIN_FOUR.points.imag, MARTIN_FOUR.angle_deg]
    to = PUBLISHED.joints[joint] + 0.02 - 0.01j
    moved = Steering(poses(rows[:count]), Limits()).dragged(PUBLISHED, joint, to)
    assert moved.linkage.joints[joint] == pytest.approx(to)
    assert moved.report.max_pct < 1e-4
