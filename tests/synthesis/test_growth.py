"""Linkages of more than six links."""

from dataclasses import replace

import numpy as np
import pytest

from mechdesk.files.mechanism import from_json, to_json
from mechdesk.kinematics import freedoms, simulate
from mechdesk.kinematics.order import has_group
from mechdesk.model import (
    Candidate,
    FunctionTarget,
    InputError,
    Limits,
    Locks,
    Options,
    PathTarget,
    PoseTarget,
)
from mechdesk.model.geometry import distance_to_segments, resample
from mechdesk.report.verdicts import advice, verdict
from mechdesk.synthesis import Watch, add_links, refit, remove_links, solve, verify
from mechdesk.synthesis.growth.adding import Parent
from mechdesk.synthesis.refiner.goals import goals_of
from mechdesk.synthesis.refiner.race import Race
from tests.mechanisms import own_curve, within_limits
from tests.synthesis.test_solve import FOOT

QUICK = Options(effort="quick")
CORNERS = np.tile([60, 30], 4) * np.exp(2j * np.pi * np.arange(8) / 8)
STAR = PathTarget(resample(CORNERS, 64, True), closed=True)
TURN = np.linspace(0, 1, 9)


def best_by_links(found):
    best = {}
    for each in sorted(found, key=lambda each: each.report.built_score):
        if each.report.sound and each.report.buildable:
            best.setdefault(len(each.mechanism.links), each)
    return best


@pytest.fixture(scope="module")
def stars():
    streamed = []
    return solve(STAR, options=QUICK, watch=Watch(on_candidates=streamed.append)), streamed


def test_the_search_goes_on_by_itself_and_the_simpler_come_first(stars):
    found, streamed = stars
    best = best_by_links(found)
    assert max(best) == 10 and best[10].report.built < 0.6 * best[6].report.built
    assert best[6].report.poor and verdict(best[6].report) == "poor fit"
    assert "12 links" in advice([best[6]], Limits(), QUICK)
    most = [max(len(each.mechanism.links) for each in ranked) for ranked in streamed]
    assert most == sorted(most) and most[0] == 4


def test_it_stops_at_six_when_that_is_good_enough():
    oval = own_curve(within_limits("four-bar", 1)[0])
    assert max(len(each.mechanism.links) for each in solve(oval, options=QUICK)) == 6


def test_a_grown_linkage_is_like_any_other(stars):
    grown = best_by_links(stars[0])[10]
    linkage = grown.mechanism
    assert linkage.title == "Ten-bar" and freedoms(linkage) == 1 and not has_group(linkage)
    assert {name.split()[0] for name in linkage.links} <= {
        "ground",
        "crank",
        "coupler",
        "rocker",
        "arm",
    }
    assert from_json(to_json(linkage)) == linkage
    moved = STAR.transformed(1.02, 1)
    assert refit(grown, moved, Limits()).report.rms < 0.8 * verify(linkage, moved).rms


def test_the_error_is_held_both_ways():
    """A long straight side among short ones is no licence for a loop."""
    outline = np.concatenate([np.linspace(60j, 0, 30), np.linspace(50, 50 + 60j, 30)])
    best = solve(
        PathTarget(outline), options=replace(QUICK, ideal=True, max_links=10, sort="error")
    )[0]
    trace = simulate(best.mechanism, 1441).trace[:, None]
    assert distance_to_segments(trace, outline[:-1], outline[1:]).min(1).max() < 1.5


def test_a_loop_between_the_points_counts_against_a_linkage():
    linkage = within_limits("four-bar", 1)[0]
    points = own_curve(linkage, 120).points
    whole, cut = (verify(linkage, PathTarget(each, closed=True)) for each in (points, points[:70]))
    assert cut.rms_pct < 0.01 and cut.poor and not whole.poor


def test_corners_are_among_the_points_that_the_refiner_looks_at():
    dense = PathTarget(resample(CORNERS, 8 * 125, True), closed=True)
    looked_at = goals_of(dense, 36, 0).points * dense.size + dense.points.mean()
    assert abs(CORNERS[:, None] - looked_at).min(1).max() < 1e-9


@pytest.mark.parametrize(
    "target",
    [
        PathTarget(STAR.points[::2], closed=True, timed=True),
        PathTarget(STAR.points[:33]),
        PoseTarget(100 * TURN + 25j * np.sin(7 * TURN), angle_deg=50 * np.sin(5 * TURN)),
        FunctionTarget(np.linspace(0, 320, 33), 25 * np.sin(np.linspace(0, 14, 33))),
    ],
    ids=["timed", "open", "poses", "function"],
)
def test_every_kind_of_target_gains_from_eight_links(target):
    found = solve(target, options=replace(QUICK, max_links=8, sort="error"))
    best = best_by_links(found)
    assert max(best) == 8
    assert best[8].report.built_score < 0.9 * best[6].report.built_score


@pytest.mark.parametrize(
    "family", ["slider-crank", "inverted-slider-crank", "geared-five-bar", "watt-1"]
)
def test_every_child_has_one_freedom_and_keeps_near_its_parents_curve(family):
    linkage = within_limits(family, 1)[0]
    target, rng = own_curve(linkage), np.random.default_rng(0)
    race = Race(target, Limits())
    parent, near = Parent(linkage, race), []
    for graft in parent.grafts:
        if brood := parent.children(graft, 5, rng):
            child = race.linkage(brood, 0)
            assert len(child.links) == len(linkage.links) + 2 and freedoms(child) == 1
            motion = simulate(child)
            if not graft.rider:
                assert motion.complete
                near.append(abs(motion.trace - simulate(linkage).trace).max() / target.size)
    assert near and max(near) <= 0.3  # twice the farthest that the new pin lies from the tracer


def test_two_links_are_added_to_an_edited_linkage_and_taken_off_again():
    four = solve(FOOT, options=replace(QUICK, families=("four-bar",)), units="in")[0]
    locks = Locks(frozenset({"A0"}))
    mine = Candidate(four.mechanism, four.report, "edited", locks=locks)
    six = add_links(mine, FOOT, Limits(), QUICK)
    assert six.report.sound and six.report.buildable and six.report.built < 0.8 * four.report.built
    assert set(six.linkage.links) > set(four.linkage.links) and len(six.linkage.links) == 6
    assert six.linkage.joints["A0"] == pytest.approx(four.linkage.joints["A0"])
    assert (six.linkage.units, six.locks) == ("in", locks)
    again = remove_links(six, FOOT, Limits(), QUICK)
    assert again.mechanism.family == "four-bar" and again.report.sound
    with pytest.raises(InputError, match="without any two"):
        remove_links(again, FOOT, Limits(), QUICK)
