"""The designer's own choice of dyads: a pivot dragged along its curve, or a pair off the map."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...kinematics import four_bar_joints
from ...model import Candidate, Flags, Floats, Indices, Limits, Linkage, Points, PoseTarget
from ...model.geometry import distance_to_segments, share_along
from ..methods.martin import METHOD
from ..verifier import verify
from .assembly import linkages
from .curves import burmester_curves
from .dyads import Dyads, are_exact, burmester_points, centres, fit, joined
from .pairs import Pairs
from .task import Guidance

_FARTHEST = 30.0
"""Beyond this many sizes a curve is on its way through infinity."""


@dataclass(frozen=True, eq=False)
class PairMap:
    """Verdicts on pairs of dyads. The first axis is the driving dyad, the second the other."""

    dyads: Dyads
    grashof: Indices
    defect: Indices
    sound: Flags
    perimeter: Floats

    def cell_of(self, pair: Dyads) -> tuple[int, int] | None:
        """Where two dyads are on the map, if they are."""
        gaps = abs(pair.fixed[:, None] - self.dyads.fixed)
        gaps += abs(pair.moving[:, None] - self.dyads.moving)
        driver, follower = gaps.argmin(1).tolist()
        return (driver, follower) if gaps.min(1).max() < 0.3 else None


class Steering:
    """The free choices of two to five poses. Points go in and come out in world coordinates.

    Five poses leave no choice, so they get the curves of poses 2 to 5, as in Martin's sweep.
    """

    def __init__(self, target: PoseTarget, limits: Limits) -> None:
        self.target, self.limits = target, limits
        self.task = Guidance.of(target, limits)
        self._exact_for = self.task.only(slice(-4, None))

    @cached_property
    def _curves(self) -> list[Dyads]:
        return burmester_curves(self._exact_for, 1200) if len(self.task) in (4, 5) else []

    @cached_property
    def _outline(self) -> Dyads:
        """All branches in one line, with NaN where the pen lifts."""
        gap = Dyads(np.full(1, np.nan, complex), np.full(1, np.nan, complex))
        line = joined(gap, *(part for curve in self._curves for part in (curve, gap)))
        fixed, moving = (np.where(abs(z) < _FARTHEST, z, np.nan) for z in (line.fixed, line.moving))
        return Dyads(fixed, moving)

    @property
    def has_curves(self) -> bool:
        return bool(self._curves)

    @property
    def centre_points(self) -> Points:
        """Where a ground pivot may be."""
        return self.task.to_world(self._outline.fixed)

    @property
    def circle_points(self) -> Points:
        """Where a moving pivot may be, with the body in the first pose."""
        return self.task.to_world(self._outline.moving)

    @cached_property
    def burmester_points(self) -> tuple[Points, Points]:
        """The ground and moving pivots of the dyads that meet all of five poses."""
        if len(self.task) != 5:
            return np.zeros(0, complex), np.zeros(0, complex)
        dyads = burmester_points(self.task)
        dyads = dyads[are_exact(self.task, dyads)]
        return self.task.to_world(dyads.fixed), self.task.to_world(dyads.moving)

    def pivots(self, linkage: Linkage) -> tuple[str, ...]:
        """The joints that can be dragged: those of a plain four-bar whose coupler is the body."""
        names = four_bar_joints(linkage)
        if names is None or not (self.has_curves or len(self.task) in (2, 3)):
            return ()
        body = {*names[1:3], linkage.tracer.joint}
        plain = len(linkage.joints) == 5 and len(body) == 3
        return names if plain and body == set(linkage.links.get(linkage.tracer.link, ())) else ()

    def dyads_of(self, linkage: Linkage) -> Dyads:
        """A four-bar's driving dyad, then its following one."""
        a0, a, b, b0 = self.task.from_world(
            np.array([linkage.joints[name] for name in self.pivots(linkage)])
        )
        return Dyads(np.array([a0, b0]), np.array([a, b]))

    def dragged(self, linkage: Linkage, joint: str, to: complex) -> Candidate:
        """The four-bar with that pivot as near `to` as the poses allow, and its mate to suit."""
        names = self.pivots(linkage)
        place = names.index(joint)
        side, on_ground = place // 2, place in (0, 3)
        dyads = fit(self._exact_for, self.dyads_of(linkage), 8)
        spot, moved, task = self.task.from_world(np.array([to])), dyads[[side]], self._exact_for
        if self.has_curves:
            moved = self._on_curve(complex(spot[0]), on_ground)
        elif on_ground:
            moved = Dyads(spot, centres(task.inverted(), spot, moved.moving))
        else:
            moved = Dyads(centres(task, spot, moved.fixed), spot)
        driver, follower = (moved, dyads[1:]) if side == 0 else (dyads[:1], moved)
        found = self._four_bar(driver, follower)
        places = dict(zip((*names, linkage.tracer.joint), found.joints.values(), strict=True))
        same_names = replace(
            linkage.with_stroke(found.drive.stroke),
            joints={name: places[name] for name in linkage.joints},
            tracer=replace(linkage.tracer, angle_deg=found.tracer.angle_deg),
        )
        return self._verified(same_names, joined(driver, follower))

    @cached_property
    def pair_map(self) -> PairMap:
        """Every pair of the dyads that are within reach, in their order along the curves."""
        dyads = joined(*self._curves)
        reach = np.maximum(abs(dyads.moving), abs(dyads.moving - dyads.fixed))
        dyads = dyads[reach <= max(self.limits.max_size, np.quantile(reach, 0.2))].thinned(200)
        pairs = Pairs(self.task, dyads[:, None], dyads[None])
        perimeter = pairs.perimeter * self.task.size
        return PairMap(dyads, pairs.grashof, pairs.defect, pairs.excess == 0, perimeter)

    def candidate(self, driver: Dyads, follower: Dyads, units: str) -> Candidate:
        """The verified four-bar of one driving dyad and one following dyad."""
        linkage = replace(self._four_bar(driver, follower), units=units)
        return self._verified(linkage, joined(driver, follower))

    def _four_bar(self, driver: Dyads, follower: Dyads) -> Linkage:
        pairs = Pairs(self.task, driver, follower)
        return linkages(pairs, (pairs.lengths[0], pairs.lengths[3]))[0]

    def _verified(self, linkage: Linkage, dyads: Dyads) -> Candidate:
        notes = {"fit": "exact" if are_exact(self.task, dyads).all() else "approximate"}
        return Candidate(linkage, verify(linkage, self.target, self.limits), METHOD, notes=notes)

    def _on_curve(self, spot: complex, on_ground: bool) -> Dyads:
        line = self._outline
        points = line.fixed if on_ground else line.moving
        distances = distance_to_segments(np.array(spot), points[:-1], points[1:])
        lifted = np.isnan(line.fixed + line.moving)
        distances[lifted[:-1] | lifted[1:]] = np.nan
        at = int(np.nan_to_num(distances, nan=np.inf).argmin())
        share = share_along(np.array([spot]), points[at : at + 1], points[at + 1 : at + 2])
        fixed, moving = (z[at] + share * (z[at + 1] - z[at]) for z in (line.fixed, line.moving))
        return fit(self._exact_for, Dyads(fixed, moving), 6)
