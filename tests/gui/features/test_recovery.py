import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox

from mechdesk.files.design import read_design
from mechdesk.gui.features.recovery.autosave import Autosave
from mechdesk.gui.features.recovery.errors import ErrorReporter
from mechdesk.gui.features.recovery.slots import Slot, abandoned
from mechdesk.model import Design, PathTarget

PATH = PathTarget([0, 40, 90 + 20j])

EDIT_AND_HANG_IN_A_SAVE = """
import os, sys, time
from pathlib import Path
from mechdesk.folders import data_dir
from mechdesk.gui.application import create_application
from mechdesk.gui.features.recovery.autosave import Autosave
from mechdesk.gui.window import MainWindow
from mechdesk.model import PathTarget

application = create_application()
window = MainWindow()
window.solver.live = False
window.findChild(Autosave).start()
window.document.path = Path(sys.argv[1])
window.files.save()
window.document.edit("Draw", target=PathTarget([0, 40, 90 + 20j]))
while not (list(data_dir().glob("autosave/*/*.mechdesk")) and window.tasks.idle):
    application.processEvents()
    time.sleep(0.02)

def hang(descriptor):
    print("saving", flush=True)
    sys.stdin.read()

os.fsync = hang
window.files.save()
"""


@pytest.fixture
def autosave(window):
    autosave = window.findChild(Autosave)
    autosave.start()
    return autosave


def copies(data_dir):
    return [read_design(path) for path in data_dir.glob("autosave/*/*.mechdesk")]


def boxes(window):
    return [box for box in window.findChildren(QMessageBox) if box.isVisible()]


def answer(hand, text):
    (box,) = boxes(hand.window)
    hand.tick(next(button for button in box.buttons() if button.text() == text))
    hand.wait()


def leave_behind(title):
    slot = Slot()
    slot.write(Design(PATH, name=title), title, None)
    slot.release()
    return slot


def test_a_copy_killed_during_a_save_is_recovered(window, hand, autosave, tmp_path, data_dir):
    path = tmp_path / "foot.mechdesk"
    command = [sys.executable, "-c", EDIT_AND_HANG_IN_A_SAVE, str(path)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], text=True, **pipes) as other:
        try:
            assert other.stdout.readline() == "saving\n"
            hand.choose("Recover unsaved work…")
            assert not boxes(window)  # the other copy is alive, and its work is its own
        finally:
            other.kill()
    assert read_design(path) == Design()

    hand.choose("Recover unsaved work…")
    assert "“foot”" in boxes(window)[0].text()
    answer(hand, "Recover")
    assert (window.document.design.target, window.document.modified) == (PATH, True)
    assert (len(copies(data_dir)), abandoned()) == (1, [])
    hand.choose("Save")
    assert (read_design(path).target, copies(data_dir)) == (PATH, [])


def test_the_copy_follows_the_design_and_goes_on_closing(window, hand, autosave, data_dir):
    for target in (PATH, PATH.transformed(2)):
        window.document.edit("Draw", target=target)
        autosave.flush()
        hand.wait()
        assert [design.target for design in copies(data_dir)] == [target]
    window.document.edit("Draw", target=PATH)
    autosave.flush()
    window.files.may_discard = lambda: True
    window.close()
    assert not list((data_dir / "autosave").iterdir())


def test_later_keeps_a_copy_and_discard_removes_it(window, hand, data_dir):
    os.utime(leave_behind("older").file, (1e9, 1e9))
    leave_behind("newer")
    hand.choose("Recover unsaved work…")
    answer(hand, "Later")
    answer(hand, "Discard")
    assert [slot.title for slot in abandoned()] == ["newer"]


def test_a_damaged_copy_is_explained_and_kept(window, hand):
    slot = leave_behind("foot")
    slot.file.write_bytes(slot.file.read_bytes()[:200])
    hand.choose("Recover unsaved work…")
    answer(hand, "Recover")
    assert "ends too early" in boxes(window)[0].text()
    assert slot.file.exists()


def test_a_failing_autosave_is_reported(window, hand, autosave, data_dir):
    (data_dir / "autosave").write_text("in the way")
    window.document.edit("Draw", target=PATH)
    autosave.flush()
    hand.wait()
    assert "Autosave failed" in window.status.line.text()


@pytest.mark.parametrize("place", ["action", "task", "thread"])
def test_an_unexpected_error_is_logged_and_shown(window, hand, qtbot, autosave, data_dir, place):
    def fail(*_):
        raise ZeroDivisionError("<b>boom")

    window.document.edit("Draw", target=PATH)
    reporter = window.findChild(ErrorReporter)
    reporter.start()
    provoke = {
        "action": window.commands.add("Help", "Fail", fail, "").trigger,
        "task": lambda: window.tasks.run("", fail, print),
        "thread": lambda: threading.Thread(target=fail).start(),
    }[place]
    try:
        provoke()
        qtbot.waitUntil(lambda: bool(boxes(window)))
        provoke()
        qtbot.waitUntil(lambda: "came again" in window.status.line.text())
    finally:
        reporter.stop()
    hand.wait()
    (box,) = boxes(window)
    assert "ZeroDivisionError: <b>boom" in box.text()
    assert (data_dir / "errors.log").read_text().count("in fail") == 1
    assert [design.target for design in (window.document.design, *copies(data_dir))] == [PATH] * 2
