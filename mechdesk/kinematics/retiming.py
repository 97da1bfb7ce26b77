"""Change a linkage's lengths as little as will give one part another stroke or time ratio."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..model import Floats, InputError, Linkage, Locks
from .measures import Course
from .motion import Motion, simulate
from .resize import dimensions, set_length

NUDGE, LONGEST_STEP = 1e-4, 0.15
"""As shares of a length."""
GOOD_TRANSMISSION = np.radians(30)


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

    least = min(simulate(linkage).least_transmission, GOOD_TRANSMISSION)
    for floor in least, 0.0:  # keep the transmission angle up, if that can be done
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

    def scaled(trial: Linkage, pairs: list[tuple[str, str]], logs: Floats) -> Linkage:
        for pair, log in zip(pairs, logs, strict=True):
            trial = set_length(trial, *pair, trial.length(*pair) * float(np.exp(log)), locks)
        return trial

    now = figures(linkage)
    wanted = np.array(
        [np.log(new) if new else old for new, old in zip((*typed, None), now, strict=True)]
    )
    free = [
        d.pair
        for d in dimensions(linkage)
        if set(d.pair) <= linkage.pins and not d.is_locked(locks)
    ]
    for _ in range(25):
        miss = float(np.linalg.norm(wanted - now))
        if miss < 1e-6:
            return linkage
        slopes = {}
        for pair in free:
            with suppress(InputError):  # a length that locked pivots hold
                slopes[pair] = (figures(scaled(linkage, [pair], np.array([NUDGE]))) - now) / NUDGE
        if not slopes:
            break
        step = np.linalg.lstsq(np.array(list(slopes.values())).T, wanted - now, rcond=1e-4)[0]
        step *= LONGEST_STEP / max(abs(step).max(), LONGEST_STEP)
        for share in 1, 0.4, 0.1:
            with suppress(InputError):
                trial = scaled(linkage, list(slopes), share * step)
                if np.linalg.norm(wanted - (then := figures(trial))) < miss * (1 - 0.01 * share):
                    linkage, now = trial, then
                    break
        else:
            break
    return None
