"""From a stroke of the mouse to a mechanism that traces it, with the real solver."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from mechdesk.gui.features.export.dialog import ABOUT, ExportDialog
from mechdesk.model import Design, Options

QUICK = Options(families=("four-bar", "stephenson-3"), effort="quick")


def export_mechanism(window, hand, path):
    def name_the_file():
        chooser = QApplication.activeModalWidget()
        chooser.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        chooser.accept()

    hand.choose("Export…")
    dialog = window.findChild(ExportDialog)
    dialog.formats.setCurrentRow(list(ABOUT).index("mechanism"))
    hand.wait()
    QTimer.singleShot(0, name_the_file)
    hand.tick(dialog.export_button)
    hand.wait()


def test_a_stroke_becomes_a_mechanism_that_traces_it(window, hand, qtbot, tmp_path):
    window.document.load(Design(options=QUICK))
    hand.choose("Live solve")
    turn = np.exp(1j * np.linspace(0, 2 * np.pi, 120))
    stroke = np.round(3 * (40 * turn + 16 / turn + 5j * turn**2)) / 3  # whole pixels
    hand.stroke(stroke)
    hand.wait()
    cards = window.results.cards
    assert len(cards.shown) > 1

    second = cards.visualRect(cards.model().index(1)).center()
    QTest.mouseClick(cards.viewport(), Qt.MouseButton.LeftButton, pos=second)
    chosen = window.document.design.candidates[1]
    assert window.document.design.chosen is chosen
    assert chosen.report.sound
    hand.tick(window.playback.play_button)
    qtbot.waitUntil(lambda: window.player.travel > 0.2, timeout=30_000)
    assert window.player.position.joints != chosen.linkage.joints
    hand.key(Qt.Key.Key_Space)
    assert not window.player.playing

    path = tmp_path / "loop.mech.json"
    export_mechanism(window, hand, path)
    window.document.load(Design())
    window.files.open_path(path)
    hand.wait()
    assert window.document.design.chosen.mechanism.family == chosen.mechanism.family
    gaps = abs(window.player.motion.trace[:, None] - stroke)
    size = abs(complex(np.ptp(stroke.real), np.ptp(stroke.imag)))
    assert gaps.min(axis=0).max() < 0.03 * size  # it passes every part of the stroke
    assert gaps.min(axis=1).max() < 0.03 * size  # and goes nowhere else


def test_the_chosen_mechanism_follows_a_drag_and_a_search_follows_the_release(window, hand, solved):
    window.document.load(replace(solved, options=replace(QUICK, families=("slider-crank",))))
    hand.choose("Live solve")
    between = solved.target.points[:2].mean()
    hand.press(between)
    hand.move(between + 2)
    hand.wait()
    assert not window.solver.searching
    assert abs(window.player.motion.trace[:, None] - (solved.target.points + 2)).min(0).max() < 0.5
    hand.release(between + 2)
    assert window.solver.searching
    hand.wait()
    design = window.document.design
    assert design.chosen.mechanism.family == "four-bar"
    assert design.chosen.report.rms < 0.05
    assert "slider-crank" in {each.mechanism.family for each in design.candidates}
    hand.choose("Undo")
    assert window.document.design is not design
    assert window.document.design.candidates == solved.candidates


def test_refine_improves_the_chosen_candidate(window, hand, solved):
    window.document.load(replace(solved, chosen_index=1))
    hand.key(Qt.Key.Key_F6)
    hand.wait()
    assert window.document.design.chosen.report.rms < 0.05 * solved.candidates[1].report.rms
    assert "error fell" in window.status.line.text()


def test_an_example_opens_from_the_menu(window, hand):
    window.commands.menu("Examples").aboutToShow.emit()
    hand.choose("Walking foot")
    hand.wait()
    assert window.player.motion.cyclic
    assert window.document.path is None  # Save must not write into the installation
