"""How closely a motion does what each kind of target asks."""

import cmath
import math
from dataclasses import replace

import numpy as np

from ...kinematics import Motion
from ...model import (
    FREE,
    GROUND,
    LENGTH_PER_RADIAN,
    Floats,
    FunctionTarget,
    HoldTarget,
    Linkage,
    PathTarget,
    PlanarTarget,
    Points,
    PoseTarget,
    Problem,
    Report,
)
from ...model.arrays import rms
from ...model.candidate import FAR_OFF_PCT
from ...model.geometry import wrap
from .defects import BRANCH, pose_defect
from .matching import Wanted, match, squares_to_line

EXACT_PCT = 0.01
EXACT_DEG = 0.01
FAR_OFF_OUTPUT_PCT = 20
MOST_OUTLINE_POINTS = 1500


def measure(motion: Motion, target: PlanarTarget) -> Report:
    """The errors, and any defect in how the target is met."""
    if isinstance(target, FunctionTarget):
        report = _function(motion, target)
        off_pct = 100 * report.score / float(np.ptp(target.running_deg))
        allowed_pct, whole = FAR_OFF_OUTPUT_PCT, "output's range"
    elif isinstance(target, HoldTarget):
        report = _hold(motion, target)
        off_pct, allowed_pct, whole = report.rms_pct or 0, FAR_OFF_PCT, "stroke"
    else:
        report = _path(motion, target) if isinstance(target, PathTarget) else _poses(motion, target)
        off_pct, allowed_pct, whole = report.score, FAR_OFF_PCT, "size"
    if off_pct <= allowed_pct or report.problems:
        return report
    message = f"It does not follow the target: it is off by {off_pct:.0f} % of the {whole}."
    return replace(report, problems=(Problem("fit", message, off_pct / allowed_pct),))


def _at_travel(motion: Motion, travel: Floats) -> Motion:
    return motion.sampled(np.interp(travel, motion.travel, motion.arc))


def _travel_deg(motion: Motion, met: Motion) -> Floats:
    travel = abs(met.drive - motion.drive[0])
    if motion.reverses:
        travel = np.interp(met.arc, motion.arc, motion.travel)
    return np.asarray(motion.linkage.drive.scale * travel)


def _distances(motion: Motion, met: Motion, points: Points, size: float) -> Report:
    errors = np.abs(met.trace - points)
    typical, worst = rms(errors), float(errors.max())
    return Report(
        rms=typical,
        max=worst,
        rms_pct=100 * typical / size,
        max_pct=100 * worst / size,
        travel_deg=_travel_deg(motion, met),
        reached=met.trace,
        errors=errors,
    )


def _with_angles(report: Report, errors: Floats) -> Report:
    degrees = np.degrees(errors)
    worst = float(abs(degrees).max())
    return replace(report, errors_deg=degrees, rms_deg=rms(degrees), max_deg=worst)


def _path(motion: Motion, target: PathTarget) -> Report:
    weights = target.point_weights
    counted = np.flatnonzero(weights > FREE)
    points, problems = target.points[counted], []
    if target.timed:
        even = np.linspace(0, motion.travel[-1], len(target), endpoint=not target.closed)
        typed = target.crank_deg
        travel = even if typed is None else abs(typed - typed[0]) / motion.linkage.drive.scale
        problems = _stroke_covers(motion, float(travel[-1]))
        met, unordered = _at_travel(motion, travel[counted]), math.inf
    else:
        found = match(motion, Wanted(points, target.size))
        met, unordered = found.met, 100 * found.unordered
    report = _distances(motion, met, points, target.size)
    shares = np.abs(met.trace - points) / target.size
    if 100 * rms(shares) > max(0.5, 4 * unordered):
        problems.append(Problem("order", "It passes the points, but not in their order."))
    report = replace(
        report,
        problems=tuple(problems),
        score=100 * rms(shares * weights[counted]) / rms(weights[counted]),
        stray_pct=100 * _stray(motion, met, target, counted) / target.size,
    )
    if len(counted) == len(target):
        return report
    every = np.arange(len(target))
    travel_deg = np.interp(every, counted, _travel_deg(motion, met))
    reached, errors = target.points.copy(), np.zeros(len(target))
    reached[counted], errors[counted] = met.trace, shares * target.size
    return replace(report, travel_deg=travel_deg, reached=reached, errors=errors)


def _stray(motion: Motion, met: Motion, target: PathTarget, counted: np.ndarray) -> float:
    """The farthest that the tracer gets from the outline, free stretches apart."""
    outline = target.points[:: math.ceil(len(target) / MOST_OUTLINE_POINTS)]
    outline = np.append(outline, target.points[0 if target.closed else -1])
    watched = np.ones(len(motion.arc), bool)
    if len(counted) < len(target):
        following = np.diff(counted, append=counted[0] + len(target))
        for index in np.flatnonzero(following > 1):
            leave, rejoin = met.arc[index], met.arc[(index + 1) % len(counted)]
            after, before = motion.arc > leave, motion.arc < rejoin
            watched &= ~(after & before if leave <= rejoin else after | before)
    return math.sqrt(squares_to_line(motion.trace[watched], outline).max(initial=0))


def _poses(motion: Motion, target: PoseTarget) -> Report:
    tracer = motion.linkage.tracer
    turns = np.radians(target.angle_deg - tracer.angle_deg)
    wanted = Wanted(target.points, target.size, turns)
    found = match(motion, wanted)
    turned = found.met.turns[tracer.link]
    twist = wrap(turned - turns)
    error = float(np.sqrt(wanted.cost(found.met.trace, turned).mean()))
    problems = pose_defect(motion, wanted, error, found.unordered)
    if motion.reverses and not problems and _reverses_between(motion, found.met):
        problems.append(BRANCH)
    off = np.maximum(
        100 * abs(found.met.trace - target.points) / target.size / EXACT_PCT,
        abs(np.degrees(twist)) / EXACT_DEG,
    )
    if missed := sorted(index for index in target.exact if index < len(off) and off[index] > 1):
        names = ", ".join(str(index + 1) for index in missed)
        excess = float(off[missed].max()) * EXACT_PCT / 10
        problems.append(Problem("exact-pose", f"It misses pose {names}, marked exact.", excess))
    report = _with_angles(_distances(motion, found.met, target.points, target.size), twist)
    return replace(report, problems=tuple(problems), score=100 * error)


def _reverses_between(motion: Motion, met: Motion) -> bool:
    """Whether the drive must turn back on the short way from some pose to the next."""
    period = float(motion.arc[-1])
    arc = np.unwrap(met.arc, period=period)
    between = np.linspace(arc.min(), arc.max(), 200) % period
    steps = np.diff(np.interp(between, motion.arc, motion.drive))
    return bool(steps.min() < 0 < steps.max())


def _hold(motion: Motion, target: HoldTarget) -> Report:
    linkage = motion.linkage
    if target.relative_to not in linkage.links:
        return Report((Problem("motion", f"It has no link called {target.relative_to}."),))
    reading = math.radians(linkage.tracer.angle_deg)
    if target.angle_deg is not None:
        other = linkage.links[target.relative_to]
        base = 0.0 if target.relative_to == GROUND else _direction(linkage, other[0], other[1:2])
        own = linkage.arm(linkage.tracer.link, linkage.tracer.joint)
        reading = _direction(linkage, own[0], own[1:]) - base - math.radians(target.angle_deg)

    def twist_of(moved: Motion) -> Floats:
        return wrap(reading + moved.turns[linkage.tracer.link] - moved.turns[target.relative_to])

    met = match(motion, Wanted(target.points, target.size), twist_of(motion) ** 2).met
    twist = twist_of(met)
    report = _with_angles(_distances(motion, met, target.points, target.size), twist)
    missed = np.abs(met.trace - target.points) / target.size / LENGTH_PER_RADIAN
    return replace(report, score=math.degrees(rms(np.hypot(twist, missed))))


def _function(motion: Motion, target: FunctionTarget) -> Report:
    linkage, given = motion.linkage, _given(motion, target)
    problems = _stroke_covers(motion, abs(float(given[-1])))
    if given[-1] * (motion.drive[1] - motion.drive[0]) < 0:
        problems.append(Problem("order", "Its drive turns against the input's direction."))
    met = _at_travel(motion, abs(given))
    turned = met.turns[linkage.tracer.link]
    errors = turned + np.radians(_reading_deg(linkage, target, turned) - target.running_deg)
    if target.fixed_start:
        problems += _starts_right(linkage, target)
    report = Report(tuple(problems), travel_deg=_travel_deg(motion, met), reached=met.trace)
    return replace(_with_angles(report, errors), score=math.degrees(rms(errors)))


def _given(motion: Motion, target: FunctionTarget) -> Floats:
    """The drive's travel at each row. To a linear drive, the input is a length."""
    return np.asarray((target.input_deg - target.input_deg[0]) / motion.linkage.drive.scale)


def output_deg(motion: Motion, target: FunctionTarget) -> Floats:
    """The output at each sample of the motion, on the target's scale."""
    turns = motion.turns[motion.linkage.tracer.link]
    given = abs(_given(motion, target))
    reading = _reading_deg(motion.linkage, target, np.interp(given, motion.travel, turns))
    return np.degrees(turns) + reading


def _reading_deg(linkage: Linkage, target: FunctionTarget, turned: Floats) -> float:
    """What the output reads before it has `turned` to each row of the target.

    Unless the start is fixed, the arm may sit on its shaft at any angle. The tracer's own setting
    stands if the output then crosses the target; otherwise the best setting does.
    """
    exact = target.running_deg - np.degrees(turned)
    best, reading = float(exact.mean()), linkage.tracer.angle_deg
    if target.fixed_start and (angles := _start_angles(linkage)):
        reading = math.degrees(angles[1])
    reading += 360 * round((best - reading) / 360)
    crosses = exact.min() - EXACT_DEG <= reading <= exact.max() + EXACT_DEG
    return reading if crosses or target.fixed_start else best


def _direction(linkage: Linkage, start: str, end: tuple[str, ...]) -> float:
    return cmath.phase(linkage.joints[end[0]] - linkage.joints[start]) if end else 0.0


def _start_angles(linkage: Linkage) -> tuple[float, float] | None:
    """The directions of the input and output arms, from the line of their shafts."""
    shafts = linkage.shaft(linkage.drive.link), linkage.shaft(linkage.tracer.link)
    if not all(shafts):
        return None
    line = _direction(linkage, shafts[0], (shafts[1],))
    crank = _direction(linkage, shafts[0], linkage.arm(linkage.drive.link, shafts[0])[1:])
    return crank - line, _direction(linkage, shafts[1], (linkage.tracer.joint,)) - line


def _starts_right(linkage: Linkage, target: FunctionTarget) -> list[Problem]:
    angles = _start_angles(linkage)
    if angles is None:
        return [Problem("start-angle", "Fixed angles need the input and output on the ground.")]
    first_deg = math.degrees(angles[0]) + linkage.drive.start_deg
    off = abs(math.remainder(first_deg - target.input_deg[0], 360))
    message = f"It starts {off:.2g}° away from the fixed angles."
    return [Problem("start-angle", message, off / 10)] if off > EXACT_DEG else []


def _stroke_covers(motion: Motion, travel: float) -> list[Problem]:
    if not motion.complete or travel <= motion.travel[-1] + 1e-8:
        return []
    drive, units = motion.linkage.drive, motion.linkage.units
    has, needs = drive.amount(motion.travel[-1], units), drive.amount(travel, units)
    return [Problem("motion", f"Its stroke is {has}, and the target needs {needs}.")]
