import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.catalogue.families import FAMILIES
from mechdesk.kinematics import simulate
from mechdesk.model import (
    FREE,
    IMPORTANT,
    Cancelled,
    InputError,
    Limits,
    Options,
    PathTarget,
    four_bar,
)
from mechdesk.model.editing import rename
from mechdesk.report.verdicts import advice
from mechdesk.synthesis import Watch, polish, refit, solve, verify
from mechdesk.synthesis.ranking import alike
from tests.mechanisms import disguised, own_curve, within_limits

ANGLES = np.linspace(0, 2 * np.pi, 40, endpoint=False)
FOOT = PathTarget(60 * np.cos(ANGLES) + 25j * np.maximum(np.sin(ANGLES), 0), closed=True)
QUICK = Options(effort="quick", ideal=True)
FOUR_BARS = Options(families=("four-bar",))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_finds_its_own_curves_in_disguise(family):
    rng = np.random.default_rng(2)
    for closed in (True, False):
        (linkage,) = within_limits(family, 1, seed=2, closed=closed)
        target = disguised(own_curve(linkage), rng)
        best = solve(target, options=Options(families=(family,), count=1, ideal=True))[0]
        assert best.report.sound and best.report.rms_pct < 0.1
        assert best.mechanism.family == family


def test_results_stream_repeat_and_list_each_family_first():
    streamed = []
    found = solve(
        FOOT, options=replace(QUICK, count=12), watch=Watch(on_candidates=streamed.append)
    )
    assert found == solve(FOOT, options=replace(QUICK, count=12)) == streamed[-1]
    assert streamed[0][0].mechanism.family == "four-bar"
    assert {c.mechanism.family for c in found[:8]} == set(FAMILIES)
    errors = [c.report.rms for c in found[:8]]
    assert errors == sorted(errors) and all(c.report.sound for c in found[:8])
    assert not any(alike(a.mechanism, b.mechanism) for i, a in enumerate(found) for b in found[:i])


def test_the_stored_position_meets_the_first_point_and_the_seed_is_rougher():
    best = solve(FOOT, options=FOUR_BARS, units="in")[0]
    assert abs(best.linkage.joints["P"] - FOOT.points[0]) <= best.report.max * 1.01
    assert best.linkage.units == "in"
    assert best.report.rms_pct < verify(best.seed, FOOT).rms_pct < 10


def test_cancel_stops_a_solve():
    watch = Watch(on_candidates=lambda _: watch.cancel.set())
    with pytest.raises(Cancelled):
        solve(FOOT, watch=watch)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([0, 1], "three distinct"),
        ([0, 1, 0, 1], "three distinct"),
        ([5, 5, 5], "no extent"),
        ([0, 1, np.nan, 2j], "Point 3 is not a finite"),
    ],
)
def test_a_target_that_cannot_be_solved_says_why(points, cause):
    with pytest.raises(InputError, match=cause):
        solve(PathTarget(points))


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize(
    "points",
    [[0, 1, 1j], [0, 1, 2], [0, 0, 1, 1, 1j, 0], [1e9, 1e9 + 5, 1e9 + 5j], [0, 1e-6, 1e-6j]],
)
def test_awkward_targets_get_a_sound_answer(points, closed):
    best = solve(PathTarget(points, closed), options=QUICK)[0]
    assert best.report.sound and best.report.rms_pct < 2


@pytest.mark.parametrize("closed", [True, False])
def test_typed_crank_angles_are_kept(closed):
    motion = simulate(four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j))
    crank_deg = np.array([0, 15, 50, 70, 110, 160, 175, 220, 250])
    target = PathTarget(motion.trace[crank_deg], closed, crank_deg=crank_deg + 20)
    report = solve(target, options=FOUR_BARS)[0].report
    assert report.sound and report.rms_pct < 0.01
    np.testing.assert_allclose(report.travel_deg, crank_deg, atol=1e-6)


def test_an_open_path_can_ask_for_a_full_turn():
    target = PathTarget(np.linspace(0, 100, 20) + 20j * np.sin(np.linspace(0, 6, 20)))
    found = solve(target, Limits(full_turn=True), QUICK)
    assert found
    for candidate in found:
        whole = simulate(candidate.linkage.with_sweep(360))
        assert candidate.report.sound and whole.cyclic
        assert min(np.sin(angle).min() for angle in whole.transmission.values()) > 0.4999


@pytest.mark.parametrize(
    ("linkage", "name"),
    [
        (four_bar(0, 1 + 2j, 3 + 3j, 4, 1 + 4j, None), "triple-rocker"),
        (four_bar(0, 1 + 3j, 2 + 3.2j, 3.5, 1 + 5j, None), "double-rocker"),
    ],
)
def test_rockers_go_round_their_circuit_when_no_full_turn_is_needed(linkage, name):
    limits = Limits(min_transmission_deg=0, full_turn=False, grashof=(name,))
    best = solve(own_curve(linkage), limits, FOUR_BARS)[0]
    assert best.report.sound and best.report.grashof == name and best.report.rms_pct < 0.01
    assert best.linkage.drive.sweep_deg is None and not best.report.full_turn


def test_important_and_free_stretches_shift_the_accuracy():
    flat = FOOT.points.imag == 0
    plain, *marked = (
        solve(replace(FOOT, weights=weights), options=FOUR_BARS)[0].report.errors[flat].mean()
        for weights in (None, np.where(flat, IMPORTANT, 1), np.where(flat, 1, FREE))
    )
    assert max(marked) < 0.6 * plain


def test_impossible_limits_give_near_misses_and_advice():
    wall = (-500 - 500j, 500 - 500j, 500 + 500j, -500 + 500j)
    limits = Limits(keep_out=(wall,))
    found = solve(FOOT, limits, replace(FOUR_BARS, effort="quick"))
    assert found and not any(candidate.report.sound for candidate in found)
    assert "keep-out" in advice(found, limits)


def test_refit_follows_a_moved_target_and_polish_is_never_worse():
    best = solve(FOOT, options=FOUR_BARS)[0]
    moved = replace(FOOT, points=FOOT.points + 3j * (np.arange(40) == 10) + 2)
    followed = refit(best, moved, Limits())
    assert followed.report.sound and followed.report.rms < verify(best.linkage, moved).rms
    assert polish(followed, moved, Limits()).report.score <= followed.report.score


def test_verifying_needs_no_compiler():
    code = (
        "import sys, mechdesk.synthesis; sys.exit('numba' in sys.modules or 'scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_total_length_can_be_limited():
    target = PathTarget(50 * np.cos(t := np.linspace(0, 6, 30)) + 20j * np.sin(t), closed=True)
    free = solve(target, Limits(), FOUR_BARS)[0].report.perimeter
    best = solve(target, Limits(max_total_length=0.6 * free), FOUR_BARS)[0]
    pins = [(a, b) for _, a, b in best.linkage.spans() if {a, b} <= best.linkage.pins]
    assert best.report.sound and sum(best.linkage.length(*pair) for pair in pins) <= 0.6 * free
    [problem] = verify(best.linkage, target, Limits(max_total_length=0.1 * free)).problems
    assert problem.code == "total-length"


def test_editing_a_result_leaves_the_next_solve_alone():
    target = PathTarget(50 * np.cos(t := np.linspace(0, 6, 30)) + 20j * np.sin(t), closed=True)
    first = solve(target, Limits(), FOUR_BARS)[0]
    links = dict(first.linkage.links)
    first.linkage.links.clear()
    assert solve(target, Limits(), FOUR_BARS)[0].linkage.links == links


def test_near_duplicates_are_known_whatever_they_are_called():
    linkage = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)
    other = replace(rename(rename(linkage, "A", "Z"), "rocker", "lever"), family="my own")
    assert alike(linkage, other) and not alike(linkage, other.transformed(1j))
