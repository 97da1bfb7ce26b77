"""How far fitted legs are from defects and limits, in closed form, as residuals for the fit.

Wu's fit ignores both. These only steer it; the verifier has the last word.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model import LENGTH_PER_RADIAN, Floats, Limits
from . import figures
from .algebra import across, cross, dot, norm, turned, unit
from .manifolds import Ends

_STROKE = np.linspace(0, 1, 25)
_LEAST_STROKE = 0.05
"""Radians of the input, shared among the steps from pose to pose."""


@dataclass(frozen=True)
class Aims:
    """The limits in a task's units."""

    transmission_deg: float
    longest: float
    shortest: float
    twist_deg: float
    """The least angle between the two axes of a link."""
    full_turn: bool

    @classmethod
    def of(cls, limits: Limits, closed: bool) -> "Aims":
        lengths = limits.max_size / LENGTH_PER_RADIAN, limits.min_spacing / LENGTH_PER_RADIAN
        return cls(limits.min_transmission_deg, *lengths, 0.0, limits.needs_full_turn(closed))

    def cautious(self) -> "Aims":
        """A little inside the limits, since the stroke is only sampled here."""
        transmission_deg = min(max(self.transmission_deg + 1, 5), 89)
        return Aims(transmission_deg, 0.9 * self.longest, 1.1 * self.shortest, 8, self.full_turn)

    def preferred(self) -> "Aims":
        """What to wish for where the poses leave a choice."""
        return replace(
            self,
            transmission_deg=max(self.transmission_deg, 50),
            longest=min(self.longest, 1.3 / LENGTH_PER_RADIAN),
            shortest=max(self.shortest, 0.3 / LENGTH_PER_RADIAN),
            twist_deg=30,
        )


NO_DEFECTS = Aims(0.0, math.inf, 0.0, 0.0, full_turn=False)


def shortfalls(legs: Sequence[Ends], position: Floats, aims: Aims) -> Floats:
    """Zero where an aim is met. The legs are assembled at every pose."""
    least = math.sin(math.radians(aims.transmission_deg))
    sines = np.sin(figures.transmission_angles(legs))
    assembly = np.where(sines.sum(axis=-2, keepdims=True) < 0, -1.0, 1.0)
    steps, direction = input_steps(legs[0])
    stroke = steps.sum(axis=-1, keepdims=True)
    sweep = direction * (math.tau if aims.full_turn else stroke.clip(0, math.tau))
    first = [Ends(leg.kind, *(np.atleast_2d(v)[..., :1, :] for v in leg[1:])) for leg in legs]
    squares = squared_sines(first, sweep * _STROKE, assembly[..., 0])
    parts = [
        _LEAST_STROKE / steps.shape[-1] - steps,
        stroke - math.tau,
        least - assembly * sines,
        np.arctan(least**2 - squares),
    ]
    if len(legs) == 2:
        parts.append(math.sin(math.radians(aims.twist_deg)) - figures.twist_sines(first))
    if legs[0].kind != "RR":
        # Only sliding joints change the spans from pose to pose.
        ends, origin = (legs, position) if len(legs) == 2 else (first, position[..., :1, :])
        pins = figures.pin_spans(ends)
        spans = np.concatenate([pins, figures.body_spans(ends, origin)], axis=-1)
        parts.append(np.log(spans / aims.longest + 1e-9))
        parts.append(aims.shortest - pins)
    return np.concatenate([part.reshape(*stroke.shape[:-1], -1) for part in parts], -1).clip(min=0)


def input_steps(crank: Ends) -> tuple[Floats, Floats]:
    """The input's turn from pose to pose in the direction that keeps their order best, and that.

    A step of up to 60° backwards is taken as such, and not as nearly a whole turn forwards.
    """
    back = math.pi / 3
    signed = figures.drive_steps(crank)
    ways = [(sign * signed + back) % math.tau - back for sign in (1, -1)]
    forward, backward = (
        np.where(way < 0, -math.tau * way / back, way).sum(axis=-1, keepdims=True) for way in ways
    )
    return np.where(forward <= backward, *ways), np.where(forward <= backward, 1.0, -1.0)


def squared_sines(legs: Sequence[Ends], turns: Floats, assembly: Floats) -> Floats:
    """sin² of the transmission angles as the input turns; negative where the loop cannot close."""
    crank, rocker = legs[:2]
    arm = turned(crank.arm, crank.fixed_axis, turns)
    if crank.kind != "RS":
        coupler, output = dot(crank.axis, rocker.axis), dot(rocker.axis, rocker.fixed_axis)
        excess = dot(arm, rocker.fixed_axis) - coupler * output
        return 1 - excess**2 / ((1 - coupler**2) * (1 - output**2) + 1e-12)

    hinge = rocker.point - crank.point
    ball = crank.fixed_point + arm
    centre, _ = figures.bearings(rocker)
    radius, axis = norm(rocker.point - centre), rocker.fixed_axis
    if len(legs) == 2:
        return _swing(ball - centre, axis, radius, norm(hinge))[0]
    first, rim = pushed(ball - centre, axis, radius, norm(hinge), assembly)
    strut, line = legs[2], unit(centre + radius[..., None] * rim - ball)

    third = strut.point - crank.point
    foot = ball + dot(third, unit(hinge))[..., None] * line
    radius = norm(across(third, unit(hinge)))
    second, _ = _swing(strut.fixed_point - foot, line, radius, norm(strut.arm))
    return np.concatenate([first, second], axis=-1)


def pushed(
    anchor: Floats, axis: Floats, radius: Floats, length: Floats, assembly: Floats
) -> tuple[Floats, Floats]:
    """As `_swing`, but with the direction of the ball in one of its two assemblies."""
    squared, cosine = _swing(anchor, axis, radius, length)
    toward, sine = unit(across(anchor, axis)), assembly * np.sqrt(1 - cosine**2)
    return squared, cosine[..., None] * toward + sine[..., None] * cross(axis, toward)


def _swing(anchor: Floats, axis: Floats, radius: Floats, length: Floats) -> tuple[Floats, Floats]:
    """For a ball on a circle about the origin, held by a rod from the anchor: sin² of the
    transmission angle, and the cosine of the ball's turn away from the anchor."""
    reach = norm(across(anchor, axis))
    along = (radius**2 + dot(anchor, anchor) - length**2) / (2 * radius + 1e-12)
    return (reach**2 - along**2) / (length**2 + 1e-12), (along / (reach + 1e-12)).clip(-1, 1)
