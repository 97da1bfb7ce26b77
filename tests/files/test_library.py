from dataclasses import replace

import pytest

from mechdesk.catalogue import user
from mechdesk.files.design import write_design
from mechdesk.files.library import add_files, add_mechanisms
from mechdesk.files.mechanism import write_mechanism
from mechdesk.model import Cancelled, Candidate, Design, InputError, Report, Tracer, four_bar
from mechdesk.synthesis.job import Watch

CRANK_ROCKER = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)


def test_a_folder_is_added_in_depth_and_what_cannot_be_used_is_named(tmp_path):
    (tmp_path / "old").mkdir()
    write_mechanism(CRANK_ROCKER, tmp_path / "claw.mech.json")
    write_mechanism(four_bar(0, 30j, 30 + 40j, 60, 10 + 50j), tmp_path / "jams.mech.json")
    chosen = Candidate(CRANK_ROCKER.transformed(2), Report(), "file")
    write_design(Design(candidates=(chosen,)), tmp_path / "old" / "feed.mechdesk")
    write_design(Design(), tmp_path / "empty.mechdesk")
    (tmp_path / "torn.mech.json").write_text("{")
    (tmp_path / "notes.txt").write_text("not a mechanism")
    added = add_files("Shop", [tmp_path], variations=4)
    assert added.sentence == "Added 2 mechanisms and 8 variations to “Shop”."
    assert [group.label for group in user.load("Shop").groups] == ["claw", "feed"]
    for word, note in zip(["empty", "torn", "jams after"], added.skipped, strict=True):
        assert word in note


def test_nothing_usable_is_an_error_and_makes_no_catalogue(tmp_path):
    with pytest.raises(InputError, match="file was found"):
        add_files("Shop", [tmp_path])
    with pytest.raises(InputError, match=r"lost\.mech\.json"):
        add_files("Shop", [tmp_path / "lost.mech.json"])
    with pytest.raises(InputError, match="no tracer"):
        add_mechanisms("Shop", [("arm", replace(CRANK_ROCKER, tracer=Tracer()))])
    with pytest.raises(InputError, match="spread"):
        add_mechanisms("Shop", [("arm", CRANK_ROCKER)], 5, spread=float("nan"))
    assert user.summaries() == []


def test_cancelling_leaves_the_catalogue_as_it_was():
    add_mechanisms("Shop", [("arm", CRANK_ROCKER)])
    watch = Watch(on_progress=lambda fraction, _: fraction > 0.1 and watch.cancel.set())
    with pytest.raises(Cancelled):
        add_mechanisms("Shop", [("arm", CRANK_ROCKER)], 50, watch=watch)
    assert user.summaries()[0].entries == 1


def test_the_walk_through_a_folder_can_be_cancelled(tmp_path):
    watch = Watch()
    watch.cancel.set()
    with pytest.raises(Cancelled):
        add_files("Shop", [tmp_path], watch=watch)
