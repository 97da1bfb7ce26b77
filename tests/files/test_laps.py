import numpy as np
import pytest

from mechdesk.files.table import target_to_csv
from mechdesk.model import PathTarget
from tests.files.test_table import read


def stride(t):
    return 120 * np.cos(t) + 1j * (28 * np.sin(t) - 11 * np.cos(2 * t))


def eight(t):
    return 100 * np.sin(t) + 40j * np.sin(2 * t)


def recorded(curve, turns, steps, noise=0.0):
    t = np.arange(round(turns * steps)) * 2 * np.pi / steps
    jitter = np.random.default_rng(0).normal(0, noise, (len(t), 2)) @ [1, 1j]
    return read(target_to_csv(PathTarget(curve(t) + jitter)))


def off_curve(opened, curve):
    true = curve(np.linspace(0, 2 * np.pi, 20_000))
    return np.sqrt(np.mean(abs(opened.design.target.points[:, None] - true).min(axis=1) ** 2))


@pytest.mark.parametrize(
    ("curve", "turns", "steps"), [(stride, 3, 20), (stride, 4.5, 47.3), (eight, 3, 60)]
)
def test_laps_are_counted_and_one_or_their_mean_is_offered(curve, turns, steps):
    opened = recorded(curve, turns, steps, noise=1)
    whole, one, mean = opened.alternatives
    assert f"goes round {turns} laps" in opened.cautions[0] and "--pick" in opened.notes[0]
    assert len(whole.design.target) == round(turns * steps)
    for lap in one, mean:
        assert lap.design.target.closed and len(lap.design.target) == round(steps)
    # The noise of a mean falls with the root of the count.
    assert off_curve(mean, curve) < 1.2 / np.sqrt(int(turns))


@pytest.mark.parametrize(
    ("curve", "turns"),
    [
        (stride, 1),
        (stride, 1.1),
        (eight, 1),
        (lambda t: np.exp(2j * t) + 0.3 * np.exp(1j * t), 1),  # a loop inside a loop
        (lambda t: np.sin(3 * t / 2) * np.exp(0.5j * t), 1),  # three petals from the start
        (lambda t: (3 + t) * np.exp(1j * t), 3),
    ],
)
def test_a_path_that_only_comes_back_has_no_laps(curve, turns):
    assert not recorded(curve, turns, 90).alternatives
