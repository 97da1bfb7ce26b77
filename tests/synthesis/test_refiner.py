from dataclasses import replace

import numpy as np
import pytest

from mechdesk.catalogue.families import FAMILIES
from mechdesk.kinematics import simulate
from mechdesk.model import (
    Drive,
    Gear,
    InputError,
    Limits,
    Linkage,
    Locks,
    PathTarget,
    PoseTarget,
    Slider,
    Tracer,
    four_bar,
)
from mechdesk.model.geometry import depth_inside
from mechdesk.synthesis import verify
from mechdesk.synthesis.refiner import refine
from mechdesk.synthesis.refiner.convex import convex_pieces
from tests.mechanisms import within_limits

LOOSE = Limits(min_transmission_deg=5, max_size=30, min_spacing=0.001)
CRANK_ROCKER = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)

YOKE = Linkage(
    {"O": 0, "A": 1, "Y": 3, "Z": 4, "Q": 4 + 3j, "B": 2 + 2j, "P": 1 + 1j},
    {
        "ground": ("O", "Q"),
        "crank": ("O", "A"),
        "yoke": ("Y", "Z"),
        "arm": ("Y", "B", "P"),
        "stay": ("Q", "B"),
    },
    tracer=Tracer("P", "arm"),
    drive=Drive("crank"),
    sliders=(Slider("Y", "ground"), Slider("Z", "ground"), Slider("A", "yoke", 80)),
)
COUPLER_DRIVEN = replace(four_bar(0, 1 + 3j, 2 + 3j, 3, 1 + 5j), drive=Drive("coupler"))
GEARED_OFF_THE_ROCKER = Linkage(
    {**CRANK_ROCKER.joints, "Q": 50, "P": 50 + 20j},
    {
        "ground": ("A0", "B0", "Q"),
        "crank": ("A0", "A"),
        "coupler": ("A", "B"),
        "rocker": ("B0", "B"),
        "wheel": ("Q", "P"),
    },
    Drive("crank", 100),
    Tracer("P", "wheel"),
    gears=(Gear(("rocker", "wheel"), -1.5),),
)


def shaken(linkage, amount, seed=0):
    rng = np.random.default_rng(seed)
    scale = amount * min(linkage.length(a, b) for _, a, b in linkage.spans())
    joints = {name: z + scale * complex(*rng.normal(size=2)) for name, z in linkage.joints.items()}
    return replace(linkage, joints=joints)


def timed_points(linkage, count=24):
    closed = abs(linkage.drive.sweep_deg) == 360
    return PathTarget(simulate(linkage, count + closed).trace[:count], closed, timed=True)


def refined_report(seed, target, limits=LOOSE, **more):
    (best,) = refine([seed], target, limits, keep=1, **more)
    return best.linkage, verify(best.linkage, target, limits)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("closed", [True, False])
def test_every_family_returns_to_a_curve_that_it_can_draw(family, closed):
    (linkage,) = within_limits(family, 1, closed=closed)
    timed = timed_points(linkage)
    for target in (timed, replace(timed, timed=False)):
        seed = shaken(linkage, 0.02)
        report = refined_report(seed, target)[1]
        assert report.sound and report.rms_pct < 0.01 < verify(seed, target, LOOSE).rms_pct


@pytest.mark.parametrize("linkage", [YOKE, COUPLER_DRIVEN, GEARED_OFF_THE_ROCKER])
def test_groups_with_sliders_gears_and_a_floating_drive_converge(linkage):
    target = timed_points(linkage)
    assert refined_report(shaken(linkage, 0.03), target)[1].rms_pct < 1e-3


def test_poses_are_met_in_position_and_angle():
    motion = simulate(CRANK_ROCKER.with_sweep(200), 6)
    target = PoseTarget(motion.trace, angle_deg=30 + np.degrees(motion.turns["coupler"]))
    seed = replace(shaken(CRANK_ROCKER, 0.1).with_sweep(180), tracer=Tracer("P", "coupler", 25))
    report = refined_report(seed, target)[1]
    assert report.max_pct < 1e-4 and report.max_deg < 1e-4


def test_exact_poses_are_met_at_the_cost_of_the_others():
    motion = simulate(CRANK_ROCKER.with_sweep(250), 8)
    noise = np.random.default_rng(0).normal(size=(2, 8))
    angles = np.degrees(motion.turns["coupler"]) + 2 * noise[1]
    target = PoseTarget(motion.trace + 0.5 * noise[0], angle_deg=angles, exact=frozenset({0, 3, 7}))
    report = refined_report(CRANK_ROCKER.with_sweep(250), target)[1]
    assert report.sound and report.max_pct > 0.1


def square(centre, half):
    return tuple(centre + half * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j))


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        ("transmission", {"min_transmission_deg": 55}),
        ("size", {"max_size": 0.8}),
        ("spacing", {"min_spacing": 0.4}),
        ("link-ratio", {"max_link_ratio": 2.7}),
        ("speed-ratio", {"max_speed_ratio": 2.5}),
        ("speed-ratio", {"min_speed_ratio": 12}),
        ("grashof", {"min_grashof_margin": 19}),
        ("pivot-area", {"pivot_areas": (square(-4 - 4j, 2), square(36, 2))}),
        ("pinned-pivot", {"pinned_pivots": (33 - 2j, 1 + 1j)}),
        ("keep-out", {"keep_out": (square(-11, 3),)}),
        ("keep-out", {"keep_out": ((30 + 8j, 45 + 8j, 45 + 20j, 40 + 20j, 40 + 12j, 30 + 12j),)}),
    ],
)
def test_a_limit_that_the_exact_answer_breaks_is_enforced(code, limit):
    target, limits = replace(timed_points(CRANK_ROCKER, 36), timed=False), Limits(**limit)
    assert code in [problem.code for problem in verify(CRANK_ROCKER, target, limits).problems]
    report = refined_report(CRANK_ROCKER, target, limits)[1]
    assert report.problems == () and report.rms_pct < 8


def test_locked_pivots_and_lengths_stay():
    target = replace(timed_points(shaken(CRANK_ROCKER, 0.1)), timed=False)
    locks = Locks(frozenset({"B0"}), frozenset({("A", "B")}))
    linkage, report = refined_report(CRANK_ROCKER, target, locks=locks)
    assert linkage.joints["B0"] == pytest.approx(30, abs=1e-12)
    assert linkage.length("A", "B") == pytest.approx(CRANK_ROCKER.length("A", "B"), rel=1e-7)
    assert report.rms_pct < verify(CRANK_ROCKER, target).rms_pct / 4


def test_a_seed_that_cannot_move_is_dropped_and_a_redundant_one_refused():
    target = timed_points(CRANK_ROCKER)
    assert refine([four_bar(0, 20, 25 + 5j, 30, 5j)], target, LOOSE) == []
    braced = replace(CRANK_ROCKER, links={**CRANK_ROCKER.links, "brace": ("A", "B0")})
    with pytest.raises(InputError, match="redundant"):
        refine([braced], target, LOOSE)


def test_convex_pieces_cover_a_polygon_and_nothing_else():
    rng = np.random.default_rng(3)
    spots = rng.uniform(-2, 2, 400) + 1j * rng.uniform(-2, 2, 400)
    for way in (1, -1) * 10:
        star = rng.uniform(0.3, 2, 9) * np.exp(way * 2j * np.pi * np.arange(9) / 9)
        pieces = convex_pieces(star)
        covered = np.any([depth_inside(spots, piece) > 0 for piece in pieces], 0)
        assert (covered == (depth_inside(spots, star) > 0)).all()
        for piece in pieces:
            edges = np.roll(piece, -1) - piece
            assert ((np.roll(edges, -1) * edges.conj()).imag >= 0).all()


def test_a_stroke_that_comes_right_round_is_a_whole_turn():
    loop = PathTarget(simulate(CRANK_ROCKER, 25).trace)
    linkage, report = refined_report(CRANK_ROCKER.with_sweep(350), loop)
    assert linkage.drive.sweep_deg == 360 and report.rms_pct < 0.02
