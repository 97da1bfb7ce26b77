from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.model import FunctionTarget, Limits, Options
from mechdesk.synthesis import solve
from mechdesk.synthesis.function_seeds import Sampler
from tests.benchmarks.functions import DWELL, POWER
from tests.classics import meet

QUICK = Options(effort="quick", ideal=True)


@pytest.mark.parametrize("seed", range(4))
def test_freudenstein_recovers_a_four_bar_from_its_own_function(seed):
    rng = np.random.default_rng(seed)
    crank, coupler, rocker = rng.uniform([20, 90, 70], [35, 110, 90])
    input_deg = np.linspace(*rng.uniform([20, 120], [60, 170]), 19)
    pins = [meet(a, 100, coupler, rocker) for a in crank * np.exp(1j * np.radians(input_deg))]
    target = FunctionTarget(input_deg, np.angle(np.array(pins) - 100, deg=True), fixed_start=True)
    (found,) = Sampler(target, Limits()).freudenstein(1)
    lengths = [found.length(*pair) for pair in (("A0", "A"), ("A", "B"), ("B", "B0"))]
    assert lengths == pytest.approx([crank, coupler, rocker], rel=1e-5)


def test_every_family_is_found_and_six_bars_fit_closer():
    found = {each.mechanism.family: each.report for each in solve(POWER, options=QUICK)[:3]}
    assert all(report.sound for report in found.values())
    assert found["four-bar"].rms_deg <= 0.03
    assert max(found["watt-2"].rms_deg, found["stephenson-3"].rms_deg) < 0.01


def test_fixed_angles_are_the_directions_of_the_arms():
    found = solve(replace(POWER, fixed_start=True), options=QUICK)
    assert len(found) >= 3
    for each in found[:3]:
        joints, output = each.linkage.joints, each.linkage.tracer.joint
        assert each.report.sound
        assert [joints["A0"], joints[f"{output}0"]] == pytest.approx([0, 100], abs=1e-6)
        assert np.angle(joints["A"], deg=True) == pytest.approx(150, abs=0.01)
        output_deg = np.angle(joints[output] - 100, deg=True)
        assert output_deg - 90 == pytest.approx(each.report.errors_deg[0], abs=0.01)
        assert each.report.rms_deg < 2


def test_a_six_bar_dwells():
    best = solve(DWELL, options=replace(QUICK, families=("stephenson-3",)))[0]
    motion = simulate(best.linkage)
    output_deg = np.degrees(motion.turns["output"])
    assert best.report.sound and motion.cyclic
    assert np.ptp(output_deg[:91]) < 0.6
    assert np.ptp(output_deg) == pytest.approx(40, abs=0.6)


def test_a_full_turn_can_be_asked_of_a_short_function():
    best = solve(POWER, Limits(full_turn=True), replace(QUICK, families=("four-bar",)))[0]
    assert best.report.sound and simulate(best.linkage.with_sweep(-360)).cyclic


def test_the_same_seed_gives_the_same_answer():
    options = replace(QUICK, families=("watt-2",), refine=False)
    first, second = ([c.mechanism for c in solve(POWER, options=options)] for _ in range(2))
    assert first and first == second


def test_a_function_that_no_sample_can_follow_is_not_an_error():
    found = solve(FunctionTarget([0, 10, 20], [0, 700, -900]), options=replace(QUICK, refine=False))
    assert found and all(each.report.rms_deg > 100 for each in found)
