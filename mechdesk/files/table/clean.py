"""A target as a clean CSV table."""

from ...model import (
    NORMAL,
    Floats,
    FunctionTarget,
    HoldTarget,
    PathTarget,
    PoseTarget,
    SpatialFunction,
    SpatialTarget,
    SphericalPath,
    Target,
)
from ...spatial.paths import mapped
from ..closing import settle_closing
from ..spatial import target_to_columns


def target_to_csv(target: Target, units: str = "mm") -> str:
    """Lengths carry their unit in the header, as `x_in`, unless it is the millimetre."""
    columns = _columns(target)
    suffix = "" if units == "mm" else f"_{units}"
    header = ",".join(name + suffix * (name in ("x", "y", "z")) for name in columns)
    if isinstance(target, FunctionTarget):
        header = function_header(target, units)
    cells = ([_shortest(value) for value in column.tolist()] for column in columns.values())
    return "\n".join([header, *map(",".join, zip(*cells, strict=True))]) + "\n"


def function_header(target: FunctionTarget, units: str) -> str:
    return ",".join(
        {"angle": f"{end}_deg", "slider": f"{end}_{units}"}.get(kind, f"{kind}_{units}")
        for end, kind in [("input", target.input_kind), ("output", target.output_kind)]
    )


def losses(target: Target) -> tuple[str, ...]:
    """What would be different if the table were opened again, as sentences for the user."""
    if isinstance(target, HoldTarget):
        return ("The table holds the stations alone, not the angle to keep.",)
    if isinstance(target, FunctionTarget) and target.swing:
        return ("The table does not say that only the ends of the swing count.",)
    if isinstance(target, SpatialFunction):
        return ("The table does not say where the shafts are.",)
    if isinstance(target, SphericalPath) and len(target):
        return losses(PathTarget(mapped(target), target.closed))
    if not isinstance(target, PathTarget | PoseTarget) or not len(target):
        return ()
    lost = []
    if settle_closing(target, None)[0].closed != target.closed:
        shape = "closed" if target.closed else "open"
        lost.append(f"The table does not say that it is {shape}: put “.{shape}.” in its name.")
    if target.timed and target.crank_deg is None:
        lost.append("The table does not say that its points come at equal crank steps.")
    return tuple(lost)


def _shortest(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def _columns(target: Target) -> dict[str, Floats]:
    if isinstance(target, FunctionTarget):
        return {"input_deg": target.input_deg, "output_deg": target.output_deg}
    if isinstance(target, SpatialTarget):
        # Rounding hides the last digits, which the trip through a quaternion has disturbed.
        places = {"ux": 14, "uy": 14, "uz": 14, "angle_deg": 11}
        exact = target_to_columns(target).items()
        return {name: c.round(places[name]) if name in places else c for name, c in exact}
    columns: dict[str, Floats] = {"x": target.points.real, "y": target.points.imag}
    if isinstance(target, PoseTarget):
        columns["angle_deg"] = target.angle_deg
    if isinstance(target, PathTarget | PoseTarget) and target.crank_deg is not None:
        columns["crank_deg"] = target.crank_deg
    if isinstance(target, PathTarget) and (target.point_weights != NORMAL).any():
        columns["weight"] = target.point_weights
    return columns
