"""Stating a task in the window."""

import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from mechdesk.gui.features.four_bar import LengthsDialog
from mechdesk.gui.features.functions.page import FunctionPage
from mechdesk.gui.features.importing.chooser import Chooser
from mechdesk.gui.features.poses.page import PosePage
from mechdesk.gui.features.starts import StartDialog
from mechdesk.kinematics import simulate
from mechdesk.model import Design, Limits
from tests.cli.test_tasks import KEY_FRAMES


def gallery(window, hand):
    window.files.may_discard = lambda: True
    hand.choose("From a task…")
    return next(each for each in window.findChildren(StartDialog) if each.isVisible())


def start(window, hand, text):
    hand.tick(gallery(window, hand).tiles[text])
    return window.document.design


def test_every_start_has_its_own_picture(window, hand):
    pictures = [
        bytes(tile.icon().pixmap(tile.iconSize()).toImage().bits())
        for tile in gallery(window, hand).tiles.values()
    ]
    assert len(set(pictures)) == len(pictures) > 12 and all(map(any, pictures))


def test_a_swing_is_typed_and_solved(window, hand):
    start(window, hand, "Swing to and fro")
    page = window.findChild(FunctionPage)
    assert page.swing.isVisible() and not page.table.isVisible()
    hand.type(page.swing.fields["Travel"], "75")
    hand.type(page.swing.fields["Time ratio"], "0.5")  # refused
    hand.type(page.swing.fields["Time ratio"], "1.1")
    target = window.document.design.target
    assert (target.span, target.swing.time_ratio) == (75, 1.1)
    hand.choose("Solve")
    hand.wait()
    linkage = window.document.design.linkage
    turns = simulate(linkage).turns[linkage.tracer.link]
    assert math.degrees(turns.max() - turns.min()) == pytest.approx(75, abs=0.05)


def test_a_cylinders_table_is_typed_in_lengths(window, hand):
    assert start(window, hand, "Lift with a cylinder").target.input_kind == "cylinder"
    page = window.findChild(FunctionPage)
    hand.type_cell(page.table, 3, 0, "700")
    assert window.document.design.target.input_deg[-1] == 700 and not page.symmetric.isVisible()
    assert start(window, hand, "Steer two wheels").limits.symmetric and page.symmetric.isChecked()
    hand.tick(page.symmetric)
    assert not window.document.design.limits.symmetric


def test_the_motor_is_placed_by_a_click_or_on_a_pin(window, hand):
    start(window, hand, "Start from the motor")
    hand.click(20 + 10j)
    assert window.document.design.limits.drive_pivot == pytest.approx(20 + 10j, abs=1)
    window.document.load(Design(limits=Limits(pinned_pivots=[30j], drive_pivot=40 + 0j)))
    hand.choose("Pinned pivot")
    hand.click(30j, button=Qt.MouseButton.RightButton)
    menu = QApplication.activePopupWidget()
    next(each for each in menu.actions() if each.text() == "The motor goes here").trigger()
    menu.close()
    limits = window.document.design.limits
    assert (limits.drive_pivot, limits.pinned_pivots) == (30j, (40,))


def test_timed_poses_keep_their_times_through_edits(window, hand):
    start(window, hand, "Guide it on time")
    table = window.findChild(PosePage).table
    hand.type_cell(table, 1, 4, "60")
    hand.type_cell(table, 6, 0, "100")
    poses = window.document.design.target
    assert poses.crank_deg.tolist() == [0, 60, 110, 180, 240, 310, 335]
    poses.check()


def test_importing_times_asks_for_the_period(window, hand, tmp_path):
    (table := tmp_path / "keys.closed.csv").write_text(KEY_FRAMES)
    window.files.open_path(table)
    hand.wait()
    chooser = window.findChild(Chooser)
    ok = chooser.buttons.button(QDialogButtonBox.StandardButton.Ok)
    hand.tick(chooser.timed)
    assert not ok.isEnabled() and "how long one turn" in chooser.cautions.text()
    hand.type(chooser.period, "1.8")
    hand.tick(ok)
    assert window.document.design.target.crank_deg[[1, -1]] == pytest.approx([20, 330])


@pytest.mark.parametrize(("rod", "turns"), [("100", True), ("25", False)])
def test_a_slider_crank_is_made_from_its_lengths(window, hand, rod, turns):
    start(window, hand, "Type a slider-crank")
    dialog = window.findChild(LengthsDialog)
    dialog.fields[2].set_value(10)
    hand.type(dialog.fields[1], rod)
    linkage = window.document.design.linkage
    assert linkage.length("A", "B") == pytest.approx(float(rod)) and linkage.joints["B"].imag == 10
    assert simulate(linkage).complete and (linkage.drive.sweep_deg == 360) == turns
