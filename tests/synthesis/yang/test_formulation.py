import math
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.model import (
    Drive,
    FunctionTarget,
    InputError,
    Limits,
    Linkage,
    Locks,
    PathTarget,
    PoseTarget,
    Slider,
    Tracer,
)
from mechdesk.synthesis import verify
from mechdesk.synthesis.methods.yang.guesses import guesses, ready
from mechdesk.synthesis.methods.yang.optimise import Optimisation, solve_broken, solve_direct
from mechdesk.synthesis.methods.yang.tree import spanning_tree
from tests import classics, yang_problems

LOOSE = Limits(min_transmission_deg=0, max_size=30, min_spacing=0.01)
YOKE = Linkage(
    {"A0": 0j, "A": 10 + 20j, "G": 60 + 0j, "H": 90 + 0j},
    {"ground": ("A0",), "crank": ("A0", "A"), "yoke": ("G", "H")},
    Drive("crank"),
    Tracer("H", "yoke"),
    (Slider("A", "yoke", 80), Slider("G", "ground"), Slider("H", "ground")),
)
LINKAGES = {
    "four-bar": classics.bars(60, 20, 55, 45),
    "slider-crank": replace(
        classics.slider_crank(),
        joints={**classics.slider_crank().joints, "P": 50 + 30j},
        links={**classics.slider_crank().links, "rod": ("A", "B", "P")},
        tracer=Tracer("P", "rod"),
    ),
    "swinging slot": classics.swinging_slot(),
    "geared five-bar": classics.geared_five_bar(),
    "jansen": classics.jansen(),
    "scotch yoke": YOKE,
}


def setup(start, target, limits=LOOSE, locks=None, steps=60):
    task = Optimisation(target, limits, locks or Locks(), steps, lambda: None)
    return task, guesses(ready(start, target, task.locks), target, task.locks, 1)[0]


def formulate(task, guess, cuts):
    stations = task.stations(guess)
    return task.formulate(guess.linkage, guess.position(stations.crank), stations, cuts)


def own_target(linkage, kind):
    motion = simulate(linkage.with_sweep(120), 9)
    turn_deg = np.degrees(motion.turns[linkage.tracer.link])
    if kind == "poses":
        return PoseTarget(motion.trace, angle_deg=turn_deg + 10)
    if kind == "closed":
        return PathTarget(simulate(linkage, 13).trace[:-1], closed=True, timed=True)
    return PathTarget(motion.trace, timed=kind == "timed")


def disturbed(linkage, seed=1):
    """Every joint moved a little; the halves of a prismatic pair stay on one line."""
    rng = np.random.default_rng(seed)
    steps = {name: complex(*rng.normal(0, 1, 2)) for name in linkage.joints}
    steps |= {s.joint: steps[s.joint].real for s in linkage.sliders}
    joints = {name: z + steps[name] for name, z in linkage.joints.items()}
    return replace(linkage, joints=joints).with_sweep(120)


@pytest.mark.parametrize("name", LINKAGES)
def test_one_cut_for_each_loop_and_one_for_the_task(name):
    linkage = LINKAGES[name]
    joints = sum(len(owners) - 1 for owners in linkage.owners.values()) + len(linkage.sliders)
    loops = joints - (len(linkage.links) - 1)
    tree = spanning_tree(linkage, None)
    assert len(tree.cut) + len(tree.closed) == loops
    tree = spanning_tree(linkage, None, linkage.tracer.link)
    assert len(tree.cut) + len(tree.closed) == loops + 1


def test_the_users_cuts_gape_and_the_rest_stay_closed():
    tree = spanning_tree(LINKAGES["four-bar"], ["B"], "coupler")
    assert tree.cut_joints == ("B",)
    assert [edge.joint for edge in tree.closed] == ["A"]
    with pytest.raises(InputError, match="no joint 'P' to cut: choose from A, A0, B, B0"):
        spanning_tree(LINKAGES["four-bar"], ["P"])


def cases():
    for linkage in LINKAGES.values():
        yield setup(linkage, own_target(LINKAGES["jansen"], "poses"), Limits(60, 0.5, 0.3))
    for make in (yang_problems.function_generator, yang_problems.eight_bar_gripper):
        problem = make()
        yield setup(problem.start, problem.target, problem.limits, problem.locks)


@pytest.mark.parametrize("cuts", [None, ()])
@pytest.mark.parametrize(("task", "guess"), list(cases()))
def test_the_jacobian_matches_differences(task, guess, cuts):
    formulation, x = formulate(task, guess, cuts)
    formulation.smoothing, formulation.free = 0.1, np.ones_like(formulation.free)
    rng = np.random.default_rng(0)
    x = x + rng.normal(0, 0.2, len(x))
    step = rng.normal(0, 1e-7, len(x))
    rows = formulation(x, True), formulation(x + step, False), formulation(x - step, False)
    for here, ahead, behind in zip(*rows, strict=True):
        assert here.jacobian @ step == pytest.approx((ahead.values - behind.values) / 2, abs=1e-12)


@pytest.mark.parametrize("name", LINKAGES)
def test_a_linkage_on_its_own_path_has_no_gaps(name):
    linkage = LINKAGES[name].with_sweep(120)
    formulation, x = formulate(*setup(linkage, own_target(linkage, "timed")), None)
    assert formulation.misses(x).max() < 0.1


@pytest.mark.parametrize("solve", [solve_broken, solve_direct])
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("four-bar", "poses"),
        ("four-bar", "closed"),
        ("slider-crank", "untimed"),
        ("swinging slot", "poses"),
        ("geared five-bar", "timed"),
        ("scotch yoke", "timed"),
    ],
)
def test_a_disturbed_linkage_finds_its_target_again(name, kind, solve):
    target, start = own_target(LINKAGES[name], kind), disturbed(LINKAGES[name])
    report = verify(solve(*setup(start, target, steps=24)).linkage, target, LOOSE)
    assert report.sound
    assert report.rms_pct < 0.05


@pytest.mark.parametrize("solve", [solve_broken, solve_direct])
@pytest.mark.parametrize("joints", [("B0",), ("A0", "A")])
def test_locks_hold(solve, joints):
    linkage = LINKAGES["four-bar"]
    start, target = disturbed(linkage), own_target(linkage, "timed")
    locks = Locks(frozenset(joints), frozenset({("B", "B0")}))
    result = solve(*setup(start, target, locks=locks, steps=12)).linkage
    assert [result.joints[j] for j in joints] == pytest.approx([start.joints[j] for j in joints])
    assert result.length("B", "B0") == pytest.approx(start.length("B", "B0"), rel=1e-8)
    assert verify(result, target).rms < verify(start, target).rms / 2


def test_size_and_spacing_limits_hold():
    linkage = LINKAGES["four-bar"].with_sweep(120)
    target = own_target(linkage, "timed")
    limits = Limits(0, max_size=50 / target.size, min_spacing=24 / target.size)
    assert {p.code for p in verify(linkage, target, limits).problems} == {"size", "spacing"}
    assert verify(
        solve_broken(*setup(linkage, target, limits, steps=20)).linkage, target, limits
    ).sound


@pytest.mark.parametrize(
    ("name", "start"),
    [("four-bar", classics.bars(60, 35, 40, 30)), ("jansen", disturbed(classics.jansen(), seed=0))],
)
def test_only_broken_joints_can_begin_from_a_start_that_jams(name, start):
    target, limits = own_target(LINKAGES[name], "closed"), Limits(min_transmission_deg=5)
    assert not simulate(start.with_sweep(360)).complete
    with pytest.raises(InputError, match="does not assemble through a full turn"):
        solve_direct(*setup(start, target, limits))
    report = verify(solve_broken(*setup(start, target, limits, steps=32)).linkage, target, limits)
    assert report.sound and report.full_turn and report.rms_pct < 0.05


def test_cuts_that_leave_the_task_no_room_are_refused():
    linkage = replace(classics.jansen(), tracer=Tracer("B", "upper rod"))
    locks = Locks(frozenset({"O", "Z"}))
    with pytest.raises(InputError, match="With only E cut"):
        solve_broken(
            *setup(linkage, own_target(classics.jansen(), "timed"), locks=locks, steps=4), ["E"]
        )


def test_a_function_takes_the_start_to_its_shafts():
    start = replace(LINKAGES["four-bar"].transformed(1j, 5), tracer=Tracer("B", "rocker"))
    target = FunctionTarget([0, 10, 20], [0, 5, 12], fixed_start=True, ground=30)
    moved = ready(start, target, Locks())
    assert [moved.joints["A0"], moved.joints["B0"]] == pytest.approx([0, 30])
    assert math.radians(moved.tracer.angle_deg) == pytest.approx(np.angle(moved.joints["B"] - 30))
    with pytest.raises(InputError, match="lengths are locked"):
        ready(start, target, Locks(lengths=frozenset({("A", "B")})))
    with pytest.raises(InputError, match="two ground pivots"):
        ready(LINKAGES["four-bar"], target, Locks())


@pytest.mark.parametrize("timed", [False, True])
def test_free_points_do_not_pull(timed):
    exact = own_target(LINKAGES["four-bar"], "timed")
    weights = np.array([0, 1, 1, 1, 0, 1, 1, 1, 0])
    target = PathTarget(exact.points + 9j * (weights == 0), timed=timed, weights=weights)
    outcome = solve_broken(*setup(disturbed(LINKAGES["four-bar"]), target, steps=24))
    assert verify(outcome.linkage, target).rms_pct < 0.05
