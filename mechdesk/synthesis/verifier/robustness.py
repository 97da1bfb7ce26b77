"""The error to expect of a linkage that is made to a tolerance, and the room that it takes."""

import math
from dataclasses import replace

import numpy as np

from ...kinematics import Motion
from ...kinematics.forces import Wrench, reactions
from ...model import (
    FREE,
    GROUND,
    LENGTH_PER_RADIAN,
    FunctionTarget,
    HoldTarget,
    Indices,
    Limits,
    PathTarget,
    PlanarTarget,
    Report,
)
from ...model.arrays import rms
from ...model.geometry import diagonal, loose_gaps, share_along

USUAL_FOOTPRINT = 3.0
BULGE = 0.3
"""Between two points, a fair curve lies up to this share of their distance from the chord."""


def footprint_allowed(target: PlanarTarget, limits: Limits) -> float:
    """What the search keeps to: more than usual only if the pivots must stand far away."""
    if limits.max_footprint or isinstance(target, FunctionTarget):
        return limits.max_footprint or USUAL_FOOTPRINT
    spots = [*limits.pinned_pivots]
    if limits.pivot_areas:
        middle = target.points.mean()
        starts = np.concatenate(limits.pivot_areas)
        ends = np.concatenate([np.roll(area, -1) for area in limits.pivot_areas])
        feet = starts + share_along(middle, starts, ends) * (ends - starts)
        spots.append(feet[abs(feet - middle).argmin()])
    reach = diagonal(np.append(target.points, spots)) / target.size
    return max(USUAL_FOOTPRINT, 1.5 * reach)


def extent_of(stroke: Motion) -> float:
    return diagonal(np.concatenate(list(stroke.joints.values())))


def as_built(report: Report, stroke: Motion, target: PlanarTarget, tolerance: float) -> Report:
    """With the gains, and the errors that they add to."""
    if report.travel_deg is None or not stroke.complete:
        return report
    # A rocking drive has no gain at its dead points, so it is taken at its word.
    tolerance *= not stroke.reverses
    travel = report.travel_deg / stroke.linkage.drive.scale
    met = np.interp(travel, stroke.travel, np.arange(len(stroke.travel)))
    samples, size, slack = met.round().astype(int), target.size, 0.0
    if isinstance(target, PathTarget):
        samples = samples[target.point_weights > FREE]
        unknown = BULGE * float(loose_gaps(target.points, target.closed).max()) / size
        loop_pct = (report.stray_pct or 0) - 1.5 * (report.max_pct or 0) - 100 * unknown
        report = replace(report, loop_pct=max(loop_pct, 0) * (not target.timed))
    if report.rms is not None:
        gain = _gain(stroke, samples, None) if not stroke.reverses else None
        built, slack = math.hypot(report.rms, tolerance * (gain or 0)), (gain or 0) / size
        report = replace(report, gain=gain, built=built, built_pct=100 * built / size)
    if report.rms_deg is not None:
        other = target.relative_to if isinstance(target, HoldTarget) else GROUND
        turning = 0 if stroke.reverses else _gain(stroke, samples, other)
        built_deg = math.hypot(report.rms_deg, math.degrees(tolerance * turning))
        report = replace(report, angle_gain=math.degrees(turning) or None, built_deg=built_deg)
        slack = math.hypot(slack, LENGTH_PER_RADIAN * turning)
    if isinstance(target, FunctionTarget):
        score = 100 * (report.built_deg or 0) / float(np.ptp(target.running_deg))
    elif isinstance(target, HoldTarget):
        score = math.hypot(report.score, math.degrees(tolerance * slack / LENGTH_PER_RADIAN))
    else:
        score = math.hypot(report.score, 100 * tolerance * slack)
    return replace(report, built_score=score)


def _gain(stroke: Motion, samples: Indices, against: str | None) -> float:
    """Under a unit force across the path, or a unit moment `against` another link."""
    tracer = stroke.linkage.tracer
    unique, again = np.unique(samples, return_inverse=True)
    if against is None:
        across = 1j * np.exp(1j * np.angle(stroke.velocities[tracer.joint][unique]))
        loads = {tracer.link: Wrench(across, stroke.trace[unique])}
    else:
        loads = {against: Wrench(moment=-1), tracer.link: Wrench(moment=1)}
    return rms(reactions(stroke, loads, unique).gain[again])
