"""Windows and macOS, as far as they can be faked."""

import subprocess
import sys
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from mechdesk import system
from mechdesk.files.design import write_design
from mechdesk.gui.widgets.tables import NumberTable
from mechdesk.model import Design, PathTarget

PATH = PathTarget([0, 40, 90 + 20j, 50j])
# Minimise, hide, close, search, and switch programs or windows.
TAKEN_BY_MACOS = {"Ctrl+M", "Ctrl+H", "Ctrl+W", "Ctrl+Space", "Ctrl+Tab", "Ctrl+`"}


@pytest.fixture
def mac(monkeypatch):
    """It must come before `window`."""
    monkeypatch.setattr(system, "sys", SimpleNamespace(platform="darwin"))


def test_a_mac_has_every_shortcut_and_keeps_its_own(mac, window):
    keys = {
        text: [key.toString() for key in action.shortcuts()]
        for text, action in window.commands.items()
    }
    used = Counter(key for each in keys.values() for key in each)
    assert not {*TAKEN_BY_MACOS, "Ins"} & set(used)
    assert all(used[keys[text][0]] == 1 for text in ("Insert point", "Smooth", "Solve", "Refine"))


def test_the_keys_of_a_mac_insert_and_delete_points(mac, window, hand):
    window.document.load(Design(PATH))
    hand.click(40)
    hand.key(Qt.Key.Key_I, Qt.KeyboardModifier.ControlModifier)
    assert window.document.design.target.points[2] == 65 + 10j
    hand.key(Qt.Key.Key_Backspace)
    assert window.document.design.target == PATH
    table = window.sketch.page.findChild(NumberTable)
    table.selectRow(0)
    hand.qtbot.keyClick(table, Qt.Key.Key_Backspace)
    assert list(window.document.design.target.points) == list(PATH.points[1:])


def test_hints_name_the_keys_of_a_mac(mac, window, hand):
    window.document.load(Design(PATH))
    hand.hover(40)
    assert "with ⌘ one point moves alone" in window.status.line.text()
    # Qt itself words the shortcut in brackets, and does so for the system that it really is on.
    tips = [action.toolTip().split(" (")[0] for _, action in window.commands.items()]
    tips += [each.toolTip().split(" (")[0] for each in window.findChildren(QWidget)]
    assert any("⌘" in tip for tip in tips) and not [tip for tip in tips if "Ctrl" in tip]


@pytest.mark.parametrize("platform", ["linux", "darwin", "win32"])
def test_only_windows_waits_whole_milliseconds_and_hides_consoles(monkeypatch, platform):
    monkeypatch.setattr(system, "sys", SimpleNamespace(platform=platform))
    milliseconds = int(1e6 * system.switch_seconds()) // 1000  # as CPython's condvar.h has it
    assert milliseconds == bool(system.child_flags()) == (platform == "win32")
    usual = system.processor()
    monkeypatch.setenv("PROCESSOR_IDENTIFIER", "AMD64 Family 25 Model 80")
    assert system.processor() != usual


OPEN_AS_THE_FINDER_DOES = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from mechdesk.gui import application, launch, window
from mechdesk.gui.session.solver import Solver

Solver.prepare = lambda _: None
program = application.create_application()

class Window(window.MainWindow):
    def show(self):
        self.solver.live = False
        self.files.used.connect(lambda path: print(path.name, flush=True) or os._exit(0))
        for name in os.environ["DESIGN"], sys.argv[1]:  # the second is an echo, and would win
            program.postEvent(program, QFileOpenEvent(name))

window.MainWindow = Window
QTimer.singleShot(60_000, lambda: os._exit(1))
launch.main()
"""


def test_a_file_that_macos_sends_is_opened(tmp_path, monkeypatch):
    write_design(Design(PATH), tmp_path / "foot.mechdesk")
    monkeypatch.setenv("DESIGN", str(tmp_path / "foot.mechdesk"))
    command = [sys.executable, "-c", OPEN_AS_THE_FINDER_DOES, "mechdesk"]
    said = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
    assert said == "foot.mechdesk\n"
