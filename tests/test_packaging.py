"""Installing, on machines that are faked."""

import importlib.util
import runpy
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


@pytest.fixture
def launcher():
    spec = importlib.util.spec_from_file_location("launcher", ROOT / "packaging" / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize(
    ("system", "machine", "release", "python", "need"),
    [
        ("linux", "x86_64", "2.34", 11, ""),
        ("linux", "x86_64", "2.36", 10, "Python 3.11 to"),
        ("linux", "x86_64", "2.31", 12, "glibc 2.34"),
        ("linux", "x86_64", "", 12, "another C library"),
        ("linux", "aarch64", "2.36", 12, "glibc 2.39"),
        ("linux", "aarch64", "2.39", 12, ""),
        ("linux", "riscv64", "2.39", 12, "riscv64"),
        ("darwin", "x86_64", "13.0", 13, ""),
        ("darwin", "x86_64", "10.16", 12, ""),
        ("darwin", "x86_64", "15.1", 14, "Python 3.11 to 3.13"),
        ("darwin", "arm64", "12.7.6", 12, "macOS 13"),
        ("darwin", "arm64", "26", 14, ""),
        ("win32", "win-amd64", "", 11, ""),
        ("win32", "win-arm64", "", 11, "Python 3.12 to 3.14"),
        ("win32", "win-arm64", "", 14, ""),
        ("win32", "win32", "", 12, "64-bit"),
    ],
)
def test_the_launcher_names_what_a_machine_lacks(launcher, system, machine, release, python, need):
    launcher.sys = SimpleNamespace(
        platform=system,
        version_info=(3, python, 1),
        maxsize=2 ** (31 if machine == "win32" else 63) - 1,
        implementation=sys.implementation,
    )
    launcher.platform = SimpleNamespace(
        machine=lambda: machine,
        mac_ver=lambda: (release, "", machine),
        libc_ver=lambda: ("glibc" * bool(release), release),
    )
    launcher.sysconfig = SimpleNamespace(get_platform=lambda: machine, get_config_var=lambda _: 0)
    said = launcher.unmet_need()
    assert need in said and bool(said) == bool(need)


def test_an_environment_is_made_again_by_another_python_and_only_then(launcher, tmp_path):
    launcher.ENVIRONMENT, launcher.PYTHON = tmp_path, tmp_path / "python"
    made, pip_statuses = [], [1, 1, 0]

    def succeeds(*command):
        if "--clear" in command:
            made.append(launcher.interpreter())
            for path in tmp_path.iterdir():
                path.unlink()
            launcher.PYTHON.touch()
        return True

    launcher.succeeds = succeeds
    launcher.subprocess = SimpleNamespace(call=lambda *_, **__: pip_statuses.pop(0))
    launcher.interpreter = lambda: "unsuitable"
    for _ in range(2):
        with pytest.raises(SystemExit):
            launcher.install("")
    launcher.interpreter = lambda: "suitable"
    for _ in range(2):
        launcher.install("")
    assert (made, pip_statuses) == (["unsuitable", "suitable"], [])


@pytest.mark.parametrize(
    ("system", "machine", "version"),
    [("darwin", "x86_64", "0.62.1"), ("darwin", "arm64", "0.68.1"), ("linux", "x86_64", "0.68.1")],
)
def test_each_system_asks_for_a_numba_that_has_a_wheel_there(system, machine, version):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    there = {"sys_platform": system, "platform_machine": machine}
    wanted = [each for each in map(Requirement, project["dependencies"]) if each.name == "numba"]
    (numba,) = (each for each in wanted if not each.marker or each.marker.evaluate(there))
    assert list(numba.specifier.filter(["0.62.1", "0.63.0", "0.68.1"])) == [version]


@pytest.mark.parametrize(
    ("system", "consoles"),
    [
        ("linux", {"mechdesk": True}),
        ("win32", {"mechdesk": True, "mechdesk-window": False}),
        ("darwin", {"mechdesk": False}),
    ],
)
def test_the_stand_alone_build_suits_each_system(monkeypatch, tmp_path, system, consoles):
    pytest.importorskip("PySide6.QtGui", exc_type=ImportError)
    steps = {name: MagicMock() for name in ("Analysis", "PYZ", "EXE", "COLLECT", "BUNDLE")}
    places = {"SPECPATH": str(ROOT / "packaging"), "workpath": str(tmp_path)}
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "PyInstaller.utils.hooks", MagicMock())
        patch.setattr(sys, "platform", system)
        runpy.run_path(str(ROOT / "packaging" / "mechdesk.spec"), steps | places)
    programs = [call.kwargs for call in steps["EXE"].call_args_list]
    assert {each["name"]: each["console"] for each in programs} == consoles
    assert steps["BUNDLE"].called == (system == "darwin")
    if system == "darwin":
        bundle = steps["BUNDLE"].call_args.kwargs
        assert Path(bundle["icon"]).read_bytes().startswith(b"\x89PNG")
        (declared,) = bundle["info_plist"]["UTExportedTypeDeclarations"]
        opened = bundle["info_plist"]["CFBundleDocumentTypes"][0]["LSItemContentTypes"]
        assert opened == [declared["UTTypeIdentifier"]]
