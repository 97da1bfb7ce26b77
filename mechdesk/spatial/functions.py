"""A function as the direct fit sees it, and RSSR linkages as rows of parameters."""

import math
from dataclasses import replace

import numpy as np

from ..model import GROUND, Floats, SpatialFunction, SpatialLinkage
from ..model.arrays import evenly
from ..model.geometry import wrap
from ..model.spatial import RSSR
from . import algebra, figures
from .building import linkage_of
from .loop import assembled_legs
from .manifolds import Ends
from .margins import Aims, pushed, squared_sines

_X = np.array([1.0, 0.0, 0.0])
_DRAWS = 150
"""Random linkages for each seed that is kept."""


class FunctionRows:
    """At most `most` of the rows, on shafts that are 1 apart.

    A linkage is the logarithm of the input's arm, its offset along the shaft and its starting
    angle; and then the same of the output.
    """

    size = 1.0

    def __init__(self, target: SpatialFunction, most: int) -> None:
        self.target, function = target, target.function
        chosen = evenly(len(function), most)
        self._first = math.radians(function.input_deg[0])
        self._turns = np.radians(function.input_deg[chosen]) - self._first
        self._wanted = np.radians(function.running_deg[chosen])
        tilt = math.radians(target.shaft_angle_deg)
        self._shafts = (0 * _X, algebra.UP), (_X, np.array([0, math.sin(tilt), math.cos(tilt)]))

    def shape(self, rows: Floats) -> tuple[list[Ends], Floats, Floats, Floats]:
        """The legs at the start, the stroke, and no further spans or defects."""
        legs = []
        for i, (foot, axis) in enumerate(self._shafts):
            arm, offset, angle = np.moveaxis(rows[..., None, 3 * i : 3 * i + 3], -1, 0)
            if i == 0 and self.target.function.fixed_start:
                angle = np.full_like(angle, self._first)
            hub = foot + offset[..., None] * axis
            ball = hub + np.exp(arm.clip(-9, 9))[..., None] * algebra.turned(_X, axis, angle)
            legs.append(Ends("RS", hub, axis, ball, axis))
        return legs, self._turns[-1:], rows[..., :0], rows[..., :0]

    def misses(self, rows: Floats) -> Floats:
        """Their norm is the RMS error, as a share of the output's range."""
        crank, horn = legs = self.shape(rows)[0]
        balls = crank.fixed_point + algebra.turned(crank.arm, crank.fixed_axis, self._turns)
        assembly = np.copysign(1, figures.transmission_angles(legs)[..., 0])
        sizes = algebra.norm(horn.arm), algebra.norm(horn.point - crank.point)
        _, arms = pushed(balls - horn.fixed_point, horn.fixed_axis, *sizes, assembly)
        errors = wrap(algebra.angle_about(horn.fixed_axis, _X, arms) - self._wanted)
        if not self.target.function.fixed_start:
            errors = np.unwrap(errors)
            errors -= errors.mean(axis=-1, keepdims=True)
        scale = np.radians(np.ptp(self.target.function.running_deg)) * math.sqrt(len(self._turns))
        return np.asarray(errors / scale)

    def seeds(self, rng: np.random.Generator, count: int, aims: Aims) -> Floats:
        """Of many random linkages, those that come nearest to the function and the stroke."""
        rows = rng.normal((-0.9, 0, 0) * 2, (0.7, 0.6, 0) * 2, (_DRAWS * count, 6))
        rows[:, 2::3] = rng.uniform(-math.pi, math.pi, (len(rows), 2))
        if self.target.function.fixed_start:
            rows[:, 5] = self._wanted[0]
        turns = np.linspace(0, math.tau, 13) if aims.full_turn else self._turns
        worst = squared_sines(self.shape(rows)[0], turns, np.array(1.0)).min(axis=1)
        binding = (math.sin(math.radians(aims.transmission_deg)) ** 2 - worst).clip(min=0)
        return np.asarray(rows[np.argsort(algebra.norm(self.misses(rows)) + binding)[:count]])

    def adopt(self, rows: Floats, other: object) -> Floats:
        return rows

    def row_of(self, linkage: SpatialLinkage) -> Floats:
        legs = assembled_legs(linkage)
        _, _, normal = figures.shafts(legs)
        feet, row = algebra.common_normal(*legs[0][1:3], *legs[1][1:3]), []
        for leg, foot in zip(legs, feet, strict=True):
            hub, ball = (end / self.target.size for end in figures.bearings(leg))
            offset = (hub - foot / self.target.size) @ leg.fixed_axis
            angle = algebra.angle_about(leg.fixed_axis, normal, leg.arm)
            row += [np.log(algebra.norm(ball - hub) + 1e-9), offset, angle]
        return np.array(row)

    def linkage(self, row: Floats, aims: Aims) -> SpatialLinkage:
        """The stroke is the function's, even where a motor is to carry on round."""
        size, inputs = self.target.size, self.target.function.input_deg
        legs = [
            leg._replace(fixed_point=size * leg.fixed_point[0], point=size * leg.point[0])
            for leg in self.shape(row)[0]
        ]
        sweep_deg = float(inputs[-1] - inputs[0])
        found = linkage_of(RSSR, legs, np.eye(4)[3], legs[1].point, sweep_deg)
        names = GROUND, "arm", "rod", "horn"
        links = dict(zip(names, found.links.values(), strict=True))
        return replace(found, links=links, drive=replace(found.drive, link="arm"))
