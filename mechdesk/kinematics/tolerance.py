"""How far the path can wander when the links are not made exactly.

On each link, the ground too, the distance between the first two holes is off by up to the
tolerance, and each further hole or slot is off by up to the tolerance in any direction. The band
is the worst case across the path, to first order.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..model import Floats, InputError, MotionError, Points
from . import Motion, simulate
from .fitting import Fitting
from .forces import Wrench, reactions
from .resize import hole_order, shift_holes


@dataclass(frozen=True, eq=False)
class Band:
    path: Points
    across: Points
    """The unit normal of the path."""
    by_link: Mapping[str, Floats]
    """How far each link alone can put the tracer to either side of the path."""
    may_jam: bool
    """Whether some linkage within the tolerance fails to finish the stroke."""

    @property
    def half_width(self) -> Floats:
        return np.asarray(np.sum(list(self.by_link.values()), axis=0))

    @property
    def shares(self) -> dict[str, float]:
        """Each link's share of the band over the stroke, the link that matters most first."""
        total = float(self.half_width.sum()) or 1.0
        shares = {link: float(width.sum()) / total for link, width in self.by_link.items()}
        return dict(sorted(shares.items(), key=lambda item: -item[1]))


def tolerance_band(motion: Motion, tolerance: float) -> Band:
    linkage = motion.linkage
    if not 0 < tolerance < math.inf:
        raise InputError("The tolerance must be above zero.")
    if not linkage.tracer.joint:
        raise InputError("Choose a tracer: the band lies about its path.")
    fitting, across = Fitting(linkage), _normals(motion)
    spins = np.exp(1j * np.stack([motion.turns[link] for link, _ in fitting.holes], -1))
    # By virtual work, each error moves the tracer by the force that a unit load puts through it.
    tracer = linkage.tracer.joint
    link = linkage.owners[tracer][0]
    found = reactions(motion, {link: Wrench(across, motion.trace)}, driven=False)
    forces = found.on_holes.T.copy()
    forces[:, found.holes.index((link, tracer))] += across
    widths = tolerance * abs(_harmful_shifts(fitting, forces / spins)[1])
    by_link = {
        link: widths[:, [owner == link for owner, _ in fitting.holes]].sum(1)
        for link in linkage.links
    }
    for slider, force in zip(linkage.sliders, found.slots, strict=True):
        by_link[slider.link] += tolerance * abs(force)
    may_jam = motion.complete and not motion.reverses and _jams(fitting, motion, spins, tolerance)
    return Band(motion.trace, across, by_link, may_jam)


def _normals(motion: Motion) -> Points:
    velocity = motion.velocities[motion.linkage.tracer.joint]
    chords = np.gradient(motion.trace)
    # At a cusp the tracer stands still, and leaves along its acceleration.
    moving = np.isfinite(velocity) & (abs(velocity) > 1e-6 * abs(chords).max())
    leaving = np.nan_to_num(motion.accelerations[motion.linkage.tracer.joint])
    along = np.where(moving, velocity, np.where(abs(leaving) > 0, leaving, chords))
    return np.asarray(1j * np.exp(1j * np.angle(along)))


def _harmful_shifts(fitting: Fitting, pulls: Points) -> tuple[Points, Floats]:
    """The unit error of each hole that does the most work against the force on it, given in its
    link's own axes; and that work."""
    linkage, shifts = fitting.linkage, np.sign(pulls)
    for hole, (link, joint) in enumerate(fitting.holes):
        order = hole_order(linkage, link)
        if order.index(joint) < 2:
            axis = np.sign(linkage.joints[joint] - linkage.joints[order[0]])
            shifts[..., hole] = axis * np.sign((pulls[..., hole] * axis.conjugate()).real)
    return shifts, (pulls * shifts.conj()).real


def _jams(fitting: Fitting, motion: Motion, spins: Points, tolerance: float) -> bool:
    """Build the worst linkage for each group, where that is nearest a toggle, and run it."""
    places = np.stack([motion.joints[joint] for joint in fitting.joints], -1)
    turns = np.stack([motion.turns[link] for link in fitting.links], -1)
    driven, count = fitting.jacobian(fitting.state(places, turns)), len(fitting.holes)
    whole = np.arange(driven.shape[1]), np.arange(driven.shape[2])
    for rows, columns in fitting.groups or [whole]:
        blocks = driven[:, rows][:, :, columns]
        tightest = int(np.linalg.svd(blocks, compute_uv=False)[:, -1].argmin())
        # At a toggle the group bears forces without moving; the links before it pass them on.
        forces = np.linalg.svd(blocks[tightest], full_matrices=False)[0][:, -1]
        others = np.setdiff1d(whole[0], rows)
        every = np.zeros(driven.shape[1])
        every[rows] = forces
        every[others] = np.linalg.lstsq(
            driven[tightest, others].T, -forces @ driven[tightest, rows]
        )[0]
        pulls = (every[:count] + 1j * every[count : 2 * count]) / spins[tightest]
        shifts = tolerance * _harmful_shifts(fitting, pulls)[0]
        for sign in 1, -1:
            try:
                if not simulate(shift_holes(fitting, sign * shifts)).complete:
                    return True
            except MotionError:
                return True
    return False
