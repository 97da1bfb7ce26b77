import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from mechdesk.model import InputError
from mechdesk.spatial import algebra
from mechdesk.spatial.manifolds import CONDITIONS, Ends, carry, gradients, invariants, normal_twist
from mechdesk.spatial.notations import NOTATIONS, from_quaternions, to_quaternions


def random_leg(kind, rng):
    axes = algebra.unit(rng.normal(size=(2, 3)))
    return Ends(kind, rng.normal(size=3), axes[0], rng.normal(size=3), axes[1])


def test_quaternions_agree_with_scipy():
    rng = np.random.default_rng(0)
    first, second = Rotation.random(50, rng=rng), Rotation.random(50, rng=rng)
    a, b, vectors = first.as_quat(), second.as_quat(), rng.normal(size=(50, 3))
    assert Rotation.from_quat(algebra.multiply(a, b)).approx_equal(first * second).all()
    assert algebra.rotate(a, vectors) == pytest.approx(first.apply(vectors))
    assert algebra.turn_between(a, b) == pytest.approx((second * first.inv()).as_rotvec())
    assert algebra.turn_between(a, -a) == pytest.approx(np.zeros((50, 3)))


def test_a_pose_is_a_unit_dual_quaternion_and_twists_undo():
    rng = np.random.default_rng(1)
    positions, twists = rng.normal(size=(20, 3)), 0.5 * rng.normal(size=(20, 6))
    poses = algebra.pose_of(Rotation.random(20, rng=rng).as_quat(), positions)
    moved = algebra.moved(poses, twists)
    assert algebra.norm(moved[:, :4]) == pytest.approx(1)
    assert algebra.dot(moved[:, :4], moved[:, 4:]) == pytest.approx(0)
    assert algebra.position_of(poses) == pytest.approx(positions)
    assert algebra.twist_between(poses, moved) == pytest.approx(twists)


@pytest.mark.parametrize("kind", CONDITIONS)
def test_gradients_match_finite_differences_and_are_independent(kind):
    rng = np.random.default_rng(2)
    leg, position = random_leg(kind, rng), rng.normal(size=3)
    pose = algebra.pose_of(Rotation.random(rng=rng).as_quat(), position)
    ahead, behind = (
        np.array(invariants(carry([leg], algebra.moved(pose, step * np.eye(6)))[0]))
        for step in (1e-6, -1e-6)
    )
    rows = np.array(gradients(carry([leg], pose)[0], position))
    assert rows == pytest.approx((ahead - behind) / 2e-6, abs=1e-7)
    assert np.linalg.matrix_rank(rows) == CONDITIONS[kind]


def test_the_normal_twist_is_wus_distance_among_dual_quaternions():
    """His Δ = Jᵀ(J·Jᵀ)⁻¹·v in all eight coordinates, with both identities as rows of J."""
    rng = np.random.default_rng(3)
    legs, misses = [random_leg(kind, rng) for kind in ("RC", "CC")], rng.normal(size=5)
    pose = algebra.pose_of(Rotation.random(rng=rng).as_quat(), np.zeros(3))

    def equations(x):
        values = [value for leg in carry(legs, x) for value in invariants(leg)]
        return np.array([*values, x[:4] @ x[:4], x[:4] @ x[4:]])

    jacobian = np.transpose(
        [(equations(pose + d) - equations(pose - d)) / 2e-6 for d in 1e-6 * np.eye(8)]
    )
    delta = jacobian.T @ np.linalg.solve(jacobian @ jacobian.T, [*-misses, 0, 0])
    rows = [row for leg in carry(legs, pose) for row in gradients(leg, np.zeros(3))]
    twist = normal_twist(list(misses), rows)
    assert twist @ twist / 4 == pytest.approx(delta @ delta, rel=1e-6)


@pytest.mark.parametrize("notation", NOTATIONS)
def test_notations_round_trip_even_at_gimbal_lock_and_half_turns(notation):
    special = Rotation.from_euler("ZYX", [[0, 0, 0], [30, 90, 20], [180, 0, 0]], degrees=True)
    rotations = Rotation.concatenate([special, Rotation.random(20, rng=4)])
    again = to_quaternions(notation, from_quaternions(notation, rotations.as_quat()))
    assert Rotation.from_quat(again).approx_equal(rotations, atol=1e-7).all()


def test_notations_mean_what_they_say():
    x, y, z = np.eye(3)
    assert algebra.rotate(to_quaternions("axis-angle", [[0, 0, 5, 90]])[0], x) == pytest.approx(y)
    assert algebra.rotate(to_quaternions("euler", [[90, 0, 90]])[0], z) == pytest.approx(x)
    typed = [[0, 1, 0, 200]]
    assert from_quaternions("axis-angle", to_quaternions("axis-angle", typed))[0] == pytest.approx(
        typed[0]
    )


@pytest.mark.parametrize(
    ("notation", "row", "words"),
    [
        ("axis-angle", [0, 0, 0, 30], "Pose 2 has an angle but no axis"),
        ("quaternion", [0, 0, 0, 0], "quaternion of pose 2 is zero"),
        ("quaternion", [0, np.nan, 0, 1], "pose 2 is not a finite number"),
    ],
)
def test_a_row_that_is_no_orientation_is_named(notation, row, words):
    with pytest.raises(InputError, match=words):
        to_quaternions(notation, [[0, 0, 1, 1], row])
