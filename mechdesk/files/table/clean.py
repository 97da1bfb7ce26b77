"""A target as a clean CSV table."""

import numpy as np

from mechdesk.model import (
    NORMAL,
    Floats,
    FunctionTarget,
    PathTarget,
    PoseTarget,
    SpatialTarget,
    Target,
)


def target_to_csv(target: Target, units: str = "mm") -> str:
    """Lengths carry their unit in the header, as `x_in`, unless it is the millimetre."""
    columns = _columns(target)
    suffix = "" if units == "mm" else f"_{units}"
    header = ",".join(name + suffix * (name in ("x", "y", "z")) for name in columns)
    cells = ([_shortest(value) for value in column.tolist()] for column in columns.values())
    return "\n".join([header, *map(",".join, zip(*cells, strict=True))]) + "\n"


def _shortest(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def _columns(target: Target) -> dict[str, Floats]:
    if isinstance(target, FunctionTarget):
        return {"input_deg": target.input_deg, "output_deg": target.output_deg}
    if isinstance(target, SpatialTarget):
        return _spatial_columns(target)
    columns: dict[str, Floats] = {"x": target.points.real, "y": target.points.imag}
    if isinstance(target, PoseTarget):
        columns["angle_deg"] = target.angle_deg
    if isinstance(target, PathTarget):
        if target.crank_deg is not None:
            columns["crank_deg"] = target.crank_deg
        if (target.point_weights != NORMAL).any():
            columns["weight"] = target.point_weights
    return columns


def _spatial_columns(target: SpatialTarget) -> dict[str, Floats]:
    vectors, scalars = target.quaternions[:, :3], target.quaternions[:, 3]
    sines = np.linalg.norm(vectors, axis=1, keepdims=True)
    axes = np.where(sines > 0, vectors / np.maximum(sines, 1e-300), [0.0, 0.0, 1.0])
    angle_deg = np.degrees(2 * np.arctan2(sines[:, 0], scalars))
    places = {} if target.positions is None else dict(zip("xyz", target.positions.T, strict=True))
    # Rounding hides the last digits, which the trip through a quaternion has disturbed.
    turns = np.column_stack([axes.round(14), angle_deg.round(11)])
    return places | dict(zip(("ux", "uy", "uz", "angle_deg"), turns.T, strict=True))
