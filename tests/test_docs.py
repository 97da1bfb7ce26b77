"""The manual's examples run as printed, each page from top to bottom in a folder of its own."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import mechdesk
from mechdesk import cli
from mechdesk.cli.arguments import COMMANDS, parse
from mechdesk.files.table import target_to_csv
from mechdesk.kinematics import simulate
from tests.files.export.linkages import FOUR_BAR

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)(?: title=\"(.+?)\")?\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:mechdesk|python3? packaging/run\.py)(?= |$)(.*)", re.MULTILINE)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def put_readers_files(folder):
    """What the pages assume that a reader has at hand."""
    shutil.copytree(ROOT / "resources", folder / "resources")
    motion = simulate(FOUR_BAR, 37)
    coupler_deg, rocker_deg = np.degrees([motion.turns["coupler"], motion.turns["rocker"]])
    path = mechdesk.PathTarget(motion.trace[:-1], closed=True)
    targets = {
        "path.csv": path,
        "poses.csv": mechdesk.PoseTarget(motion.trace[:24:6], angle_deg=coupler_deg[:24:6]),
        "function.csv": mechdesk.FunctionTarget(np.arange(0, 100, 10), rocker_deg[:10]),
    }
    for name, target in targets.items():
        (folder / name).write_text(target_to_csv(target), encoding="utf-8")
    mechdesk.export(FOUR_BAR, folder / "four-bar.mech.json")
    mechdesk.export(FOUR_BAR, folder / "design.mechdesk", target=path)


def run_command(line, qt_available):
    words = shlex.split(line, comments=True)
    words = words[: next((i for i, word in enumerate(words) if word in ("|", ">")), None)]
    if {"--test", "--help", "--version"} & {*words}:
        return
    arguments = parse(words)
    painted = getattr(arguments, "destination", "").endswith((".pdf", ".png", ".gif"))
    endless = arguments.command not in COMMANDS or words[:2] == ["catalogue", "build"]
    if not endless and (qt_available or not painted):
        assert cli.main(words) == 0, line


@each_page
def test_examples_run(page, tmp_path, monkeypatch, request):
    qt_available = request.config.pluginmanager.has_plugin("pytest-qt")
    if qt_available:
        request.getfixturevalue("qapp")
    put_readers_files(tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for indent, language, title, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        code = re.sub(f"(?m)^{indent}", "", code)
        if title:
            Path(title).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language in ("sh", "bash", "console"):
            for line in COMMAND.findall(code.replace("\\\n", " ")):
                run_command(line, qt_available)


@each_page
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("command", ["solve", "analyse", "convert"])
def test_every_flag_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    flags = set(re.findall(r"(?m)^  (--[\w-]+)", capsys.readouterr().out))
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    assert flags and flags <= set(re.findall(r"--[\w-]+", manual))


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert all(f"`{name}" in manual and getattr(mechdesk, name) for name in mechdesk.__all__)
