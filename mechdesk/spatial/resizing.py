"""Gives a linkage one new dimension, and keeps the others."""

from dataclasses import replace

import numpy as np

from ..model import Floats, InputError, SpatialLinkage
from ..model.geometry import wrap
from ..model.spatial import RSSR
from . import algebra
from .loop import own_length
from .tables import dimensions

_NUDGE, _LONGEST_STEP = 1e-7, 0.25


def resized(linkage: SpatialLinkage, index: int, value: float) -> SpatialLinkage:
    """With a new value in that row of its `dimensions`. The joints move as little as they can."""
    rows, length = dimensions(linkage), own_length(linkage)
    scales = np.array([np.degrees(1) if unit == "°" else length for _, _, unit in rows])
    wanted = np.array([value if i == index else row[1] for i, row in enumerate(rows)])

    kept, circular = np.ones(len(rows), bool), np.zeros(len(rows), bool)
    if linkage.family == RSSR:
        # The output's starting angle follows from the rest. As on the bench, the rod trims it.
        kept[-3 if index == len(rows) - 1 else -1] = False
        circular = np.array([unit == "°" for _, _, unit in rows])

    def misses(moved: SpatialLinkage) -> Floats:
        gaps = (np.array([row[1] for row in dimensions(moved)]) - wanted) / scales
        return np.asarray(np.where(circular, wrap(gaps), gaps)[kept])

    # The input's shaft stays. The other shafts and the input's arm move only if they must.
    crank = linkage.legs[0]
    ease = {leg.fixed: 0.03 for leg in linkage.legs} | {crank.fixed: 0.0, crank.moving: 0.15}
    moves = [
        (name, part, ease.get(name, 1.0) * axis)
        for name, joint in linkage.joints.items()
        for part in ["point"] * (not linkage.spherical) + ["axis"] * (joint.kind != "S")
        for axis in np.eye(3)
        if name != crank.fixed
    ] + [("", "body", axis) for axis in np.eye(3) if linkage.spherical]

    def moved(start: SpatialLinkage, steps: Floats) -> SpatialLinkage:
        joints, quaternion = dict(start.joints), np.array(start.quaternion)
        for i in np.flatnonzero(steps):
            name, part, shift = *moves[i][:2], steps[i] * moves[i][2]
            if part == "body":
                quaternion = algebra.unit(algebra.multiply(algebra.from_turn(shift), quaternion))
            elif part == "axis":
                axis = algebra.unit(joints[name].axis + shift)
                joints[name] = replace(joints[name], axis=tuple(axis.tolist()))
            else:
                point = joints[name].point + length * shift
                joints[name] = replace(joints[name], point=tuple(point.tolist()))
        return replace(start, joints=joints, quaternion=tuple(quaternion.tolist()))

    found = linkage
    for _ in range(25):
        now = misses(found)
        if abs(now).max() < 1e-11:
            ball = found.joints[found.legs[1].moving].point
            return replace(found, position=ball) if found.family == RSSR else found
        slopes = [
            (misses(moved(found, step)) - now) / _NUDGE for step in _NUDGE * np.eye(len(moves))
        ]
        steps = -np.linalg.lstsq(np.array(slopes).T, now, rcond=1e-6)[0]
        largest = max(abs(step * move[2]).max() for step, move in zip(steps, moves, strict=True))
        found = moved(found, steps / max(1, largest / _LONGEST_STEP))
    label, _, unit = rows[index]
    amount = f"{value:g}{'' if unit == '°' else ' '}{unit}"
    raise InputError(f"{label} cannot be {amount}: the other dimensions do not allow it.")
