import json
from typing import NamedTuple

import pytest

import mechdesk
from mechdesk import cli
from mechdesk.kinematics import simulate
from tests.files.export.linkages import FOUR_BAR


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line beside four-bar.mech.json and loop.csv, which is that linkage's path."""
    monkeypatch.chdir(tmp_path)
    mechdesk.export(FOUR_BAR, "four-bar.mech.json")
    rows = [f"{z.real},{z.imag}" for z in simulate(FOUR_BAR, 25).trace[:-1]]
    (tmp_path / "loop.csv").write_text("\n".join(["x,y", *rows]))
    return lambda line: Run(cli.main(line.split()), *capsys.readouterr())
