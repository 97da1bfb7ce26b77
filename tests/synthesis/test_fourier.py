import json
from pathlib import Path

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.model import InputError, Limits, Options, PathTarget, four_bar
from mechdesk.synthesis import solve

PAPER = json.loads(Path(__file__).with_name("sharma.json").read_text())
CRANK_ROCKER = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)
REFINED = Options(method="fourier", effort="quick", count=3)
AS_PUBLISHED = Options(method="fourier", effort="quick", count=3, refine=False)


@pytest.mark.parametrize(("example", "published"), [("2", 0.0403), ("3", 0.1008), ("4", 0.0946)])
def test_refined_fits_beat_the_paper_within_tighter_limits(example, published):
    """The paper's designs fall to transmission angles of 29.4°, 12.9° and 6.3°."""
    best = solve(PathTarget(PAPER[example]["points"]), Limits(), REFINED)[0]
    assert best.report.sound and best.report.min_transmission_deg > 29.99
    assert best.report.rms < published
    assert best.method == "fourier" and best.seed is not None


@pytest.mark.parametrize("sweep_deg", [360, -360, 230, -230])
def test_the_unrefined_fit_recovers_a_four_bars_timed_curve(sweep_deg):
    closed = abs(sweep_deg) == 360
    points = simulate(CRANK_ROCKER.with_sweep(sweep_deg), 25).trace[: 25 - closed]
    target = PathTarget(points, closed, crank_deg=np.linspace(0, sweep_deg, 25)[: 25 - closed])
    best = solve(target, Limits(), AS_PUBLISHED)[0]
    assert best.report.sound and best.report.rms_pct < 0.02
    assert best.seed is None
    assert best.notes["span_deg"] == pytest.approx(abs(sweep_deg))


def test_the_unrefined_fit_keeps_the_limits_over_a_full_turn():
    limits = Limits(min_transmission_deg=45, max_size=1.5, full_turn=True)
    best = solve(PathTarget(PAPER["3"]["points"]), limits, AS_PUBLISHED)[0]
    assert best.report.sound and best.report.full_turn
    assert best.report.rms_pct < 5


def test_a_sweep_of_alpha_lists_different_solutions():
    options = Options(method="fourier", effort="quick", alpha_sweep=True, refine=False)
    found = solve(PathTarget(PAPER["3"]["points"]), Limits(), options)
    assert len({round(each.notes["alpha"], 1) for each in found}) >= 3


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("points", [[0, 1, 1j], [0, 1, 2, 3], 1e6 + np.exp(1j * np.arange(6))])
def test_lines_circles_and_three_points_give_mechanisms(points, closed):
    best = solve(PathTarget(points, closed), Limits(), REFINED)[0]
    assert best.report.rms_pct < 2


def test_other_families_are_refused():
    with pytest.raises(InputError, match="four-bars only"):
        solve(PathTarget(PAPER["2"]["points"]), Limits(), Options(("watt-1",), "fourier"))
