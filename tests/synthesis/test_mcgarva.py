from dataclasses import replace

import numpy as np
import pytest

from mechdesk.catalogue import store
from mechdesk.catalogue.descriptors import describe
from mechdesk.catalogue.families import FAMILIES
from mechdesk.catalogue.normal_form import normal_form
from mechdesk.files.library import add_mechanisms
from mechdesk.kinematics import close_dyad, simulate
from mechdesk.model import InputError, Limits, Options, PathTarget, four_bar
from mechdesk.synthesis import Job, solve, verify
from mechdesk.synthesis.methods import mcgarva

PIN = np.exp(0.25j * np.pi)
JOINT = complex(close_dyad(np.array([PIN]), 3, 2, 3, 1)[0])
PAPERS_FOUR_BAR = four_bar(0, PIN, JOINT, 3, PIN + (1 + 2j) * (JOINT - PIN) / 2)
LOOSE = Limits(min_transmission_deg=0, max_size=10, min_spacing=0)
OWN = Options(method="catalogue", catalogues=("mine",), count=3)


def disguised(linkage, seed, sweep_deg=360, **kind):
    """The linkage's curve as a target: moved, and perhaps mirrored, reversed and started later."""
    rng = np.random.default_rng(seed)
    if sweep_deg == 360 or linkage.drive.sweep_deg == 360:
        linkage = simulate(linkage).at(rng.uniform(0, 6))
    points = simulate(linkage.with_sweep(sweep_deg), 61).trace[:: -1 if seed & 1 else 1]
    points = (points.conj() if seed & 2 else points) * complex(*rng.normal(0, 30, 2)) + 70 - 20j
    return PathTarget(points[:-1] if sweep_deg == 360 else points, sweep_deg == 360, **kind)


def starts_on_the_target(linkage, target, share):
    return abs(linkage.joints[linkage.tracer.joint] - target.points[0]) < share * target.size


def test_the_simulated_four_bar_gives_table_2():
    trace = simulate(PAPERS_FOUR_BAR, 49).trace[None, :-1]
    form = normal_form(describe(trace, True, np.arange(48) / 48)[0])
    printed = [0.003995 + 0.116727j, 0.523715, 0, 1, -0.034423 - 0.073059j]
    assert form.coefficients[3:8] == pytest.approx(printed, abs=3e-6)


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize(
    ("seed", "family"), list(enumerate(["four-bar", "slider-crank", "watt-1", "geared-five-bar"]))
)
def test_a_built_in_entry_is_found_again_from_its_disguised_loop(seed, family, timed):
    entry = store.load(FAMILIES[family][0], True).linkage(7)
    target = disguised(entry, seed, timed=timed)
    best = solve(target, LOOSE, Options((family,), "catalogue", count=2))[0]
    assert best.report.rms_pct < 0.3
    assert best.notes["distance"] < 1e-4
    assert starts_on_the_target(best.linkage, target, 0.01)
    assert best.seed is None


@pytest.mark.parametrize("seed", range(4))
def test_a_built_in_stroke_is_found_again(seed):
    entry = store.load(FAMILIES["four-bar"][0], False).linkage(seed)
    target = disguised(entry, seed, entry.drive.sweep_deg, timed=seed > 1)
    best = solve(target, LOOSE, Options(("four-bar",), "catalogue", count=2))[0]
    # Strokes are described from 24 chords, which sag by up to 0.3 % of the size.
    assert best.report.rms_pct < 0.3
    assert starts_on_the_target(best.linkage, target, 0.003)


def test_the_best_n_keep_the_limits_and_more_harmonics_fit_better():
    target, limits = disguised(PAPERS_FOUR_BAR, 1), Limits(min_transmission_deg=40, max_size=2)
    options = Options(("four-bar",), "catalogue", count=5)
    one, five = (solve(target, limits, replace(options, harmonics=count)) for count in (1, 5))
    assert [each.report.sound for each in five] == [True] * 5
    assert np.mean([c.report.rms for c in five]) < 0.5 * np.mean([c.report.rms for c in one])


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("sweep_deg", [360, 200])
@pytest.mark.parametrize("seed", range(4))
def test_an_own_mechanism_is_found_by_both_searches(seed, sweep_deg, timed):
    other = four_bar(0, 10, 26.9 + 24.8j, 30, 40 + 5j)
    add_mechanisms("mine", [("other", other), ("paper", PAPERS_FOUR_BAR)])
    target = disguised(PAPERS_FOUR_BAR, seed, sweep_deg, timed=timed)
    job = Job(target, LOOSE, OWN)
    mcgarva.run(job)
    assert job.candidates[0].notes["entry"] == "paper"
    (best_seed,) = mcgarva.user_seeds(job, 1)
    for linkage in (job.candidates[0].linkage, best_seed):
        assert verify(linkage, target, LOOSE).rms_pct < (0.1 if target.closed else 1)
        assert starts_on_the_target(linkage, target, 0.03)


def test_typed_crank_angles_set_the_stroke():
    add_mechanisms("mine", [("paper", PAPERS_FOUR_BAR)])
    target = disguised(PAPERS_FOUR_BAR, 3, 150, crank_deg=np.linspace(20, 170, 61))
    for options in (OWN, Options(("four-bar",), "catalogue", count=2)):
        best = solve(target, LOOSE, options)[0]
        assert abs(best.linkage.drive.sweep_deg) == pytest.approx(150)
        assert best.report.rms_pct < 2


def test_a_rocking_mechanism_serves_loops_and_strokes_between_its_dead_points():
    crossed = four_bar(-2, 1 + 4j, -1 + 4j, 2, 0.5 + 5j, None)
    add_mechanisms("mine", [("crossed", crossed)])
    loop = PathTarget(
        simulate(crossed, 81).trace[30:][:-1].tolist() + simulate(crossed, 81).trace[:30].tolist(),
        True,
    )
    assert solve(loop, replace(LOOSE, full_turn=False), OWN)[0].report.rms_pct < 0.1
    best = solve(disguised(crossed, 0, 35), LOOSE, OWN)[0]
    assert best.report.sound and best.report.rms_pct < 1


def test_the_automatic_search_refines_own_variations():
    add_mechanisms("mine", [("paper", PAPERS_FOUR_BAR)], variations=10)
    near = replace(PAPERS_FOUR_BAR, joints={**PAPERS_FOUR_BAR.joints, "P": -0.5 + 2j, "B0": 3.2})
    best = solve(disguised(near, 2), LOOSE, replace(OWN, method="auto"))[0]
    assert best.report.rms_pct < 0.02


def test_catalogues_with_nothing_suitable_say_so():
    add_mechanisms("mine", [("rocker", four_bar(0, 30j, 30 + 40j, 60, 10 + 50j, -20))])
    target = disguised(PAPERS_FOUR_BAR, 0)
    for options, words in [
        (OWN, "Nothing in “mine” traces a loop"),
        (replace(OWN, families=("watt-1",)), "chosen families"),
        (replace(OWN, catalogues=("yours",)), "no catalogue called"),
    ]:
        with pytest.raises(InputError, match=words):
            solve(target, LOOSE, options)
