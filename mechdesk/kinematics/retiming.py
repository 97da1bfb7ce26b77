"""Change a linkage's lengths as little as will give one part another stroke or time ratio."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from ..model import GROUND, Floats, InputError, Linkage, Locks
from .measures import Course
from .motion import Motion, simulate
from .resize import dimensions, guide_offset, move_guide, set_length

Change = Callable[[Linkage, float], Linkage]

NUDGE, LONGEST_STEP = 1e-4, 0.15
"""As shares of a length."""
FLOORS_DEG = 45, 60, 0
"""The transmission angles that it tries, in turn, to keep. Each leads a different way round."""


def retimed(
    linkage: Linkage,
    course_of: Callable[[Motion], Course | None],
    locks: Locks,
    extent: float | None = None,
    time_ratio: float | None = None,
) -> Linkage:
    """The figure that is not given stays as it is."""
    if not (extent is None or extent > 0) or not (time_ratio is None or time_ratio >= 1):
        raise InputError("A swing or a stroke must be above zero, and a time ratio at least 1.")

    least = simulate(linkage).least_transmission
    for floor in dict.fromkeys(min(least, math.radians(each)) for each in FLOORS_DEG):
        if found := _fitted(linkage, course_of, locks, (extent, time_ratio), floor):
            return found
    raise InputError("No lengths near these give that. Unlock some, or ask for a smaller change.")


def _fitted(
    linkage: Linkage,
    course_of: Callable[[Motion], Course | None],
    locks: Locks,
    typed: tuple[float | None, float | None],
    floor: float,
) -> Linkage | None:
    """Gauss-Newton, on the lengths' logarithms."""

    def figures(trial: Linkage) -> Floats:
        motion = simulate(trial)
        course = course_of(motion)
        if course is None or not motion.complete or not course.extent > 0:
            raise InputError("It has no swing or stroke to change.")
        return np.log(
            [course.extent, course.time_ratio or 1, 1 + min(motion.least_transmission, floor) / 2]
        )

    now = figures(linkage)
    wanted = np.array(
        [np.log(new) if new else old for new, old in zip((*typed, None), now, strict=True)]
    )
    free = list(_changes(linkage, locks))
    for _ in range(25):
        miss = float(np.linalg.norm(wanted - now))
        if miss < 1e-6:
            return linkage
        slopes = {}
        for change in free:
            with suppress(InputError):  # a length that locked pivots hold
                slopes[change] = (figures(change(linkage, NUDGE)) - now) / NUDGE
        if not slopes:
            break
        step = np.linalg.lstsq(np.array(list(slopes.values())).T, wanted - now, rcond=1e-4)[0]
        step *= LONGEST_STEP / max(abs(step).max(), LONGEST_STEP)
        for share in 1, 0.4, 0.1:
            with suppress(InputError):
                trial = linkage
                for change, amount in zip(slopes, share * step, strict=True):
                    trial = change(trial, float(amount))
                if np.linalg.norm(wanted - (then := figures(trial))) < miss * (1 - 0.01 * share):
                    linkage, now = trial, then
                    break
        else:
            break
    return None


def _changes(linkage: Linkage, locks: Locks) -> Iterator[Change]:
    """What may change, each by a share: the lengths between pins, and the places of guides."""

    def stretch(pair: tuple[str, str], trial: Linkage, share: float) -> Linkage:
        return set_length(trial, *pair, trial.length(*pair) * math.exp(share), locks)

    def shift(index: int, trial: Linkage, share: float) -> Linkage:
        slider = trial.sliders[index]
        return move_guide(trial, slider, guide_offset(trial, slider) + share * trial.longest_span)

    for each in dimensions(linkage):
        if set(each.pair) <= linkage.pins and not each.is_locked(locks):
            yield partial(stretch, each.pair)
    for index, slider in enumerate(linkage.sliders):
        if slider.link == GROUND and slider.joint not in locks.joints:
            yield partial(shift, index)
