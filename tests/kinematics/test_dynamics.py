import math
from dataclasses import replace

import numpy as np
import pytest

import mechdesk
from mechdesk.catalogue.entries import generate
from mechdesk.catalogue.families import FAMILIES
from mechdesk.kinematics import simulate
from mechdesk.kinematics.dynamics import inverse_dynamics
from mechdesk.model import GROUND, Drive, InputError, Linkage, Load, Mass, Slider, Spring, Tracer
from mechdesk.report.forces import caveats, force_fields
from tests.classics import bars, slider_crank
from tests.loaded import BOOM, LID, SCISSOR_LIFT, burdened


def solved(linkage, rate=0.0, samples=None):
    return inverse_dynamics(simulate(linkage, samples), linkage.loading.masses, rate)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("units", "metres"), [("mm", 1e-3), ("in", 0.0254)])
def test_a_piston_load_gives_the_textbook_torque(way, units, metres):
    linkage = replace(slider_crank(20, 70), units=units).with_sweep(360 * way)
    pushed = solved(linkage.loaded(loads=(Load("rod", 90, force_n=500),)))
    sine, cosine = np.sin(pushed.motion.drive), np.cos(pushed.motion.drive)
    slant = np.sqrt(70**2 - (20 * sine) ** 2)
    lever = 20 * metres * sine * (1 + 20 * cosine / slant)
    assert pushed.effort == pytest.approx(500 * lever, abs=1e-7)
    assert abs(pushed.pins["A"]) == pytest.approx(500 * 70 / slant)
    dragged = solved(linkage.loaded(loads=(Load("rod", 90, drag_n=500),)), rate=2)
    assert dragged.power == pytest.approx(2 * 500 * abs(lever), abs=1e-6)


def test_a_strut_takes_a_lids_weight():
    found = solved(LID)
    assert found.effort[[0, -1]] == pytest.approx([4.04, -47.18], abs=0.005)
    assert found.relief[[0, -1]] == pytest.approx([25.96, 57.44], abs=0.005)
    assert abs(found.pins["S"]) == pytest.approx(400) and abs(found.pins["F"]) == pytest.approx(400)


def test_a_scissor_lifts_ram_pushes_with_twice_the_load_over_the_tangent():
    found = solved(SCISSOR_LIFT)
    arm = np.angle(found.motion.joints["C"])
    assert found.effort == pytest.approx(-2000 / np.tan(arm))
    assert found.effort[0] == pytest.approx(-7464.1, abs=0.05)


def test_a_cylinder_holds_a_boom_by_its_lever_arm():
    found = solved(BOOM.loaded(loads=(Load("boom", 400j, force_n=-1000j),)))
    tip = found.motion.joints["C"]
    lever = 300 * tip.imag / abs(tip - 300)
    assert found.effort == pytest.approx(1000 * tip.real / lever, abs=1e-6)
    assert abs(found.pins["G"]) == pytest.approx(abs(found.effort), abs=1e-6)


def test_a_band_goes_slack_and_a_spring_pushes():
    def forces(kind):
        return solved(LID.loaded(springs=(Spring(("F", "S"), 50, 1000, kind),))).springs[0]

    spring = forces("spring")
    assert spring[0] == pytest.approx(50) and spring[-1] < -100
    assert forces("band") == pytest.approx(spring.clip(max=0))
    assert forces("strut") == pytest.approx(spring.clip(min=0))


@pytest.mark.parametrize(
    ("between", "acting"), [((30, 90), range(30, 91)), ((-2, 1), [0, 1, 358, 359, 360])]
)
def test_a_load_acts_over_its_part_of_the_stroke(between, acting):
    load = Load("crank", moment_nm=-2, between=between)
    effort = solved(bars(100, 40, 120, 80).loaded(loads=(load,))).effort
    assert effort == pytest.approx(2.0 * np.isin(np.arange(361), acting), abs=1e-9)


def energy(linkage, motion, rate):
    """From the positions alone, by differences."""
    loading, total = linkage.loading, 0
    seconds = abs(motion.drive - motion.drive[0]) / rate

    def path(link, point):
        joint = linkage.links[link][0]
        arm = (point - linkage.joints[joint]) * np.exp(1j * motion.turns[link])
        return (motion.joints[joint] + arm) / 1000

    for link, mass in loading.masses.items():
        centre = path(link, mass.centre)
        speed, spin = (np.gradient(x, seconds, edge_order=2) for x in (centre, motion.turns[link]))
        total += (mass.mass_kg * abs(speed) ** 2 + mass.inertia_kg_m2 * spin**2) / 2
        total -= mass.mass_kg * (centre * loading.gravity.conjugate()).real
    for load in loading.loads:
        total -= (path(load.link, load.at) * load.force_n.conjugate()).real
        total -= load.moment_nm * motion.turns[load.link]
    for spring in loading.springs:
        first, second = (motion.joints[joint] for joint in spring.joints)
        longer = (abs(first - second) - linkage.length(*spring.joints)) / 1000
        total += spring.rate_n_per_m * longer**2 / 2 - spring.force_n * longer
    return total - total[0]


def random_linkages():
    for family, variants in FAMILIES.items():
        catalogue = generate(next(v for v in variants if not v.rocks), True, 2, 5)
        for index in range(2):
            linkage = catalogue.linkage(index)
            yield family, linkage.transformed(200 / linkage.longest_span)
    yield from [("scissor lift", SCISSOR_LIFT), ("boom", BOOM), ("boom", BOOM.with_start(-40))]


def test_the_drives_work_is_the_change_in_energy():
    rng = np.random.default_rng(1)
    for name, plain in random_linkages():
        linkage, rate = burdened(plain, rng), 300 if plain.drive.linear else 6
        found = solved(linkage, rate, 2881)
        steps = (found.power[1:] + found.power[:-1]) / 2 * np.diff(found.motion.travel) / rate
        gained = energy(linkage, found.motion, rate)
        assert steps.cumsum() == pytest.approx(gained[1:], abs=3e-4 * np.ptp(gained)), name


def test_the_base_bears_the_shaking_force():
    linkage = burdened(bars(100, 40, 120, 80), np.random.default_rng(2))
    found = solved(linkage.loaded(gravity=0j, loads=(), springs=()), 20)
    on_base = found.on_holes[GROUND, "A0"] + found.on_holes[GROUND, "B0"]
    assert found.shaking == pytest.approx(on_base) and abs(on_base).min() > 1


def test_redundant_links_leave_their_pins_unknown_and_the_torque_known():
    joints = {f"{row}{n}": 50 * n + 20j * (row == "T") for row in "GT" for n in range(3)}
    links = {GROUND: ("G0", "G1", "G2"), "rod": ("T0", "T1", "T2")}
    links |= {f"crank{n}": (f"G{n}", f"T{n}") for n in range(3)}
    linkage = Linkage(joints, links, Drive("crank0", 60), Tracer("T1", "rod"))
    found = solved(linkage.loaded(loads=(Load("rod", 50 + 20j, force_n=100),)))
    assert found.effort == pytest.approx(2 * np.cos(found.motion.drive))
    assert set(force_fields(found)["peak_pin_forces_n"].values()) == {None}
    assert "Redundant links" in caveats(found)[0] and "T1" in caveats(found)[0]


def test_no_peak_is_given_at_a_dead_point():
    moment = {"loads": (Load("rocker", moment_nm=1),)}
    jamming = solved(bars(100, 60, 50, 70).loaded(**moment))
    assert force_fields(jamming)["peak_torque_nm"] is None and "no bound" in caveats(jamming)[0]
    for crank_deg in 60, 60.5:  # the links line up at a sample, and between two
        parallel = solved(bars(100, 40, 100, 40, crank_deg).loaded(**moment))
        assert force_fields(parallel)["peak_torque_nm"] == pytest.approx(1, abs=1e-4)
        assert force_fields(parallel)["peak_pin_forces_n"]["B"] is None
    assert "within 3.1°" in caveats(solved(bars(100, 40, 100, 40.1).loaded(**moment)))[0]
    assert caveats(solved(bars(100, 40, 120, 80).loaded(**moment)))[0] == "Friction is left out."


def test_the_api_gives_the_table_at_the_drives_own_speed():
    spinning = replace(bars(100, 40, 120, 80, 0), tracer=Tracer())
    spinning = spinning.loaded(masses={"crank": Mass(2, 30)})
    assert mechdesk.forces(spinning)["force_A0_n"] == pytest.approx(0)
    pull = 2 * 0.03 * (10 * math.pi) ** 2
    assert mechdesk.forces(spinning, rpm=300)["force_A0_n"] == pytest.approx(pull)
    assert mechdesk.forces(SCISSOR_LIFT, speed=10)["power_w"][0] == pytest.approx(74.641, abs=1e-3)
    for mechanism, speed in (SCISSOR_LIFT, {"rpm": 1}), (LID, {"speed": 1}), (LID, {"rpm": -1}):
        with pytest.raises(InputError, match="speed"):
            mechdesk.forces(mechanism, **speed)


def test_a_scotch_yoke_that_has_only_slots():
    slots = Slider("A", "yoke", 90), Slider("G", "yoke"), Slider("H", "yoke")
    links = {GROUND: "OGH", "crank": "OA", "yoke": ""}
    yoke = Linkage({"O": 0j, "A": 20j, "G": 100, "H": 150}, links, Drive("crank"), sliders=slots)
    found = solved(yoke.loaded(masses={"yoke": Mass(3, 50)}), 10)
    assert found.effort == pytest.approx(-3 * 0.2**2 / 2 * np.sin(2 * found.motion.drive), abs=1e-9)
    assert found.motion.least_transmission == pytest.approx(math.pi / 2)
