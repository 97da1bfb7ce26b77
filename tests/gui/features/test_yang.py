from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from mechdesk.files.design import read_design
from mechdesk.folders import resource_dir
from mechdesk.gui.features.yang.hold import HoldPage
from mechdesk.kinematics import simulate
from mechdesk.model import Candidate, Design, HoldTarget, Options
from mechdesk.synthesis import verify
from tests import classics


@pytest.fixture
def four_bar(window):
    linkage = classics.bars(60, 20, 55, 45)
    chosen = Candidate(linkage, verify(linkage, None), "catalogue")
    window.document.load(Design(options=Options(effort="quick"), candidates=(chosen,)))
    return linkage


def test_the_film_advancer_is_optimised_with_a_picked_cut(window, hand):
    design = read_design(resource_dir() / "examples/linkages/yang-film-advancer.mechdesk")
    start = design.chosen
    window.document.load(replace(design, options=Options(effort="quick"), candidates=(start,)))
    hand.choose("Optimise this linkage…")
    tool = window.canvas.tool
    for joint in ("A", "B", "A"):
        hand.click(start.linkage.joints[joint])
    assert tool.summary.text() == "Cuts B"
    window.grab()
    hand.tick(tool.go)
    hand.wait()
    design = window.document.design
    assert design.candidates[0].mechanism == start.mechanism
    assert design.chosen.notes["cuts"] == "B" and design.chosen.locks == start.locks
    assert design.chosen.report.sound and design.chosen.report.rms <= 0.002


def test_escape_leaves_the_design_alone(window, hand):
    design = read_design(resource_dir() / "examples/linkages/yang-eight-bar-gripper.mechdesk")
    window.document.load(design)
    hand.choose("Optimise this linkage…")
    hand.click(design.chosen.linkage.joints["D"])
    hand.key(Qt.Key.Key_Escape)
    assert window.canvas.tool is window.sketch.select
    assert window.document.design is design


def test_a_stroke_on_the_tracers_curve_follows_it(window, hand, four_bar):
    trace = simulate(four_bar).trace
    assert not window.commands["Optimise this linkage…"].isEnabled()
    hand.choose("Hold an angle")
    hand.drag(trace[340], trace[60])
    design = window.document.design
    assert design.chosen.pinned and design.chosen.mechanism == four_bar and design.limits.full_turn
    assert design.target.points[[0, -1]] == pytest.approx(trace[[340, 60]])
    assert abs(design.target.points[:, None] - trace).min(1).max() < 0.3


def test_a_hold_is_set_up_and_solved(window, hand, four_bar):
    hand.choose("Hold an angle")
    hand.click(10 + 10j)
    assert window.document.design.target is None
    hand.drag(40 + 30j, 10 + 30j)
    page = window.findChild(HoldPage)
    hand.type(page.opening, "200")
    hand.type(page.angle, "-120")
    hand.type_cell(page.table, 9, 1, "30")
    target = window.document.design.target
    assert isinstance(target, HoldTarget) and page.isVisible()
    assert (target.opening_deg, target.angle_deg, len(target)) == (0, -120, 10)
    hand.choose("Solve")
    hand.wait()
    before, after = verify(four_bar, target), window.document.design.chosen.report
    assert after.sound and after.score < before.score / 10
