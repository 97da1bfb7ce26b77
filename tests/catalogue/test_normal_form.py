import numpy as np
import pytest

from mechdesk.catalogue.descriptors import HARMONICS
from mechdesk.catalogue.normal_form import distances, normal_form, placement

# Tables 1 and 2 of McGarva (1994), harmonics -5 to 5.
TABLE_1 = np.array([
    0.003831 + 0.000633j, 0.008201 + 0.008759j, 0.005862 + 0.038328j, -0.059161 + 0.113159j,
    -0.446741 + 0.358131j, -1.396631 + 1.531649j, 1.067099 + 0.237849j, 0.039487 + 0.078974j,
    -0.00257 + 0.00771j, -0.00239 + 0.001195j, -0.00056 - 0.000187j,
])  # fmt: skip
TABLE_2 = np.array([
    0.003096 + 0.00174j, 0.003296 - 0.010469j, -0.035058 - 0.005362j, 0.003995 + 0.116727j,
    0.523715, 0, 1, -0.034423 - 0.073059j, -0.005294 + 0.005218j, 0.002196 + 0.001074j,
    0.000063 - 0.000536j,
])  # fmt: skip


def curve(descriptors, angles):
    return np.exp(1j * np.outer(angles, HARMONICS)) @ descriptors


def disguised(descriptors, rng):
    """The same shape, measured afresh after a random similarity, mirror, start and direction."""
    angles = np.arange(32) * np.pi / 16
    points = curve(descriptors, rng.choice([-1, 1]) * angles + rng.uniform(0, 7))
    points = points.conj() if rng.random() < 0.5 else points
    points = points * complex(*rng.normal(size=2)) + complex(*rng.normal(size=2))
    return np.fft.fft(points)[HARMONICS] / 32


def test_table_1_normalises_to_table_2():
    form = normal_form(TABLE_1)
    assert form.coefficients == pytest.approx(TABLE_2, abs=2e-6)
    assert form.translation == pytest.approx(1.3966 - 1.5316j, abs=1e-4)
    assert np.degrees([form.rotation, form.start_change]) == pytest.approx(
        [-76.924, 64.3584], abs=0.0005
    )
    assert form.scale == pytest.approx(0.9147, abs=1e-4)
    assert form.mirrored and not form.backwards


def test_the_form_ignores_place_size_mirror_start_and_direction():
    rng = np.random.default_rng(1)
    forms = normal_form(np.array([disguised(TABLE_1, rng) for _ in range(300)]))
    assert abs(forms.coefficients - TABLE_2).max() < 2e-6


def test_a_curve_just_across_the_tie_break_is_still_near():
    nudged = TABLE_2 - 0.008 * (HARMONICS == -2)
    form = normal_form(nudged)
    assert (abs(form.coefficients - TABLE_2) ** 2).sum() > 0.005
    assert distances(form, normal_form(TABLE_1), 5)[0] == pytest.approx(0.008**2, rel=0.01)


def test_the_distance_counts_only_the_chosen_harmonics():
    other = normal_form(TABLE_2 + 0.01 * (HARMONICS == 3))
    assert distances(other, normal_form(TABLE_1), 2)[0] < 1e-10
    assert distances(other, normal_form(TABLE_1), 3)[0] == pytest.approx(1e-4, rel=0.01)


@pytest.mark.parametrize("seed", range(20))
def test_a_placement_lays_one_copy_on_another_point_for_point(seed):
    rng = np.random.default_rng(seed)
    shape = (rng.normal(size=11) + 1j * rng.normal(size=11)) / (1 + HARMONICS**2)
    entry, target = disguised(shape, rng), disguised(shape, rng)
    angles = np.linspace(0, 6, 13)
    for own, other in zip(normal_form(entry).twins(), normal_form(target).twins(), strict=True):
        move = placement(own, other)
        points = curve(entry, move.start + move.direction * angles)
        points = move.factor * (points.conj() if move.mirrored else points) + move.shift
        assert points == pytest.approx(curve(target, angles), abs=1e-9)
