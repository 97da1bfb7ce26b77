"""Paths on a sphere, the RSSR and typed dimensions in the window, through mouse and key events."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from mechdesk.gui.features.functions.page import FunctionPage
from mechdesk.gui.features.spatial.dimensions import DimensionsForm
from mechdesk.gui.features.spatial.path_page import PathPage
from mechdesk.gui.features.spatial.surroundings import SHELL
from mechdesk.model import Candidate, Design, FunctionTarget, Options
from mechdesk.synthesis import verify
from tests.gui.features.test_spatial import CTRL, LEFT, PLAIN, drag, spot, started
from tests.spatial.generators import servo_horn

TURNS = np.linspace(0, 6.2, 50)
OVAL = 90 * np.cos(TURNS) + 45j * np.sin(TURNS)


def pixels_of(window, view):
    return view.camera.project(SHELL * window.document.design.target.directions)[0]


def solve(window, hand):
    window.document.edit("Quick", options=Options(effort="quick", count=1))
    hand.choose("Solve")
    hand.wait()
    return window.document.design.chosen.report


def test_a_loop_drawn_on_the_sphere_is_traced(window, hand):
    view, _ = started(window, hand, "Path on a sphere")
    drag(view, *view.camera.middle + OVAL)
    path, offsets = window.document.design.target, pixels_of(window, view) - view.camera.middle
    assert path.closed
    assert np.linalg.norm(path.points, axis=1) == pytest.approx(100)
    assert np.hypot(offsets.real / 90, offsets.imag / 45) == pytest.approx(1, abs=0.04)
    report = solve(window, hand)
    assert report.sound
    assert report.rms_pct < 1
    assert window.player.playable.full_turn


def test_a_drag_orbits_once_there_is_a_path_until_drawing_is_asked_for(window, hand):
    view, _ = started(window, hand, "Path on a sphere")
    middle = view.camera.middle
    drag(view, middle, middle + 6)
    assert not len(window.document.design.target)
    drag(view, *middle + OVAL)
    loop, camera = window.document.design.target, view.camera
    drag(view, middle, middle + 15, middle + 30)
    assert window.document.design.target is loop
    assert view.camera.azimuth != camera.azimuth
    hand.choose("Draw on the sphere")
    drag(view, *middle + OVAL[:20], release=False)
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT)
    assert window.document.design.target is loop
    drag(view, *middle + OVAL[:20])
    assert not window.document.design.target.closed
    hand.choose("Undo")
    assert window.document.design.target == loop


def test_points_are_clicked_dragged_typed_pasted_and_deleted(window, hand):
    view, _ = started(window, hand, "Path on a sphere")
    page, clicks = window.findChild(PathPage), view.camera.middle + np.array([-60, 50j, 70])
    for pixel in clicks:
        QTest.mouseDClick(view, LEFT, PLAIN, spot(pixel))
    drag(view, clicks[1], clicks[1] - 20j, clicks[1] - 90j)
    assert pixels_of(window, view) == pytest.approx(clicks - (0, 90j, 0), abs=1.5)
    QTest.keyClick(view, Qt.Key.Key_Delete)
    assert pixels_of(window, view) == pytest.approx(clicks[::2], abs=1.5)
    hand.type_cell(page.table, 2, 0, "12")
    assert window.document.design.target.points[2, 0] == 12
    QGuiApplication.clipboard().setText("30\t0\t40\n0\t30\t40\n0\t40\t30\n0\t0\t50")
    page.table.setCurrentIndex(page.table.model().index(0, 0))
    QTest.keyClick(page.table, Qt.Key.Key_V, CTRL)
    hand.type(page.radius, "5")
    assert window.document.design.target.points[2] == pytest.approx([0, 4, 3])


def test_a_shaft_angle_turns_a_function_into_an_rssr_and_back(window, hand):
    function = FunctionTarget([0, 20, 40, 60], [0, 15, 29, 41])
    window.document.load(Design(target=function))
    page = window.findChild(FunctionPage)
    hand.type(page.crossing, "75")
    hand.type_cell(page.table, 3, 1, "40")
    report = solve(window, hand)
    assert window.document.design.chosen.mechanism.family == "rssr"
    assert not window.canvas.isVisible()
    assert report.sound
    assert page.plot.achieved[[0, -1]] == pytest.approx([0, 60 + 40j], abs=0.05)
    hand.type(page.crossing, "0")
    assert window.document.design.target.kind == "function"
    assert window.canvas.isVisible()


def test_dimensions_are_typed_and_an_impossible_one_springs_back(window, hand):
    window.document.load(
        Design(candidates=(Candidate(servo_horn(), verify(servo_horn(), None), "file"),))
    )
    form = window.findChild(DimensionsForm)
    fields = {name.text(): field for name, field in form.fields}
    hand.type(fields["Horn"], "24")
    hand.type(form.stroke, "-30")
    changed = window.document.design.chosen.mechanism
    ball, shaft = (np.array(changed.joints[name].point) for name in ("B", "B0"))
    assert np.linalg.norm(np.cross(ball - shaft, changed.joints["B0"].axis)) == pytest.approx(24)
    assert changed.drive.sweep_deg == -30
    hand.type(fields["Rod"], "5")
    assert window.document.design.chosen.mechanism == changed
    assert fields["Rod"].text() == "80 mm"
