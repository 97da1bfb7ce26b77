"""Spherical and spatial designs in the window, through real mouse and key events."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scipy.spatial.transform import Rotation

from mechdesk import spatial
from mechdesk.files.design import read_design
from mechdesk.folders import resource_dir
from mechdesk.gui.features.spatial.camera import Camera
from mechdesk.gui.features.spatial.handles import Handle, shapes
from mechdesk.gui.features.spatial.page import PosePage
from mechdesk.gui.features.spatial.picture import paint_mechanism
from mechdesk.gui.features.spatial.scene import Scene
from mechdesk.gui.features.spatial.surroundings import anchors
from mechdesk.gui.theme import LIGHT
from mechdesk.model import Options, SpatialPoses

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN, CTRL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier
EXAMPLES = sorted((resource_dir() / "examples" / "spatial").glob("*.mechdesk"))


def spot(pixel):
    return QPoint(round(pixel.real), round(pixel.imag))


def drag(view, *pixels, button=LEFT, release=True):
    QTest.mousePress(view, button, PLAIN, spot(pixels[0]))
    for pixel in pixels[1:]:
        QTest.mouseMove(view, spot(pixel))
    if release:
        QTest.mouseRelease(view, button, PLAIN, spot(pixels[-1]))


def started(window, hand, text):
    hand.choose(text)
    QApplication.processEvents()
    view = window.view_for(window.document.design)
    assert view.isVisible()
    assert not window.canvas.isVisible()
    return view, window.findChild(PosePage)


def pixel_of(window, view, pose):
    target = window.document.design.target
    return complex(view.camera.project(anchors(target.quaternions, target.positions)[pose])[0])


def rotation_of(window, pose):
    return Rotation.from_quat(window.document.design.target.quaternions[pose].copy())


def test_orientations_clicked_on_the_sphere_become_a_moving_linkage(window, hand):
    view, _ = started(window, hand, "Spherical orientations")
    clicks = view.camera.middle + np.array([-80, 10 + 70j])
    for pixel in clicks:
        QTest.mouseDClick(view, LEFT, PLAIN, spot(pixel))
    assert [pixel_of(window, view, i) for i in (1, 2)] == pytest.approx(clicks, abs=4)
    window.document.edit("Quick", options=Options(effort="quick", count=2))
    hand.choose("Solve")
    hand.wait()
    report = window.document.design.chosen.report
    assert report.sound
    assert report.max_deg < 1e-6
    before = view.grab().toImage()
    window.player.seek(window.player.span / 2)
    assert view.grab().toImage() != before


def test_an_axis_is_typed_number_by_number_and_shown_in_every_notation(window, hand):
    _, page = started(window, hand, "Spherical orientations")
    for column, text in [(2, "0"), (0, "3"), (1, "4"), (3, "90")]:
        hand.type_cell(page.turns, 1, column, text)
    assert rotation_of(window, 1).as_rotvec(degrees=True) == pytest.approx([54, 72, 0])

    QTest.keyClick(page.notation, Qt.Key.Key_Down)
    for column, text in enumerate(["90", "0", "90"]):
        hand.type_cell(page.turns, 1, column, text)
    QTest.keyClick(page.notation, Qt.Key.Key_Down)
    cells = [page.turns.model().index(1, column).data() for column in range(4)]
    assert cells == ["0.500"] * 4


def test_a_quaternion_of_zeros_is_refused_and_nothing_changes(window, hand):
    _, page = started(window, hand, "Spherical orientations")
    QTest.keyClick(page.notation, Qt.Key.Key_End)
    before, complaints = window.document.design, []
    window.commands.failed.connect(complaints.append)
    hand.type_cell(page.turns, 0, 3, "0")
    assert window.document.design == before
    assert "quaternion of pose 1 is zero" in complaints[0]


def test_a_ring_turns_the_pose_about_its_own_axis_as_one_undo_step(window, hand):
    view, _ = started(window, hand, "Spatial poses")
    drag(view, pixel_of(window, view, 0))
    ring = shapes(view.camera, window.document.design.target, 0)[Handle(0, "ring", 0)]
    drag(view, *view.camera.project(ring[4:13])[0])
    assert rotation_of(window, 0).as_rotvec(degrees=True) == pytest.approx([60, 0, 0], abs=3)
    hand.choose("Undo")
    assert rotation_of(window, 0).magnitude() == 0
    assert not window.document.history.canUndo()


def test_a_pose_follows_the_pointer_and_an_arrow_keeps_it_on_one_axis(window, hand):
    view, _ = started(window, hand, "Spatial poses")
    start = pixel_of(window, view, 0)
    drag(view, start)
    arrow = shapes(view.camera, window.document.design.target, 0)[Handle(0, "arrow", 2)]
    tip = complex(view.camera.project(arrow[1])[0])
    drag(view, tip, tip + 30 - 20j)
    x, y, z = window.document.design.target.positions[0]
    assert (x, y) == (0, 0)
    assert z > 0

    start, before = pixel_of(window, view, 0), window.document.design
    drag(view, start, start + 40 + 10j, release=False)
    assert pixel_of(window, view, 0) == pytest.approx(start + 40 + 10j, abs=1.5)
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT)
    assert window.document.design == before


def test_the_view_orbits_pans_zooms_and_fits_without_changing_the_design(window, hand):
    view, _ = started(window, hand, "Spherical orientations")
    home, design = view.camera, window.document.design
    drag(view, 30 + 200j, 90 + 180j)
    assert view.camera.azimuth < home.azimuth
    assert view.camera.elevation < home.elevation
    drag(view, 30 + 200j, 50 + 210j, button=RIGHT)
    assert view.camera.pan == 20 + 10j
    under = pixel_of(window, view, 0)
    place, notch = QPointF(under.real, under.imag), QPoint(0, 120)
    phase, none = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
    QApplication.sendEvent(
        view, QWheelEvent(place, place, QPoint(), notch, none, PLAIN, phase, False)
    )
    assert view.camera.zoom > 1
    assert pixel_of(window, view, 0) == pytest.approx(under)
    hand.choose("Fit")
    assert view.camera == replace(home, width=view.width(), height=view.height())
    assert window.document.design is design


def test_poses_are_pasted_added_reordered_and_deleted(window, hand):
    view, page = started(window, hand, "Spatial poses")
    QGuiApplication.clipboard().setText("10\t0\t5\t0\t0\t1\t30\n20\t5\t5\t0\t1\t0\t40")
    page.places.setFocus()
    page.places.setCurrentIndex(page.places.model().index(1, 0))
    QTest.keyClick(page.places, Qt.Key.Key_V, CTRL)
    assert window.document.design.target.positions[:, 0].tolist() == [0, 10, 20]
    hand.tick(page.buttons["add"])
    window.document.design.target.check()
    hand.tick(page.buttons["up"])
    assert window.document.design.target.positions[3, 0] == 20
    QTest.keyClick(view, Qt.Key.Key_Delete)
    assert window.document.design.target.positions[:, 0].tolist() == [0, 10, 20]


def test_every_example_is_sound_and_moves(window):
    errors = {}
    for path in EXAMPLES:
        design = read_design(path)
        window.document.load(design)
        view, linkage = window.view_for(design), design.chosen.mechanism
        assert design.chosen.report.sound
        if isinstance(design.target, SpatialPoses):
            errors[linkage.family, len(design.target)] = spatial.fit_error(linkage, design.target)
        before = view.grab().toImage()
        window.player.seek(window.player.span / 3)
        assert view.grab().toImage() != before
    assert errors.pop(("spherical-four-bar", 10)) <= 2.8e-7
    assert errors.keys() == set(spatial.EXACT_POSES.items())
    assert max(errors.values()) < 1e-12


def painted(paint):
    image = QImage(240, 240, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        paint(painter)
    return image


@pytest.mark.parametrize("side", [1, -1])
def test_the_nearer_of_two_crossing_rods_is_on_top(qapp, side):
    camera = Camera(width=240, height=240)
    right, up, toward = camera.axes
    scene = Scene(camera, LIGHT)
    scene.rod(0.2 * side * toward - right, 0.2 * side * toward + right, 0.05, "#ff0000")
    scene.rod(-up, up, 0.05, "#0000ff")
    middle = painted(scene.paint).pixelColor(120, 120)
    assert np.sign(middle.red() - middle.blue()) == side


def test_a_picture_stays_inside_its_area(qapp):
    design = read_design(EXAMPLES[0])
    area, linkage = QRectF(120, 120, 100, 100), design.chosen.mechanism
    image = painted(lambda painter: paint_mechanism(painter, area, linkage, design.target, LIGHT))
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(240, 240) != 0xFFFFFFFF
    assert pixels.sum() == pixels[120:220, 120:220].sum() > 2000
