from dataclasses import replace

import numpy as np
import pytest

from mechdesk.catalogue import store
from mechdesk.catalogue.descriptors import HARMONICS, describe, overlay
from mechdesk.catalogue.entries import generate
from mechdesk.catalogue.families import FAMILIES, VARIANTS
from mechdesk.catalogue.search import Query, search
from mechdesk.kinematics import simulate
from mechdesk.model import InputError, Limits
from tests.mechanisms import disguised, own_curve

SLIDER = replace(FAMILIES["slider-crank"][0], entries=300)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MECHDESK_CACHE", str(tmp_path))
    monkeypatch.setattr(store, "_loaded", {})
    return tmp_path


def test_an_ellipse_has_two_harmonics():
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    ellipse = 5 + 3 * np.cos(angles) + 1j * np.sin(angles)
    found = describe(ellipse[None], True, angles / (2 * np.pi))[0]
    wanted = [{-1: 1, 0: 5, 1: 2}.get(order, 0) for order in HARMONICS]
    np.testing.assert_allclose(found, wanted, atol=1e-12)


@pytest.mark.parametrize("variant", VARIANTS, ids=lambda variant: variant.name)
def test_entries_draw_the_curves_that_they_are_filed_under(variant):
    for closed in (True,) if variant.rocks else (True, False):
        catalogue = generate(variant, closed, 2)
        for index in range(2):
            motion = simulate(catalogue.linkage(index))
            assert motion.complete and motion.cyclic == closed
            drawn = describe(motion.trace[None], closed)[0]
            laid = overlay(catalogue.untimed[[index]], drawn, closed)
            assert laid.distance[0] < 2e-3 and abs(laid.factor[0]) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("closed", [True, False])
def test_search_finds_an_entry_however_it_is_placed(closed):
    catalogue, rng = generate(FAMILIES["watt-1"][0], closed, 800), np.random.default_rng(0)
    for index in range(8):
        linkage = catalogue.linkage(index)
        plain = own_curve(linkage, 200)
        target = disguised(replace(plain, points=plain.points[:: (-1) ** index]), rng)
        hits = search(catalogue, Query.of(target), Limits(0, 100, 0), 5)
        placed = replace(linkage, joints=dict(zip(linkage.joints, hits.joints[0], strict=True)))
        sweep_deg = np.degrees(hits.sweep[0]) * (-1 if hits.start[0] == 1 else 1)
        trace = simulate(placed.with_sweep(sweep_deg), 1441).trace
        assert abs(target.points[:, None] - trace).min(1).max() < 0.02 * target.size


def test_a_large_catalogue_is_searched_in_parts_with_the_same_result(monkeypatch):
    catalogue, looks = generate(SLIDER, True, 1500), []
    query = Query.of(own_curve(catalogue.linkage(0), 200))
    whole = search(catalogue, query, Limits(), 20)
    monkeypatch.setattr("mechdesk.catalogue.search.SIFTED_AT_ONCE", 700)
    monkeypatch.setattr("mechdesk.catalogue.search.OVERLAID_AT_ONCE", 200)
    parts = search(catalogue, query, Limits(), 20, lambda: looks.append(True))
    np.testing.assert_allclose(parts.joints, whole.joints, atol=1e-5)
    assert len(looks) == 3 + 3


def test_a_damaged_cache_is_rebuilt_the_same(cache):
    first = store.load(SLIDER, True)
    (path,) = cache.rglob("*.npz")
    whole = path.read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", whole[:middle], whole[:middle] + b"\xff" * 9 + whole[middle + 9 :]):
        path.write_bytes(damaged)
        store._loaded.clear()
        np.testing.assert_array_equal(store.load(SLIDER, True).untimed, first.untimed)
        assert path.read_bytes() != damaged


def test_without_a_writable_cache_it_still_loads(cache, monkeypatch):
    (cache / "file").touch()
    monkeypatch.setenv("MECHDESK_CACHE", str(cache / "file"))
    assert len(store.load(SLIDER, False)) == 300


def test_a_larger_catalogue_is_built_with_progress_and_then_used(cache):
    shares = []
    store.build(lambda share, _: shares.append(share), 7000, ["slider-crank"])
    assert len(shares) > 2 and shares == sorted(shares)
    assert store.sizes()["slider-crank"] == (7000, 7000) and len(store.load(SLIDER, True)) == 7000
    with pytest.raises(InputError, match="no catalogue of watt-2"):
        store.build(print, 7000, ["watt-2"])
