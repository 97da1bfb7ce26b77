import json
from pathlib import Path

import pytest

from mechdesk.files import design as design_file
from mechdesk.files.mechanism import from_json, read_mechanism, to_json
from mechdesk.model import Candidate, Design, InputError, Load, Mass, Report, Speed, Spring
from tests.loaded import LID

SAMPLES = Path(__file__).parent / "samples"
FULL = LID.loaded(
    masses={"lid": Mass(8, 300 + 5j, 0.24)},
    gravity=-9.81j,
    loads=(Load("lid", 300, -20j, drag_n=3, between=(0, 30)), Load("lid", moment_nm=2)),
    springs=(Spring(("F", "S"), 400, 900, "strut"),),
)


def design_of(linkage, **more):
    return Design(candidates=(Candidate(linkage, Report(), "file"),), **more)


def test_the_stored_samples_keep_their_loads_and_speed():
    assert read_mechanism(SAMPLES / "version-2-loads.mech.json") == FULL
    design = design_file.read_design(SAMPLES / "version-2-loads.mechdesk")
    assert (design.linkage, design.speed) == (FULL, Speed(12, 40))
    assert from_json(json.loads(json.dumps(to_json(FULL)))) == FULL


def test_only_loads_or_a_speed_make_a_file_version_2():
    bare = LID.loaded(loads=(), springs=())
    assert [to_json(each)["version"] for each in (bare, LID)] == [1, 2]
    designs = design_of(bare), design_of(LID), design_of(bare, speed=Speed(60))
    assert [design_file.to_json(each)["version"] for each in designs] == [1, 2, 2]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"masses": {"lids": {"mass_kg": 1, "centre": [0, 0]}}}, "Is it “lid”"),
        ({"masses": {"lid": {"mass_kg": -1, "centre": [0, 0]}}}, "cannot be negative"),
        ({"gravity": [0, 1e13]}, "Gravity must be"),
        ({"loads": [{"link": "lid", "force_n": [1, 0]}]}, "needs “at”"),
        ({"loads": [{"link": "door", "moment_nm": 1}]}, "door"),
        ({"loads": [{"link": "lid", "force": [1, 0]}]}, "force_n"),
        ({"loads": [{"link": "lid", "moment_nm": 1, "between": [5, 5]}]}, "another place"),
        ({"springs": [{"joints": ["F", "F"]}]}, "two different joints"),
        ({"springs": [{"joints": ["F", "Q"]}]}, "Q"),
        ({"springs": [{"joints": ["F", "S"], "kind": "rope"}]}, "band, strut"),
        ({"spring": []}, "springs"),
    ],
)
def test_a_wrong_load_is_named(entry, words):
    with pytest.raises(InputError, match=words):
        from_json(to_json(LID) | entry)
