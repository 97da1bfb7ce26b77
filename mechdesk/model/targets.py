"""What a planar mechanism should do.

A target that is still being drawn is a valid value. `check` says whether it can be solved.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from ..errors import InputError
from .arrays import ArrayValue, Floats, Points, as_points
from .geometry import Polygon, diagonal
from .swing import Swing

FREE, NORMAL, IMPORTANT = 0.0, 1.0, 10.0
"""Weights of path points. A free stretch counts for nothing in the error."""

LARGEST_COORDINATE = 1e12

INPUT_KINDS = ("angle", "slider", "cylinder")
OUTPUT_KINDS = ("angle", "slider", "shock")
"""What a function relates: a shaft's angle, a slider's travel, a cylinder's extension or a
shock's compression."""


def _check_finite(values: Floats | Points, what: str) -> None:
    for bad, fault in [
        (~np.isfinite(values), "is not a finite number"),
        (abs(values) > LARGEST_COORDINATE, f"is beyond {LARGEST_COORDINATE:g}"),
    ]:
        if bad.any():
            raise InputError(f"{what} {int(bad.argmax()) + 1} {fault}.")


def _three_distinct(points: Points) -> bool:
    for _ in range(2):
        points = points[points != points[:1]]
    return len(points) > 0


@dataclass(frozen=True, eq=False)
class _Placed(ArrayValue):
    """A target made of points that the tracer meets in order."""

    points: Points
    closed: bool = False

    def __post_init__(self) -> None:
        self._freeze("points", as_points(self.points))

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def size(self) -> float:
        """The diagonal of the bounding box."""
        return diagonal(self.points)

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        return replace(self, points=factor * self.points + shift)

    def _freeze_column(self, name: str) -> None:
        column = np.array(getattr(self, name), float)
        if column.shape != self.points.shape:
            raise InputError(f"{len(self)} points need as many values of {name}.")
        self._freeze(name, column)

    def _has_extent(self) -> bool:
        return self.size > 1e-9 * max(float(abs(self.points).max()), 1e-3)


@dataclass(frozen=True, eq=False)
class PathTarget(_Placed):
    """Points for the tracer to pass. A closed path does not repeat its first point.

    `timed` alone means equal crank steps; `crank_deg` gives each point its own crank angle.
    """

    kind: ClassVar[str] = "path"
    timed: bool = False
    crank_deg: Floats | None = None
    weights: Floats | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.crank_deg is not None:
            self._freeze_column("crank_deg")
            object.__setattr__(self, "timed", True)
        if self.weights is not None:
            self._freeze_column("weights")

    @property
    def point_weights(self) -> Floats:
        return np.full(len(self), NORMAL) if self.weights is None else self.weights

    def check(self) -> None:
        _check_finite(self.points, "Point")
        if len(self) >= 3 and not self._has_extent():
            raise InputError("The path has no extent: all its points are in one place.")
        if not _three_distinct(self.points):
            raise InputError("A path needs at least three distinct points.")
        _check_finite(self.point_weights, "The weight of point")
        if (self.point_weights < 0).any():
            raise InputError("The weight of a point cannot be negative.")
        if not _three_distinct(self.points[self.point_weights > FREE]):
            raise InputError("A path needs at least three distinct points that are not free.")
        _check_timing(self.crank_deg, self.closed, "path", "point")


@dataclass(frozen=True, eq=False, kw_only=True)
class PoseTarget(_Placed):
    """Positions and directions for a body to take.

    Missing a pose listed in `exact` (by index) makes a candidate unsound. `body` is the outline
    shown, and `pivot_area` confines the body's pins; both are in the body's own frame.
    `timed` and `crank_deg` are as for a path.
    """

    kind: ClassVar[str] = "poses"
    angle_deg: Floats
    exact: frozenset[int] = frozenset()
    body: Polygon = ()
    pivot_area: Polygon = ()
    timed: bool = False
    crank_deg: Floats | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.crank_deg is not None:
            self._freeze_column("crank_deg")
            object.__setattr__(self, "timed", True)
        self._freeze_column("angle_deg")
        for name, kind in ("exact", frozenset), ("body", tuple), ("pivot_area", tuple):
            object.__setattr__(self, name, kind(getattr(self, name)))

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        return replace(
            super().transformed(factor, shift),
            body=tuple(factor * z for z in self.body),
            pivot_area=tuple(factor * z for z in self.pivot_area),
        )

    def check(self) -> None:
        _check_finite(self.points, "The position of pose")
        _check_finite(self.angle_deg, "The angle of pose")
        if len(self) < 2:
            raise InputError("Place at least two poses.")
        if not self.exact <= set(range(len(self))):
            raise InputError(f"The exact poses must be among the {len(self)}, counted from 0.")
        if not self._has_extent():
            raise InputError("All the poses are in one place: a single pivot there does the job.")
        _check_timing(self.crank_deg, self.closed, "motion", "pose")


@dataclass(frozen=True, eq=False, kw_only=True)
class HoldTarget(_Placed):
    """While the tracer passes the points, its link keeps its angle to the link `relative_to`.

    Elsewhere in a full turn that angle must change by at least `opening_deg`, as a jaw opens.
    `angle_deg` fixes the angle held, from the other link (the line through its first two joints,
    or the x axis for the ground) to the line from the tracer to its link's first other pin.
    """

    kind: ClassVar[str] = "hold"
    relative_to: str = "ground"
    opening_deg: float = 0.0
    angle_deg: float | None = None

    def check(self) -> None:
        _check_finite(self.points, "Station")
        if len(self) < 2 or not self._has_extent():
            raise InputError("The stroke needs at least two distinct stations.")


@dataclass(frozen=True, eq=False)
class FunctionTarget(ArrayValue):
    """Output angle against input angle, for shafts that are `ground` apart.

    With `fixed_start` the angles are the directions of the two links themselves, measured from
    the line of the shafts; otherwise only their changes count. `formula` records their source.

    If the input or the output is of another kind than "angle", its column holds lengths.
    `ground` is then just the size that the limits refer to, and `fixed_start` says that a
    cylinder's lengths are its own, from pin to pin. Of a `swing`, only the rows at the ends count.
    """

    kind: ClassVar[str] = "function"
    input_deg: Floats
    output_deg: Floats
    fixed_start: bool = False
    ground: float = 100.0
    formula: str = ""
    input_kind: str = "angle"
    output_kind: str = "angle"
    swing: Swing | None = None

    @classmethod
    def swinging(
        cls,
        amount: float,
        time_ratio: float = 1.0,
        dwells_deg: tuple[float, float] = (0.0, 0.0),
        output_kind: str = "angle",
        ground: float | None = None,
    ) -> Self:
        """A motor swings a shaft by `amount` degrees and back, or gives a slider that stroke."""
        turning = output_kind == "angle"
        if not 0 < amount < (360 if turning else LARGEST_COORDINATE):
            raise InputError(
                "The swing must be above 0° and under 360°."
                if turning
                else "The stroke must be above zero."
            )
        swing = Swing(time_ratio, dwells_deg)
        input_deg, shares = swing.rows()
        target = cls(input_deg, amount * shares, output_kind=output_kind, swing=swing)
        return target.sized() if ground is None else replace(target, ground=ground)

    def __post_init__(self) -> None:
        for kind, known in (self.input_kind, INPUT_KINDS), (self.output_kind, OUTPUT_KINDS):
            if kind not in known:
                raise InputError(f"Unknown kind {kind!r}: choose from {', '.join(known)}.")
        self._freeze("input_deg", np.array(self.input_deg, float))
        self._freeze("output_deg", np.array(self.output_deg, float))
        if self.input_deg.ndim != 1 or self.input_deg.shape != self.output_deg.shape:
            raise InputError("A function needs one output angle for each input angle.")

    def __len__(self) -> int:
        return len(self.input_deg)

    @property
    def size(self) -> float:
        return self.ground

    @property
    def closed(self) -> bool:
        return self.swing is not None

    @property
    def linear_input(self) -> bool:
        return self.input_kind != "angle"

    @property
    def linear_output(self) -> bool:
        return self.output_kind != "angle"

    @property
    def has_length(self) -> bool:
        return self.linear_input or self.linear_output

    @property
    def stroke(self) -> float:
        """The input's signed travel, as a drive counts it: in radians, or as a length."""
        travel = float(self.input_deg[-1] - self.input_deg[0])
        return travel if self.linear_input else math.radians(travel)

    @property
    def span(self) -> float:
        """The output's range."""
        return float(np.ptp(self.running_deg))

    @property
    def middle(self) -> float:
        """The share of the stroke at which a symmetric linkage stands symmetric.

        That is where the input is zero, or half way if it never is or its angles are fixed.
        """
        share = float(self.input_deg[0] / (self.input_deg[0] - self.input_deg[-1]))
        return abs(share) if 0 <= share <= 1 and not self.fixed_start else 0.5

    def sized(self) -> Self:
        """With a size that suits its lengths, if it has any: twice the longest travel."""
        columns = (self.input_deg, self.linear_input), (self.output_deg, self.linear_output)
        sizes = [2 * np.ptp(column) for column, linear in columns if linear and len(column)]
        if self.fixed_start and self.input_kind == "cylinder":
            sizes.append(self.input_deg.max(initial=0))
        size = max(sizes, default=0)
        return replace(self, ground=float(f"{size:.2g}")) if 0 < size < math.inf else self

    @cached_property
    def running_deg(self) -> Floats:
        """The output, carried on where it starts again after a turn, as in 170, 180, -170."""
        if self.linear_output or len(self) < 3:
            return self.output_deg
        given, unwrapped = self.output_deg, np.unwrap(self.output_deg, period=360)
        jump, step = (abs(np.diff(angles)).max(initial=0) for angles in (given, unwrapped))
        return unwrapped if jump > 2 * step and np.ptp(given) <= 360 else given

    def transformed(self, factor: float = 1, shift: complex = 0) -> Self:
        return replace(
            self,
            input_deg=self.input_deg * (factor if self.linear_input else 1),
            output_deg=self.output_deg * (factor if self.linear_output else 1),
            ground=factor * self.ground,
        )

    def check(self) -> None:
        if len(self) < 2:
            raise InputError("A function needs at least two points.")
        given, wanted = (
            "length" if is_ else "angle" for is_ in (self.linear_input, self.linear_output)
        )
        _check_advancing(self.input_deg, f"input {given}", "row", not self.linear_input)
        _check_finite(self.output_deg, f"The output {wanted} of row")
        if self.span == 0:
            raise InputError(f"The output {wanted} never changes: no linkage is needed.")
        if self.swing and (self.linear_input or self.fixed_start or self.stroke != math.tau):
            raise InputError("A swing takes one whole turn of a motor, from any starting angle.")
        if self.fixed_start and self.has_length and self.input_kind != "cylinder":
            raise InputError("A fixed start is for two shafts, or for a cylinder's own length.")
        if self.fixed_start and self.linear_input and self.input_deg.min() <= 0:
            raise InputError("With a fixed start, the cylinder's lengths are from pin to pin.")
        if not 0 < self.ground < LARGEST_COORDINATE:
            raise InputError("The distance between the shafts must be above zero.")


def _check_timing(crank_deg: Floats | None, closed: bool, whole: str, item: str) -> None:
    if crank_deg is not None:
        _check_advancing(crank_deg, "crank angle", item)
        if closed and np.ptp(crank_deg) >= 360:
            raise InputError(f"The crank angles of a closed {whole} must span less than 360°.")


def _check_advancing(angles: Floats, what: str, item: str, turning: bool = True) -> None:
    _check_finite(angles, f"The {what} of {item}")
    steps = np.diff(angles)
    wrong = steps * steps[0] <= 0
    if wrong.any():
        place = int(wrong.argmax()) + 2
        raise InputError(f"The {what} must keep rising or keep falling; {item} {place} does not.")
    if turning and np.ptp(angles) > 360:
        raise InputError(f"The {what}s span more than one turn.")


PlanarTarget = PathTarget | PoseTarget | HoldTarget | FunctionTarget
