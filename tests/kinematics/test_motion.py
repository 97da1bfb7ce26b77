import numpy as np
import pytest

from mechdesk.kinematics import close_dyad, freedoms, grashof, simulate
from mechdesk.model import Drive, Gear, Linkage, MotionError, Slider, Tracer, four_bar


def from_lengths(ground, crank, coupler, rocker, start_deg=60.0, sweep_deg=360.0, assembly=1):
    pin = crank * np.exp(1j * np.radians(start_deg))
    joint = complex(close_dyad(pin, ground, coupler, rocker, assembly))
    return four_bar(0, pin, joint, ground, pin + (joint - pin) * (0.5 + 1j), sweep_deg)


def build(joints, links, tracer, sweep_deg=360.0, **more):
    held = {name: tuple(text.split()) for name, text in links.items()}
    return Linkage(joints, held, Drive("crank", sweep_deg), Tracer(*tracer), **more)


SLIDER_CRANK = build(
    {"O": 0, "A": 1, "B": 4},
    {"ground": "O", "crank": "O A", "rod": "A B"},
    ("B", "rod"),
    sliders=(Slider("B", "ground", 0),),
)
SWIVEL = build(
    {"O": 0, "A": 1, "S": 3, "P": 6},
    {"ground": "O S", "crank": "O A", "rod": "A P"},
    ("P", "rod"),
    sliders=(Slider("S", "rod", 0),),
)
YOKE = build(
    {"O": 0, "A": 1, "Y": 3, "Z": 4},
    {"ground": "O", "crank": "O A", "yoke": "Y Z"},
    ("Y", "yoke"),
    sliders=(Slider("Y", "ground", 0), Slider("Z", "ground", 0), Slider("A", "yoke", 90)),
)
GEARED = build(
    {"O": 0, "A": 1j, "Q": 4, "C": 5, "B": 2 + 5j},
    {"ground": "O Q", "crank": "O A", "second": "Q C", "left": "A B", "right": "C B"},
    ("B", "left"),
    gears=(Gear(("crank", "second"), -2),),
)
STEPHENSON_2 = build(
    {"O": 0, "A": 0.4, "Q": 6, "C": 5 + 3j, "D": 7 + 2j, "E": 1 + 3j, "F": 2 + 0.5j},
    {
        "ground": "O Q",
        "crank": "O A",
        "plate": "A E F",
        "rocker": "Q C D",
        "upper": "C E",
        "lower": "D F",
    },
    ("E", "plate"),
)
EVERY_KIND = [from_lengths(3, 1, 2.5, 3), SLIDER_CRANK, SWIVEL, YOKE, GEARED, STEPHENSON_2]


def assert_rigid(motion):
    for _, first, second in motion.linkage.spans():
        distance = abs(motion.joints[first] - motion.joints[second])
        np.testing.assert_allclose(distance, motion.linkage.length(first, second), atol=1e-8)


def test_closed_forms():
    angle = np.radians(np.arange(361))
    piston = np.cos(angle) + np.sqrt(9 - np.sin(angle) ** 2)
    np.testing.assert_allclose(simulate(SLIDER_CRANK).trace, piston, atol=1e-9)
    np.testing.assert_allclose(simulate(YOKE).trace, 2 + np.cos(angle), atol=1e-9)
    pin = np.exp(1j * angle)
    np.testing.assert_allclose(simulate(SWIVEL).trace, pin + 5 * (3 - pin) / abs(3 - pin))
    np.testing.assert_allclose(simulate(GEARED).joints["C"], 4 + np.exp(-2j * angle))


def test_transmission_follows_the_cosine_rule():
    motion = simulate(from_lengths(3, 1, 2.5, 3, start_deg=0))
    square = 10 - 6 * np.cos(motion.drive)
    np.testing.assert_allclose(np.cos(motion.transmission["B"]), (15.25 - square) / 15, atol=1e-9)


@pytest.mark.parametrize("linkage", EVERY_KIND)
@pytest.mark.parametrize("sweep_deg", [360, -360])
def test_derivatives_match_differences(linkage, sweep_deg):
    motion = simulate(linkage.with_sweep(sweep_deg), 2881)
    assert motion.cyclic and not motion.reverses and freedoms(linkage) == 1
    assert_rigid(motion)
    for joint, places in motion.joints.items():
        velocity = np.gradient(places, motion.drive)
        np.testing.assert_allclose(motion.velocities[joint][1:-1], velocity[1:-1], atol=1e-4)
        change = np.gradient(motion.velocities[joint], motion.drive)
        np.testing.assert_allclose(motion.accelerations[joint][1:-1], change[1:-1], atol=1e-3)


@pytest.mark.parametrize("linkage", EVERY_KIND)
def test_another_stored_position_moves_the_same_way(linkage):
    motion = simulate(linkage)
    later = simulate(motion.at(np.radians(100)))
    np.testing.assert_allclose(later.trace[:261], motion.trace[100:], atol=1e-5)


@pytest.mark.parametrize("start_deg", [0, 37, 90, 180])
def test_a_parallelogram_stays_one(start_deg):
    pin = np.exp(1j * np.radians(start_deg))
    motion = simulate(four_bar(0, pin, 3 + pin, 3, pin + 1j))
    assert motion.cyclic
    np.testing.assert_allclose(motion.joints["B"] - motion.joints["A"], 3, atol=1e-5)


def test_a_redundant_parallelogram_moves():
    linkage = build(
        {"O": 0, "A": 1j, "Q": 3, "B": 3 + 1j, "R": 1 - 2j, "C": 1 - 1j},
        {"ground": "O Q R", "crank": "O A", "second": "Q B", "third": "R C", "plate": "A B C"},
        ("C", "plate"),
    )
    assert freedoms(linkage) == 1
    motion = simulate(linkage)
    assert motion.cyclic
    np.testing.assert_allclose(motion.turns["plate"], 0, atol=1e-6)


@pytest.mark.parametrize("margin", [1e-2, 1e-4, 1e-6])
def test_near_a_change_point_the_branch_is_kept(margin):
    motion = simulate(from_lengths(3, 1, 2, 2 + margin, start_deg=60.3))
    a, b, pivot = (motion.joints[name] for name in ("A", "B", "B0"))
    assert motion.cyclic and (((b - a) / (pivot - a)).imag > 0).all()
    jammed = simulate(from_lengths(3, 1, 2, 2 - margin, start_deg=60.3))
    limit = np.arccos((10 - (4 - margin) ** 2) / 6)
    assert not jammed.complete
    assert jammed.drive[-1] == pytest.approx(limit - np.radians(60.3), abs=1e-5)


def test_random_four_bars_go_round_their_circuit():
    rng = np.random.default_rng(1)
    classes = set()
    for _ in range(40):
        linkage = four_bar(*(rng.normal(size=5) + 1j * rng.normal(size=5)), sweep_deg=None)
        motion, name = simulate(linkage), grashof(linkage).name
        classes.add(name)
        assert motion.cyclic
        assert motion.reverses == (name not in ("crank-rocker", "drag-link"))
        assert_rigid(motion)
        assert max(abs(np.diff(turn)).max() for turn in motion.turns.values()) < 0.7
    assert len(classes) == 5


def test_a_group_is_as_near_a_dead_point_as_its_motion_shows():
    long_crank = Linkage(
        {**STEPHENSON_2.joints, "O": -3}, STEPHENSON_2.links, Drive("crank"), STEPHENSON_2.tracer
    )
    motion = simulate(long_crank)
    (angle,) = motion.transmission.values()
    assert not motion.complete
    assert np.degrees(angle[-1]) < 0.5 < 10 < np.degrees(angle[0])


def test_loose_locked_and_undriven_linkages_say_so():
    loose = Linkage(GEARED.joints, GEARED.links, GEARED.drive)
    with pytest.raises(MotionError, match="loose") as caught:
        simulate(loose)
    assert freedoms(loose) == 2 and set(caught.value.where) == {"second", "left", "right"}
    for apex in (1 + 1j, 1):
        links = {"ground": "O Q", "crank": "O A", "strut": "A Q"}
        locked = build({"O": 0, "A": apex, "Q": 3}, links, ("A", "crank"))
        assert freedoms(locked) == 0
        with pytest.raises(MotionError, match="locked"):
            simulate(locked)
    with pytest.raises(MotionError, match="no drive"):
        simulate(Linkage(GEARED.joints, GEARED.links))


def test_a_lone_crank_draws_a_circle():
    motion = simulate(build({"O": 0, "A": 2}, {"ground": "O", "crank": "O A"}, ("A", "crank")))
    np.testing.assert_allclose(motion.trace, 2 * np.exp(1j * motion.drive), atol=1e-12)
    assert motion.speed_ratio == pytest.approx(1)
