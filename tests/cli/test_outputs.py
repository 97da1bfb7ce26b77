"""What a command writes never costs a file that the user had."""

import os
import stat
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest

import mechdesk
from mechdesk.model import four_bar

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes and links")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "convert four-bar.mech.json loop.csv --target loop.csv",
        "convert four-bar.mech.json ./sub/../loop.csv --target loop.csv --to svg",
        "convert four-bar.mech.json four-bar.mech.json --target loop.csv",
        pytest.param("convert four-bar.mech.json soft.csv --target loop.csv", marks=posix),
        pytest.param("convert four-bar.mech.json loop.csv --target soft.csv", marks=posix),
        pytest.param("convert four-bar.mech.json hard.csv --target loop.csv", marks=posix),
    ],
)
def test_no_output_replaces_an_input_by_any_name(run, line):
    Path("sub").mkdir()
    if os.name == "posix":
        Path("soft.csv").symlink_to("loop.csv")
        Path("hard.csv").hardlink_to("loop.csv")
    before = contents()
    status, _, err = run(line)
    assert (status, contents()) == (2, before) and "being read" in err


def test_an_input_of_one_command_can_be_the_output_of_the_next(run):
    assert run("analyse four-bar.mech.json --target loop.csv").status == 0
    assert run("convert four-bar.mech.json loop.csv").status == 0
    assert "drive_deg" in Path("loop.csv").read_text()


SOLVE = "solve loop.csv --method catalogue --out out --json"


def test_a_second_solve_names_what_is_left_of_the_first_and_deletes_nothing(run):
    assert "not from" not in run(f"{SOLVE} --family four-bar --count 2").err
    Path("out/notes.svg").touch()
    old = contents()
    second = run(f"{SOLVE} --family slider-crank --count 1")
    assert old.items() <= contents().items()
    stale = "01-four-bar.mech.json, 01-four-bar.svg, 02-four-bar.mech.json, 02-four-bar.svg\n"
    assert f"not from this solve: {stale}" in second.err


def test_a_candidate_takes_another_name_than_the_start_that_it_came_from(run):
    Path("out").mkdir()
    start = Path("four-bar.mech.json").rename("out/01-four-bar.mech.json")
    before = start.read_bytes()
    answer = run(f"solve loop.csv --start {start} --out out --json --count 1").json
    assert start.read_bytes() == before
    assert answer["candidates"][0]["file"] == "01-four-bar-new.mech.json"


def test_the_api_spares_what_it_read_but_lets_a_mechanism_be_saved_in_place(run):
    Path("own.mech.json").write_bytes(Path("four-bar.mech.json").read_bytes())
    assert run("convert own.mech.json design.json --to design --target loop.csv").status == 0
    mechanism = mechdesk.read_mechanism("own.mech.json")
    before = contents()
    for name in "loop.csv", "design.json":
        mechdesk.read_target(name)
        with pytest.raises(mechdesk.InputError, match="being read"):
            mechdesk.export(mechanism, name)
    assert contents() == before
    mechdesk.export(mechanism.transformed(2), "own.mech.json")
    assert mechdesk.read_mechanism("own.mech.json").joints != mechanism.joints
    for _ in range(2):  # a program's own result is not an original
        mechdesk.export(mechanism, "copy.target.csv", target=mechdesk.read_target("loop.csv"))
        mechdesk.read_target("copy.target.csv")


def test_a_read_only_file_is_refused(run):
    Path("loop.csv").chmod(0o444)
    before = contents()
    status, _, err = run("convert four-bar.mech.json loop.csv")
    assert (status, contents()) == (2, before) and "read-only" in err


@posix
def test_a_named_pipe_is_written_into(run):
    os.mkfifo("pipe.csv")
    heard = []
    reader = threading.Thread(target=lambda: heard.append(Path("pipe.csv").read_text()))
    reader.daemon = True
    reader.start()
    assert run("convert four-bar.mech.json pipe.csv").status == 0
    reader.join(30)
    assert stat.S_ISFIFO(Path("pipe.csv").stat().st_mode) and "drive_deg" in heard[0]


@posix
def test_an_open_stream_is_added_to(run):
    with Path("log.txt").open("a") as log:
        print("before", file=log, flush=True)
        assert run(f"convert four-bar.mech.json /dev/fd/{log.fileno()} --to motion").status == 0
    assert Path("log.txt").read_text().startswith("before\ndrive_deg")


@posix
@pytest.mark.parametrize(
    "line",
    [
        "convert four-bar.mech.json a.csv",
        "convert four-bar.mech.json a.csv/b.csv",
        "convert a.csv b.csv",
        "solve loop.csv --out a.csv",
    ],
)
def test_a_loop_of_links_is_bad_input(run, line):
    Path("a.csv").symlink_to("a.csv")
    status, _, err = run(line)
    assert status == 2 and "csv" in err and Path("a.csv").is_symlink()


@pytest.mark.parametrize("ending", ["parts.dxf", "parts.svg", "dxf", "svg"])
def test_too_many_links_are_refused_before_anything_is_measured(tmp_path, monkeypatch, ending):
    linkage = four_bar(0, 20, 60 + 55j, 70, 30 + 70j)
    more = {f"bar{i}": tuple(linkage.joints)[:2] for i in range(61)}
    monkeypatch.setattr("mechdesk.api.measured", pytest.fail)
    with pytest.raises(mechdesk.InputError, match="up to 64 links, not 65"):
        mechdesk.export(replace(linkage, links={**linkage.links, **more}), tmp_path / f"a.{ending}")


ON_A_SMALL_STACK = """
import sys, threading
from mechdesk import InputError, read_mechanism
sys.setrecursionlimit(10**6)  # Python 3.13 does not stop the parser in time either

def read():
    try:
        read_mechanism("deep.json")
    except InputError as error:
        print(error)

threading.stack_size(512 * 1024)
threading.Thread(target=read).start()
"""


def test_deep_brackets_are_refused_before_they_overrun_a_small_stack(tmp_path):
    (tmp_path / "deep.json").write_text('{"a": "]]\\\\", "b": ' + "[" * 20_000)
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-c", ON_A_SMALL_STACK]
    said = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
    assert "nested deeper than the limit of 100" in said
