import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from mechdesk.files.mechanism import from_json, read_mechanism, to_json, write_mechanism
from mechdesk.files.spatial import target_from_columns, target_to_columns
from mechdesk.model import InputError
from mechdesk.model.spatial import FAMILY_LEGS
from mechdesk.spatial import simulate
from tests.spatial.tasks import opening, random_linkage, sampled_target, spherical_four_bar


@pytest.mark.parametrize("family", FAMILY_LEGS)
def test_a_mechanism_reopens_and_moves_the_same_way(family, tmp_path):
    linkage = replace(random_linkage(family, np.random.default_rng(0)), units="in")
    write_mechanism(linkage, tmp_path / "a.mech.json")
    again = read_mechanism(tmp_path / "a.mech.json")
    assert again == linkage
    before = simulate(linkage, 19)
    simulate.cache_clear()
    after = simulate(again, 19)
    assert np.array_equal(before.quaternions, after.quaternions)
    assert np.array_equal(before.positions, after.positions)


def test_a_spherical_file_needs_only_axes_and_links_under_any_names():
    tree = {
        "format": "mechdesk.mechanism",
        "version": 1,
        "space": "spherical",
        "family": "four-bar",
        "joints": {"O": [0, 0, 2], "p": [0, 1, 3], "q": [1, 1, 1], "Q": [2, 0, 1], "T": [0, 1, 0]},
        "links": {
            "out": ["q", "Q"],
            "ground": ["O", "Q"],
            "in": ["O", "p"],
            "mid": ["p", "q", "T"],
        },
        "sliders": [],
        "drive": {"link": "in"},
        "tracer": {"joint": "T", "link": "mid", "angle_deg": 0},
    }
    linkage = from_json(tree)
    assert Rotation.from_quat(linkage.quaternion).apply([0, 0, 1]) == pytest.approx([0, 1, 0])
    motion = simulate(linkage)
    assert motion.cyclic
    assert opening(motion) < 1e-10


def test_tracer_and_angle_say_the_same_as_the_quaternion():
    linkage = spherical_four_bar(60, 20, 55, 45)
    tree = to_json(linkage)
    del tree["tracer"]["quaternion"]
    assert abs(np.dot(from_json(tree).quaternion, linkage.quaternion)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("joints.A.axis", [0, 0, 0], "joints.A.axis: The numbers cannot all be zero"),
        ("joints.A.kind", "S", "links CC, CC"),
        ("joints.A.point", [1, 2], "joints.A.point: Expected 3 values"),
        ("links.coupler", ["A"], "links CC, CC"),
        ("links.ground", ["A0", "X"], "not one of the joints"),
        ("drive.link", "coupler", "The drive must be"),
        ("drive.sweep_deg", 720, "one turn"),
        ("drive.slide", [[0, 0], [10, 1], [5, 2]], "keep rising"),
        ("tracer.link", "crank", "on the coupler"),
        ("family", "rccc", "Only the input of a 4C slides"),
    ],
)
def test_a_damaged_file_is_refused_with_the_place(place, value, words):
    tree = node = json.loads(json.dumps(to_json(random_linkage("4c", np.random.default_rng(1)))))
    *path, key = place.split(".")
    for step in path:
        node = node[step]
    node[key] = value
    with pytest.raises(InputError, match=words):
        from_json(tree)


def test_poses_survive_a_table():
    rng = np.random.default_rng(2)
    target = sampled_target(random_linkage("rccc", rng), 6, rng)
    columns = target_to_columns(target)
    again = target_from_columns(columns)
    assert list(columns) == ["x", "y", "z", "ux", "uy", "uz", "angle_deg"]
    assert np.array_equal(again.positions, target.positions)
    assert abs((again.quaternions * target.quaternions).sum(axis=1)) == pytest.approx(np.ones(6))
