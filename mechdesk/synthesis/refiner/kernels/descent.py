"""Levenberg-Marquardt under limits.

The merit is log(error²) plus stiffness² times the squared violations, so that a limit weighs the
same against a rough fit and a fine one. Each step minimises the linearised problem with the
limits that it would break included. The valleys are narrow and curved, so a step that fails
gets one more from where it landed before it is given up.
"""

import math

from ....model import Floats
from .fit import add_point_rows, add_stray_rows, match_points, read_bodies
from .gain import add_gain_rows, load_gain_rows
from .jit import cached, entry, kernel
from .layers import add_clearance_rows, add_slot_rows, choose_stack
from .layout import AT_MOST, EQUAL, ERROR, GRID, SAMPLES, Bytes, Task, Work
from .motion_limits import (
    add_footprint_rows,
    add_opening_row,
    add_place_rows,
    add_speed_rows,
    add_transmission_rows,
    assembles,
)
from .plane import HUGE, dot
from .positions import aim, place, place_grid, store_sample
from .records import as_task, as_work
from .rows import differentiate
from .shape_limits import add_shape_rows
from .shapes import add_area_rows, find_hulls

FINE_ENOUGH = 1e-10
"""A squared error below this no longer buys any violation of a limit."""
STRAY_PER_ERROR = 1.5
"""A rough fit may stray as far as it misses the points, or straying would decide its shape."""
WORTH_A_SECOND_STEP = 3
"""A step that raises the merit by more than this has left the valley for good."""
ROUND = 8
"""Steps between looks at progress."""


@kernel
def _merit(t: Task, w: Work, x: Floats, fresh: bool) -> float:
    """Build every row at `x`. A fresh look also adapts the allowed stray, and the stack."""
    place_grid(t, w, x)
    if not assembles(t, w):
        return HUGE
    read_bodies(t, w)
    if w.kept_phase[0] == HUGE and not t.timed:
        match_points(t, w)
    add_point_rows(t, w)
    if fresh:
        w.looseness = STRAY_PER_ERROR * math.sqrt(w.missed)
    add_stray_rows(t, w)
    if t.play + t.angle_play > 0:
        add_gain_rows(t, w)
    if not t.rocks:
        add_transmission_rows(t, w)
    if t.least_speed_ratio > 1 or t.most_speed_ratio < 1e9:
        add_speed_rows(t, w)
    if t.area_count or t.pin_gap > 0:
        find_hulls(t, w)
        add_area_rows(t, w)
    if t.pin_gap > 0:
        if fresh and w.pressed:
            choose_stack(t, w)
        add_clearance_rows(t, w)
        add_slot_rows(t, w)
    if t.footprint > 0:
        add_footprint_rows(t, w)
    if t.opening > 0:
        add_opening_row(t, w)
    add_place_rows(t, w)
    w.placed_rows = w.rows
    add_shape_rows(t, w, x)
    error = violation = 0.0
    for row in range(w.rows):
        value = w.value[row]
        if w.kind[row] == ERROR:
            error += value * value
        elif w.kind[row] == EQUAL or (w.kind[row] == AT_MOST and value > 0):
            violation += value * value
    w.error = error
    if w.failed:
        return HUGE
    return math.log1p(error / FINE_ENOUGH) + float(t.stiffness**2) * violation


@kernel
def _linearise(t: Task, w: Work, model: int) -> None:
    if t.play + t.angle_play > 0:
        load_gain_rows(t, w)
    differentiate(t, w)
    size, slope, hessian = t.sweep + 2, w.slope, w.hessian[model]
    bounds = errors = 0
    for row in range(w.rows):
        if w.kind[row] == ERROR:  # these rows come first
            errors = row + 1
        elif w.kind[row] in (AT_MOST, EQUAL):
            w.bound_value[model, bounds], w.bound_kind[model, bounds] = w.value[row], w.kind[row]
            for i in range(size):
                w.bound_slope[model, bounds, i] = 0.0 if t.frozen[i] else slope[i, row]
            bounds += 1
    w.bounds[model], w.weight[model] = bounds, t.stiffness**2 * (w.error + FINE_ENOUGH)
    for i in range(size):
        total = 0.0
        for row in range(0 if t.frozen[i] else errors):
            total += slope[i, row] * w.value[row]
        w.gradient[model, i] = total
        for j in range(i + 1):
            total = 0.0
            for row in range(0 if t.frozen[i] or t.frozen[j] else errors):
                total += slope[i, row] * slope[j, row]
            hessian[i, j] = total


@kernel
def _solve(w: Work, size: int) -> None:
    """Cholesky's method on the lower triangle of `factor`, with `step` as right-hand side."""
    factor, step = w.factor, w.step
    for j in range(size):
        for i in range(j, size):
            total = factor[i, j]
            for k in range(j):
                total -= factor[i, k] * factor[j, k]
            factor[i, j] = 1 / math.sqrt(max(total, 1e-24)) if i == j else total * factor[j, j]
        total = step[j]
        for k in range(j):
            total -= factor[j, k] * step[k]
        step[j] = total * factor[j, j]
    for j in range(size - 1, -1, -1):
        step[j] *= factor[j, j]
        for k in range(j):
            step[k] -= factor[j, k] * step[j]


@kernel
def _take_step(t: Task, w: Work, model: int, damping: float) -> None:
    """Move the trial point to the model's damped minimum."""
    size, factor, step = t.sweep + 2, w.factor, w.step
    values, slopes, weight = w.bound_value[model], w.bound_slope[model], w.weight[model]
    for bound in range(w.bounds[model]):
        w.active[bound] = values[bound] > 0 or w.bound_kind[model, bound] == EQUAL
    for attempt in range(5):
        for i in range(size):
            step[i] = -w.gradient[model, i]
            for j in range(i + 1):
                factor[i, j] = w.hessian[model, i, j]
            factor[i, i] += damping
        for bound in range(w.bounds[model]):
            for i in range(size if w.active[bound] else 0):
                pull = weight * slopes[bound, i]
                if pull != 0:
                    step[i] -= pull * values[bound]
                    for j in range(i + 1):
                        factor[i, j] += pull * slopes[bound, j]
        _solve(w, size)
        changed = False
        for bound in range(w.bounds[model]):
            value = values[bound]
            for i in range(size):
                value += slopes[bound, i] * step[i]
            # Releasing only early on prevents cycling.
            needed = value > 0 or w.bound_kind[model, bound] == EQUAL
            if needed != (w.active[bound] > 0) and (needed or attempt < 2):
                w.active[bound], changed = needed, True
        if not changed:
            break
    for i in range(size):
        w.x[1, i] += min(max(step[i], -2.0), 2.0)


@kernel
def _start_at(t: Task, w: Work, x: Floats, share: float) -> None:
    """Move the stored position a share of the way round a loop, or to a stroke's other end."""
    way = 1 if t.closed else -1
    x[t.sweep] *= way
    place_grid(t, w, x)
    x[t.sweep] *= way
    if not assembles(t, w):
        return
    phase = share * t.grid
    if t.closed and not t.timed:
        w.profile[0] = 0.0
        for index in range(t.grid):
            edge = w.at[t.tracer, GRID + index + 1] - w.at[t.tracer, GRID + index]
            w.profile[index + 1] = w.profile[index] + math.sqrt(dot(edge, edge)) + 1e-12
        wanted = share * w.profile[t.grid]
        for index in range(t.grid):
            if w.profile[index] <= wanted:
                phase = index + (wanted - w.profile[index]) / (
                    w.profile[index + 1] - w.profile[index]
                )
    aim(t, w, 0, phase)
    place(t, w, 0, 1)
    reading = x[t.sweep + 1]
    store_sample(t, w, x, 0)
    x[t.sweep + 1] = reading


@cached
@entry
def descend(task: Bytes, work: Bytes, batch: Floats, states: Floats, steps: int) -> bool:
    """Improve each row of `batch` in place, for up to `steps` evaluations.

    A row of `states` holds a share for `_start_at` (negative for none), the damping, the merit,
    and the steps used. With negative `steps`, only the stored position is moved. Returns False if
    the rows overflowed, and the results are then void.
    """
    t, w = as_task(task), as_work(work)
    size, best, trial = t.sweep + 2, w.x[0], w.x[1]
    w.overflowed = 0
    for k in range(SAMPLES):
        w.rotation[0, k] = 1  # the ground
    for seed in range(len(batch)):
        for i in range(size):
            best[i] = batch[seed, i]
        share, damping = states[seed, 0], states[seed, 1]
        if share >= 0:
            _start_at(t, w, best, share)
        w.kept_phase[0], w.pressed = HUGE, 1
        used, earlier, merit = 0, HUGE, HUGE
        while steps >= 0:
            w.pressed *= used < steps or not used  # a new stack would get no steps
            merit = _merit(t, w, best, True)
            if merit == HUGE or used >= steps or earlier - merit < t.tolerance * min(merit, 1.0):
                break
            earlier, model, current = merit, 0, True
            end = min(used + ROUND, steps)
            while used < end or model:
                if model == 0:
                    for i in range(size):
                        trial[i] = best[i]
                if current:
                    if model == 0:
                        for i in range(t.count):
                            w.kept_phase[i] = w.phase[i]
                    _linearise(t, w, model)
                _take_step(t, w, model, damping * (4 if model else 1))
                reached = _merit(t, w, trial, False)
                used += 1
                if reached < merit:
                    for i in range(size):
                        best[i] = trial[i]
                    damping = max(damping * (0.7 if model else 0.33), 1e-15)
                    merit, model, current = reached, 0, True
                elif model == 0 and reached < merit + WORTH_A_SECOND_STEP:
                    model, current = 1, True
                else:
                    damping, model, current = min(damping * 4, 1e6), 0, False
                    if merit == earlier and damping < 1e3 and used < steps:
                        end = max(end, used + 1)
            if current:
                for i in range(t.count):
                    w.kept_phase[i] = w.phase[i]
        if merit < HUGE and t.closed and not t.timed and not t.keeps_position:
            store_sample(t, w, best, 0)
        for i in range(size):
            batch[seed, i] = best[i]
        states[seed, 0], states[seed, 1] = -1, damping
        states[seed, 2], states[seed, 3] = merit, used
    return not w.overflowed
