from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtTest import QTest

from mechdesk.gui.features.poses.page import PoseTable
from mechdesk.gui.features.poses.pair_map import PairMapView
from mechdesk.gui.features.poses.scene import HANDLE
from mechdesk.gui.widgets.tables import NumberTable
from mechdesk.model import Candidate, Design, Limits, Locks, four_bar
from mechdesk.synthesis import verify
from tests.synthesis.poses.papers import MARTIN_FOUR, poses

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier
LID = poses([[0, 0, 0], [-10, 40, 35], [-45, 70, 90]])
PIVOTS = 2.5693 + 1.2089j, 2.3082 + 0.8245j, 2.0298 + 1.4117j, 3.1379 + 3.8533j


def target(window):
    return window.document.design.target


def click_cell(table, row, column):
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center()
    )


def load(window, wanted, linkage=None):
    found = (Candidate(linkage, verify(linkage, wanted), "burmester"),) if linkage else ()
    window.document.load(Design(wanted, Limits(), candidates=found))


@pytest.fixture
def martin(window):
    load(window, MARTIN_FOUR, four_bar(*PIVOTS, MARTIN_FOUR.points[0], 262.12))


def test_placing_turning_and_moving(window, hand):
    hand.key(Qt.Key.Key_B)
    hand.click(-30 + 0j)
    hand.drag(10 + 20j, 40 + 50j)
    hand.click(60 - 20j)
    assert target(window).points == pytest.approx([-30, 10 + 20j, 60 - 20j])
    assert target(window).angle_deg == pytest.approx([0, 45, 45])
    hand.drag(-30 + HANDLE / window.canvas.view.scale, -31 - 25j, Qt.KeyboardModifier.ShiftModifier)
    assert target(window).angle_deg[0] == -90
    hand.choose("Select")
    hand.drag(10 + 20j, 15 + 30j)
    assert target(window).points[1] == pytest.approx(15 + 30j)
    hand.key(Qt.Key.Key_Delete)
    assert target(window).points == pytest.approx([-30, 60 - 20j])
    for _ in range(2):
        hand.choose("Undo")
    assert target(window).points[1] == pytest.approx(10 + 20j)


def test_typing_marking_and_reordering(window, hand):
    hand.choose("Typed poses")
    table = window.findChild(PoseTable)
    for row, cells in enumerate([("1", "2", "3"), ("40", "5,5", "-60")]):
        for column, text in enumerate(cells):
            hand.type_cell(table, row, column, text)
    click_cell(table, 1, 3)
    assert target(window).exact == {1}
    hand.key(Qt.Key.Key_Up, Qt.KeyboardModifier.AltModifier)
    assert target(window) == poses([[40, 5.5, -60], [1, 2, 3]], exact=frozenset({0}))
    assert not window.commands["Earlier in the order"].isEnabled()
    click_cell(table, 0, 3)
    assert target(window).exact == set()


def test_rows_copy_and_paste(window, hand):
    load(window, LID)
    table = window.findChild(PoseTable)
    click_cell(table, 1, 0)
    hand.key(Qt.Key.Key_C, CONTROL)
    assert QGuiApplication.clipboard().text() == "-10\t40\t35"
    click_cell(table, 3, 0)
    hand.key(Qt.Key.Key_V, CONTROL)
    assert list(target(window).angle_deg) == [0, 35, 90, 35]


def test_copying_no_row_leaves_the_clipboard_alone(window, hand):
    load(window, LID)
    QGuiApplication.clipboard().setText("1\t2")
    window.findChild(PoseTable).setFocus()
    hand.key(Qt.Key.Key_C, CONTROL)
    assert QGuiApplication.clipboard().text() == "1\t2"


def test_the_body_is_drawn_in_its_own_frame(window, hand):
    load(window, poses([[10, 0, 90], [-10, 40, 120]]))
    hand.choose("Body outline")
    for corner in (10 + 0j, 10 + 20j, 0j):
        hand.click(corner)
    hand.key(Qt.Key.Key_Return)
    assert target(window).body == pytest.approx([0, 20, 10j])
    hand.choose("Moving pivot area")
    hand.drag(10 + 0j, 4 + 8j)
    assert target(window).pivot_area[2] == pytest.approx(8 + 6j)
    hand.choose("Remove the body outline")
    assert target(window).body == ()


def test_a_row_of_errors_carries_the_body_to_its_pose(window, hand, martin):
    tables = window.results.findChildren(NumberTable)
    table = next(each for each in tables if each.accessibleName() == "Error at each pose")
    assert float(table.model().index(1, 2).data()) == pytest.approx(37.24, abs=0.02)
    inside = (
        MARTIN_FOUR.points[3]
        + (20 - 5j) * np.exp(1j * np.radians(51.89)) / window.canvas.view.scale
    )

    def blue():
        spot = window.canvas.view.to_screen(inside).toPoint()
        return QColor(window.canvas.grab().toImage().pixel(spot)).blue()

    empty = blue()
    table.setCurrentIndex(table.model().index(3, 0))
    assert window.player.position.joints["P"] == pytest.approx(MARTIN_FOUR.points[3], abs=1e-3)
    assert window.player.position.tracer.angle_deg == pytest.approx(51.89, abs=0.01)
    assert blue() < empty - 40


def test_dragging_a_pivot_along_its_curve(window, hand, martin):
    assert window.document.design.chosen.report.sound
    hand.drag(PIVOTS[0], 2.46364 + 1.50936j)
    joints = window.document.design.chosen.linkage.joints
    assert joints["A0"] == pytest.approx(2.46364 + 1.50936j, abs=1e-3)
    assert joints["A"] == pytest.approx(2.17109 + 1.07467j, abs=2e-3)
    hand.drag(PIVOTS[3], 2.63725 + 1.06789j)
    assert not window.document.design.chosen.report.sound
    for _ in range(2):
        hand.choose("Undo")
    assert window.document.design.chosen.linkage.joints["A0"] == PIVOTS[0]


def test_a_locked_pivot_does_not_slide_along_its_curve(window, hand, martin):
    locked = replace(window.document.design.chosen, locks=Locks(frozenset({"A0"})))
    window.document.edit("Lock", candidates=(locked,))
    hand.drag(PIVOTS[0], 2.46364 + 1.50936j)
    chosen = window.document.design.chosen
    assert chosen.linkage.joints["A0"] == PIVOTS[0] and chosen.locks == locked.locks


def test_picking_from_the_map(window, hand, martin, qtbot):
    hand.choose("Pick from the map of pairs")
    view = window.findChild(PairMapView)
    qtbot.waitUntil(lambda: view.isVisible() and view.width() > 500)
    pairs = view.steering.pair_map

    def pick(cells):
        # The middle of a patch, since a pixel may be larger than a cell.
        inner = np.all([np.roll(cells, (i, j), (0, 1)) for i in (-2, 0, 2) for j in (-2, 0, 2)], 0)
        spot = view.spot(*np.argwhere(inner)[inner.sum() // 2], len(pairs.dyads))
        QTest.mouseClick(view, LEFT, pos=spot.toPoint())
        return window.document.design.chosen.report

    report = pick(pairs.sound & (pairs.grashof == 0))
    assert report.sound
    assert report.grashof == "crank-rocker"
    assert report.max_pct < 1e-4
    assert "circuit" in [problem.code for problem in pick(pairs.defect == 1).problems]
    assert len(window.document.design.candidates) == 2
    assert not view.grab().isNull()


def test_adding_a_driving_dyad(window, hand):
    three = poses(
        np.c_[MARTIN_FOUR.points.real, MARTIN_FOUR.points.imag, MARTIN_FOUR.angle_deg][:3]
    )
    rocking = four_bar(*PIVOTS, three.points[0], 58.23)
    window.document.load(
        Design(
            three,
            Limits(max_size=12),
            candidates=(Candidate(rocking, verify(rocking, three), "file"),),
        )
    )
    hand.choose("Add a driving dyad")
    report = window.document.design.chosen.report
    assert report.sound
    assert report.full_turn
    assert report.max_pct < 0.05


def test_a_hinge_is_solved_live_as_poses_are_placed(window, hand):
    hand.choose("Live solve")
    hand.choose("Poses")
    for place, angle in zip(LID.points, LID.angle_deg, strict=True):
        hand.drag(place, place + 25 * np.exp(1j * np.radians(angle)))
    hand.wait()
    chosen = window.document.design.chosen
    assert chosen.report.sound
    assert len(chosen.report.errors) == 3
    assert chosen.report.max_pct < 1e-4
    window.document.edit(
        "Method", options=replace(window.document.design.options, method="burmester")
    )
    hand.wait()
    assert window.document.design.chosen.notes["fit"] == "exact"
