"""Whatever would make Qt abort is found first, and its cure is named."""

import os
import subprocess
import sys

import pytest

from mechdesk.gui import launch

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks these")


def test_without_a_display_the_program_says_what_works():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "mechdesk"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    assert "there is no display" in result.stderr
    assert "mechdesk solve" in result.stderr


def test_missing_libraries_are_named_as_packages(monkeypatch):
    monkeypatch.setattr(launch, "_loads", lambda name: "cursor" not in name and "EGL" not in name)
    assert "sudo apt install libegl1 libxcb-cursor0\n" in launch.obstacle({"DISPLAY": ":0"})
    assert "sudo apt install libegl1\n" in launch.obstacle({"QT_QPA_PLATFORM": "offscreen"})


def test_a_display_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(launch, "_loads", lambda name: True)
    monkeypatch.setattr(launch, "_answers", lambda display: False)
    assert "the display :7 does not answer" in launch.obstacle({"DISPLAY": ":7"})
    assert launch.obstacle({"QT_QPA_PLATFORM": "offscreen"}) == ""
