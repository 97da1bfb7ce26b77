import itertools
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.files.design import from_json
from mechdesk.files.export import FORMATS, Settings
from mechdesk.files.jsontree import load
from mechdesk.folders import resource_dir
from mechdesk.kinematics import simulate
from mechdesk.model import Limits, Sizes, Stock
from mechdesk.model.geometry import depth_inside
from mechdesk.parts.kit import make_kit
from mechdesk.parts.sizes import sizes_for, sizes_of
from tests.files.export.linkages import DRAG_LINK, FOUR_BAR, SIX_BAR, TANGLED, design_of, in_inches


def stacked_at_10_by_4(linkage):
    return make_kit(replace(linkage, stock=Stock(10, 4))).stack


def width_and_hole(linkage, **stock):
    sizes = sizes_of(replace(linkage, stock=Stock(**stock)))
    return sizes.link_width, sizes.hole


def test_a_crank_lies_under_the_coupler_that_sweeps_over_its_pivot():
    stacked = stacked_at_10_by_4(FOUR_BAR)
    assert stacked.order.index("crank") < stacked.order.index("coupler")
    assert stacked.pins["A0"] == (0, 1 + stacked.order.index("crank"))
    assert not stacked.collisions


def test_a_drag_link_needs_a_cover_plate():
    # Both cranks circle both pivots, so the lower one would meet the shaft of the upper.
    stacked = stacked_at_10_by_4(DRAG_LINK)
    assert stacked.order == ("crank", "coupler", "rocker") and not stacked.collisions
    assert stacked.covered == ("B0",) and stacked.pins["B0"] == (3, 4)
    assert not stacked_at_10_by_4(DRAG_LINK.with_sweep(40)).covered


@pytest.mark.parametrize("key", ["parts-svg", "svg"])
def test_a_drive_that_must_turn_fully_is_followed_past_its_stroke(key):
    assert not FORMATS[key].write(design_of(TANGLED.with_sweep(5)), Settings()).warnings
    design = replace(design_of(TANGLED.with_sweep(5)), limits=Limits(full_turn=True))
    assert "must pass through pin" in FORMATS[key].write(design, Settings()).warnings[0]


def clashes(linkage, orders):
    """By brute force in the fixed frame: the links and pins that meet, for each order."""
    paths = simulate(linkage, 181).joints
    touching = [
        (link, pin)
        for link, held in linkage.links.items()
        for pin in linkage.pins - set(held)
        if link != "ground"
        and any(
            depth_inside(np.array(paths[pin][i]), [paths[j][i] for j in held]) > -8.2
            for i in range(181)
        )
    ]
    for order in orders:
        level = ["ground", *order].index
        found = set()
        for pin in linkage.pins:
            low, high = sorted(map(level, linkage.owners[pin]))
            struck = {(link, pin) for link, other in touching if other == pin}
            between = {each for each in struck if low < level(each[0]) < high}
            hangs = low == 0 and linkage.drive.link not in linkage.owners[pin]
            found |= min(between, struck - between, key=len) if hangs else between
        yield found


@pytest.mark.parametrize("seed", range(4))
def test_no_order_has_fewer_collisions(seed):
    rng = np.random.default_rng(seed)
    joints = {name: complex(*rng.uniform(0, 100, 2)) for name in SIX_BAR.joints}
    linkage = replace(SIX_BAR, joints=joints).with_sweep(None)
    stacked = stacked_at_10_by_4(linkage)
    ours, *others = clashes(linkage, [stacked.order, *itertools.permutations(stacked.order)])
    assert set(stacked.collisions) == ours
    assert len(ours) == min(map(len, others))


def test_sizes_left_open_are_stock_sizes():
    assert width_and_hole(FOUR_BAR) == (7.5, 3)
    assert width_and_hole(in_inches(FOUR_BAR)) == (2.5 / 8, 1 / 8)
    assert width_and_hole(FOUR_BAR, link_width=12) == (12, 4)
    assert width_and_hole(FOUR_BAR, hole=8) == (20, 8)
    assert sizes_for(Stock(), 130, "mm") == Sizes(10, 4, 3, 0.065)
    assert sizes_for(Stock(tolerance=0), 4, "in") == Sizes(2.5 / 8, 1 / 8, 3 / 32, 0)


def test_the_numbered_examples_can_be_cut_as_they_open():
    paths = sorted(resource_dir().glob("examples/paths/[0-9]*"))
    assert paths
    for path in paths:
        design = from_json(load(path.read_bytes()))
        assert not make_kit(design.chosen.linkage, design.target).stack.collisions, path.name


def test_the_tracer_lies_in_front_of_a_link_that_passes_over_it():
    # The tracer lies beside the rocker's pin, where a pen would otherwise meet the rocker.
    beside = FOUR_BAR.joints["B"] + 0.2 * (FOUR_BAR.joints["B0"] - FOUR_BAR.joints["B"])
    stacked = stacked_at_10_by_4(replace(FOUR_BAR, joints={**FOUR_BAR.joints, "P": beside}))
    assert stacked.layer["coupler"] == stacked.layers > stacked.layer["rocker"]
