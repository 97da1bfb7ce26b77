import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.kinematics.resize import dimensions, move_pivot, round_lengths, set_length
from mechdesk.model import InputError, Locks, MotionError, editing
from tests.classics import bars, geared_five_bar, jansen, slider_crank, swinging_slot


def lengths(linkage):
    return {d.pair: linkage.length(*d.pair) for d in dimensions(linkage)}


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("pair", "sizes"),
    [
        (("A0", "B0"), (125, 30, 90, 70)),
        (("A0", "A"), (100, 4, 90, 70)),
        (("B0", "B"), (100, 30, 90, 170)),
    ],
)
def test_a_typed_length_gives_the_four_bar_of_the_closed_form(pair, sizes, side):
    expected = bars(*sizes, side=side)
    typed = set_length(bars(100, 30, 90, 70, side=side), *pair, expected.length(*pair))
    assert typed.joints == pytest.approx(expected.joints)


@pytest.mark.parametrize("make", [jansen, slider_crank, swinging_slot, geared_five_bar])
def test_every_other_length_stays_and_typing_back_returns(make):
    linkage = make()
    before = lengths(linkage)
    for pair, length in before.items():
        typed = set_length(linkage, *pair, 1.04 * length)
        assert lengths(typed) == pytest.approx({**before, pair: 1.04 * length})
        back = set_length(typed, *pair, length)
        assert back.joints == pytest.approx(linkage.joints, abs=1e-7)
        for old, new in zip(linkage.sliders, back.sliders, strict=True):
            assert new.angle_deg == pytest.approx(old.angle_deg)


def test_the_crank_turns_if_the_links_only_meet_elsewhere():
    typed = set_length(bars(100, 30, 90, 70, crank_deg=170), "B0", "B", 20)
    a, b, b0 = (typed.joints[name] for name in ("A", "B", "B0"))
    assert [abs(a), abs(b - a), abs(b - b0)] == pytest.approx([30, 90, 20])
    assert ((b - a) / (b0 - a)).imag > 0


def test_what_cannot_assemble_says_where():
    with pytest.raises(MotionError, match="no longer meet at B") as caught:
        set_length(bars(100, 30, 90, 70), "B0", "B", 400)
    assert caught.value.where == ("B",)
    with pytest.raises(MotionError) as caught:
        set_length(jansen(), "D", "E", 300)
    assert caught.value.where == ("E",)
    with pytest.raises(MotionError, match="No triangle") as caught:
        set_length(jansen(), "C", "F", 200)
    assert caught.value.where == ("foot",)


@pytest.mark.parametrize("length", [0, -1, np.nan, np.inf, 1e200])
def test_a_length_must_be_usable(length):
    with pytest.raises(InputError):
        set_length(jansen(), "D", "E", length)


@pytest.mark.parametrize("along", [2, 0.3, -0.5])
@pytest.mark.parametrize("pair", [("A", "B"), ("A", "P"), ("B", "P")])
def test_three_joints_in_line_stay_in_line(pair, along):
    linkage = bars(40, 20, 50, 50, tracer=along)
    typed = set_length(linkage, *pair, linkage.length(*pair) + 2)
    a, b, p = (typed.joints[name] for name in "ABP")
    assert typed.length(*pair) == pytest.approx(linkage.length(*pair) + 2)
    assert (p - a) / (b - a) == pytest.approx(((p - a) / (b - a)).real)
    assert simulate(typed).cyclic


def test_a_loose_linkage_takes_a_length_too():
    loose = editing.delete_link(jansen(), "thigh")
    assert lengths(set_length(loose, "A", "B", 55)) == pytest.approx(
        {**lengths(loose), ("A", "B"): 55}
    )


def test_a_locked_pivot_stays_when_the_ground_changes():
    linkage = bars(100, 30, 90, 70)
    typed = set_length(linkage, "A0", "B0", 110, Locks(frozenset(["B0"])))
    assert (typed.joints["A0"], typed.joints["B0"]) == pytest.approx((-10, 100))
    with pytest.raises(InputError, match="Unlock A0 or B0"):
        set_length(linkage, "A0", "B0", 110, Locks(frozenset(["A0", "B0"])))


def test_a_typed_pivot_keeps_the_moving_links():
    moved = move_pivot(bars(100, 30, 90, 70), "B0", 120)
    assert moved.joints == pytest.approx(bars(120, 30, 90, 70).joints)


def test_rounding_spares_what_is_locked():
    linkage = jansen()
    rounded = round_lengths(linkage, 1, Locks(frozenset("OZ"), frozenset([("E", "D")])))
    spared = {("O", "Z"), ("D", "E")}
    assert lengths(rounded) == pytest.approx(
        {pair: x if pair in spared else round(x) for pair, x in lengths(linkage).items()}
    )
    assert max(abs(rounded.joints[j] - z) for j, z in linkage.joints.items()) < 4


def test_rounding_flattens_a_thin_plate_that_would_not_close():
    rounded = round_lengths(bars(100, 30, 90.4, 70, tracer=(135.6 + 1j) / 90.4), 1)
    assert [rounded.length(*pair) for pair in ("AB", "AP", "BP")] == pytest.approx([90, 136, 46])


def test_no_change_reaches_a_locked_length_by_the_way():
    straight = bars(40.3, 20, 50.4, 50, tracer=2)
    locks = Locks(lengths=frozenset([("A", "P"), ("B0", "A0")]))
    with pytest.raises(InputError, match="A–P, which is locked"):
        set_length(straight, "B", "P", 55, locks)
    with pytest.raises(InputError, match="B0–A0, which is locked"):
        move_pivot(straight, "B0", 45, locks)
