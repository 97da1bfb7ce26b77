import numpy as np
import pytest

from mechdesk.model import InputError, Limits, Options, four_bar
from mechdesk.synthesis import Job, verify
from mechdesk.synthesis.methods import martin as burmester
from mechdesk.synthesis.poses.assembly import linkages
from mechdesk.synthesis.poses.curves import burmester_curves, dyads_at
from mechdesk.synthesis.poses.dyads import Dyads, burmester_points, fit, joined
from mechdesk.synthesis.poses.pairs import Pairs
from mechdesk.synthesis.poses.task import Guidance
from tests.synthesis.poses.papers import (
    MARTIN,
    MARTIN_DOUBLE_ROCKER,
    MARTIN_DRAG_LINK,
    MARTIN_FOUR,
    NO_LIMITS,
    WU,
    poses,
    sampled_task,
)


def solved(target, limits):
    job = Job(target, limits, Options(method="burmester"))
    burmester.run(job)
    return job.candidates


def radii(target, fixed, moving):
    turns = np.exp(1j * np.radians(target.angle_deg - target.angle_deg[0]))
    return abs(
        target.points + np.multiply.outer(moving - target.points[0], turns) - fixed[..., None]
    )


@pytest.mark.parametrize(
    ("beta2", "root", "fixed", "moving"),
    [
        (0.10, 1, 3.1379 + 3.8533j, 2.0298 + 1.4117j),
        (0.55, 1, 2.4636 + 1.5093j, 2.1710 + 1.0746j),
        (0.65, 1, 2.5693 + 1.2089j, 2.3082 + 0.8245j),
        (0.65, -1, 2.63725 + 1.06789j, 2.37825 + 0.66643j),
    ],
)
def test_published_four_pose_pivots(beta2, root, fixed, moving):
    task = Guidance.of(MARTIN_FOUR, Limits())
    dyads = dyads_at(task, np.array([beta2]), np.array([root]))
    assert task.to_world(dyads.fixed)[0] == pytest.approx(fixed, abs=2e-4)
    assert task.to_world(dyads.moving)[0] == pytest.approx(moving, abs=2e-4)


@pytest.mark.parametrize(
    ("target", "fixed", "moving"),
    [
        (MARTIN_DRAG_LINK, 2.0 - 1.4431j, 3.6147 + 0.9465j),
        (MARTIN_DRAG_LINK, 1.5 - 0.634j, 2.6912 + 2.1234j),
        (MARTIN_DOUBLE_ROCKER, 1.4 + 0.192j, 1.2642 + 1.1494j),
        (MARTIN_DOUBLE_ROCKER, 1.6 + 0.2968j, 1.4457 + 1.2373j),
    ],
)
def test_published_five_pose_pivots_lie_on_the_swept_curve(target, fixed, moving):
    task = Guidance.of(target, Limits())
    curve = joined(*burmester_curves(task.only(slice(1, None)), 20_000))
    centres, circles = task.to_world(curve.fixed), task.to_world(curve.moving)
    at = abs(centres - fixed).argmin()
    share = (fixed - centres[at]).real / (centres[at + 1] - centres[at]).real
    for points, published in ((centres, fixed), (circles, moving)):
        assert points[at] + share * (points[at + 1] - points[at]) == pytest.approx(
            published, abs=2e-4
        )


def test_example_4_4_is_rejected():
    task = Guidance.of(MARTIN_FOUR, Limits())
    assert np.isnan(dyads_at(task, np.array([0.7, 0.7]), np.array([1, -1])).fixed).all()
    target = poses(
        np.c_[MARTIN_FOUR.points.real, MARTIN_FOUR.points.imag, MARTIN_FOUR.angle_deg],
        exact=frozenset(range(4)),
    )
    pivots = 2.4636 + 1.5093j, 2.171 + 1.0746j, 2.2717 + 1.0469j, 2.5205 + 1.3781j
    report = verify(four_bar(*pivots, target.points[0], None), target, NO_LIMITS)
    assert "exact-pose" in [problem.code for problem in report.problems]
    assert report.max_deg > 10


@pytest.mark.parametrize("example", MARTIN)
def test_least_perimeters(example):
    target, limits, _, known = MARTIN[example]
    sound = [c for c in solved(target, limits) if c.report.sound]
    assert min(c.report.perimeter for c in sound) == pytest.approx(known, rel=0.004)
    assert {c.report.grashof for c in sound} == set(limits.grashof)
    assert {c.notes["fit"] for c in sound} == {"exact" if len(target) == 4 else "approximate"}
    if len(target) == 4:
        assert sound[0].report.perimeter == min(c.report.perimeter for c in sound)
        assert sound[0].report.max_pct < 1e-5
        assert sound[0].report.min_transmission_deg >= 40


@pytest.mark.parametrize(
    ("target", "centres"),
    [
        (MARTIN_DRAG_LINK, [0.352141 - 0.599071j, 1.962313 - 1.319646j]),
        (MARTIN_DOUBLE_ROCKER, []),
        (WU[5], [-0.18344 - 0.38424j, 0.40889 - 9.25262j, 2.73114 - 4.00688j, 3.07408 - 2.5413j]),
    ],
)
def test_all_real_dyads_of_five_poses(target, centres):
    task = Guidance.of(target, Limits())
    found = np.sort_complex(task.to_world(burmester_points(task).fixed))
    assert list(found) == pytest.approx(centres, abs=2e-5)


@pytest.mark.parametrize("seed", range(5))
def test_curves_are_exact_and_whole(seed):
    target = sampled_task(4, seed)
    task = Guidance.of(target, Limits())
    curve = joined(*burmester_curves(task, 2000))
    lengths = radii(target, task.to_world(curve.fixed), task.to_world(curve.moving))
    assert np.ptp(lengths, axis=1).max() < 1e-6 * target.size
    # Newton's method from anywhere finds no dyad that the curve lacks.
    starts = np.random.default_rng(seed).normal(size=(2, 100, 2)) @ [1, 1j]
    found = fit(task, Dyads(*starts), 30)
    exact = np.ptp(radii(target, task.to_world(found.fixed), task.to_world(found.moving)), axis=1)
    found = found[(exact < 1e-9 * target.size) & (abs(found.fixed) < 2)]
    assert len(found) > 20
    assert abs(found.fixed[:, None] - curve.fixed).min(1).max() < 0.05


@pytest.mark.parametrize("full_turn", [False, True])
def test_the_sieve_agrees_with_the_verifier(full_turn):
    limits = Limits(10, max_size=6, full_turn=full_turn)
    task, rng = Guidance.of(MARTIN_FOUR, limits), np.random.default_rng(1)
    curve = joined(*burmester_curves(task, 300))
    pairs = Pairs(task, *(curve[rng.integers(len(curve), size=3000)] for _ in range(2)))
    pairs = pairs[pairs.lengths[1] > 0.01]
    groups = [pairs.excess == 0, (pairs.excess > 0) & (pairs.defect == 0)]
    groups += [pairs.defect == defect for defect in (1, 2, 3)]
    assert all(group.sum() >= 8 for group in groups)
    pairs = pairs[np.concatenate([np.flatnonzero(group)[:5] for group in groups])]
    for linkage, excess, defect in zip(linkages(pairs), pairs.excess, pairs.defect, strict=True):
        report = verify(linkage, MARTIN_FOUR, limits)
        assert report.sound == (excess == 0)
        assert (report.max_pct > 1e-3) == (defect > 0)


@pytest.mark.parametrize("count", [2, 3])
def test_free_choices_are_searched(count):
    best = solved(sampled_task(count, 0), Limits())[0].report
    assert best.sound
    assert best.max_pct < 1e-5


def test_plain_reasons():
    with pytest.raises(InputError, match="two to five poses, not 6"):
        solved(WU[6], Limits())
    with pytest.raises(InputError, match="only shifts"):
        solved(poses([[0, 0, 5], [10, 0, 5], [25, 0, 5]]), Limits())
