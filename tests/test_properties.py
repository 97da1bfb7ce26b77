"""What holds for every linkage, on random ones with slots, prismatic joints and gears."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st

from mechdesk.files.jsontree import load
from mechdesk.files.mechanism import from_json, to_bytes
from mechdesk.kinematics import simulate
from mechdesk.model import GROUND, Drive, Gear, Linkage, PathTarget, Slider, Tracer, editing
from mechdesk.synthesis import verify
from mechdesk.synthesis.strokes import reach

quick = settings(
    max_examples=20,
    derandomize=True,
    database=None,
    phases=[Phase.generate],  # a seed does not shrink
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
PARTS = ("dyad", "slider", "swivel", "gear", "piston", "yoke", "telescope")


def grown(parts, seed):
    """A crank, and then each part in turn, hung from the link before it and from any other."""
    rng = np.random.default_rng(seed)
    joints, links = {"O": 0j, "A": cmath.rect(12, rng.uniform(0, 7))}, {GROUND: ["O"]}
    links["crank"], sliders, gears = ["O", "A"], [], []

    def joint(*owners):
        name = f"J{len(joints)}"
        joints[name] = complex(*rng.uniform(-100, 100, 2))
        for link in owners:
            links.setdefault(link, []).append(name)
        return name

    def pin(on, new):
        if on == "crank":
            links.setdefault(new, []).append("A")
            return "A"
        return joint(on, new)

    for number, part in enumerate(parts):
        *others, last = links
        base, (one, two) = rng.choice(others).item(), (f"{n}{number}" for n in "pq")
        angle = rng.uniform(0, 180)
        if part == "gear":
            joint(GROUND, one), joint(one)
            gears.append(Gear(("crank", one), rng.choice([-2, -1, -0.5, 1, 2]).item()))
        elif part == "dyad":
            pin(last, one), joint(base, two), joint(one, two)
        elif part == "slider":
            pin(last, one)
            sliders.append(Slider(joint(one), base, angle))
        elif part == "swivel":
            pin(last, one), joint(one)
            sliders.append(Slider(joint(base), one, angle))
        else:
            if part == "yoke":
                sliders.append(Slider(joint(last), two, angle + rng.uniform(20, 160)))
            else:
                pin(last, one), joint(one if part == "piston" else base, two)
            guide = one if part == "telescope" else base
            sliders += [Slider(joint(two), guide, angle) for _ in range(2)]
    tracer = Tracer(joint(last := list(links)[-1]), last)
    return Linkage(joints, links, Drive("crank", None), tracer, tuple(sliders), tuple(gears))


linkages = st.builds(
    grown, st.lists(st.sampled_from(PARTS), min_size=1, max_size=3), st.integers(0, 9999)
)


drives = st.sampled_from(["crank", "crank", "both ways", "slider", "cylinder"])


def with_a_stroke(linkage, drive="crank"):
    """A whole cycle if it has one, or else most of the way to its dead points."""
    most = linkage.period
    if drive == "cylinder":
        linkage, foot = editing.add_pin(linkage, 31 - 57j, GROUND)
        linkage, most = editing.drive_cylinder(linkage, foot, linkage.tracer.joint, 1), 50
    elif drive == "slider":
        assume(linkage.sliders)
        linkage, most = editing.drive_slider(linkage, linkage.sliders[-1].joint, 1), 50
    back, forward = reach(linkage, most)
    back *= drive != "crank"
    assume(forward - back > most / 60)
    if forward == pytest.approx(linkage.period):
        return linkage.with_start(back / 5).with_stroke(most)
    return linkage.with_start(0.8 * back).with_stroke(0.8 * (forward - back))


def figures(linkage, target=None, lengths=True):
    report = verify(linkage, target)
    names = ["rms_pct", "max_pct", *(["longest", "shortest", "perimeter"] if lengths else [])]
    numbers = [report.min_transmission_deg or 0, *(getattr(report, name) or 0 for name in names)]
    verdict = report.full_turn, report.grashof, sorted(p.code for p in report.problems)
    return numbers, verdict


def assert_alike(one, other):
    assert one[0] == pytest.approx(other[0], rel=2e-3, abs=0.02)
    assert one[1] == other[1]


def renamed(linkage):
    """With other names, and every list in the opposite order."""
    for number, name in enumerate([*linkage.joints, *linkage.links]):
        if name != GROUND:
            linkage = editing.rename(linkage, name, f"part {99 - number}")
    return replace(
        linkage,
        joints=dict(reversed(linkage.joints.items())),
        links={name: held[::-1] for name, held in reversed(linkage.links.items())},
        sliders=linkage.sliders[::-1],
    )


def saved_and_opened(linkage):
    return from_json(load(to_bytes(linkage)))


@quick
@given(linkages, drives, st.floats(0, 1))
def test_figures_do_not_depend_on_how_a_linkage_is_written_down(linkage, drive, share):
    linkage = with_a_stroke(linkage, drive)
    motion = simulate(linkage)
    points = motion.trace[15 :: len(motion.trace) // 9]
    noise = np.exp(2.4j * np.arange(len(points))) * PathTarget(points).size / 50
    assume(abs(noise[0]) > 1e-3)
    target = PathTarget(points + noise, motion.cyclic)
    expected = figures(linkage, target)

    turn, shift = cmath.rect(1, 7 * share), 3000 - 500j
    moved = replace(target, points=turn * target.points + shift)
    found = figures(linkage.transformed(turn, shift), moved)
    # The size is that of an upright box, so it changes as the target turns.
    found[0][1:3] = [figure * moved.size / target.size for figure in found[0][1:3]]
    assert found[0] == pytest.approx(expected[0], rel=2e-3, abs=0.02)
    assert_alike(figures(linkage.transformed(1j, shift), target.transformed(1j, shift)), expected)
    mirrored = replace(target, points=target.points.conj())
    assert_alike(figures(linkage.mirrored(), mirrored), expected)
    assert_alike(figures(renamed(linkage), target), expected)
    assert figures(saved_and_opened(linkage), target) == expected
    assert_alike(figures(motion.at(0), target), expected)
    if motion.cyclic:
        assert_alike(figures(motion.at(share * motion.travel[-1]), target), expected)


@quick
@given(linkages, drives, st.complex_numbers(min_magnitude=1, max_magnitude=300))
def test_figures_do_not_depend_on_where_a_guide_is_drawn(linkage, drive, shift):
    linkage = with_a_stroke(linkage, drive)
    slots = [(s.link, s.angle_deg) for s in linkage.sliders]
    guides = [s.joint for s in linkage.sliders if slots.count((s.link, s.angle_deg)) > 1]
    assume(guides)
    places = {joint: linkage.joints[joint] + shift * 1j**n for n, joint in enumerate(guides)}
    redrawn = replace(linkage, joints={**linkage.joints, **places})
    assert_alike(figures(redrawn, lengths=False), figures(linkage, lengths=False))


@quick
@given(linkages)
def test_a_linkage_keeps_every_length_and_never_jumps(linkage):
    motion = simulate(linkage, 1441)
    at, turns, size = motion.joints, motion.turns, linkage.longest_span
    for link, first, second in linkage.spans():
        side = (linkage.joints[first] - linkage.joints[second]) * np.exp(1j * turns[link])
        np.testing.assert_allclose(at[first] - at[second], side, atol=1e-6 * size)
    for slider in linkage.sliders:
        base = linkage.links[slider.link][0]
        arm = (at[slider.joint] - at[base]) / np.exp(1j * turns[slider.link]) / slider.direction
        assert np.ptp(arm.imag) < 1e-6 * size
    for gear in linkage.gears:
        np.testing.assert_allclose(turns[gear.links[1]], gear.ratio * turns["crank"], atol=1e-7)
    # A jump does not shrink when the step does.
    steps = np.max([abs(np.diff(turn)) for turn in turns.values()], 0)
    worst = int(steps.argmax())
    closer = motion.sampled(np.linspace(*motion.arc[worst : worst + 2], 21))
    assert max(abs(np.diff(turn)).max() for turn in closer.turns.values()) < steps[worst] / 4


@quick
@given(linkages, st.data())
def test_an_edit_elsewhere_keeps_all_that_a_file_can_hold(linkage, data):
    moving = st.sampled_from([link for link in linkage.links if link != GROUND])
    pair = data.draw(
        st.lists(st.sampled_from(list(linkage.links)), min_size=2, max_size=2, unique=True)
    )
    joint = data.draw(st.sampled_from(list(linkage.joints)))
    linkage = saved_and_opened(
        replace(
            linkage,
            drive=Drive(data.draw(moving), data.draw(st.sampled_from([None, -40, 1440]))),
            tracer=Tracer(joint, data.draw(st.sampled_from(linkage.owners[joint])), 12),
            gears=(*linkage.gears, Gear(tuple(pair), data.draw(st.sampled_from([0, -1, 250])))),
            sliders=(*linkage.sliders, *(replace(s, angle_deg=1) for s in linkage.sliders[:1])),
        )
    )
    edited, first = editing.add_pin(linkage, 500 + math.pi * 1j, data.draw(moving))
    edited, second = editing.add_pin(edited, 600, GROUND)
    edited, bar = editing.add_link(edited, [first, second])
    edited = editing.rename(editing.add_slider(edited, first, GROUND, 30), bar, "brace")
    edited = editing.delete_joint(editing.delete_joint(edited, first), second)
    assert saved_and_opened(edited) == linkage
