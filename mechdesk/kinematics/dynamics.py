"""Inverse dynamics: the effort and the pin forces that a motion takes at a steady drive speed.

Links are rigid and there is no friction. Results are in newtons, newton-metres and watts.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model import GROUND, Flags, Floats, Linkage, Points
from ..model.loading import Mass
from .forces import Hole, Reactions, Wrench, reactions
from .loads import inertia, outside, spring_ends, spring_force
from .measures import onward
from .motion import Motion

SINGULAR = 1e-5
"""Below this singular value, the damping in the solve of pin forces spoils their fourth digit."""
DEAD_DEG, NEAR_DEAD_DEG = 1.0, 5.0
"""Transmission angles. A dead point between two samples brings one of them within the first."""


@dataclass(frozen=True, eq=False)
class Dynamics:
    """Each array has one entry for each sample of the motion. NaN cannot be known."""

    motion: Motion
    rate: float
    """How fast the drive's coordinate runs, a second. At 0 the forces are static."""
    masses: Mapping[str, Mass]
    effort: Floats
    """The drive's torque, counter-clockwise, or its force, towards positive travel."""
    on_holes: Mapping[Hole, Points]
    """What each pin puts on each of its links."""
    teeth: tuple[Floats, ...]
    """For each gear pair, the force along its pitch circles."""
    springs: tuple[Floats, ...]
    """How hard each spring pushes."""
    shaking: Points
    """What the links' inertia puts on the base."""
    undecided: tuple[str, ...]
    """The pins among which redundant links share a load in no way that rigid links can tell."""

    @property
    def power(self) -> Floats:
        """What the drive gives. Below zero, it brakes."""
        return np.asarray(
            self.work_rate * onward(self.motion) * self.rate * self.motion.linkage.metres
        )

    @property
    def work_rate(self) -> Floats:
        """The effort as `reactions` has it: in newtons and the linkage's own lengths."""
        return self.effort / _effort_scale(self.motion.linkage)

    @property
    def relief(self) -> Floats:
        """How much of the effort the springs take over."""
        motion = self.motion
        ends = (end for s in motion.linkage.loading.springs for end in spring_ends(motion, s))
        work = sum((force.conj() * motion.velocities[joint]).real for joint, force in ends)
        return np.asarray(work * _effort_scale(motion.linkage))

    @cached_property
    def pins(self) -> dict[str, Points]:
        """The largest force between each pin and any of its links, as it acts on that link."""
        linkage, found = self.motion.linkage, {}
        for joint in bearings(linkage):
            # Of equal and opposite forces, take the one on the link further from the ground.
            owners = sorted(linkage.owners[joint], key=lambda link: link != GROUND)[::-1]
            forces = np.array([self.on_holes[link, joint] for link in owners])
            sizes = abs(forces) * (1 - 1e-9 * np.arange(len(owners)))[:, None]
            found[joint] = np.take_along_axis(forces, sizes.argmax(0)[None], 0)[0]
        return found

    @property
    def effort_bounded(self) -> bool:
        """Whether the drive stays clear of a position where it cannot move the linkage."""
        motion = self.motion
        ends_known = np.isfinite(self.effort[[0, -1]]).all() or motion.cyclic
        return bool(motion.complete and not motion.reverses and ends_known)

    @property
    def pins_bounded(self) -> bool:
        clear = math.degrees(self.motion.least_transmission) > DEAD_DEG
        return self.effort_bounded and clear


def bearings(linkage: Linkage) -> list[str]:
    """The joints that pass a force on: pins, and the mounts of springs and of a cylinder."""
    mounts = {joint for spring in linkage.loading.springs for joint in spring.joints}
    return [joint for joint in linkage.joints if joint in linkage.pins or joint in mounts]


def inverse_dynamics(motion: Motion, masses: Mapping[str, Mass], rate: float = 0.0) -> Dynamics:
    """Under the linkage's own gravity, loads and springs."""
    linkage = motion.linkage
    moving = [(link, inertia(motion, link, mass, rate)) for link, mass in masses.items()]
    acting = [*moving, *outside(motion, masses)]
    # A spring pulls on a pin, which hands that on to its first link.
    pulls = [
        ((linkage.owners[joint][0], joint), force)
        for spring in linkage.loading.springs
        for joint, force in spring_ends(motion, spring)
    ]
    acting += [(link, Wrench(force, motion.joints[joint])) for (link, joint), force in pulls]
    found = reactions(motion, _summed(acting, complex(linkage.places.mean())))

    singular, undecided = _unknown(found)
    known = np.where(singular, np.nan, 1.0)
    on_holes = dict(zip(found.holes, found.on_holes * known, strict=True))
    for hole, force in pulls:
        on_holes[hole] = on_holes[hole] + force
    for hole in undecided:
        on_holes[hole] = on_holes[hole] * np.nan
    shaking = sum((wrench.force for link, wrench in moving), 0j * known)
    return Dynamics(
        motion,
        rate,
        masses,
        found.drive * known * _effort_scale(linkage),
        on_holes,
        tuple(_tooth_force(linkage, n, moment * known) for n, moment in enumerate(found.gears)),
        tuple(spring_force(motion, spring) for spring in linkage.loading.springs),
        np.asarray(shaking),
        tuple(dict.fromkeys(joint for _, joint in undecided)),
    )


def _effort_scale(linkage: Linkage) -> float:
    """A torque has a length in it, and a force has none."""
    return 1.0 if linkage.drive.linear else linkage.metres


def _summed(acting: list[tuple[str, Wrench]], about: complex) -> dict[str, Wrench]:
    total: dict[str, Wrench] = {}
    for link, load in acting:
        before = total.get(link, Wrench())
        moment = before.moment + load.moment + (np.conj(load.at - about) * load.force).imag
        total[link] = Wrench(before.force + load.force, about, moment)
    return total


def _unknown(found: Reactions) -> tuple[Flags, list[Hole]]:
    """The samples at a dead point, and the holes that could bear a force with no load at all."""
    _, values, right = np.linalg.svd(found.balance)
    ranks = (values > SINGULAR).sum(1)
    best = int(ranks.argmax())
    idle = right[best, ranks[best] :]
    strained = abs(found.flows[best] @ idle.T).max(1, initial=0) > 1e-4
    return ranks < ranks[best], [hole for hole, s in zip(found.holes, strained, strict=True) if s]


def _tooth_force(linkage: Linkage, index: int, moment: Floats) -> Floats:
    """NaN for gears that are not on two shafts of the ground: their size is then not given."""
    gear = linkage.gears[index]
    shafts = [linkage.shaft(link) for link in gear.links]
    radius = gear.pitch_radii(linkage.length(*shafts))[1] if all(shafts) else 0
    return np.asarray(abs(moment) / (radius or np.nan))
