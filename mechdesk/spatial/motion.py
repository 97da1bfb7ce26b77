"""The motion of a spherical or spatial linkage over its stroke."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ..model import Floats, MotionError, SpatialLinkage
from ..model.spatial import RSSR
from . import algebra, figures
from .continuation import Track, follow
from .loop import Loop, assembled_legs, loop_of, own_length
from .manifolds import Ends

FARTHEST = 1000.0
"""Near a dead point C joints slide without end. The motion stops at this many link lengths."""


@dataclass(frozen=True)
class Stance:
    """The linkage at some turns of its input, in world coordinates."""

    linkage: SpatialLinkage
    drive: Floats
    quaternions: Floats
    positions: Floats
    spins: Floats
    """The body's angular velocity, per radian of the input."""
    velocities: Floats
    """The velocity of the body's origin, per radian of the input."""

    @cached_property
    def legs(self) -> list[Ends]:
        back = algebra.conjugate(np.array(self.linkage.quaternion))
        turn = algebra.multiply(self.quaternions, back)
        shift = self.positions - algebra.rotate(turn, np.array(self.linkage.position))
        stored = assembled_legs(self.linkage)
        legs = [leg.carried(turn, shift) for leg in stored]
        if self.linkage.family == RSSR:  # the body carries only the output's ball
            crank = stored[0]
            arm = algebra.turned(crank.arm, crank.fixed_axis, np.asarray(self.drive))
            legs[0] = crank._replace(point=crank.fixed_point + arm)
        return legs

    @property
    def trace(self) -> Floats:
        """Where the tracer of a spherical linkage, the body's z axis, meets the unit sphere."""
        return algebra.rotate(self.quaternions, algebra.UP)

    @property
    def trace_speed(self) -> Floats:
        return algebra.norm(algebra.cross(self.spins, self.trace))

    @property
    def output(self) -> Floats:
        """How far the second leg has turned from the stored position, from -π to π."""
        stored = assembled_legs(self.linkage)[1]
        return algebra.angle_about(stored.fixed_axis, stored.arm, self.legs[1].arm)

    @cached_property
    def transmission(self) -> Mapping[str, Floats]:
        """Radians from 0 to π, by the joint at which each angle is measured."""
        angles = np.moveaxis(abs(figures.transmission_angles(self.legs)), -1, 0)
        return {leg.moving: row for leg, row in zip(self.linkage.legs[1:], angles, strict=True)}

    @property
    def speed(self) -> Floats:
        """Of the body's origin; where the body only turns, on a sphere or a shaft, of that turn."""
        turns = self.linkage.spherical or self.linkage.family == RSSR
        return algebra.norm(self.spins if turns else self.velocities)


@dataclass(frozen=True)
class SpatialMotion(Stance):
    travel: Floats
    """How far the input has turned, whichever way; rising."""
    complete: bool
    """False if the linkage jams before the end of its stroke."""
    cyclic: bool
    reverses: bool
    full_turn: bool
    """The input can turn fully, whether or not the stroke asks it to."""
    loop: Loop = field(repr=False)
    guide: Loop = field(repr=False)
    track: Track = field(repr=False)

    @property
    def speed_ratio(self) -> float:
        return ratio_of(self.speed)

    def at(self, travel: Floats | float) -> Stance:
        """The exact position, anywhere along the motion."""
        poses, turns = self.track.between(np.clip(travel, 0, self.travel[-1]))
        poses, rates, _ = _close(self.guide, self.loop, poses, np.asarray(turns))
        return Stance(self.linkage, *_in_world(self.loop, poses, turns, rates))


def ratio_of(speeds: Floats) -> float:
    slowest = float(speeds.min())
    return float(speeds.max()) / slowest if slowest > 0 else math.inf


def stored_stance(linkage: SpatialLinkage) -> Stance:
    """The stored position, at rest. Needs no simulation."""
    pose = np.array(linkage.quaternion), np.array(linkage.position)
    return Stance(linkage, np.array(0.0), *pose, np.zeros(3), np.zeros(3))


@lru_cache(maxsize=32)  # The window asks for what the verifier has just simulated.
def simulate(linkage: SpatialLinkage, samples: int = 361) -> SpatialMotion:
    """Over the stroke, or round the whole circuit if there is none. Never changes assembly."""
    sweep, length = linkage.drive.stroke, own_length(linkage)
    # Slides follow linearly from the turns, so only the turns need following.
    guide = loop_of(linkage, length, turns_only=True)
    track = follow(guide, linkage.drive.way, past_dead_points=sweep is None)
    loop = loop_of(linkage, length)
    if sweep is None and guide.spherical and not loop.spherical and len(track.reversals):
        # Sliding joints cannot pass a dead point, so take the longer way to one.
        ways = (
            track.travel[track.reversals[0]],
            track.travel[-1] - track.travel[track.reversals[-1]],
        )
        track = follow(guide, 1 if ways[0] >= ways[1] else -1, past_dead_points=False)
    reach = float(track.travel[-1])
    wanted = reach if sweep is None else abs(sweep)
    travel = np.linspace(0, min(wanted, reach), samples)
    for dead_point in track.travel[track.reversals] if sweep is None else ():
        travel[1 + abs(travel[1:-1] - dead_point).argmin()] = dead_point

    poses, turns = track.between(travel)
    poses, rates, gaps = _close(guide, loop, poses, turns)
    lost = (gaps > 1e-9) | (algebra.norm(algebra.position_of(poses)) > FARTHEST)
    kept = slice(int(lost.argmax()) if lost.any() else samples)
    if len(travel[kept]) < 2:
        raise MotionError("The linkage stands at a dead point: the input cannot move it.")
    complete = not lost.any() and (track.returns if sweep is None else wanted <= reach + 1e-9)
    home = algebra.norm(algebra.twist_between(poses[0], poses[-1])) < 1e-6
    return SpatialMotion(
        linkage,
        *_in_world(loop, poses[kept], turns[kept], rates[kept]),
        travel=travel[kept],
        complete=complete,
        cyclic=bool(complete and home and wanted > reach - 1e-9),
        reverses=sweep is None and len(track.reversals) > 0,
        full_turn=track.returns and len(track.reversals) == 0,
        loop=loop,
        guide=guide,
        track=track,
    )


def _close(guide: Loop, loop: Loop, poses: Floats, turns: Floats) -> tuple[Floats, Floats, Floats]:
    if guide.spherical and not loop.spherical:
        poses, _, _ = guide.close(poses, turns)
    return loop.close(poses, turns)


def _in_world(
    loop: Loop, poses: Floats, turns: Floats, rates: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    return (
        turns,
        poses[..., :4],
        loop.positions(poses),
        rates[..., :3],
        rates[..., 3:] * loop.length,
    )
