"""A mechanism together with what the verifier measured on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..limits import Problem
from .arrays import ArrayValue, Floats, Points
from .linkage import Linkage, Locks
from .spatial import SpatialLinkage

Mechanism = Linkage | SpatialLinkage

LENGTH_PER_RADIAN = 0.25
"""An angle error of one radian counts as a position error of this share of the target's size."""
FAR_OFF_PCT = 10
"""Any limit can be met by giving up the target, so an error beyond this is not called sound."""


@dataclass(frozen=True, eq=False)
class Report(ArrayValue):
    """Measured figures. One that does not apply, or cannot be measured, is None."""

    problems: tuple[Problem, ...] = ()
    score: float = math.inf
    """The error that candidates are ranked by: % of the size, or degrees for angle tasks."""
    rms: float | None = None
    max: float | None = None
    rms_pct: float | None = None
    max_pct: float | None = None
    rms_deg: float | None = None
    max_deg: float | None = None
    stray_pct: float | None = None
    min_transmission_deg: float | None = None
    """The least distance of any transmission angle from 0° or 180°."""
    speed_ratio: float | None = None
    longest: float | None = None
    shortest: float | None = None
    perimeter: float | None = None
    """The distances between the pins of each link, added up."""
    full_turn: bool = False
    grashof: str | None = None
    travel_deg: Floats | None = None
    """For each target point, how far the drive has turned when it is met."""
    reached: Points | None = None
    """For each target point, where the tracer then is."""
    errors: Floats | None = None
    """For each target point, the distance to the tracer; zero on a free stretch."""
    errors_deg: Floats | None = None
    """For each target point, the angle error."""

    @property
    def sound(self) -> bool:
        return not self.problems


UNMEASURED = Report(problems=(Problem("unmeasured", "Not measured against this target yet."),))


@dataclass(frozen=True)
class Candidate:
    mechanism: Mechanism
    report: Report
    method: str
    seed: Linkage | None = None
    """What the method proposed, before refinement."""
    notes: Mapping[str, float | str] = field(default_factory=dict)
    """The method's own figures, such as E or α, by their name in `--json`."""
    pinned: bool = False
    locks: Locks = field(default_factory=Locks)

    def __post_init__(self) -> None:
        object.__setattr__(self, "notes", dict(self.notes))

    @property
    def linkage(self) -> Linkage:
        """The mechanism, for code that deals with the plane only."""
        if not isinstance(self.mechanism, Linkage):
            raise TypeError(f"a {self.mechanism.title} is not planar")
        return self.mechanism
