import itertools
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.kinematics.tolerance import tolerance_band
from mechdesk.model import InputError, Tracer
from tests.classics import bars, geared_five_bar, jansen, meet, slider_crank


def test_a_crank_pin_wanders_by_the_crank_alone():
    linkage = replace(bars(100, 30, 90, 70), tracer=Tracer("A", "crank"))
    band = tolerance_band(simulate(linkage, 61), 0.2)
    assert band.half_width == pytest.approx(0.2)
    assert next(iter(band.shares.items())) == ("crank", pytest.approx(1))


def test_a_piston_wanders_by_its_guide_alone():
    band = tolerance_band(simulate(slider_crank(), 61), 0.2)
    assert band.half_width == pytest.approx(0.2)
    assert band.shares["ground"] == pytest.approx(1)


@pytest.mark.parametrize("tracer", [0.5 + 0.5j, 2])
def test_the_band_is_the_worst_of_all_corners(tracer):
    """Sixteen four-bars at the ends of the tolerance, and the tracer's own hole on top."""
    tolerance, sizes = 1e-4, np.array([100, 30, 90, 70])
    motion = simulate(bars(*sizes, tracer=tracer), 13)
    band = tolerance_band(motion, tolerance)
    for turn, point, across, width in zip(
        motion.drive, band.path, band.across, band.half_width, strict=True
    ):
        offsets = []
        for signs in itertools.product([1, -1], repeat=4):
            ground, crank, coupler, rocker = sizes + tolerance * np.array(signs)
            a = crank * np.exp(1j * (np.radians(60) + turn))
            made = a + 90 * tracer * (meet(a, ground, coupler, rocker) - a) / coupler
            offsets.append(((made - point) / across).real)
        assert width == pytest.approx(max(offsets) + tolerance, rel=1e-3)


def test_the_band_stays_finite_where_the_drive_turns_back():
    band = tolerance_band(simulate(bars(100, 60, 50, 70, sweep_deg=None), 181), 0.1)
    assert 0.1 <= band.half_width.min() < band.half_width.max() < 2


@pytest.mark.parametrize(("margin", "jams"), [(0, True), (0.39, True), (0.41, False)])
def test_four_tolerances_can_eat_the_grashof_margin(margin, jams):
    motion = simulate(bars(100, 30, 70, 60 + margin), 181)
    assert tolerance_band(motion, 0.1).may_jam == jams


@pytest.mark.parametrize("make", [jansen, geared_five_bar])
def test_the_band_grows_with_the_tolerance(make):
    motion = simulate(make(), 61)
    fine, coarse = tolerance_band(motion, 0.01), tolerance_band(motion, 0.03)
    assert coarse.half_width == pytest.approx(3 * fine.half_width)
    assert fine.half_width.max() > 0.01 and not fine.may_jam
    with pytest.raises(InputError, match="above zero"):
        tolerance_band(motion, 0)
