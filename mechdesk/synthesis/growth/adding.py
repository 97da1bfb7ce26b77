"""Seeds with two more links, which move almost as their parent does.

A joint, or the tracer, is moved from its link to a new one that is pinned there close beside it.
A second new link ties that to another link or the ground. The motion hardly changes, and the
refiner has six more variables.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...catalogue.sampling import Draw
from ...kinematics import simulate
from ...kinematics.order import PinDyad, SliderDyad, solve_order
from ...model import GROUND, Linkage, PathTarget, Points
from ..refiner.program import program_for
from ..refiner.race import Batch, Race
from .names import fresh_joints, fresh_links

SAMPLES = 37
DRAWS = 6
"""For each seed wanted: most dyads cannot keep their transmission angle, or are too large."""
OFFSETS = 0.06, 0.15
"""How far the new pin lies from the joint that it takes over, as a share of the size."""
REACH = 0.08, 1.2


@dataclass(frozen=True)
class Graft:
    """`rider` holds `joint` on `host` now. Without a rider, the joint is the tracer."""

    joint: str
    rider: str
    host: str
    base: str


class Parent:
    def __init__(self, linkage: Linkage, race: Race) -> None:
        self.linkage, self._race = linkage, race

    @cached_property
    def grafts(self) -> list[Graft]:
        """Every place for a new dyad that leaves the links solvable in the same order."""
        linkage, race = self.linkage, self._race
        placed, found = [GROUND], []
        kept = {linkage.shaft(linkage.tracer.link)} if race.target.kind == "function" else set()
        kept |= race.locks.joints | {joint for pair in race.locks.lengths for joint in pair}
        for step in solve_order(linkage):
            hinges = []
            if isinstance(step, PinDyad):
                hinges = list(zip(step.anchors, step.links, strict=True))
            elif isinstance(step, SliderDyad):
                hinges = [(step.anchor, step.link)]
            for joint, rider in hinges:
                if joint not in kept and len(linkage.owners[joint]) == 2:
                    [host] = set(linkage.owners[joint]) - {rider}
                    found += [Graft(joint, rider, host, base) for base in placed if base != host]
            placed += step.links
        tip, arm = linkage.tracer.joint, linkage.tracer.link
        if isinstance(race.target, PathTarget) and tip not in kept | linkage.pins:
            found += [Graft(tip, "", arm, base) for base in placed if base != arm]
        geared = {link for gear in linkage.gears for link in gear.links}
        return [graft for graft in found if graft.rider not in geared]

    @cached_property
    def _frames(self) -> dict[str, tuple[Points, Points]]:
        """Each link's turn and shift from the stored position, in the race's own units."""
        race, linkage = self._race, self.linkage
        turning = race.limits.needs_full_turn(race.target.closed)
        motion = simulate(linkage.whole_cycle() if turning else linkage, SAMPLES)
        frames = {GROUND: (np.ones(SAMPLES, np.complex64), np.zeros(SAMPLES, np.complex64))}
        for link, held in linkage.links.items():
            if link != GROUND:
                turn = np.exp(1j * motion.turns[link])
                shift = (motion.joints[held[0]] - race.centre) / race.size - turn * self._at(
                    held[0]
                )
                frames[link] = turn.astype(np.complex64), shift.astype(np.complex64)
        return frames

    def _at(self, joint: str) -> complex:
        return (self.linkage.joints[joint] - self._race.centre) / self._race.size

    def _carried(self, link: str, points: Points) -> Points:
        turn, shift = self._frames[link]
        return np.asarray(points.astype(np.complex64) * turn + shift)

    def children(self, graft: Graft, count: int, rng: np.random.Generator) -> Batch | None:
        race, linkage = self._race, self.linkage
        least = math.radians(min(race.limits.min_transmission_deg + 2, 80))
        draw = Draw(rng, np.full((DRAWS * count, 1), least, np.float32))
        pin = self._carried(
            graft.host, self._at(graft.joint) + draw.spread(*OFFSETS) * draw.heading()
        )
        beside = [self._at(j) for j in linkage.links[graft.base]] + [self._at(graft.joint)]
        near = rng.choice(np.array(beside, np.complex64), draw.least.shape)
        foot = self._carried(graft.base, near + draw.spread(*REACH) * draw.heading())
        with np.errstate(invalid="ignore"):
            knee = draw.dyad(pin, foot)[0]
        arms = abs(knee[:, 0] - pin[:, 0]), abs(knee[:, 0] - foot[:, 0])
        far = np.maximum(abs(knee).max(1), abs(foot).max(1))
        rows = np.flatnonzero((np.minimum(*arms) > 0.07) & (far < self._room))[:count]
        if not len(rows):
            return None
        child, names = self._grafted(graft)
        program = program_for(child)
        x = np.tile(program.variables(child, race.centre, race.size), (len(rows), 1))
        for name, track in zip(names, (pin, knee, foot), strict=True):
            column = 2 * program.joints[name]
            x[:, column], x[:, column + 1] = track[rows, 0].real, track[rows, 0].imag
        return race.enter(child, x)

    @cached_property
    def _room(self) -> float:
        """How far from the target's middle a new joint may get."""
        own = max(abs(self._at(joint)) for joint in self.linkage.joints)
        return max(own, 1.5 if self._race.sizes else 2.5)

    def _grafted(self, graft: Graft) -> tuple[Linkage, tuple[str, ...]]:
        """The topology, and its new joints: the pin, the knee and the foot."""
        linkage = self.linkage
        pin, knee, foot = names = fresh_joints(linkage, 3)
        carrier, stay = fresh_links(linkage, 2)
        links = dict(linkage.links)
        links[graft.host] = tuple(pin if j == graft.joint else j for j in links[graft.host])
        links[graft.base] += (foot,)
        links |= {carrier: (pin, knee, graft.joint), stay: (foot, knee)}
        tracer = linkage.tracer if graft.rider else replace(linkage.tracer, link=carrier)
        joints = {**linkage.joints, **dict.fromkeys(names, 0j)}
        return replace(linkage, joints=joints, links=links, tracer=tracer), names
