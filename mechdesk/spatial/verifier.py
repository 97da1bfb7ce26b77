"""Measures a spherical or spatial linkage by simulating it, and names what is wrong with it."""

import math
from dataclasses import replace

import numpy as np

from ..limits import broken_limits
from ..model import (
    LENGTH_PER_RADIAN,
    Floats,
    Limits,
    MotionError,
    Problem,
    Report,
    SpatialLinkage,
    SpatialTarget,
)
from ..model.arrays import rms
from ..model.candidate import FAR_OFF_PCT
from . import algebra, figures
from .continuation import follow
from .loop import Loop
from .motion import SpatialMotion, Stance, simulate

_DEFECTS = {
    "circuit": "The linkage must be taken apart to reach {}.",
    "branch": "The input must pass a dead point to reach {}.",
    "order": "One stroke of the input does not meet {} in the order given.",
}


def radian_length(target: SpatialTarget) -> float:
    """The distance that counts as much as a radian, so that no answer depends on the units."""
    return LENGTH_PER_RADIAN * target.size or 1.0


def verify(linkage: SpatialLinkage, target: SpatialTarget | None, limits: Limits) -> Report:
    if target is not None and linkage.spherical != (target.positions is None):
        return Report((Problem("motion", f"This linkage cannot take {target.kind} poses."),))
    try:
        motion = simulate(linkage)
    except MotionError as error:
        return Report((Problem("motion", str(error)),))
    if target is not None and not len(target):
        target = None

    must_turn = limits.needs_full_turn(target is not None and target.closed)
    whole = _whole_turn(motion) if must_turn else motion
    angles = np.concatenate(list(whole.transmission.values()))
    report = Report(
        min_transmission_deg=math.degrees(np.minimum(angles, np.pi - angles).min()),
        speed_ratio=motion.speed_ratio,
        full_turn=motion.full_turn,
        grashof=_mobility(motion),
    )
    if not linkage.spherical:
        pins = figures.pin_spans(whole.legs)
        report = replace(
            report,
            longest=float(max(pins.max(), figures.body_spans(whole.legs, whole.positions).max())),
            shortest=float(pins.min()),
            perimeter=float(pins.max(axis=0).sum()),
        )
    problems = []
    if target is not None:
        travel = _match(motion, target)
        misses = _misses(motion.at(travel), target)
        report = _with_errors(report, target, travel, misses)
        problems += _defects(motion, target, algebra.norm(misses)) or _far_off(report, misses)
    if not motion.complete:
        reach_deg = math.degrees(motion.travel[-1])
        problems.append(Problem("motion", f"It jams after {reach_deg:.0f}° of the input's stroke."))
    if must_turn and not motion.full_turn:
        problems.append(Problem("full-turn", "The input cannot turn fully."))
    bounded = {n: getattr(report, n) for n in ("min_transmission_deg", "longest", "shortest")}
    problems += broken_limits(limits, bounded, target.size if target else None, linkage.units)
    return replace(report, problems=tuple(problems))


def _whole_turn(stroke: SpatialMotion) -> SpatialMotion:
    """Where a motor is to drive it, the limits hold on the way back to the start too."""
    drive = stroke.linkage.drive
    if not (drive.partial and stroke.full_turn and stroke.complete):
        return stroke
    return simulate(stroke.linkage.with_sweep(360 * drive.way))


def _far_off(report: Report, misses: Floats) -> list[Problem]:
    excess = 100 * LENGTH_PER_RADIAN * rms(algebra.norm(misses)) / FAR_OFF_PCT
    if excess <= 1:
        return []
    distance = "" if report.rms_pct is None else f" and {report.rms_pct:.0f} % of the size"
    message = f"It does not follow the target: it is off by {report.rms_deg:.0f}°{distance}."
    return [Problem("fit", message, excess)]


def _misses(stance: Stance, target: SpatialTarget) -> Floats:
    """The twist from each position to its target, with lengths weighed as angles."""
    turn = algebra.turn_between(stance.quaternions, target.quaternions)
    return np.hstack([turn, (target.origins - stance.positions) / radian_length(target)])


def _match(motion: SpatialMotion, target: SpatialTarget) -> Floats:
    """Where along the stroke the poses are best met, in their order."""
    length = radian_length(target)
    costs = np.empty((len(target), len(motion.travel)))
    for i, (quaternion, origin) in enumerate(zip(target.quaternions, target.origins, strict=True)):
        angle = 2 * np.arccos(abs(motion.quaternions @ quaternion).clip(max=1))
        costs[i] = angle**2 + (algebra.norm(motion.positions - origin) / length) ** 2
        if i:
            costs[i] += np.minimum.accumulate(costs[i - 1])
    chosen = [int(costs[-1].argmin())]
    for row in costs[-2::-1]:
        chosen.append(int(row[: chosen[-1] + 1].argmin()))

    samples = np.array(chosen[::-1])
    travel, low, high = (motion.travel.take(samples + i, mode="clip") for i in (0, -2, 2))
    for _ in range(12):
        stance = motion.at(travel)
        ahead = np.diff(motion.drive)[np.searchsorted(motion.travel, travel).clip(1) - 1]
        rate = np.hstack([stance.spins, stance.velocities / length]) * np.sign(ahead)[:, None]
        misses = _misses(stance, target)
        step = algebra.dot(misses, rate) / np.maximum(algebra.dot(rate, rate), 1e-18)
        before, travel = travel, np.maximum.accumulate((travel + step).clip(low, high))
        if (abs(travel - before) * algebra.norm(rate) < 1e-12 + 1e-3 * algebra.norm(misses)).all():
            break
    return np.asarray(travel)


def _with_errors(report: Report, target: SpatialTarget, travel: Floats, misses: Floats) -> Report:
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


def _defects(motion: SpatialMotion, target: SpatialTarget, errors: Floats) -> list[Problem]:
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


def _mobility(motion: SpatialMotion) -> str | None:
    """The class of a four-bar's axes, named as in the plane by which links turn fully."""
    if len(motion.legs) != 2:
        return None
    crank, rocker = motion.legs
    axes = crank.fixed_axis, crank.axis[0], rocker.axis[0], rocker.fixed_axis
    ground, first, coupler, second = (algebra.angle_between(axes[i - 1], axes[i]) for i in range(4))

    def turns_fully(base: Floats, link: Floats, *others: Floats) -> bool:
        # The cosine of the diagonal runs between these, and the other two links must span it.
        near, far = np.cos([others[0] - others[1], others[0] + others[1]])
        return bool(np.cos(base - link) <= near and np.cos(base + link) >= far)

    if turns_fully(ground, first, coupler, second):
        return "drag-link" if turns_fully(ground, second, coupler, first) else "crank-rocker"
    if turns_fully(ground, second, coupler, first):
        return "rocker-crank"
    return "double-rocker" if turns_fully(first, coupler, ground, second) else "triple-rocker"
