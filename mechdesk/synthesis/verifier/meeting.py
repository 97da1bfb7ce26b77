"""A motion at the places where it meets a target, and the figures of its errors there."""

import cmath
from dataclasses import replace

import numpy as np

from ...kinematics import Motion
from ...model import Floats, Linkage, Problem, Report
from ...model.arrays import rms

EXACT_PCT = 0.01
EXACT_DEG = 0.01


def at_travel(motion: Motion, travel: Floats) -> Motion:
    return motion.sampled(np.interp(travel, motion.travel, motion.arc))


def travel_deg(motion: Motion, met: Motion) -> Floats:
    travel = abs(met.drive - motion.drive[0])
    if motion.reverses:
        travel = np.interp(met.arc, motion.arc, motion.travel)
    return np.asarray(motion.linkage.drive.scale * travel)


def with_angles(report: Report, errors: Floats) -> Report:
    degrees = np.degrees(errors)
    worst = float(abs(degrees).max())
    return replace(report, errors_deg=degrees, rms_deg=rms(degrees), max_deg=worst)


def direction(linkage: Linkage, start: str, end: tuple[str, ...]) -> float:
    return cmath.phase(linkage.joints[end[0]] - linkage.joints[start]) if end else 0.0


def stroke_covers(motion: Motion, travel: float) -> list[Problem]:
    if not motion.complete or travel <= motion.travel[-1] + 1e-8:
        return []
    drive, units = motion.linkage.drive, motion.linkage.units
    has, needs = drive.amount(motion.travel[-1], units), drive.amount(travel, units)
    return [Problem("motion", f"Its stroke is {has}, and the target needs {needs}.")]
