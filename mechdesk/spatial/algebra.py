"""Vectors, quaternions and dual quaternions, along the last axis of arrays that broadcast.

A pose is a unit dual quaternion: eight numbers, the rotation q and then t·q/2 for the position t.
A twist is six: a small turn about the body's origin, and then a shift, both in world axes.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..model import Floats

UP = np.array([0.0, 0.0, 1.0])
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
_CONJUGATE = np.array([-1.0, -1.0, -1.0, 1.0])
# Component k of a·b is the sum over i of a[i]·b[_PARTNER[k, i]]·_SIGN[k, i].
_PARTNER = np.array([[3, 2, 1, 0], [2, 3, 0, 1], [1, 0, 3, 2], [0, 1, 2, 3]])
_SIGN = np.array([[1.0, 1, -1, 1], [-1, 1, 1, 1], [1, -1, 1, 1], [-1, -1, -1, 1]])


def dot(a: Floats, b: Floats) -> Floats:
    product: Floats = np.einsum("...i,...i->...", a, b)
    return product


def cross(a: Floats, b: Floats) -> Floats:
    """As np.cross, whose checks cost ten times the product on a single vector."""
    if a.ndim == b.ndim == 1:
        (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
        return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def norm(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def unit(a: Floats) -> Floats:
    """The zero vector stays zero."""
    return np.asarray(a / np.sqrt(dot(a, a) + 1e-300)[..., None])


def across(a: Floats, axis: Floats) -> Floats:
    """The part of a vector that is square to a unit axis."""
    return a - dot(a, axis)[..., None] * axis


def angle_between(a: Floats, b: Floats) -> Floats:
    return np.arctan2(norm(cross(a, b)), dot(a, b))


def angle_about(axis: Floats, start: Floats, end: Floats) -> Floats:
    """The signed turn about a unit axis that takes one vector towards the other."""
    return np.arctan2(dot(axis, cross(start, end)), dot(across(start, axis), end))


def turned(a: Floats, axis: Floats, angle: Floats) -> Floats:
    cosine, sine = np.cos(angle)[..., None], np.sin(angle)[..., None]
    return np.asarray(a + (cosine - 1) * across(a, axis) + sine * cross(axis, a))


def square_to(axis: Floats) -> Floats:
    """Some unit vector that is square to this one."""
    return unit(cross(axis, np.eye(3)[abs(axis).argmin(axis=-1)]))


def common_normal(
    point: Floats, axis: Floats, other_point: Floats, other_axis: Floats
) -> tuple[Floats, Floats]:
    """Where two lines are nearest each other. Of parallel lines, next to the first point."""
    apart, cosine = other_point - point, dot(axis, other_axis)
    along = dot(across(axis, other_axis), apart) / np.maximum(1 - cosine**2, 1e-12)
    foot = point + along[..., None] * axis
    return foot, foot + across(other_point - foot, other_axis)


def multiply(a: Floats, b: Floats) -> Floats:
    """The quaternion that turns by `b`, then by `a`."""
    product: Floats = np.einsum("...i,...ki->...k", a, b.take(_PARTNER, -1) * _SIGN)
    return product


def conjugate(quaternion: Floats) -> Floats:
    return np.asarray(quaternion * _CONJUGATE)


def rotate(quaternion: Floats, a: Floats) -> Floats:
    axis = quaternion[..., :3]
    twice = 2 * cross(axis, a)
    return a + quaternion[..., 3:] * twice + cross(axis, twice)


def from_turn(turn: Floats) -> Floats:
    """The quaternion of a rotation vector."""
    half = np.sqrt(dot(turn, turn) + 1e-300)[..., None] / 2
    return np.concatenate([turn * (np.sin(half) / (2 * half)), np.cos(half)], axis=-1)


def tilt(axis: Floats) -> Floats:
    """The shortest turn that takes z to this axis; to -z, half a turn about x."""
    hinge = np.where(axis[..., :2].any(axis=-1, keepdims=True), cross(UP, axis), (1.0, 0.0, 0.0))
    return from_turn(unit(hinge) * angle_between(UP, axis)[..., None])


def turn_between(start: Floats, end: Floats) -> Floats:
    """The shortest rotation vector, in world axes, from one orientation to another."""
    change = multiply(end, conjugate(start))
    sine, cosine = change[..., :3], change[..., 3:]
    return np.asarray(
        unit(sine) * np.copysign(2 * np.arctan2(norm(sine)[..., None], abs(cosine)), cosine)
    )


def pose_of(quaternion: ArrayLike, position: ArrayLike) -> Floats:
    real, shift = np.asarray(quaternion, float), np.asarray(position, float)
    pure = np.concatenate([shift / 2, np.zeros_like(shift[..., :1])], axis=-1)
    return np.concatenate([real, multiply(pure, real)], axis=-1)


def position_of(pose: Floats) -> Floats:
    return 2 * multiply(pose[..., 4:], conjugate(pose[..., :4]))[..., :3]


def moved(pose: Floats, twist: Floats) -> Floats:
    quaternion = unit(multiply(from_turn(twist[..., :3]), pose[..., :4]))
    return pose_of(quaternion, position_of(pose) + twist[..., 3:])


def twist_between(start: Floats, end: Floats) -> Floats:
    """The twist that has `moved(start, twist)` equal to `end`."""
    turn = turn_between(start[..., :4], end[..., :4])
    return np.concatenate([turn, position_of(end) - position_of(start)], axis=-1)
