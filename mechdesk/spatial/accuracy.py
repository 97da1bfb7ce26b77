"""How well a simulated motion meets each kind of target, and the defects in how it does."""

import math
from dataclasses import replace

import numpy as np

from ..model import (
    LENGTH_PER_RADIAN,
    Floats,
    MotionError,
    Problem,
    Report,
    SpatialFunction,
    SpatialPoses,
    SpatialTarget,
    SphericalPath,
)
from ..model.arrays import evenly, rms
from ..model.candidate import FAR_OFF_PCT
from ..model.geometry import wrap
from . import algebra, figures
from .continuation import follow
from .loop import Loop, assembled_legs
from .matching import match_points, match_poses, pose_misses, radian_length
from .motion import SpatialMotion, ratio_of

EXACT_DEG = 0.01
_OUTLINE_POINTS = 400
_DEFECTS = {
    "circuit": "The linkage must be taken apart to reach {}.",
    "branch": "The input must pass a dead point to reach {}.",
    "order": "One stroke of the input does not meet {} in the order given.",
}


def measure(motion: SpatialMotion, target: SpatialTarget, report: Report) -> Report:
    """The report with the errors added, and with the defects as its problems."""
    if isinstance(target, SphericalPath):
        return _path(motion, target, report)
    if isinstance(target, SpatialFunction):
        return _function(motion, target, report)
    travel = match_poses(motion, target)
    misses = pose_misses(motion.at(travel), target)
    report = _with_errors(report, target, travel, misses)
    problems = _defects(motion, target, algebra.norm(misses)) or _far_off(report, misses)
    return replace(report, problems=tuple(problems))


def _path(motion: SpatialMotion, target: SphericalPath, report: Report) -> Report:
    travel, trace, percent = match_points(motion, target), motion.trace, 100 / target.size
    errors = algebra.norm(target.radius * motion.at(travel).trace - target.points)
    outline = target.points[evenly(len(target), _OUTLINE_POINTS)]
    outline = np.vstack([outline, outline[: int(target.closed)]])
    unordered = rms(_distances(outline, target.radius * trace))
    score, problems = percent * rms(errors), _too_far(percent * rms(errors), FAR_OFF_PCT, "size")
    if score > max(0.5, 4 * percent * unordered):
        problems = [Problem("order", "It passes the points, but not in their order.")]
    return replace(
        report,
        problems=tuple(problems),
        score=score,
        rms=rms(errors),
        max=float(errors.max()),
        rms_pct=score,
        max_pct=percent * float(errors.max()),
        stray_pct=percent * float(_distances(target.radius * trace, outline).max()),
        speed_ratio=ratio_of(motion.trace_speed),
        errors=errors,
        travel_deg=np.degrees(travel),
    )


def _distances(points: Floats, line: Floats) -> Floats:
    """From each point to the nearest of the line's segments."""
    offsets, steps = points[:, None] - line[:-1], np.diff(line, axis=0)
    along = algebra.dot(offsets, steps) / (algebra.dot(steps, steps) + 1e-300)
    return np.asarray(algebra.norm(offsets - along.clip(0, 1)[..., None] * steps).min(axis=1))


def output_deg(motion: SpatialMotion, target: SpatialFunction, travel: Floats) -> Floats:
    """The output of an RSSR on the target's scale. Unless the start is fixed, the horn is set on
    its shaft at the best angle."""

    def turned_deg(travel: Floats) -> Floats:
        rough = np.interp(travel, motion.travel, np.unwrap(motion.output))
        return np.asarray(np.degrees(rough + wrap(motion.at(travel).output - rough)))

    function = target.function
    reading = float((function.running_deg - turned_deg(_given(target))).mean())
    if function.fixed_start:
        start = _start_deg(motion)[1]
        reading = start + 360 * round((reading - start) / 360)
    return np.asarray(turned_deg(travel) + reading)


def _given(target: SpatialFunction) -> Floats:
    """The travel at each row."""
    return np.asarray(np.radians(abs(target.function.input_deg - target.function.input_deg[0])))


def _start_deg(motion: SpatialMotion) -> list[float]:
    """The directions of the two arms, from the common normal of their shafts."""
    legs = assembled_legs(motion.linkage)
    normal = figures.shafts(legs)[2]
    return [math.degrees(algebra.angle_about(leg.fixed_axis, normal, leg.arm)) for leg in legs]


def _function(motion: SpatialMotion, target: SpatialFunction, report: Report) -> Report:
    function, travel, problems = target.function, _given(target), []
    distance, tilt, _ = figures.shafts(assembled_legs(motion.linkage))
    skew = abs(math.remainder(math.degrees(tilt) - target.shaft_angle_deg, 360))
    if skew > EXACT_DEG or (abs(distance / target.size - 1) > 1e-4 and distance > 1e-6):
        message = (
            f"Its shafts cross at {math.degrees(tilt):.4g}°, {distance:.4g} {motion.linkage.units} "
            f"apart; the target's at {target.shaft_angle_deg:g}°, {target.size:.4g} apart."
        )
        problems.append(Problem("shafts", message))
    moving = motion.travel[: np.argmax(abs(motion.drive) < motion.travel - 1e-9) or None]
    if motion.complete and travel[-1] > moving[-1] + 1e-8:
        has, needs = np.degrees([moving[-1], travel[-1]])
        message = f"Its stroke is {has:.4g}°, and the target needs {needs:.4g}°."
        problems.append(Problem("motion", message))
    if (function.input_deg[-1] - function.input_deg[0]) * motion.drive[1] < 0:
        problems.append(Problem("order", "Its drive turns against the input's direction."))
    off = abs(math.remainder(_start_deg(motion)[0] - function.input_deg[0], 360))
    if function.fixed_start and off > EXACT_DEG:
        message = f"It starts {off:.2g}° away from the fixed angles."
        problems.append(Problem("start-angle", message, off / 10))
    errors = output_deg(motion, target, travel) - function.running_deg
    percent, worst = 100 / float(np.ptp(function.running_deg)), float(abs(errors).max())
    far_off = _too_far(percent * rms(errors), 2 * FAR_OFF_PCT, "output's range")
    return replace(
        report,
        problems=tuple(problems or far_off),
        score=rms(errors),
        rms_deg=rms(errors),
        max_deg=worst,
        rms_pct=percent * rms(errors),
        max_pct=percent * worst,
        errors_deg=errors,
        travel_deg=np.degrees(travel),
    )


def _too_far(off_pct: float, allowed_pct: float, whole: str) -> list[Problem]:
    message = f"It does not follow the target: it is off by {off_pct:.0f} % of the {whole}."
    return [Problem("fit", message, off_pct / allowed_pct)] if off_pct > allowed_pct else []


def _far_off(report: Report, misses: Floats) -> list[Problem]:
    excess = 100 * LENGTH_PER_RADIAN * rms(algebra.norm(misses)) / FAR_OFF_PCT
    if excess <= 1:
        return []
    distance = "" if report.rms_pct is None else f" and {report.rms_pct:.0f} % of the size"
    message = f"It does not follow the target: it is off by {report.rms_deg:.0f}°{distance}."
    return [Problem("fit", message, excess)]


def _with_errors(report: Report, target: SpatialPoses, travel: Floats, misses: Floats) -> Report:
    errors_deg = np.degrees(algebra.norm(misses[:, :3]))
    report = replace(
        report,
        score=rms(errors_deg),
        rms_deg=rms(errors_deg),
        max_deg=float(errors_deg.max()),
        errors_deg=errors_deg,
        travel_deg=np.degrees(travel),
    )
    if target.positions is None:
        return report
    shares = 100 * LENGTH_PER_RADIAN * algebra.norm(misses[:, 3:])
    errors = algebra.norm(misses[:, 3:]) * radian_length(target)
    return replace(
        report,
        score=100 * LENGTH_PER_RADIAN * rms(algebra.norm(misses)),
        rms=rms(errors),
        max=float(errors.max()),
        rms_pct=rms(shares),
        max_pct=float(shares.max()),
        errors=errors,
    )


def _defects(motion: SpatialMotion, target: SpatialPoses, errors: Floats) -> list[Problem]:
    """A defect keeps the stroke from a pose that the linkage could take far better elsewhere."""
    loop = Loop(motion.linkage, radian_length(target))
    wanted = loop.inward(target.quaternions, target.origins)
    nearest = loop.nearest(wanted)
    least = algebra.norm(algebra.twist_between(nearest, wanted))
    missed = np.flatnonzero(errors > 1.5 * least + 2e-3)
    if not len(missed):
        return []
    poses = motion.guide.inward(nearest[:, :4], loop.positions(nearest))[missed]
    codes = np.array(_whereabouts(motion.guide, poses))
    noun = "orientation" if target.positions is None else "pose"
    return [
        Problem(code, message.format(_listed(noun, (missed[codes == code] + 1).tolist())))
        for code, message in _DEFECTS.items()
        if code in codes
    ]


def _whereabouts(guide: Loop, poses: Floats) -> list[str]:
    """Whether each pose is on the stored branch, elsewhere on its circuit, or on another."""
    try:
        track = follow(guide, 1, past_dead_points=True)
    except MotionError:
        return ["branch"] * len(poses)
    starts, steps = track.turns[:-1], np.diff(track.turns)
    ahead = (np.sign(steps) * (guide.turn_at(poses)[:, None] - starts)) % math.tau
    which, segments = np.nonzero(ahead <= abs(steps))
    found, _, _ = guide.close(*track.between(track.travel[segments] + ahead[which, segments]))
    same = algebra.norm(algebra.twist_between(found, poses[which])) < 1e-5
    branches = np.searchsorted(track.reversals, segments, side="right")
    codes = ["circuit"] * len(poses)
    for pose, branch in zip(which[same], branches[same], strict=True):
        codes[pose] = "order" if branch in (0, len(track.reversals)) else "branch"
    return codes


def _listed(noun: str, numbers: list[int]) -> str:
    words = [str(number) for number in numbers]
    if len(words) == 1:
        return f"{noun} {words[0]}"
    if len(words) > 6:
        words[5:] = [f"{len(words) - 5} more"]
    return f"{noun}s {', '.join(words[:-1])} and {words[-1]}"
