"""Loads stay the same loads, whatever is done to their linkage."""

import math
from dataclasses import replace

import numpy as np
import pytest

import mechdesk
from mechdesk.kinematics import resize, simulate
from mechdesk.model import Load, editing
from tests.classics import bars, swinging_slot
from tests.loaded import BOOM, LID, SCISSOR_LIFT, burdened


def loaded(linkage):
    linkage = burdened(linkage, np.random.default_rng(4))
    stroke = linkage.drive.stroke * linkage.drive.scale
    brief = Load(linkage.tracer.link, moment_nm=3, between=(0.301 * stroke, 0.601 * stroke))
    return linkage.loaded(loads=(*linkage.loading.loads, brief))


def effort(linkage):
    speed = {"speed": 0.2 / linkage.metres} if linkage.drive.linear else {"rpm": 100}
    return list(mechdesk.forces(linkage, **speed).values())[1]


@pytest.mark.parametrize("plain", [bars(100, 40, 120, 80), swinging_slot(), BOOM, SCISSOR_LIFT])
def test_another_stored_position_or_unit_needs_the_same_effort(plain):
    linkage = loaded(plain)
    motion, before = simulate(linkage), effort(linkage)
    later = motion.at(motion.travel[180]).with_start(-motion.drive[180])
    assert effort(later) == pytest.approx(before, rel=1e-5, abs=1e-5)
    inches = replace(linkage.transformed(1 / 25.4, 7j), units="in")
    assert effort(inches) == pytest.approx(before, rel=1e-5, abs=1e-5)


def test_renaming_changes_nothing():
    linkage = loaded(bars(100, 40, 120, 80))
    renamed = editing.rename(editing.rename(linkage, "rocker", "arm"), "A0", "Z")
    assert effort(renamed) == pytest.approx(effort(linkage)) and "arm" in renamed.loading.masses


def test_a_load_keeps_to_its_joint_or_its_place_on_the_link():
    linkage = bars(100, 40, 120, 80)
    a, b, p = (linkage.joints[joint] for joint in "ABP")
    linkage = linkage.loaded(loads=(Load("coupler", p, 1), Load("coupler", (a + b) / 2, 1)))
    dragged = replace(linkage, joints={**linkage.joints, "P": p + 30j})
    assert [load.at for load in dragged.loading.loads] == pytest.approx([p + 30j, (a + b) / 2])
    longer = resize.set_length(linkage, "B0", "B", 90)
    a, b, p = (longer.joints[joint] for joint in "ABP")
    assert [load.at for load in longer.loading.loads] == pytest.approx([p, (a + b) / 2])


def test_what_acted_on_a_deleted_part_goes_with_it():
    assert not editing.delete_link(LID, "lid").loading
    left = editing.delete_joint(LID, "S").loading
    assert left.loads == LID.loading.loads and not left.springs


def test_a_load_added_after_the_last_was_removed_is_where_it_was_put():
    turned = simulate(LID.loaded(loads=(), springs=())).at(math.radians(40))
    assert turned.loaded(loads=(Load("lid", 9 + 9j, 1),)).loading.loads[0].at == 9 + 9j
