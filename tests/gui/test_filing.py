"""Saving never costs work that is on disk already."""

import errno
import os

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QListView, QMessageBox

from mechdesk import folders
from mechdesk.files.design import read_design, write_design
from mechdesk.gui.features.recovery.autosave import Autosave
from mechdesk.gui.features.recovery.slots import Slot
from mechdesk.model import Design, PathTarget

FIRST, THEIRS, OURS = (PathTarget([0, 40, 90 + height * 1j]) for height in (10, 20, 30))


@pytest.fixture
def answers(qtbot):
    """A list to fill with the replies to dialogs: a button's text, or a file's name."""
    waiting = []

    def reply():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog) and waiting:
            dialog.findChild(QListView, "listView").clearSelection()
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
            dialog.accept()
        elif dialog and waiting:
            text = waiting.pop(0)
            next(each for each in dialog.buttons() if each.text().strip("&") == text).click()
        elif dialog:
            dialog.reject()
            pytest.fail("A question that was not expected")

    timer = QTimer(interval=5, timeout=reply)
    timer.start()
    yield waiting
    timer.stop()
    assert not waiting


@pytest.fixture
def path(window, hand, tmp_path):
    """A design that is open, and has been drawn in."""
    path = tmp_path / "foot.mechdesk"
    write_design(Design(FIRST), path)
    window.files.open_path(path)
    hand.wait()
    window.document.edit("Draw", target=OURS)
    return path


def test_a_file_that_changed_since_it_was_read_is_replaced_only_on_request(
    window, hand, path, answers
):
    write_design(Design(THEIRS), path)
    answers.append("Cancel")
    hand.choose("Save")
    assert read_design(path).target == THEIRS and window.document.modified
    answers.extend(["Save", "Cancel"])
    assert not window.close()
    answers.append("Replace")
    hand.choose("Save")
    assert read_design(path).target == OURS
    window.document.edit("Draw", target=FIRST)
    os.utime(path, (1e9, 1e9))  # as a synchronised folder does
    hand.choose("Save")
    assert read_design(path).target == FIRST


def test_another_name_keeps_both_drawings(hand, path, answers):
    write_design(Design(THEIRS), path)
    answers.extend(["Save as…", path.with_stem("mine")])
    hand.choose("Save")
    assert [read_design(p).target for p in (path, path.with_stem("mine"))] == [THEIRS, OURS]


def test_recovered_work_does_not_replace_what_was_saved_since(window, hand, path, answers):
    slot = Slot()
    slot.write(window.document.design, "foot", path, window.document.digest)
    slot.release()
    window.document.load(Design())
    write_design(Design(THEIRS), path)
    answers.append("Recover")
    hand.choose("Recover unsaved work…")
    hand.qtbot.waitUntil(lambda: window.document.design.target == OURS)
    answers.append("Cancel")
    hand.choose("Save")
    assert read_design(path).target == THEIRS


def test_a_read_only_design_is_not_replaced(window, hand, path):
    path.chmod(0o444)
    hand.choose("Save")
    assert "read-only" in window.findChild(QMessageBox).text()
    assert read_design(path).target == FIRST and window.document.modified


def test_a_name_with_a_dot_gets_its_ending_and_is_asked_about(window, hand, path, answers):
    typed, meant = path.with_name("leg v1.2"), path.with_name("leg v1.2.mechdesk")
    write_design(Design(THEIRS), meant)
    answers.extend([typed, "Cancel"])
    hand.choose("Save as…")
    assert read_design(meant).target == THEIRS
    meant.unlink()
    answers.append(typed)
    hand.choose("Save as…")
    assert read_design(meant).target == OURS and not typed.exists()
    assert window.files.title == "leg v1.2"


@pytest.mark.parametrize(
    ("typed", "meant"), [("a.2", "a.2.parts.dxf"), ("a.DXF", "a.DXF"), ("a", "a.parts.dxf")]
)
def test_an_export_gets_its_ending_too(window, tmp_path, answers, typed, meant):
    answers.append(tmp_path / typed)
    assert window.files.ask_save("Export", "Parts", ".parts.dxf") == tmp_path / meant


def test_an_export_is_not_offered_the_name_of_the_table_that_was_opened(window, hand, tmp_path):
    (tmp_path / "leg.csv").write_text("x,y\n0,0\n40,0\n90,20\n")
    window.settings.setValue("files/folder", str(tmp_path))
    window.files.read(tmp_path / "leg.csv")
    hand.wait()
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().accept())
    assert window.files.ask_save("Export", "Motion", ".csv").name == "leg-new.csv"


def full_disk(_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_the_warning_stays_for_as_long_as_autosave_fails(window, hand, monkeypatch):
    autosave = window.findChild(Autosave)
    autosave.start()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        for target in (FIRST, OURS):
            window.document.edit("Draw", target=target)
            autosave.flush()
            hand.wait()
            window.say("Something else")
            hand.choose("Select" if target is FIRST else "Freehand")
            hand.hover(5j)
            assert "Autosave failed" in window.status.line.text()
            assert "no space left" in window.status.line.text()
    hand.qtbot.waitUntil(lambda: window.status.line.text() == window.canvas.tool.hint)


def test_the_window_says_when_the_cache_cannot_be_written(window, qtbot, monkeypatch, tmp_path):
    monkeypatch.setenv("MECHDESK_CACHE", str(tmp_path))
    monkeypatch.setattr(os, "fsync", full_disk)
    folders.keep_in_cache(tmp_path / "a", b"a")
    qtbot.waitUntil(lambda: "cache cannot be written: no space" in window.status.line.text())
