"""Path edits keep crank angles and weights with their points."""

import numpy as np
import pytest

from mechdesk.gui.canvas.drawing import MOST_POINTS, thinned
from mechdesk.gui.sketch import edits
from mechdesk.model import PathTarget
from mechdesk.model.geometry import resample

TIMED = PathTarget(
    np.array([0, 4, 4 + 4j, 4j]), True, crank_deg=[0, 30, 90, 200], weights=[1, 5, 5, 0]
)


def test_reversing_a_timed_loop_keeps_each_point_at_its_crank_angle():
    back = edits.turned_round(TIMED)
    back.check()
    assert list(back.points) == [0, 4j, 4 + 4j, 4]
    assert list(back.crank_deg % 360) == [0, 200, 90, 30]
    assert list(back.weights) == [1, 0, 5, 5]


def test_a_new_point_takes_after_its_neighbours():
    longer = edits.inserted(TIMED, 2, np.array([5 + 2j]))
    assert (longer.crank_deg[2], longer.weights[2]) == (60, 5)
    assert edits.inserted(TIMED, 4, np.array([2j])).crank_deg[-1] == 280


@pytest.mark.parametrize(
    ("index", "typed", "expected"),
    [
        (1, 50, [0, 50, 90, 200]),
        (1, 100, [0, 100, 150, 200]),
        (1, 240, [0, 240, 280, 320]),
        (2, 10, [0, 30, 10, 200]),
    ],
)
def test_a_typed_crank_angle_moves_only_the_later_ones_that_it_overtakes(index, typed, expected):
    assert list(edits.with_angle(TIMED, TIMED.crank_deg, index, typed).crank_deg) == expected


@pytest.mark.parametrize("closed", [True, False])
def test_random_edits_leave_a_timed_path_solvable(closed):
    rng = np.random.default_rng(3)
    path = PathTarget(TIMED.points, closed, crank_deg=TIMED.crank_deg)
    for _ in range(200):
        choice = rng.integers(3)
        if choice == 0:
            path = edits.turned_round(path)
        elif choice == 1 and len(path) > 4:
            path = edits.without(path, rng.integers(len(path), size=1))
        else:
            place = int(rng.integers(1, len(path) + 1))
            path = edits.inserted(path, place, rng.normal(size=2).view(complex))
        path.check()


@pytest.mark.parametrize("count", [100, 5000])
def test_smoothing_removes_ripple_without_shrinking(count):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    rippled = (10 + 0.2 * np.cos(45 * angles)) * np.exp(1j * angles)
    radii = abs(edits.smoothed(rippled, True))
    assert radii.mean() == pytest.approx(10, rel=0.003)
    assert radii.std() < 0.5 * abs(rippled).std()


def test_dragging_a_corner_keeps_both_sides_straight():
    points = np.concatenate([np.linspace(100, 130, 7), np.linspace(130, 130 + 20j, 5)[1:]])
    moved = points + (3 - 2j) * edits.pull_of(PathTarget(points), 6)
    assert moved[:7] == pytest.approx(np.linspace(100, 133 - 2j, 7))
    assert moved[6:] == pytest.approx(np.linspace(133 - 2j, 130 + 20j, 5))


def test_thinning_keeps_the_detail_that_is_in_view():
    x = np.linspace(-1e5, 1e5, 100_001)
    line = x + 1j * (50 + 40 * np.sin(x))
    shown = thinned(line, 800, 100)
    assert len(shown) < MOST_POINTS
    assert set(line[(x >= 0) & (x <= 800)]) <= set(shown)


@pytest.mark.parametrize("closed", [True, False])
def test_a_freehand_stroke_keeps_its_corners_and_a_round_one_gets_none(closed):
    corners = np.tile([170, 72], 5) * np.exp(1j * np.pi * np.arange(10) / 5)
    star = np.round(resample(np.append(corners, corners[: int(closed)]), 600))
    points = edits.tidied(star, 1, closed)
    assert abs(corners[:, None] - points).min(1).max() < 2.5
    for radius in 20, 200:
        ring = np.round(radius * np.exp(2j * np.pi * np.linspace(0, 0.8 + 0.2 * closed, 400)))
        gaps = abs(np.diff(edits.tidied(ring, 1, closed)))
        assert np.ptp(gaps) < 0.03 * gaps.mean()
