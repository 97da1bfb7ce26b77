import math

import pytest

from mechdesk.kinematics import freedoms, simulate
from mechdesk.model import GROUND, Drive, InputError, Locks, Slider, Tracer, editing
from tests.classics import bars, geared_five_bar, jansen, slider_crank

FOUR_BAR = bars(100, 30, 90, 70)


def test_a_four_bar_grows_from_nothing():
    linkage = editing.empty_linkage()
    for place, link in (0, GROUND), (30j, None), (80 + 60j, None), (100, GROUND):
        linkage, _ = editing.add_pin(linkage, place, link)
    counts = [freedoms(linkage)]
    for ends in "AB", "BC", "CD":
        linkage, _ = editing.add_link(linkage, ends)
        counts.append(freedoms(linkage))
    assert counts == [4, 3, 2, 1]
    linkage, point = editing.add_pin(linkage, 40 + 80j, "bar 2")
    linkage = editing.set_tracer(editing.set_drive(linkage, "bar 1"), point)
    assert linkage.tracer == Tracer("E", "bar 2")
    assert simulate(linkage).cyclic


def test_a_plate_over_a_bar_extends_it():
    linkage, point = editing.add_pin(FOUR_BAR, 140 + 50j)
    linkage, link = editing.add_link(linkage, ["B0", "B", point])
    assert (link, len(linkage.links), freedoms(linkage)) == ("rocker", 4, 1)


def test_a_plate_over_two_bars_fuses_them_and_keeps_the_drive():
    linkage, link = editing.add_link(FOUR_BAR, ["A0", "A", "B"])
    assert link == linkage.drive.link == linkage.tracer.link == "crank"
    assert set(linkage.links["crank"]) == {"A0", "A", "B", "P"}


def test_only_a_new_topology_makes_the_family_custom():
    same = [
        editing.rename(FOUR_BAR, "P", "pen"),
        editing.set_drive(FOUR_BAR, "rocker"),
        editing.set_stroke(FOUR_BAR, -90),
        editing.set_tracer(FOUR_BAR, "B"),
    ]
    assert {linkage.family for linkage in same} == {"four-bar"}
    assert editing.add_slider(slider_crank(), "B", GROUND, 10).family == "slider-crank"
    assert editing.add_gear(geared_five_bar(), "crank", "crank2", 2).family == "geared-five-bar"
    assert editing.delete_link(FOUR_BAR, "rocker").family == "custom"


def test_deleting_takes_along_what_depends_on_it():
    linkage = editing.delete_joint(geared_five_bar(), "A")
    assert set(linkage.links) == {GROUND, "right", "crank2"}
    assert (linkage.gears, linkage.drive, linkage.tracer.link) == ((), Drive(""), "right")
    linkage = editing.delete_link(slider_crank(), "rod")
    assert (set(linkage.joints), linkage.sliders, linkage.tracer) == ({"A0", "A"}, (), Tracer())
    assert editing.detach(FOUR_BAR, "A0", GROUND).drive.link == ""


def test_merging_closes_a_loop():
    opened = editing.delete_link(FOUR_BAR, "rocker")
    opened, end = editing.add_pin(opened, 150 + 50j)
    opened, _ = editing.add_link(opened, ["B0", end])
    closed = editing.merge_joints(opened, end, "B")
    assert (freedoms(opened), freedoms(closed)) == (3, 1)
    assert closed.joints == FOUR_BAR.joints


def test_renaming_reaches_every_reference():
    linkage = editing.rename(editing.rename(slider_crank(), "B", "piston"), "crank", "throw")
    assert linkage.sliders == (Slider("piston", GROUND),)
    assert (linkage.tracer.joint, linkage.drive.link) == ("piston", "throw")
    assert editing.rename(geared_five_bar(), "crank2", "idler").gears[0].links[1] == "idler"
    locks = Locks(frozenset("B"), frozenset([("A", "B")]))
    assert editing.renamed_locks(locks, "B", "C") == Locks(frozenset("C"), frozenset([("A", "C")]))


@pytest.mark.parametrize(
    ("edit", "arguments", "words"),
    [
        (editing.add_pin, [complex(math.nan, 0)], "within"),
        (editing.add_pin, [0j, "crank"], "same place"),
        (editing.add_link, ["AA"], "two different"),
        (editing.add_link, ["BD"], "joined already, by the hip"),
        (editing.add_link, ["AX"], "no joint called X"),
        (editing.delete_link, [GROUND], "cannot be deleted"),
        (editing.merge_joints, ["B", "D"], "both on the hip"),
        (editing.add_slider, ["Z"], "cannot slide"),
        (editing.add_gear, ["crank", "crank"], "two different links"),
        (editing.add_gear, ["crank", "hip", 0], "ratio"),
        (editing.set_drive, [GROUND], "cannot be driven"),
        (editing.set_stroke, [0], "stroke"),
        (editing.set_tracer, ["Z"], "draws nothing"),
        (editing.rename, ["A", "foot"], "taken"),
        (editing.rename, ["A", " "], "A name needs"),
    ],
)
def test_a_bad_edit_names_its_cause(edit, arguments, words):
    with pytest.raises(InputError, match=words):
        edit(jansen(), *arguments)
