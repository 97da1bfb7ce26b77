"""The search for the machine that will really be made."""

from dataclasses import replace

import numpy as np
import pytest

from mechdesk import read_target
from mechdesk.catalogue.families import FAMILIES
from mechdesk.kinematics import simulate
from mechdesk.model import (
    FunctionTarget,
    InputError,
    Limits,
    Options,
    PathTarget,
    PoseTarget,
    Sizes,
    Stock,
)
from mechdesk.model.geometry import depth_inside, rectangle, resample
from mechdesk.parts.gears import wheels_of
from mechdesk.report.verdicts import advice
from mechdesk.synthesis import polish, solve, verify
from mechdesk.synthesis.refiner import enter_seeds
from mechdesk.synthesis.refiner import race as racing
from mechdesk.synthesis.refiner.kernels.layout import AT_MOST, ERROR
from tests.mechanisms import CASES, case, within_limits
from tests.synthesis.test_refiner import GEARED_OFF_THE_ROCKER, LOOSE, YOKE, shaken, timed_points
from tests.synthesis.test_solve import FOOT

SIX = Options(effort="quick", max_links=6)
LID = PoseTarget([0, -10 + 40j, -45 + 70j], angle_deg=[0, 35, 90])


class Rows:
    """The kernels' rows and their slopes along one direction, beside central differences."""

    def __init__(self, linkage, target, limits, sizes):
        race = racing.Race(target, limits, sizes=sizes)
        [self.batch] = enter_seeds(race, [linkage])
        self.batch.task["keeps_position"] = 1
        race.run([self.batch], racing.Stage(100, 240, 1, 0, 0))
        x = self.batch.x[0]
        way = np.random.default_rng(0).normal(size=len(x)) * (
            1 - self.batch.task["frozen"][0, : len(x)]
        )
        work = self.run(x, 1)
        self.error_slope = work["gradient"][0, : len(x)] @ way
        slopes = work["bound_slope"][0, : work["bounds"][0], : len(x)] @ way
        self.bound_slopes = slopes[work["bound_kind"][0, : len(slopes)] == AT_MOST]
        (errors, bounds), (before, bounds_before) = (
            self.values(x + h * way) for h in (1e-6, -1e-6)
        )
        self.error_difference = (errors @ errors - before @ before) / 4e-6
        self.bound_differences = (bounds - bounds_before) / 2e-6
        self.error = np.linalg.norm(self.values(x)[0])

    def run(self, x, steps):
        states = self.batch.states.copy()
        states[:, racing.DAMPING] = 1e30  # so that the step goes nowhere
        racing.descend(self.batch.task, x[None].copy(), states, steps)
        return racing._local.work[0]

    def values(self, x):
        work = self.run(x, 0)
        values, kinds = work["value"][: work["rows"]], work["kind"][: work["rows"]]
        return values[kinds == ERROR], values[kinds == AT_MOST]


@pytest.mark.parametrize("name", [*FAMILIES, "yoke", "geared"])
@pytest.mark.parametrize("kind", ["timed", "untimed", "poses"])
def test_the_kernels_gain_is_the_verifiers_and_its_gradient_is_exact(name, kind):
    linkage = {"yoke": YOKE, "geared": GEARED_OFF_THE_ROCKER}.get(name) or within_limits(name, 1)[0]
    target = replace(timed_points(linkage, 20), timed=kind == "timed")
    if kind == "poses":
        turns = simulate(linkage, 20 + target.closed).turns[linkage.tracer.link][:20]
        target = PoseTarget(target.points, target.closed, angle_deg=np.degrees(turns))
    sizes = Sizes(*target.size * np.array([0.025, 0.01, 0.01, 0.05]))
    rows = Rows(linkage, target, LOOSE, sizes)
    report = verify(replace(linkage, stock=Stock().with_sizes(sizes)), target, LOOSE)
    assert 100 * rows.error == pytest.approx(report.built_score, rel=0.01)
    assert rows.error_slope == pytest.approx(
        rows.error_difference, rel=0.1, abs=0.02 * rows.error**2
    )


def test_the_gradients_of_areas_slots_pins_and_the_footprint_are_exact():
    arm = shaken(case("slotted-arm").with_sweep(200), 0.05)
    motion = simulate(arm, 8)
    turns = np.degrees(motion.turns["coupler"])
    target = PoseTarget(motion.trace, angle_deg=turns, body=(-3j, -30 + 2j, -9 + 4j, -5 + 20j))
    areas = {
        "keep_out": ((110 + 3j, 150 + 9j, 120 + 40j),),
        "enclosures": ((-60 - 30j, 150 - 25j, 90 + 9j, 140 + 50j, -55 + 45j),),
    }
    limits = replace(LOOSE, max_footprint=1, **areas)
    rows = Rows(arm, target, limits, Sizes(100, 45, 3, 0.1))
    assert len(rows.bound_slopes) > 10
    assert rows.bound_slopes == pytest.approx(rows.bound_differences, abs=0.02)


def test_the_winner_is_buildable_compact_and_truer_than_the_one_on_paper():
    built, paper = (
        solve(FOOT, options=replace(SIX, sort="error", ideal=i))[0].report for i in (False, True)
    )
    assert built.sound and built.buildable and built.footprint <= 3.02
    assert paper.rms < built.rms and built.built < paper.built


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_gives_something_buildable(family):
    report = solve(FOOT, options=Options(families=(family,), effort="quick"))[0].report
    assert report.sound and report.buildable and report.footprint <= 3.02 and report.rms_pct < 5


def test_refining_frees_a_winner_on_paper_of_its_clashes_and_bulk():
    found = solve(FOOT, options=replace(SIX, ideal=True, count=20))
    flawed = [c for c in found if c.report.sound and (c.report.bulky or not c.report.buildable)]
    mended = [polish(each, FOOT, Limits()).report for each in flawed]
    assert sum(bool(each.buildable) and not each.bulky for each in mended) > len(flawed) / 2


def test_exact_poses_stay_exact():
    report = solve(LID, options=SIX)[0].report
    assert report.buildable and report.max < 1e-6 and report.max_deg < 1e-6


def test_a_function_generator_is_buildable():
    share = np.linspace(0, 1, 21)
    report = solve(FunctionTarget(90 * share, 90 * share**1.5), options=SIX)[0].report
    assert report.sound and report.buildable and report.built_deg < 0.25


def test_mirrored_and_reversed_poses_are_met_alike():
    given = read_target(CASES / "poses.csv")
    other = PoseTarget(given.points[::-1].conj(), angle_deg=-given.angle_deg[::-1])
    options = Options(ideal=True, families=("watt-1",))
    errors = [solve(target, options=options)[0].report.rms_pct for target in (given, other)]
    assert max(errors) < min(1.2 * min(errors), 0.15)


@pytest.mark.parametrize("ideal", [False, True])
def test_a_footprint_and_an_enclosure_with_a_notch_are_kept(ideal):
    room = (-90 - 30j, 90 - 30j, 90 + 110j, 20 + 110j, 60j, -20 + 110j, -90 + 110j)
    for limits in Limits(max_footprint=1.4), Limits(enclosures=(room,)):
        free = solve(FOOT, options=replace(SIX, ideal=ideal))[0].mechanism
        assert not verify(free, FOOT, limits).sound
        report = solve(FOOT, limits, replace(SIX, ideal=ideal))[0].report
        assert report.sound and (ideal or report.buildable) and report.rms_pct < 3


def test_a_gantry_gets_a_robust_winner():
    target = PathTarget(resample(np.array([-50 - 20j, -50 + 20j, 50 + 20j, 50 - 20j]), 46))
    limits = Limits(
        keep_out=(rectangle(-35 - 30j, 35 + 8j),), pivot_areas=(rectangle(-100 + 70j, 100 + 160j),)
    )
    report = solve(target, limits, SIX)[0].report
    assert report.sound and report.buildable and report.gain < 10 and report.built_pct < 2


def test_the_simplest_that_is_good_enough_leads_and_every_order_has_the_same_list():
    target = read_target(CASES / "rounded-four-bar.csv")
    lists = {
        sort: solve(target, options=replace(SIX, sort=sort))
        for sort in ("best", "error", "links", "footprint")
    }
    assert lists["best"][0].mechanism.family == "four-bar"
    for sort, figure in [
        ("error", lambda c: c.report.built_pct),
        ("links", lambda c: len(c.mechanism.links)),
        ("footprint", lambda c: c.report.footprint),
    ]:
        assert sorted(c.report.rms for c in lists[sort]) == sorted(
            c.report.rms for c in lists["best"]
        )
        values = [figure(c) for c in lists[sort] if c.report.buildable and not c.report.bulky]
        assert values == sorted(values)
    assert {len(c.mechanism.links) for c in lists["best"]} == {3, 4, 5, 6}


def test_the_ceiling_on_links_counts_the_ground():
    assert {len(c.mechanism.links) for c in solve(FOOT, options=replace(SIX, max_links=4))} == {
        3,
        4,
    }
    with pytest.raises(InputError, match="4 links or fewer"):
        solve(FOOT, options=Options(families=("watt-1",), max_links=4))


def test_what_cannot_be_built_is_still_sound_and_says_what_would_help():
    options = Options(families=("four-bar",), effort="quick")
    found = solve(FOOT, options=options, stock=Stock(600, 240))
    assert found[0].report.sound and found[0].report.buildable is False
    assert "larger target" in advice(found, Limits(), options)


def test_a_floor_under_the_foot_is_named_as_the_cause_of_a_poor_fit():
    limits = Limits(keep_out=(rectangle(-200 - 0.5j, 200 - 50j),))
    found = solve(FOOT, limits, SIX)
    assert found[0].report.buildable and found[0].report.poor
    assert "narrower links" in advice(found, limits, SIX)


def test_gear_wheels_stay_in_the_enclosure():
    options = Options(families=("geared-five-bar",), effort="quick")
    free = solve(FOOT, options=options)[0].linkage
    reached = np.concatenate(list(simulate(free).joints.values()))
    low, high = (complex(pick(reached.real), pick(reached.imag)) for pick in (np.min, np.max))
    limits = Limits(enclosures=(rectangle(low - 7 - 7j, high + 7 + 7j),))
    assert all("The gear on" in p.message for p in verify(free, FOOT, limits).build_problems)
    assert verify(free, FOOT, limits).buildable is False
    best = solve(FOOT, limits, options)[0]
    assert best.report.sound and best.report.buildable
    for wheel in wheels_of(best.linkage, best.linkage.gears[0]):
        assert depth_inside(np.array(wheel.centre), limits.enclosures[0]) > wheel.radius
