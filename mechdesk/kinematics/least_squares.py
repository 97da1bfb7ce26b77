"""Levenberg-Marquardt on many starts at once."""

from collections.abc import Callable

import numpy as np

from ..model import Floats

Residuals = Callable[[Floats], Floats]
"""From rows of parameters, along the last axis, to rows of residuals."""

_NUDGE = 1e-7
_DAMPINGS = np.array([0.03, 1.0, 30.0])
"""Each step tries these multiples of the damping, which costs little beside the Jacobian."""


def minimise(
    residuals: Residuals,
    starts: Floats,
    steps: int,
    check: Callable[[], None],
    held: int = 0,
    gain: float = 1e-4,
) -> tuple[Floats, Floats]:
    """The rows reached and their sums of squares. The first `held` parameters do not change.

    A row stops when a step gains less than the share `gain`. Damping is the same for every
    parameter, so where solutions form a family a row goes to the one nearest its start.
    Parameters and residuals should be scaled to about 1.
    """
    rows = starts.copy()
    values = residuals(rows)
    costs = _squares(values)
    damping = np.full(len(rows), 1e-2)
    moving = np.flatnonzero(np.isfinite(costs))
    free = np.eye(rows.shape[1])[held:]
    for _ in range(steps):
        if not len(moving):
            break
        check()
        here, now = rows[moving, None], values[moving, None]
        slopes = np.nan_to_num(residuals(here + _NUDGE * free) - now) / _NUDGE
        across = slopes.swapaxes(1, 2)
        normal = slopes @ across
        floor = 1e-14 * (1 + np.trace(normal, axis1=1, axis2=2))
        tried = np.maximum(damping[moving, None] * _DAMPINGS, floor[:, None])
        damped = normal[:, None] + tried[..., None, None] * np.eye(len(free))
        first = here - np.linalg.solve(damped, (now @ across)[..., None])[..., 0] @ free
        midway = residuals(first)
        # A second step with the same slopes bends back into a curved valley, and nearly for free.
        second = first - np.linalg.solve(damped, (midway @ across)[..., None])[..., 0] @ free
        trials, outcomes = np.hstack([first, second]), np.hstack([midway, residuals(second)])
        sums = _squares(outcomes)
        best = np.arange(len(moving)), sums.argmin(axis=1)

        better = sums[best] < costs[moving]
        # A small gain proves nothing while less damping would still have done better.
        held_back = (best[1] % len(_DAMPINGS) == 0) & (tried[:, 0] > 1e-10)
        settled = better & ~held_back & (sums[best] > (1 - gain) * costs[moving])
        damping[moving] = np.where(better, np.tile(tried, 2)[best] / 2, tried[:, -1] * 100)
        improved = moving[better]
        rows[improved], values[improved] = trials[best][better], outcomes[best][better]
        costs[improved] = sums[best][better]
        moving = moving[~settled & (costs[moving] > 1e-27) & (damping[moving] < 1e6)]
    return rows, costs


def _squares(values: Floats) -> Floats:
    return np.asarray(np.nan_to_num(np.einsum("...i,...i", values, values), nan=np.inf))
