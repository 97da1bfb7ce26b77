"""One mechanism, random variations around it, and the curves that they trace."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..kinematics import Motion, simulate
from ..kinematics.dyads import sweep_dyads
from ..kinematics.motion import at_start
from ..kinematics.order import has_group
from ..model import InputError, Limits, Linkage, MotionError, Points
from ..model.geometry import diagonal

CURVE_SAMPLES = 121
MOST_VARIATIONS = 20_000
_TRIES_EACH = 8


@dataclass(frozen=True, eq=False)
class Group:
    """Row 0 is the mechanism itself. The last sample of a `closed` curve repeats its first."""

    label: str
    linkage: Linkage
    closed: bool
    joints: Points
    curves: Points

    def __len__(self) -> int:
        return len(self.joints)

    def member(self, row: int) -> Linkage:
        return _with_joints(self.linkage, self.joints[row])


def check_variations(count: int, spread: float) -> None:
    if not 0 <= count <= MOST_VARIATIONS:
        raise InputError(f"The number of variations must be from 0 to {MOST_VARIATIONS}.")
    if not 0 < spread <= 1:
        raise InputError("The spread of the variations must be above 0 and at most 1 (100 %).")


def vary(
    label: str,
    linkage: Linkage,
    count: int,
    spread: float,
    rng: np.random.Generator,
    progress: Callable[[float], None],
) -> Group:
    """A group with up to `count` variations that move as freely as the original.

    Each joint moves by about `spread` times the distance to its nearest neighbour on a link, or
    by less where most such variations would jam.
    """
    check_variations(count, spread)
    original = _widest_motion(linkage)
    linkage = original.linkage
    home = linkage.places
    reach = spread * np.array([_nearest_neighbour(linkage, joint) for joint in linkage.joints])
    least = min(math.radians(Limits().min_transmission_deg), 0.8 * original.least_transmission)
    joints, curves = [home], [original.trace]
    boldness = 1.0
    for attempt in range(_TRIES_EACH * (count + 5)):
        if len(joints) > count:
            break
        progress(min(max(attempt / _TRIES_EACH, len(joints) - 1) / count, 1))
        moved = home + boldness * reach * (rng.normal(size=(len(home), 2)) @ [1, 1j]) / math.sqrt(2)
        motion = _moving_like(original, _with_joints(linkage, moved))
        if motion is not None and motion.least_transmission >= least:
            joints.append(moved)
            curves.append(motion.trace)
            boldness = min(1.3 * boldness, 1)
        else:
            boldness = max(0.85 * boldness, 0.05)
    # Single precision is ample for curves that are stored relative to their first point.
    relative = np.array(curves) - np.array(curves)[:, :1]
    return Group(label, linkage, original.cyclic, np.array(joints), relative.astype(np.complex64))


def _widest_motion(linkage: Linkage) -> Motion:
    """A full turn if the drive can make one, so that the entry serves closed targets too."""
    if linkage.tracer.joint not in linkage.links.get(linkage.tracer.link, ()):
        raise InputError("It has no tracer, so it draws no curve.")
    if linkage.drive.linear:
        raise InputError(f"A catalogue holds linkages with a crank, not {linkage.drive.name}.")
    linkage = at_start(linkage)
    motion = simulate(linkage, CURVE_SAMPLES)
    if not motion.cyclic:
        whole = simulate(linkage.with_sweep(360), CURVE_SAMPLES)
        motion = whole if whole.cyclic else motion
    if not motion.complete:
        raise InputError(f"It jams after {math.degrees(motion.travel[-1]):.0f}° of its stroke.")
    if diagonal(motion.trace) <= 1e-9 * diagonal(linkage.places):
        raise InputError("Its tracer stands still.")
    return motion


def _moving_like(original: Motion, variation: Linkage) -> Motion | None:
    # Following a linkage up to its jam is slow, so ask the dyads first where they can tell.
    by_dyads = not has_group(variation)
    drive = original.drive
    if by_dyads and not original.reverses and sweep_dyads(variation, drive).clear < len(drive):
        return None
    try:
        motion = simulate(variation, CURVE_SAMPLES)
    except MotionError:
        return None
    return motion if motion.complete and motion.cyclic == original.cyclic else None


def _with_joints(linkage: Linkage, places: Points) -> Linkage:
    return replace(linkage, joints=dict(zip(linkage.joints, map(complex, places), strict=True)))


def _nearest_neighbour(linkage: Linkage, joint: str) -> float:
    lengths = [linkage.length(a, b) for _, a, b in linkage.spans() if joint in (a, b)]
    return min((length for length in lengths if length > 0), default=0.0)
