"""Gears are turned through a cycle in shapely."""

import itertools
import math

import numpy as np
import pytest
from shapely import Polygon

from mechdesk.parts.teeth import BACKLASH, PRESSURE_ANGLE, spur_train


def turned(wheel, points, angle):
    points = wheel.centre + (points - wheel.centre) * np.exp(1j * angle)
    return Polygon(np.column_stack([points.real, points.imag]))


@pytest.mark.parametrize("ratio", [-1, -2, -0.5, -3 / 7, 1, 2, 0.6])
@pytest.mark.parametrize("distance", [25, 140])
def test_gears_neither_overlap_nor_lose_contact(ratio, distance):
    wheels = spur_train(3 + 1j, 3 + 1j + distance * np.exp(0.7j), ratio, module=2)
    rates = [(-1) ** i * wheels[0].teeth / wheel.teeth for i, wheel in enumerate(wheels)]
    assert rates[-1] == pytest.approx(ratio)
    rims, module = [np.array(wheel.outline().points) for wheel in wheels], wheels[0].module
    # 11 steps round a whole turn, each at another eleventh of a tooth.
    teeth = np.arange(11) * (wheels[0].teeth // 11 + 1 / 11)
    for angle in math.tau * teeth / wheels[0].teeth:
        shapes = [
            turned(*each, angle * rate) for *each, rate in zip(wheels, rims, rates, strict=True)
        ]
        for (one, other), pair in zip(
            itertools.pairwise(shapes), itertools.pairwise(range(3)), strict=False
        ):
            assert not one.intersects(other)
            # Turned either way by twice the backlash, the follower is caught by a tooth.
            wheel, rim, rate = wheels[pair[1]], rims[pair[1]], rates[pair[1]]
            slip = 2 * BACKLASH * module / wheel.radius
            assert all(one.intersects(turned(wheel, rim, angle * rate + s)) for s in (slip, -slip))
        assert len(shapes) == 2 or not shapes[0].intersects(shapes[2])


def test_the_span_over_two_teeth_is_that_of_the_handbooks():
    wheel, _ = spur_train(0, 30, -1, module=2)
    assert (wheel.teeth, wheel.module) == (15, 2)
    involute = math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE
    span = 2 * math.cos(PRESSURE_ANGLE) * (1.5 * math.pi + 15 * involute - BACKLASH / 2)
    points = np.array(wheel.outline().points) * np.exp(-1j * math.pi / 15)
    pair = points[abs(np.angle(points)) < math.tau / 15]
    assert np.ptp(pair[abs(pair) > 13.6].imag) == pytest.approx(span, abs=0.03)


@pytest.mark.parametrize("ratio", [-math.pi, 1e-4, -300, 1.0137])
def test_any_ratio_gets_a_workable_number_of_teeth(ratio):
    assert all(12 <= wheel.teeth <= 260 for wheel in spur_train(0, 100, ratio, module=2))
