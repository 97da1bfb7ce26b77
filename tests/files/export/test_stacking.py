import itertools
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.files.design import from_json
from mechdesk.files.export import FORMATS, Settings
from mechdesk.files.jsontree import load
from mechdesk.folders import resource_dir
from mechdesk.kinematics import simulate
from mechdesk.model import Limits
from mechdesk.model.geometry import depth_inside
from mechdesk.parts.kit import make_kit, stock_sizes
from mechdesk.parts.stacking import stack
from tests.files.export.linkages import DRAG_LINK, FOUR_BAR, SIX_BAR, design_of, export, in_inches

SIZES = Settings(link_width=10, hole=4)


def test_a_crank_lies_under_the_coupler_that_sweeps_over_its_pivot():
    stacked = stack(make_kit(FOUR_BAR, SIZES))
    assert stacked.order.index("crank") < stacked.order.index("coupler")
    assert stacked.pins["A0"] == (0, 1 + stacked.order.index("crank"))
    assert not stacked.collisions


def test_a_drag_link_cannot_be_built_on_one_plate():
    # Both cranks circle both pivots, so the lower one meets the shaft of the upper.
    [warning] = export(DRAG_LINK, "parts-dxf").warnings
    assert (
        "crank must pass through pin B0" in warning or "rocker must pass through pin A0" in warning
    )
    assert not export(DRAG_LINK.with_sweep(40), "parts-dxf").warnings


@pytest.mark.parametrize("key", ["parts-svg", "svg"])
def test_a_drive_that_must_turn_fully_is_followed_past_its_stroke(key):
    design = replace(design_of(DRAG_LINK.with_sweep(40)), limits=Limits(full_turn=True))
    [warning] = FORMATS[key].write(design, Settings()).warnings
    assert "must pass through pin" in warning


def clashes(linkage, orders):
    """By brute force in the fixed frame: the links and pins that meet, for each order."""
    paths = simulate(linkage, 181).joints
    touching = [
        (link, pin)
        for link, held in linkage.links.items()
        for pin in linkage.pins - set(held)
        if link != "ground"
        and any(
            depth_inside(np.array(paths[pin][i]), [paths[j][i] for j in held]) > -7
            for i in range(181)
        )
    ]
    for order in orders:
        level = ["ground", *order].index
        yield {
            (link, pin)
            for link, pin in touching
            if min(map(level, linkage.owners[pin]))
            < level(link)
            < max(map(level, linkage.owners[pin]))
        }


@pytest.mark.parametrize("seed", range(4))
def test_no_order_has_fewer_collisions(seed):
    rng = np.random.default_rng(seed)
    joints = {name: complex(*rng.uniform(0, 100, 2)) for name in SIX_BAR.joints}
    linkage = replace(SIX_BAR, joints=joints).with_sweep(None)
    stacked = stack(make_kit(linkage, SIZES))
    ours, *others = clashes(linkage, [stacked.order, *itertools.permutations(stacked.order)])
    assert set(stacked.collisions) == ours
    assert len(ours) == min(map(len, others))


def test_sizes_left_open_are_stock_sizes():
    assert stock_sizes(FOUR_BAR, Settings()) == (7.5, 3)
    assert stock_sizes(in_inches(FOUR_BAR), Settings()) == (2.5 / 8, 1 / 8)
    assert stock_sizes(FOUR_BAR, Settings(link_width=12)) == (12, 4)
    assert stock_sizes(FOUR_BAR, Settings(hole=8)) == (20, 8)


def test_the_numbered_examples_can_be_cut_as_they_open():
    paths = sorted(resource_dir().glob("examples/paths/[0-9]*"))
    assert paths
    for path in paths:
        design = from_json(load(path.read_bytes()))
        assert not stack(make_kit(design.chosen.linkage, Settings())).collisions, path.name
