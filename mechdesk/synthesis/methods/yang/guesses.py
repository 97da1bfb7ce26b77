"""Where to begin: the start made ready for its task, and which part of its motion to use."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from ....kinematics import simulate
from ....model import (
    GROUND,
    LENGTH_PER_RADIAN,
    Floats,
    FunctionTarget,
    HoldTarget,
    InputError,
    Linkage,
    Locks,
    PlanarTarget,
    PoseTarget,
)
from ....model.geometry import running_length, wrap
from .chain import Position
from .dimensions import pins_first_station
from .stations import precision_points, prescribed_crank

PHASES = np.radians(np.arange(-180, 180, 10))
SWEEPS = np.radians([40, 80, 120, 180, 250])
DISTINCT = math.radians(50)


def ready(start: Linkage, target: PlanarTarget, locks: Locks) -> Linkage:
    """Check that the start can take on the task, and set it to the task's conventions."""
    simulate(start.with_sweep(1), 3)
    tracer = start.tracer
    if tracer.link == GROUND or tracer.joint not in start.links.get(tracer.link, ()):
        raise InputError("The linkage has no tracer on a moving link yet: choose the output.")
    if isinstance(target, HoldTarget):
        return _ready_to_hold(start, target)
    if not isinstance(target, FunctionTarget):
        return start
    if tracer.link == start.drive.link:
        raise InputError("The tracer is on the driven link: put it on the output link.")
    first, second = (start.shaft(link) for link in (start.drive.link, tracer.link))
    if not (first and second and start.length(first, second)):
        if target.fixed_start:
            raise InputError("Fixed angles need the input and the output on two ground pivots.")
        return start
    factor = target.ground / (start.joints[second] - start.joints[first])
    if locks.lengths and abs(abs(factor) - 1) > 1e-6:
        raise InputError(
            f"The shafts are {start.length(first, second):g} apart and lengths are locked, "
            f"but the target asks for {target.ground:g}. Change the one or unlock the others."
        )
    start = start.transformed(factor, -factor * start.joints[first])
    reading = _direction_deg(start, second, tracer.joint)
    return _reading(start, reading if target.fixed_start else tracer.angle_deg)


def _ready_to_hold(start: Linkage, target: HoldTarget) -> Linkage:
    tracer, other = start.tracer, target.relative_to
    if other not in start.links or other == tracer.link:
        known = ", ".join(link for link in start.links if link != tracer.link)
        raise InputError(f"The angle cannot be held to {other!r}: choose from {known}.")
    if target.angle_deg is None:
        return start
    if other != GROUND and len(start.links[other]) < 2:
        raise InputError(f"The link {other} needs two joints to measure an angle from.")
    base = 0.0 if other == GROUND else _direction_deg(start, *start.links[other][:2])
    own = _direction_deg(start, *start.arm(tracer.link, tracer.joint))
    return _reading(start, math.remainder(own - base - target.angle_deg, 360))


def _direction_deg(linkage: Linkage, start: str, end: str) -> float:
    return math.degrees(cmath.phase(linkage.joints[end] - linkage.joints[start]))


def _reading(linkage: Linkage, angle_deg: float) -> Linkage:
    return replace(linkage, tracer=replace(linkage.tracer, angle_deg=angle_deg))


class Reach:
    """The start's motion for a turn each way.

    Where the crank cannot go, the links are blended from one dead point to the next.
    """

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage
        back, forth = (simulate(linkage.with_sweep(sweep), 91) for sweep in (-360, 360))
        self._drive = np.append(back.drive[::-1], forth.drive)
        self._joints = {n: np.append(z[::-1], forth.joints[n]) for n, z in back.joints.items()}
        self._turns = {n: np.append(t[::-1], forth.turns[n]) for n, t in back.turns.items()}
        self._rocks = np.ptp(self._drive) < math.tau

    def __call__(self, crank: Floats) -> Position:
        period = math.tau if self._rocks else None
        joints = {
            n: np.interp(crank, self._drive, z, period=period) for n, z in self._joints.items()
        }
        turns = {}
        for link, turn in self._turns.items():
            # A link that has gone over half way round is taken to go on round with the crank.
            rounds = round((turn[-1] - turn[0]) / math.tau) if self._rocks else 0
            swing = np.interp(crank, self._drive, turn - rounds * self._drive, period=period)
            turns[link] = swing + rounds * crank
        return Position(joints, turns | {self.linkage.drive.link: crank})

    def nearest(self, crank: Floats) -> Floats:
        """The nearest crank angles that stay clear of the dead points."""
        margin = 0.02 * np.ptp(self._drive) * self._rocks
        return np.asarray(crank.clip(self._drive[0] + margin, self._drive[-1] - margin))


@dataclass(frozen=True)
class Guess:
    """A linkage, and its crank's turn at each precision point."""

    reach: Reach
    crank: Floats
    closed: bool
    factor: complex = 1
    shift: complex = 0
    reading_deg: float | None = None

    @property
    def linkage(self) -> Linkage:
        moved = self.reach.linkage.transformed(self.factor, self.shift)
        return moved if self.reading_deg is None else _reading(moved, self.reading_deg)

    @property
    def seed(self) -> Linkage:
        """The linkage standing at the first precision point, or as near as it can turn."""
        sweep_deg = math.degrees(self.crank[-1] - self.crank[0])
        sweep_deg = math.copysign(360, sweep_deg) if self.closed else sweep_deg
        linkage = self.linkage
        if turn := float(self.reach.nearest(self.crank)[0]):
            linkage = simulate(linkage.with_sweep(math.degrees(turn)), 19).at(abs(turn))
        return linkage.with_sweep(sweep_deg)

    def position(self, crank: Floats) -> Position:
        position = self.reach(crank)
        joints = {name: self.factor * z + self.shift for name, z in position.joints.items()}
        return Position(joints, position.turns)


def guesses(start: Linkage, target: PlanarTarget, locks: Locks, count: int) -> list[Guess]:
    """The start as it stands, then the distinct parts of its motion that best suit the task.

    For those, a linkage without locks is also moved, turned and scaled onto the target.
    """
    reach, strokes = Reach(start), _strokes(start, target)
    phases = np.zeros(1) if pins_first_station(start, locks) else PHASES
    if isinstance(target, FunctionTarget) and target.fixed_start:
        link = start.drive.link
        pointing = _direction_deg(start, *start.arm(link, start.shaft(link)))
        phases = wrap(np.radians([target.input_deg[0] - pointing]))
    cranks = np.concatenate(
        [strokes[:1] + phases[abs(phases).argmin()], *(strokes + p for p in phases)]
    )
    cranks -= math.tau * np.trunc(cranks[:, -1:] / math.tau) * (abs(cranks[:, -1:]) > math.tau)
    movable = not (locks.joints or locks.lengths)
    factors, shifts, readings, costs = _fit(reach, cranks, target, movable)
    chosen: list[int] = []
    for index in np.argsort(costs + abs(cranks - reach.nearest(cranks)).mean(1), kind="stable"):
        taken = cranks[chosen if movable else [0, *chosen]]
        if len(chosen) < count - 1 and (abs(wrap(taken - cranks[index])).max(1) > DISTINCT).all():
            chosen.append(int(index))
    free = isinstance(target, FunctionTarget) and not target.fixed_start
    return [
        Guess(reach, cranks[0], target.closed, reading_deg=readings[0] if free else None),
        *(
            Guess(reach, cranks[k], target.closed, factors[k], shifts[k], readings[k])
            for k in chosen
        ),
    ]


def _strokes(start: Linkage, target: PlanarTarget) -> Floats:
    """Rows of crank turns from the first precision point; the first is the start's own stroke."""
    points, sweep = precision_points(target), start.drive.stroke or math.tau
    prescribed = prescribed_crank(target)
    ways = np.copysign(1, sweep) * np.array([1.0, -1.0])
    if isinstance(target, FunctionTarget):
        assert prescribed is not None
        return prescribed[None, points]
    if prescribed is not None:
        return np.outer(ways, abs(prescribed[points]))
    along = running_length(np.append(target.points, target.points[0]))
    # A little of each step is time, so that repeated points stay in order.
    along = along / along[-1] + 0.1 * np.linspace(0, 1, len(along))
    if getattr(target, "timed", False):
        along = np.arange(len(along), dtype=float)
    lap, along = along[-1], along[points] - along[points[0]]
    if target.closed:
        return np.outer(math.tau * ways, along / lap)
    own = sweep if abs(sweep) < math.tau else ways[0] * math.pi / 2
    return np.outer([own, *SWEEPS, *-SWEEPS], along / along[-1])


def _fit(
    reach: Reach, cranks: Floats, target: PlanarTarget, movable: bool
) -> tuple[list[complex], list[complex], list[float | None], Floats]:
    """For each row of crank angles: the best factor, shift and reading, and the error left."""
    tracer, points, position = reach.linkage.tracer, precision_points(target), reach(cranks)
    factors, shifts, costs = np.ones(len(cranks), complex), np.zeros(len(cranks), complex), 0.0
    turns, wanted = position.turns[tracer.link], None
    if isinstance(target, FunctionTarget):
        wanted, weight = np.radians(target.output_deg[points]), 1.0
    else:
        trace, goal = position.joints[tracer.joint], target.points[points]
        if movable:
            spread = trace - trace.mean(1, keepdims=True)
            factors = (spread.conj() @ goal) / np.maximum((abs(spread) ** 2).sum(1), 1e-300)
            factors[abs(factors) < 1e-9] = 1
            shifts = goal.mean() - factors * trace.mean(1)
        misses = factors[:, None] * trace + shifts[:, None] - goal
        costs, weight = (abs(misses / target.size) ** 2).mean(1), LENGTH_PER_RADIAN
        if isinstance(target, PoseTarget):
            wanted = np.radians(target.angle_deg[points])
        elif isinstance(target, HoldTarget):
            wanted = position.turns[target.relative_to]
    readings: list[float | None] = [None] * len(cranks)
    if wanted is not None:
        mean = np.exp(1j * (wanted - turns)).mean(1)
        costs = costs + 2 * weight**2 * (1 - abs(mean))
        readings = np.degrees(np.angle(mean)).tolist()
    return factors.tolist(), shifts.tolist(), readings, np.sqrt(costs)
