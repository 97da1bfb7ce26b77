"""From a row of fitted parameters to a linkage, and back."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model import GROUND, Drive, Floats, SpatialLinkage
from ..model.spatial import FAMILY_LEGS, SpatialJoint, Vector
from . import algebra, figures
from .loop import Loop, project
from .manifolds import Ends, carry, invariants
from .margins import input_steps
from .task import ScaledPoses, join, pack, unpack

_NAMES = (("crank", "A0", "A"), ("rocker", "B0", "B"), ("strut", "C0", "C"))


def linkage_of(
    family: str, legs: Sequence[Ends], quaternion: Floats, position: Floats, sweep_deg: float | None
) -> SpatialLinkage:
    """Assembled legs under the usual names, each link as short as it can be."""
    joints, links = {}, {}
    near = algebra.rotate(quaternion, algebra.UP)
    for leg, (link, fixed, moving) in zip(legs, _NAMES, strict=False):
        # Either end of an axis will do. Those on the body's side give the shortest arcs.
        near = leg.axis * math.copysign(1, leg.axis @ near)
        flipped = bool(leg.kind[1] != "S" and leg.fixed_axis @ near < 0)
        axes = -leg.fixed_axis if flipped else leg.fixed_axis, near
        if flipped and link == "crank" and sweep_deg is not None:
            sweep_deg = -sweep_deg
        points = np.zeros((2, 3)) if leg.kind == "RR" else figures.bearings(leg)
        for name, kind, point, axis in zip((fixed, moving), leg.kind, points, axes, strict=True):
            joint = SpatialJoint(kind, _vector(point))
            joints[name] = joint if kind == "S" else replace(joint, axis=_vector(axis))
        links[link] = (fixed, moving)
    ground, coupler = zip(*links.values(), strict=True)
    links_in_order = {GROUND: ground, "crank": links.pop("crank"), "coupler": coupler, **links}
    drive = Drive("crank", sweep_deg)
    pose = _vector(quaternion), _vector(position)
    return SpatialLinkage(family, joints, links_in_order, drive, *pose)


def build(family: str, row: Floats, task: ScaledPoses, full_turn: bool) -> SpatialLinkage:
    """The linkage as near as it comes to the first pose, with its stroke to the last."""
    legs = unpack(FAMILY_LEGS[family], row)
    constants = task.constants([task.carry(leg) for leg in legs], row)
    poses = project(legs, constants, algebra.pose_of(task.quaternions, task.positions))
    steps, direction = input_steps(carry(legs[:1], poses)[0])
    stroke = math.tau if full_turn else min(max(np.cumsum(steps).max(), 0.01), math.tau)

    def outward(points: Floats) -> Floats:
        return np.asarray(task.centre + task.length * points)

    stored = [
        Ends(
            kind,
            outward(fixed_point.ravel()),
            fixed_axis.ravel(),
            outward(point.ravel()),
            axis.ravel(),
        )
        for kind, fixed_point, fixed_axis, point, axis in carry(legs, poses[:1])
    ]
    positions = outward(algebra.position_of(poses))
    sweep_deg = math.degrees(direction[0] * stroke)
    linkage = linkage_of(family, stored, poses[0, :4], positions[0], sweep_deg)
    return _with_slide(linkage, poses[:, :4], positions) if family == "4c" else linkage


def row_of(linkage: SpatialLinkage, task: ScaledPoses) -> Floats:
    loop = Loop(linkage, task.length)
    shift = (loop.origin - task.centre) / task.length
    legs = [leg._replace(fixed_point=leg.fixed_point + shift) for leg in loop.legs]
    kinds = FAMILY_LEGS[linkage.family]
    row = join(kinds, [pack(leg) for leg in legs])
    means = task.constants([task.carry(leg) for leg in unpack(kinds, row)], row)
    constants = [value for leg in carry(loop.legs, loop.start) for value in invariants(leg)]
    row[-len(means) :] = np.array(constants) - np.concatenate(means)
    return row


def _with_slide(linkage: SpatialLinkage, quaternions: Floats, positions: Floats) -> SpatialLinkage:
    """A 4C with the slide of its input at each pose, which is the path that it will follow."""
    loop = Loop(linkage, 1.0)
    poses = loop.inward(quaternions, positions)
    (crank,) = carry(loop.legs[:1], poses)
    slides = (figures.bearings(crank)[0] - crank.fixed_point) @ crank.fixed_axis
    sweep_deg = linkage.drive.sweep_deg or 360.0
    sign = math.copysign(1, sweep_deg)
    waypoints = [(0.0, 0.0)]
    turns_deg = (sign * np.degrees(loop.turn_at(poses))) % 360
    for turn_deg, slide in sorted(zip(turns_deg.tolist(), slides.tolist(), strict=True)):
        if abs(waypoints[-1][0]) + 1e-6 < turn_deg < 360 - 1e-6:
            waypoints.append((sign * turn_deg, slide))
    if abs(sweep_deg) == 360:
        waypoints.append((sweep_deg, 0.0))
    return replace(linkage, slide=tuple(waypoints))


def _vector(values: Floats) -> Vector:
    return tuple(values.tolist())
