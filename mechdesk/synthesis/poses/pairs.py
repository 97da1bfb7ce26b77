"""Closed-form verdicts on pairs of dyads, by the hundred thousand.

This only sifts. What the designer sees is measured afterwards by the verifier.
"""

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ...model import GRASHOF_CLASSES, LENGTH_PER_RADIAN, Flags, Floats, Indices, Points
from ...model.geometry import depth_inside, wrap
from .dyads import PIN, SLIDER, SLOT, Dyads, misses
from .task import Guidance, per_pose

TURN = 2 * np.pi

_CLEARANCE = 2e-4
"""Limits are tightened by this share, so that the verifier's rounding cannot break them."""


def stroke(arms: Points) -> Floats:
    """The least signed turn of a link that meets its positions in order; over 2π if none does."""
    steps = np.angle(arms[1:] * arms[:-1].conj())
    forward, back = (steps % TURN).sum(0), (-steps % TURN).sum(0)
    return np.asarray(np.where(forward <= back, forward, -back))


def misplacement(task: Guidance, dyads: Dyads) -> Floats:
    """How far each dyad, on its own, is past the limits."""
    limits, excess = task.limits, np.zeros(dyads.fixed.shape)
    if dyads.kind != SLOT:
        excess += _over(abs(dyads.moving), limits.max_size)
        if task.body_area:
            excess += np.maximum(_CLEARANCE - depth_inside(dyads.moving, task.body_area), 0)
    if dyads.kind != SLIDER and limits.pivot_areas:
        depth = np.max([depth_inside(dyads.fixed, area) for area in limits.pivot_areas], 0)
        excess += np.maximum(_CLEARANCE - depth, 0) * ~np.isin(dyads.fixed, limits.pins)
    elif limits.pivot_areas:
        run = task.spread(5).carry(dyads.moving)
        depth = np.max([depth_inside(run, area) for area in limits.pivot_areas], 0)
        excess += np.maximum(_CLEARANCE - depth.min(0), 0)
    if dyads.kind == PIN:
        excess += length_excess(task, abs(dyads.moving - dyads.fixed))
        if limits.keep_out:
            excess += _intrusion(task, dyads)
    return excess


def _intrusion(task: Guidance, dyads: Dyads) -> Floats:
    """How deep the link reaches into keep-out areas, at the poses and on its way between them."""
    some = task.spread(5)
    arms = some.carry(dyads.moving) - dyads.fixed
    swing = np.angle(arms[1:] * arms[:-1].conj())
    arms = np.concatenate([arms, *(arms[:-1] * np.exp(1j * swing * s) for s in (1 / 3, 2 / 3))])
    spots = np.concatenate(
        [dyads.fixed + share * arms for share in (0.25, 0.5, 0.75, 1)]
        + [some.carry(share * dyads.moving) for share in (1 / 3, 2 / 3)]
        + [dyads.fixed[None]]
    )
    depth = np.max([depth_inside(spots, area).max(0) for area in task.limits.keep_out], 0)
    return np.asarray(np.maximum(depth + 0.02, 0))


@dataclass(frozen=True, eq=False)
class Pairs:
    """Linkages made of a driving dyad and a following one. The two broadcast."""

    task: Guidance
    driver: Dyads
    follower: Dyads

    def __len__(self) -> int:
        return len(self.driver)

    def __getitem__(self, index: Any) -> "Pairs":
        return Pairs(self.task, self.driver[index], self.follower[index])

    @cached_property
    def lengths(self) -> tuple[Floats, ...]:
        """The crank, then whichever of ground, coupler and rocker the family has."""
        driver, follower = self.driver, self.follower
        lengths = [abs(self._cranks[0])]
        if follower.kind != SLIDER:
            lengths.append(abs(follower.fixed - driver.fixed))
        if follower.kind != SLOT:
            lengths.append(abs(follower.moving - driver.moving))
        if follower.kind == PIN:
            lengths.append(abs(follower.moving - follower.fixed))
        return tuple(np.maximum(length, 1e-12) for length in lengths)

    @cached_property
    def perimeter(self) -> Floats:
        return np.asarray(sum(self.lengths))

    @cached_property
    def sweep(self) -> Floats:
        return stroke(self._cranks)

    @cached_property
    def grashof_margin(self) -> Floats:
        return np.asarray(self.perimeter - 2 * (self._shortest + self._longest))

    @cached_property
    def grashof(self) -> Indices:
        """A four-bar's place in GRASHOF_CLASSES."""
        shortest = np.argmin(np.broadcast_arrays(*self.lengths), 0)
        return np.where(self.grashof_margin < 0, GRASHOF_CLASSES.index("triple-rocker"), shortest)

    @cached_property
    def defect(self) -> Indices:
        """A four-bar's place in DEFECTS."""
        a, g, b, c = self.lengths
        folds, stretches = abs(g - a) >= abs(b - c), g + a <= b + c
        side = (self._cranks * (self.follower.fixed - self.driver.fixed).conj()).imag
        crosses = (side.min(0) < 0) & (side.max(0) > 0)
        flips = self._flip > 0
        circuit = (folds & stretches & flips) | (~folds & ~stretches & crosses)
        order = (abs(self.sweep) > TURN) | self.jams
        return np.select([circuit, flips, order], [1, 2, 3], 0)

    @property
    def jams(self) -> Flags:
        """Whether the drive meets a dead point between the first pose and the last."""
        return np.asarray(self._worst_cosine(self.sweep) > 1)

    @property
    def free_sweep(self) -> Floats:
        """The sweep, or if that jams, the stroke that gets to most poses before a dead point."""
        ahead = np.angle(self._cranks * self._cranks[0].conj())
        ways = np.stack([ahead % TURN, -(-ahead % TURN)])
        ways[:, 0] = 0
        ways = np.where(self._worst_cosine(ways) < 1, ways, 0)
        forward = (ways[0] != 0).sum(0) >= (ways[1] != 0).sum(0)
        longest = np.where(forward, ways[0].max(0), ways[1].min(0))
        return np.where(self.jams & (longest != 0), longest, self.sweep.clip(-TURN, TURN))

    @property
    def turns_fully(self) -> Flags:
        return np.asarray(self._worst_cosine(np.array(TURN)) < 1)

    @cached_property
    def excess(self) -> Floats:
        """Zero for a sound linkage, and growing with every defect and broken limit."""
        task, limits = self.task, self.task.limits
        cosine = self._worst_cosine(np.array(TURN) if task.full_turn else self.sweep)
        allowed = np.cos(np.radians(max(limits.min_transmission_deg, 0.5)))
        excess = np.minimum(_over(cosine, allowed), 2) + self._flip + 0.5 * (self._flip > 0)
        excess += misplacement(task, self.driver) + np.minimum(
            _over(abs(self.sweep), task.max_sweep) + (abs(self.sweep) > TURN), 1
        )
        excess += misplacement(task, self.follower)
        for length in self.lengths[1:3]:
            excess += length_excess(task, length)
        if limits.max_link_ratio:
            excess += np.minimum(_over(self._longest / self._shortest, limits.max_link_ratio), 2)
        for pinned in limits.pins:
            gap = abs(self.driver.fixed - pinned)
            if self.follower.kind != SLIDER and pinned != limits.drive_pivot:
                gap = np.minimum(gap, abs(self.follower.fixed - pinned))
            excess += np.where(gap > 1e-9, gap, 0)
        if self.follower.kind == PIN:
            excess += self._grashof_excess()
        return np.asarray(excess)

    @cached_property
    def error(self) -> Floats:
        """To first order, the RMS distance from the poses to the nearest that the linkage takes."""
        (first, turn1), (second, turn2) = (
            constraint_normals(self.task, dyads) for dyads in (self.driver, self.follower)
        )
        miss1, miss2 = misses(self.task, self.driver), misses(self.task, self.follower)
        own1, own2 = 1 + turn1**2, 1 + turn2**2
        shared = first.real * second.real + first.imag * second.imag + turn1 * turn2
        squares = own2 * miss1**2 + own1 * miss2**2 - 2 * shared * (miss1 * miss2)
        squares /= own1 * own2 - shared**2 + 1e-9
        return np.asarray(np.sqrt(abs(self.task.mean(squares))))

    @cached_property
    def _cranks(self) -> Points:
        return self.task.carry(self.driver.moving) - self.driver.fixed

    @cached_property
    def _shortest(self) -> Floats:
        return np.asarray(reduce(np.minimum, self.lengths))

    @cached_property
    def _longest(self) -> Floats:
        return np.asarray(reduce(np.maximum, self.lengths))

    @cached_property
    def _flip(self) -> Floats:
        """Positive where the poses are met in both assemblies, and the more so the larger."""
        task, driver, follower = self.task, self.driver, self.follower
        normals = constraint_normals(task, follower)[0]
        if follower.kind == SLOT:
            arms = follower.fixed - task.carry(driver.moving)
            sines = (normals * arms.conj()).imag / (abs(arms) + 1e-12)
        else:
            coupler = (follower.moving - driver.moving) / self.lengths[-1 - (follower.kind == PIN)]
            normals = normals * per_pose(task.turns.conj(), follower.fixed)
            sines = normals.imag * coupler.real - normals.real * coupler.imag
        return np.asarray(np.maximum(np.minimum(sines.max(0), -sines.min(0)), 0))

    def _worst_cosine(self, sweep: Floats) -> Floats:
        """The largest |cos| of the transmission angle over a sweep; above 1 where it jams."""
        driver, follower, crank = self.driver, self.follower, self._cranks[0]
        if follower.kind == SLIDER:
            a, b = self.lengths
            offset = ((driver.fixed - follower.moving) / follower.fixed).imag
            low, high = _cosine_range(crank / (1j * follower.fixed), sweep)
            return np.asarray(np.maximum(abs(offset + a * low), abs(offset + a * high)) / b)
        a, g = self.lengths[:2]
        low, high = _cosine_range(crank * (follower.fixed - driver.fixed).conj(), sweep)
        nearest, farthest = g**2 + a**2 - 2 * g * a * high, g**2 + a**2 - 2 * g * a * low
        if follower.kind == SLOT:
            offset = abs(((follower.fixed - driver.moving) / follower.moving).imag)
            # A crank pin that runs over the fixed pin would spin the body round at once.
            offset = np.maximum(offset, self.task.limits.min_spacing)
            return np.asarray(offset / np.sqrt(np.maximum(nearest, 1e-24)))
        b, c = self.lengths[2:]
        return np.asarray(np.maximum(b**2 + c**2 - nearest, farthest - b**2 - c**2) / (2 * b * c))

    def _grashof_excess(self) -> Floats | float:
        limits = self.task.limits
        if not limits.grashof and not limits.min_grashof_margin:
            return 0.0
        needed = limits.min_grashof_margin + _CLEARANCE / 10
        gaps = []
        for name in limits.grashof or GRASHOF_CLASSES:
            if name == "triple-rocker":
                gaps.append(needed + self.grashof_margin)
            else:
                lead = self.lengths[GRASHOF_CLASSES.index(name)] - self._shortest
                gaps.append(np.maximum(needed - self.grashof_margin, 0) + lead)
        return np.asarray(np.maximum(reduce(np.minimum, gaps), 0) / self._longest)


def constraint_normals(task: Guidance, dyads: Dyads) -> tuple[Points, Floats]:
    """In each pose, how a dyad's miss grows as the body shifts, and as it turns.

    Turns are measured as lengths, by LENGTH_PER_RADIAN.
    """
    turns = per_pose(task.turns, dyads.fixed)
    if dyads.kind == SLOT:
        normals = -1j * dyads.moving * turns
        levers = dyads.fixed - per_pose(task.points, dyads.fixed)
    else:
        levers = turns * dyads.moving
        arms = task.carry(dyads.moving) - dyads.fixed
        normals = arms / (abs(arms) + 1e-300) if dyads.kind == PIN else 1j * dyads.fixed + 0 * arms
    return normals, (normals * levers.conj()).imag / LENGTH_PER_RADIAN


def _cosine_range(start: Points, sweep: Floats) -> tuple[Floats, Floats]:
    """The least and greatest cosine of an angle that starts as `start` does and then sweeps."""
    if not sweep.ndim and sweep >= TURN:
        return np.array(-1.0), np.array(1.0)
    middle = abs(wrap(np.angle(start) + sweep / 2))
    half = abs(sweep) / 2
    return np.cos(np.minimum(middle + half, np.pi)), np.cos(np.maximum(middle - half, 0))


def _over(value: Floats, limit: float) -> Floats:
    return np.asarray(np.maximum(value / (limit * (1 - _CLEARANCE)) - 1, 0))


def length_excess(task: Guidance, length: Floats) -> Floats:
    shortest = max(task.limits.min_spacing, 1e-3) * (1 + _CLEARANCE)
    return np.asarray(_over(length, task.limits.max_size) + np.maximum(1 - length / shortest, 0))
