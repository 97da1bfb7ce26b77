import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QLineEdit, QMessageBox

from mechdesk.files.design import write_design
from mechdesk.gui.features.importing.chooser import Chooser
from mechdesk.kinematics import simulate
from mechdesk.model import UNMEASURED, Candidate, Design, PathTarget, Report
from tests.files.specimens import LINKAGES, picture
from tests.files.test_foreign import EXPRESSION, PISTON, linkage2, slider
from tests.files.test_outlines import svg

TABLE = "x;y\n0;0\n40,5;0\n90;20\n"
POINTS = [0, 40.5, 90 + 20j]
CONTROL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


@pytest.fixture(autouse=True)
def empty_clipboard(qapp):
    yield
    QApplication.clipboard().clear()


def drop(window, data):
    rest = Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier
    enter = QDragEnterEvent(QPointF(600, 300), *rest)
    QApplication.sendEvent(window, enter)
    if enter.isAccepted():
        QApplication.sendEvent(window, QDropEvent(QPointF(600, 300), *rest))
    return enter.isAccepted()


def drop_file(hand, path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    assert drop(hand.window, data)
    hand.wait()


def paste(hand, text):
    QApplication.clipboard().setText(text)
    hand.canvas.setFocus()
    hand.key(Qt.Key.Key_V, CONTROL)
    hand.wait()


def finish(hand, chooser, button=QDialogButtonBox.StandardButton.Ok):
    hand.tick(chooser.buttons.button(button))


def test_file_open_reads_a_table_and_lists_it_as_recent(window, hand, tmp_path):
    path = tmp_path / "R&D.csv"
    path.write_text(TABLE)

    def answer():
        dialog = window.findChild(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    QTimer.singleShot(0, answer)
    hand.choose("Open…")
    hand.wait()
    assert window.document.design.target == PathTarget(POINTS)
    assert window.document.path is None  # Save must not overwrite the table
    assert "open path" in window.status.line.text()

    window.files.new()
    menu = window.commands.menu("File/Open recent")
    menu.aboutToShow.emit()
    assert [action.text() for action in menu.actions()] == ["R&&D.csv", "", "Clear the list"]
    menu.actions()[0].trigger()
    hand.wait()
    assert window.document.design.name == "R&D"


def test_a_damaged_file_leaves_the_design_open(window, hand, tmp_path):
    window.document.load(before := Design(PathTarget(POINTS)))
    drop_file(hand, tmp_path / "cut.mechdesk", '{"format": "mechdesk.design", "vers')
    assert "cut.mechdesk: Line 1" in window.findChild(QMessageBox).text()
    assert window.document.design is before


def test_a_long_design_is_shown_first_and_measured_afterwards(window, hand, tmp_path):
    linkage = LINKAGES[0]
    target = PathTarget(simulate(linkage, 20_002).trace[:-1], closed=True)
    path = tmp_path / "long.mechdesk"
    write_design(Design(target, candidates=(Candidate(linkage, Report(), "file"),)), path)
    first = []
    window.document.loaded.connect(lambda: first.append(window.document.design.chosen.report))
    window.files.open_path(path)
    hand.wait()
    assert first == [UNMEASURED]
    assert window.document.design.chosen.report.rms < 1e-3
    assert window.document.path == path
    assert not window.document.modified


def test_picking_an_outline_and_changing_its_size_and_unit(window, hand, tmp_path):
    shapes = '<rect width="90" height="60"/><path id="foot" d="M120 20h40v10"/>'
    drop_file(hand, tmp_path / "two.svg", svg(shapes))
    chooser = window.findChild(Chooser)
    assert (chooser.wide.value, chooser.high.value) == pytest.approx((90, 60))
    assert window.document.design.target is None
    QTest.mouseClick(chooser.preview, LEFT, pos=chooser.preview.view.to_screen(140 + 80j).toPoint())
    assert chooser.list.currentItem().text() == "Open outline “foot”"
    hand.type(chooser.wide, "-4")
    assert "above zero" in chooser.cautions.text()
    hand.type(chooser.wide, "4")
    assert chooser.high.value == pytest.approx(1)
    QTest.keyClick(chooser.unit, Qt.Key.Key_End)
    finish(hand, chooser)
    design = window.document.design
    assert (design.units, design.name, design.target.closed) == ("in", "two", False)
    assert np.ptp(design.target.points.real) == pytest.approx(4)


def test_an_ambiguous_table_is_asked_about(window, hand, tmp_path):
    drop_file(hand, tmp_path / "bare.txt", "5 2 10\n30 4 50\n50 27 70")
    chooser = window.findChild(Chooser)
    QTest.keyClick(chooser.list, Qt.Key.Key_Down)
    finish(hand, chooser)
    assert window.document.design.target.crank_deg.tolist() == [10, 50, 70]


def test_a_guess_is_shown_and_can_be_declined(window, hand, tmp_path):
    drop_file(hand, tmp_path / "extra.csv", "x,y,speed\n0,0,5\n9,0,3\n9,9,8")
    chooser = window.findChild(Chooser)
    assert "“speed”" in chooser.cautions.text()
    finish(hand, chooser, QDialogButtonBox.StandardButton.Cancel)
    assert window.document.design == Design()


def test_pasting_joins_the_design_in_its_unit_and_can_be_undone(window, hand):
    window.document.load(Design(units="in"))
    paste(hand, TABLE)
    assert window.document.design.target == PathTarget(POINTS)
    paste(hand, "x (mm),y (mm)\n0,0\n25.4,0\n50.8,25.4")
    assert window.document.design.target.points == pytest.approx([0, 1, 2 + 1j])
    hand.choose("Undo")
    assert window.document.design == Design(PathTarget(POINTS), units="in")


def test_pasting_a_drawing_or_nothing(window, hand):
    paste(hand, "")
    assert "holds no table" in window.status.line.text()
    paste(hand, svg('<circle r="20"/>').decode())
    QTest.keyClick(window.findChild(Chooser).focusWidget(), Qt.Key.Key_Return)
    assert window.document.design.target.size == pytest.approx(40 * 2**0.5, abs=0.01)


def test_cells_that_come_with_a_picture_of_themselves(window, hand):
    data = QMimeData()
    data.setImageData(QImage.fromData(picture()))
    assert drop(window, data)
    hand.wait()
    assert window.document.design.backdrop and window.document.design.target is None
    data.setText(TABLE)
    drop(window, data)
    hand.wait()
    assert window.document.design.target == PathTarget(POINTS)


def test_a_link_is_not_taken(window):
    data = QMimeData()
    data.setUrls([QUrl("mailto:foot.csv")])
    assert not drop(window, data)


def test_a_drop_is_never_a_move(window, hand, tmp_path):
    (path := tmp_path / "foot.csv").write_text(TABLE)
    data, actions = QMimeData(), Qt.DropAction
    data.setUrls([QUrl.fromLocalFile(path)])
    shifted = data, LEFT, Qt.KeyboardModifier.ShiftModifier
    only_move = QDragEnterEvent(QPointF(600, 300), actions.MoveAction, *shifted)
    QApplication.sendEvent(window, only_move)
    assert not only_move.isAccepted()
    for kind in QDragEnterEvent, QDropEvent:
        event = kind(QPointF(600, 300), actions.CopyAction | actions.MoveAction, *shifted)
        assert event.proposedAction() == actions.MoveAction
        QApplication.sendEvent(window, event)
        assert event.isAccepted() and event.dropAction() == actions.CopyAction
    hand.wait()
    assert window.document.design.target == PathTarget(POINTS)


def test_three_laps_can_be_taken_as_their_mean(window, hand, tmp_path):
    lap = np.exp(2j * np.pi * np.arange(12) / 12)
    rows = (f"{z.real},{z.imag}\n" for radius in (101, 98, 101) for z in radius * lap)
    drop_file(hand, tmp_path / "strides.csv", "x,y\n" + "".join(rows))
    chooser = window.findChild(Chooser)
    assert "goes round 3 laps" in chooser.cautions.text()
    QTest.keyClick(chooser.list, Qt.Key.Key_End)
    assert chooser.list.currentItem().text() == "The mean of 3 laps"
    finish(hand, chooser)
    assert window.document.design.target.points == pytest.approx(100 * lap, abs=0.1)


def test_a_linkage_file_opens_and_says_what_it_lost(window, hand, tmp_path):
    drop_file(hand, tmp_path / "piston.linkage2", linkage2(PISTON, slider(2, 4, [3, 4])))
    design = window.document.design
    assert (design.name, design.linkage.length("B", "C")) == ("piston", pytest.approx(3))
    assert window.document.path is None  # Save must not overwrite their file
    assert "no longer has ends" in window.findChild(QMessageBox).text()


def test_a_pyslvs_expression_can_be_pasted(window, hand):
    paste(hand, EXPRESSION)
    assert window.document.design.linkage.drive.link == "L1"
