"""The ways to write an orientation down: axis and angle, Euler angles, or a quaternion."""

import warnings

import numpy as np

from ..model import Flags, Floats, InputError
from ..model.spatial_targets import unit_rows

NOTATIONS = {
    "axis-angle": ("ux", "uy", "uz", "angle_deg"),
    "euler": ("yaw_deg", "pitch_deg", "roll_deg"),
    "quaternion": ("qx", "qy", "qz", "qw"),
}
"""The columns of each. Yaw is about z, then pitch about the new y, then roll about the new x."""


def to_quaternions(notation: str, rows: Floats) -> Floats:
    """An axis or a quaternion may have any length. With an angle of zero, so may no axis."""
    from scipy.spatial.transform import Rotation

    rows = np.array(rows, float)
    _refuse(~np.isfinite(rows).all(axis=1), "The orientation of pose {} is not a finite number.")
    if notation == "euler":
        return Rotation.from_euler("ZYX", rows % 360, degrees=True).as_quat(canonical=True)
    if notation == "quaternion":
        _refuse(~rows.any(axis=1), "The quaternion of pose {} is zero; no turn is 0, 0, 0, 1.")
        return unit_rows(rows)
    axes, angle_deg = rows[:, :3], np.fmod(rows[:, 3:], 360)
    missing = ~axes.any(axis=1)
    _refuse(missing & (angle_deg[:, 0] != 0), "Pose {} has an angle but no axis to turn about.")
    axes[missing, 2] = 1
    return Rotation.from_rotvec(unit_rows(axes) * angle_deg, degrees=True).as_quat()


def from_quaternions(notation: str, quaternions: Floats) -> Floats:
    if notation == "quaternion" or not len(quaternions):
        return np.array(quaternions).reshape(-1, len(NOTATIONS[notation]))
    if notation == "euler":
        from scipy.spatial.transform import Rotation

        with warnings.catch_warnings():
            # At a pitch of ±90° yaw and roll share an axis, and scipy gives the turn to the yaw.
            warnings.filterwarnings("ignore", "Gimbal lock")
            return Rotation.from_quat(np.array(quaternions)).as_euler("ZYX", degrees=True)
    # Not as_rotvec, which would answer a typed 200° with 160° about the opposite axis.
    sines = np.linalg.norm(quaternions[:, :3], axis=1, keepdims=True)
    axes = np.where(sines > 1e-14, quaternions[:, :3] / np.maximum(sines, 1e-14), (0, 0, 1))
    return np.column_stack([axes, np.degrees(2 * np.arctan2(sines[:, 0], quaternions[:, 3])) % 360])


def _refuse(bad: Flags | np.bool_, message: str) -> None:
    if bad.any():
        raise InputError(message.format(int(bad.argmax()) + 1))
