from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import close_dyad, grashof, simulate
from mechdesk.kinematics.cognates import cognates, has_cognates
from mechdesk.model import InputError, Tracer, four_bar
from mechdesk.model.geometry import distance_to_segments


def built(ground, crank, coupler, rocker, sweep_deg=360, shape=0.6 + 0.7j):
    pin = crank * np.exp(1.2j)
    joint = complex(close_dyad(np.array([pin]), ground, coupler, rocker, 1)[0])
    return four_bar(0, pin, joint, ground, pin + shape * (joint - pin), sweep_deg)


def apart(first, second):
    """The farthest that either curve gets from the other."""
    one, other = simulate(first).trace, simulate(second).trace
    return max(
        distance_to_segments(points[:, None], line[:-1], line[1:]).min(1).max()
        for points, line in [(one, other), (other, one)]
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_cognates_of_a_crank_rocker_trace_its_curve(seed):
    rng = np.random.default_rng(seed)
    original = built(3, 1, *rng.uniform(2.3, 3.5, 2), shape=complex(*rng.normal(size=2)))
    timed, other = cognates(original)
    assert simulate(timed).trace == pytest.approx(simulate(original).trace, abs=1e-6)
    assert apart(original, other) < 0.01
    assert [grashof(timed).name, grashof(other).name] == ["crank-rocker", "double-rocker"]
    assert (timed.drive.sweep_deg, other.drive.sweep_deg) == (360, None)


@pytest.mark.parametrize(
    ("original", "kind"),
    [(built(1, 3, 3.2, 2.8), "drag-link"), (built(3, 3.1, 1, 3.3, None), "crank-rocker")],
)
def test_drag_links_and_double_rockers_get_two_cognates_with_cranks(original, kind):
    for cognate in cognates(original):
        assert grashof(cognate).name == kind
        assert abs(cognate.drive.sweep_deg) == 360
        assert apart(original, cognate) < 0.01


def test_over_a_short_stroke_a_rocking_link_can_drive():
    original = built(3, 1, 2.5, 3, sweep_deg=70)
    for cognate in cognates(original):
        motion = simulate(cognate)
        assert motion.complete and not motion.reverses
        assert motion.trace[-1] == pytest.approx(simulate(original).trace[-1], abs=1e-5)


def test_chebyshevs_lambda_is_the_cognate_of_his_crossed_straight_line_linkage():
    crossed = four_bar(-2, 1 + 4j, -1 + 4j, 2, 4j, None)
    for cognate in cognates(crossed):
        pairs = [("A0", "A"), ("A0", "B0"), ("A", "B"), ("B", "B0"), ("B", "P")]
        assert [cognate.length(*pair) for pair in pairs] == pytest.approx([1, 2, 2.5, 2.5, 2.5])


@pytest.mark.parametrize("tracer", [Tracer("B", "coupler"), Tracer("B", "rocker"), Tracer()])
def test_a_tracer_that_draws_a_circle_has_none(tracer):
    linkage = replace(built(3, 1, 2.5, 3), tracer=tracer)
    assert not has_cognates(linkage)
    with pytest.raises(InputError, match="on the coupler"):
        cognates(linkage)
