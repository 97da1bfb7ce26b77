import io
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from mechdesk.catalogue import user
from mechdesk.catalogue.variations import CURVE_SAMPLES, vary
from mechdesk.kinematics import simulate
from mechdesk.model import InputError, four_bar

CRANK_ROCKER = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)
SAMPLE = Path(__file__).with_name("version-1.catalogue")


def group(label="arm", linkage=CRANK_ROCKER, count=0):
    return vary(label, linkage, count, 0.15, np.random.default_rng(0), lambda _: None)


def test_variations_differ_turn_fully_and_keep_their_transmission():
    varied = group(count=12)
    assert len(varied) == 13
    assert varied.member(0) == CRANK_ROCKER
    assert len(np.unique(varied.joints[:, 1])) == 13
    for row in range(13):
        motion = simulate(varied.member(row), CURVE_SAMPLES)
        assert motion.cyclic
        assert varied.curves[row] == pytest.approx(motion.trace - motion.trace[0], abs=1e-4)
        assert all((np.sin(angles) >= 0.499).all() for angles in motion.transmission.values())


def test_a_crank_with_a_short_stroke_is_stored_with_its_whole_curve():
    assert group(linkage=CRANK_ROCKER.with_sweep(90)).closed
    assert not group(linkage=four_bar(0, 30j, 30 + 40j, 60, 10 + 50j, -20)).closed


def test_a_catalogue_is_added_to_listed_renamed_and_removed(data_dir):
    user.extend("Feeds / claws", [group(count=3)])
    user.extend("feeds /  CLAWS", [group("other", CRANK_ROCKER.transformed(2))])
    assert user.summaries() == [user.Summary("Feeds / claws", 2, 5, ("four-bar",))]
    assert [path.parent for path in data_dir.rglob("*.catalogue")] == [data_dir / "catalogues"]
    user.rename("feeds / claws", "Läufer")
    user.extend("Feeds / claws", [group()])
    user.remove("Läufer", "arm")
    assert [each.linkage for each in user.load("läufer").groups] == [CRANK_ROCKER.transformed(2)]
    with pytest.raises(InputError, match="already"):
        user.rename("Läufer", "Feeds / claws")
    with pytest.raises(InputError, match="no mechanism called"):
        user.remove("Läufer", "arm")
    user.remove("Läufer")
    with pytest.raises(InputError, match="Yours are “Feeds / claws”"):
        user.load("Läufer")


def test_adding_again_replaces_but_a_namesake_is_kept():
    user.extend("mine", [group(), group(count=2), group(linkage=CRANK_ROCKER.transformed(2))])
    assert [(each.label, len(each)) for each in user.load("mine").groups] == [
        ("arm", 3),
        ("arm (2)", 1),
    ]


@pytest.mark.parametrize("name", ["", "  ", "x" * 61, "bell\a"])
def test_a_bad_name_is_refused(name):
    with pytest.raises(InputError, match="needs a name"):
        user.extend(name, [group()])


def test_the_stored_sample_of_version_1_still_opens():
    user.folder().mkdir()
    shutil.copy(SAMPLE, user.folder())
    groups = user.load("Sample").groups
    assert [each.linkage.family for each in groups] == [
        "four-bar",
        "slider-crank",
        "geared-five-bar",
    ]
    assert groups[0].linkage == CRANK_ROCKER
    for each in groups:
        trace = simulate(each.member(2), CURVE_SAMPLES).trace
        assert each.curves[2] == pytest.approx(trace - trace[0], abs=1e-3)


def test_damage_is_named_and_the_file_is_never_overwritten():
    user.extend("mine", [group()])
    (path,) = user.folder().iterdir()
    whole, rng = path.read_bytes(), np.random.default_rng(0)
    for _ in range(60):
        content = bytearray(whole)
        content[rng.integers(len(whole))] ^= 0xFF
        path.write_bytes(content)
        try:
            assert user.read(path).groups[0].linkage == CRANK_ROCKER
        except InputError as error:
            assert path.name in str(error)
    path.write_bytes(whole[:200])
    user.extend("mine", [group()])
    assert path.read_bytes() == whole[:200]
    assert ["damaged" in summary.fault for summary in user.summaries()] == [False, True]
    user.remove(path.name)
    assert not path.exists()


def test_a_newer_version_is_refused_by_name():
    user.folder().mkdir()
    index, content = json.dumps({"format": user.FORMAT, "version": 2}).encode(), io.BytesIO()
    np.savez(content, index=np.frombuffer(index, np.uint8))
    (user.folder() / "next.catalogue").write_bytes(content.getvalue())
    assert "newer version" in user.summaries()[0].fault


def test_a_folder_that_cannot_be_made_gives_a_sentence():
    user.folder().write_text("in the way")
    with pytest.raises(InputError, match="cannot be saved"):
        user.extend("mine", [group()])
