"""Sliders and cylinders that drive, and strokes that begin away from the drawn position."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from mechdesk import InputError, Limits, PathTarget, export, read_target
from mechdesk.files import design, mechanism
from mechdesk.kinematics import freedoms, resize, simulate
from mechdesk.kinematics.forces import Wrench, reactions
from mechdesk.kinematics.motion import at_start
from mechdesk.model import (
    GROUND,
    Candidate,
    Design,
    Drive,
    MotionError,
    Report,
    Slider,
    Tracer,
    editing,
)
from mechdesk.synthesis import verify
from tests.classics import bars, slider_crank
from tests.kinematics.test_motion import EVERY_KIND, assert_rigid
from tests.mechanisms import CASES, case

BOOM, LIFT, AXLE = map(case, ("cylinder-boom", "scissor-lift", "axle-at-ride-height"))
TELESCOPE = replace(case("boom-a"), drive=Drive(slider="P", travel=1))
"""The same boom in metres, its cylinder made of a barrel and a rod."""
FLOATING = replace(LIFT, drive=Drive(cylinder=("M", "N"), travel=300))
PISTON = replace(
    slider_crank(crank_deg=60),
    drive=Drive(slider="B", travel=-20, start_travel=5),
    tracer=Tracer("A", "rod"),
)


@pytest.mark.parametrize(("linkage", "scale"), [(BOOM, 1), (TELESCOPE, 100)])
def test_a_boom_follows_the_cosine_rule(linkage, scale):
    motion, length = simulate(linkage), np.linspace(500, 600, 361)
    np.testing.assert_allclose(scale * motion.drive, length - 500, atol=1e-9)
    angle = np.angle(motion.joints["C"])
    np.testing.assert_allclose(np.cos(angle), (250000 - length**2) / 240000, atol=1e-9)
    assert np.degrees(angle[-1]) == pytest.approx(117.28, abs=0.005)
    at_the_pin = math.acos((400**2 + 600**2 - 300**2) / (2 * 400 * 600))
    assert motion.least_transmission == pytest.approx(at_the_pin)


def test_a_scissor_lift_rises_and_its_ram_pushes_hardest_at_first():
    motion = simulate(LIFT)
    arm = np.arccos((965.925826289068 + motion.drive) / 1000)
    np.testing.assert_allclose(np.degrees(arm[[0, -1]]), [15, 60], atol=0.002)
    np.testing.assert_allclose(motion.trace, 1100 + 2000j * np.sin(arm), atol=1e-6)
    np.testing.assert_allclose(motion.transmission["M"], np.pi - 2 * arm, atol=1e-9)
    ram = reactions(motion, {"deck": Wrench(-1000j, motion.trace - 850)}).drive
    np.testing.assert_allclose(ram, -2000 / np.tan(arm), rtol=1e-6)


@pytest.mark.parametrize("linkage", [BOOM, LIFT, TELESCOPE, FLOATING, PISTON])
def test_derivatives_and_effort_are_per_unit_of_travel(linkage):
    motion = simulate(linkage, 2001)
    assert motion.complete and freedoms(linkage) == 1 and motion.least_transmission > 0.01
    assert_rigid(motion)
    tracer = linkage.tracer
    for values, slopes in [
        (motion.trace, motion.velocities[tracer.joint]),
        (motion.velocities[tracer.joint], motion.accelerations[tracer.joint]),
    ]:
        differences = np.gradient(values, motion.drive)[1:-1]
        np.testing.assert_allclose(slopes[1:-1], differences, atol=1e-4 * abs(slopes).max() + 1e-9)
    effort = reactions(motion, {tracer.link: Wrench(3 - 4j, motion.trace)}).drive
    power = (motion.velocities[tracer.joint] * (3 + 4j)).real
    np.testing.assert_allclose(effort, -power, rtol=1e-5)


def test_a_piston_locks_at_dead_centre_and_says_where():
    linkage = replace(slider_crank(crank_deg=90), drive=Drive(slider="B", travel=50))
    assert simulate(linkage).drive[-1] == pytest.approx(90 - math.sqrt(4500), abs=1e-5)
    assert "after 22.92 mm" in verify(linkage, None).problems[0].message
    early = linkage.with_start(-30)
    assert "-17.08 mm from the drawn position" in verify(early, None).problems[0].message


def test_an_axle_moves_both_ways_from_its_ride_height():
    target = read_target(CASES / "axle-travel.csv", closed=False)
    report = verify(AXLE, target, Limits(max_size=6))
    assert report.sound and report.min_transmission_deg == pytest.approx(71.7, abs=0.05)
    assert report.max == pytest.approx(0.08, abs=0.005)
    motion = simulate(AXLE)
    np.testing.assert_allclose(np.degrees(motion.drive), np.linspace(-11, 11, 361), atol=1e-9)
    np.testing.assert_allclose(motion.at(motion.stored_travel).places, AXLE.places, atol=1e-9)


@pytest.mark.parametrize("linkage", [*EVERY_KIND, bars(4, 1, 4, 1)])
@pytest.mark.parametrize(("start_deg", "sweep_deg"), [(-130, 360), (170, -90), (40, None)])
def test_a_start_only_shifts_the_stroke(linkage, start_deg, sweep_deg):
    shifted = replace(linkage, drive=Drive("crank", sweep_deg, start_deg))
    motion, turn = simulate(shifted, 91), simulate(linkage, 361)
    assert motion.cyclic == (sweep_deg != -90)
    expected = turn.trace[np.degrees(motion.drive).round().astype(int) % 360]
    np.testing.assert_allclose(motion.trace, expected, atol=1e-5)
    np.testing.assert_allclose(simulate(at_start(shifted), 91).trace, motion.trace, atol=1e-5)
    np.testing.assert_allclose(
        simulate(shifted.mirrored(), 91).trace[0], expected[0].conj(), atol=1e-5
    )


@pytest.mark.parametrize("linkage", [BOOM, LIFT, PISTON])
def test_travel_scales_turns_and_mirrors_with_the_linkage(linkage):
    trace = simulate(linkage).trace
    np.testing.assert_allclose(simulate(linkage.transformed(2j, 5)).trace, 2j * trace + 5)
    np.testing.assert_allclose(simulate(linkage.mirrored()).trace, trace.conj())
    report = verify(linkage, PathTarget(trace[::60], timed=True))
    assert report.max < 1e-6 and report.travel_deg[-1] == pytest.approx(abs(linkage.drive.travel))


def test_a_typed_length_keeps_the_drive_where_it_is():
    assert resize.set_length(BOOM, "O", "C", 450).length("G", "C") == pytest.approx(500)
    assert resize.set_length(PISTON, "A", "B", 75).joints["B"] == PISTON.joints["B"]


def test_edits_follow_the_drive():
    assert editing.rename(BOOM, "G", "foot").drive.cylinder == ("foot", "C")
    assert editing.rename(LIFT, "B", "ram").drive.slider == "ram"
    assert editing.add_pin(BOOM, 5j, "boom")[0].drive == BOOM.drive
    assert editing.delete_joint(BOOM, "G").drive == Drive()
    assert editing.delete_slider(LIFT, Slider("B", GROUND)).drive == Drive()
    assert editing.set_drive(BOOM, "boom").drive == Drive("boom")


@pytest.mark.parametrize(
    ("linkage", "version"), [(BOOM, 2), (PISTON, 2), (AXLE, 2), (AXLE.with_start(0), 1)]
)
def test_only_a_new_kind_of_drive_needs_version_2(linkage, version):
    tree = json.loads(mechanism.to_bytes(linkage))
    assert tree["version"] == version and mechanism.from_json(tree) == linkage
    saved = design.to_json(Design(candidates=(Candidate(linkage, Report(), "edited"),)))
    assert saved["version"] == version and design.from_json(saved).linkage == linkage


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"drive": {"link": "a1", "slider": "B"}}, "two drives, the link a1 and the slider B"),
        ({"drive": [{"link": "a1"}, {"cylinder": ["A", "N"]}]}, "a1 and the cylinder A–N"),
        ({"drives": [{"link": "a1"}, {"link": "b1"}]}, "the link a1 and the link b1"),
        ({"drive": {"slider": "M", "travel": 1}}, "M runs in no slot"),
        ({"drive": {"slider": "B"}}, "travel"),
        ({"drive": {"slider": "B", "travel": 1, "sweep_deg": 2}}, "sweep_deg"),
    ],
)
def test_a_file_with_a_bad_drive_is_refused_by_name(entries, words):
    with pytest.raises(InputError, match=words):
        mechanism.from_json(mechanism.to_json(LIFT) | entries)


@pytest.mark.parametrize(
    ("drive", "words"),
    [
        (Drive(cylinder=("O", "C"), travel=1), "different links"),
        (Drive(cylinder=("G", "C"), travel=-500), "shrink to nothing"),
        (Drive(cylinder=("G", "C")), "above zero"),
        (Drive(cylinder=("G", "C"), travel=1e9), "at most"),
        (Drive(slider="C", travel=1), "no slot"),
    ],
)
def test_a_drive_that_cannot_work_says_why(drive, words):
    with pytest.raises(MotionError, match=words):
        simulate(replace(BOOM, drive=drive))


def test_exports_hold_a_cylinder_or_name_it(tmp_path):
    export(BOOM, tmp_path / "boom.csv")
    table = np.genfromtxt(tmp_path / "boom.csv", delimiter=",", names=True)
    np.testing.assert_allclose(table["drive_mm"], np.linspace(0, 100, 361), atol=1e-8)
    assert table["speed_mm_per_mm"][0] == pytest.approx(5 / 3)
    export(BOOM, tmp_path / "boom.svg")
    assert "cylinder" in (tmp_path / "boom.svg").read_text()
    with pytest.raises(InputError, match="the cylinder G–C"):
        export(BOOM, tmp_path / "boom.pylinkage.json")


def test_a_drive_that_stalls_while_links_spin_has_jammed():
    uneven = replace(LIFT, joints={**LIFT.joints, "M": LIFT.joints["M"] + 1e-4})
    motion = simulate(uneven.with_stroke(-1500))
    assert not motion.complete and motion.drive[-1] == pytest.approx(-965.93, abs=0.5)
    assert max(abs(turn[-1]) for turn in motion.turns.values()) < 2
