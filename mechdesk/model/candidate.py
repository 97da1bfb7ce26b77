"""A mechanism together with what the verifier measured on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..limits import Problem
from .arrays import ArrayValue, Floats, Points
from .linkage import Linkage, Locks
from .spatial import SpatialLinkage
from .stock import Sizes, Stack

Mechanism = Linkage | SpatialLinkage

LENGTH_PER_RADIAN = 0.25
"""An angle error of one radian counts as a position error of this share of the target's size."""
FAR_OFF_PCT = 10
"""Any limit can be met by giving up the target, so an error beyond this is not called sound."""
GOOD_PCT = 0.2
"""An error as built that more links are not worth improving on."""
POOR_PCT, POOR_WORST_PCT, POOR_WORST_DEG = 1.0, 4.0, 5.0
"""A fit is called poor beyond any of these: the eye then sees it at a glance."""
EXACT_SCORE = 1e-3


@dataclass(frozen=True)
class Clash:
    """Where and when a link first meets something in its way."""

    link: str
    place: complex
    travel: float
    """How far the drive has then run, as in `Motion.travel`."""
    pin: str = ""
    """Empty for a drawn area."""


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
    gain: float | None = None
    """How far the tracer leaves its path, RMS, when every pin is off by one unit in x and y."""
    angle_gain: float | None = None
    """The like for the output's angle, with the drive held: degrees for each unit of length."""
    built: float | None = None
    """The RMS error to expect of a linkage made to its tolerance."""
    built_pct: float | None = None
    built_deg: float | None = None
    built_score: float = math.inf
    """As `score`, but as built, and for a function in % of the output's range."""
    loop_pct: float = 0.0
    """How much farther the tracer strays between the points than they can account for."""
    footprint: float | None = None
    """The diagonal of the box that holds every joint through the stroke, over the size."""
    bulky: bool = False
    """Whether the footprint is larger than the task calls for."""
    sizes: Sizes | None = None
    stack: Stack | None = None
    """None if it was not checked for clashes."""
    build_problems: tuple[Problem, ...] = ()
    clashes: tuple[Clash, ...] = ()
    runs_round: bool = False
    """Whether a whole turn of the drive keeps the limits and is clear."""
    circuit_deg: tuple[float, float] | None = None
    """For a drive that rocks round its whole circuit: its two ends, from the stored position."""
    swing: float | None = None
    """For a swing from a motor, how far the output really goes: in degrees, or as a length."""
    time_ratio: float | None = None
    """And without a dwell, its slow way's time over its quick way's."""

    @property
    def sound(self) -> bool:
        return not self.problems

    @property
    def buildable(self) -> bool | None:
        """The second verdict: the parts go through the motion without meeting. None: unchecked."""
        return False if self.build_problems else (self.stack is not None) or None

    @property
    def poor(self) -> bool:
        error = self.built_score if self.built_score < math.inf else self.rms_pct or 0
        worst = (
            max(self.max_pct or 0, self.loop_pct) / POOR_WORST_PCT,
            (self.max_deg or 0) / POOR_WORST_DEG,
        )
        return max(error / POOR_PCT, *worst) > 1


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
