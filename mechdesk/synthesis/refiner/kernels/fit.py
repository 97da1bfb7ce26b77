"""The error: each target point's distance to the motion, in order, and the tracer's stray.

Where a point is untimed, its crank angle is found again at every step, and only the part of the
error across the motion counts. That keeps the crank angles out of the least-squares problem.
"""

import math

from .jit import kernel
from .layout import ERROR, GRID, TWINS, Task, Work
from .plane import HUGE, TINY, dot, small_turn
from .positions import aim, place
from .rows import add_row, clear_rows, gauge_way, load_output

TWIN_GAP = 1e-4
"""How far a twin sample lies ahead, in grid steps."""
STRAY_WEIGHT = 1.5


@kernel
def _body(t: Task, w: Work, k: int) -> complex:
    turned: complex = w.rotation[t.tracer_link, k] * w.rotation[t.relative_link, k].conjugate()
    if t.gauge[1]:  # a travel in sizes is taken as an angle, and fitted like one
        travel = dot(w.at[t.tracer, k] - w.at[t.gauge[0], k], gauge_way(t, w, k))
        turned = complex(math.cos(travel), math.sin(travel))
    return turned * complex(w.along[t.sweep + 1])


@kernel
def _on_grid(t: Task, index: int) -> int:
    grid: int = t.grid
    if t.closed:
        index += grid * ((index < 0) - (index >= grid))
    return GRID + min(max(index, 0), grid)


@kernel
def _square_error(t: Task, w: Work, point: int, index: int) -> float:
    k = _on_grid(t, index)
    apart = w.at[t.tracer, k] - t.points[point]
    square = dot(apart, apart)
    if t.turning:
        twist = (w.body[k] - t.facing[point]) * (t.angle_weight[point] / t.point_weight[point])
        square += dot(twist, twist)
    return square


@kernel
def read_bodies(t: Task, w: Work) -> None:
    if t.turning:
        for k in range(GRID, GRID + t.grid + 1):
            w.body[k] = _body(t, w, k)


@kernel
def match_points(t: Task, w: Work) -> None:
    """The best places for the points in order, by dynamic programming over the whole grid."""
    table = w.table
    first, columns = 0, t.grid + 1
    if t.closed:
        if t.keeps_position:
            for index in range(t.grid):
                if _square_error(t, w, 0, index) < _square_error(t, w, 0, first):
                    first = index
        first, columns = first - t.grid // 12, t.grid + t.grid // 6
        first -= t.grid * (first > t.grid // 2)
    for point in range(t.count):
        cheapest = HUGE if point else 0.0
        for column in range(columns):
            if point:
                cheapest = min(cheapest, table[point - 1, column])
            table[point, column] = cheapest + _square_error(t, w, point, first + column)
    for point in range(t.count - 1, -1, -1):
        best = 0
        for column in range(columns):
            if table[point, column] < table[point, best]:
                best = column
        w.kept_phase[point], columns = first + best, best + 1


@kernel
def _walk(t: Task, w: Work, point: int, low: float, high: float) -> float:
    """From a point's last place, go downhill to the nearest place on the sampled motion."""
    index = math.floor(min(max(w.kept_phase[point], low), high) + 0.5)
    here = _square_error(t, w, point, index)
    behind, ahead = _square_error(t, w, point, index - 1), _square_error(t, w, point, index + 1)
    while ahead < here and ahead <= behind and index < high:
        index, behind, here = index + 1, here, ahead
        ahead = _square_error(t, w, point, index + 1)
    while behind < here and index > low:
        index, ahead, here = index - 1, here, behind
        behind = _square_error(t, w, point, index - 1)
    k, best, phase = _on_grid(t, index), 0.0, float(index)
    for way, there in ((-1, behind), (1, ahead)):
        beside = _on_grid(t, index + way)
        edge = w.at[t.tracer, beside] - w.at[t.tracer, k]
        length = dot(edge, edge) + TINY
        if t.turning:
            edge = (w.body[beside] - w.body[k]) * (t.angle_weight[point] / t.point_weight[point])
            length += dot(edge, edge)
        share = min(max(0.5 * (length + here - there) / length, 0.0), 1.0)
        if beside != k and share * share * length > best:
            best, phase = share * share * length, index + way * share
    return min(max(phase, low), high)


@kernel
def _load(t: Task, w: Work, row: int, point: int, pull: complex, twist: float) -> None:
    w.force[t.tracer, row] = pull * t.point_weight[point]
    if t.turning:
        twist *= t.angle_weight[point]
        load_output(t, w, row, twist)
        w.slope[t.sweep + 1, row] += twist


@kernel
def add_point_rows(t: Task, w: Work) -> None:
    """Start the rows afresh with the errors at the target points."""
    count, grid = t.count, t.grid
    low, high = (-0.75 * grid, 1.75 * grid) if t.closed else (0.0, 1.0 * grid)
    for point in range(count):
        if t.timed or not (t.closed or 0 < point < count - 1):
            phase = t.share[point] * grid
        else:
            phase = _walk(t, w, point, low, high)
        if t.closed and point == 0:
            high = phase + grid
        # A little overlap forgives the jitter of a hand-drawn stroke.
        w.phase[point], low = phase, max(low, phase - 0.05)
        aim(t, w, point, phase)
        if t.rocks:
            aim(t, w, TWINS + point, phase + TWIN_GAP)
    place(t, w, 0, count)
    if not t.timed or t.play + t.angle_play > 0:
        gap = TWIN_GAP * w.sweep / grid
        for point in range(0 if t.rocks else count):
            w.turn[t.motor, TWINS + point] = w.turn[t.motor, point] + gap
            w.rotation[t.motor, TWINS + point] = w.rotation[t.motor, point] * small_turn(gap)
            w.assembly[TWINS + point] = 1.0
        place(t, w, TWINS, TWINS + count)
    clear_rows(t, w, 0, count)
    w.rows, w.missed = count, 0.0
    for point in range(count):
        weight, twin = t.point_weight[point], TWINS + point
        error = (w.at[t.tracer, point] - t.points[point]) * weight
        twist, velocity, spin, reach = 0.0, 1 + 0j, 0.0, 0.0
        if t.turning:
            off = _body(t, w, point) * t.facing[point].conjugate()
            twist = math.atan2(off.imag, off.real) * t.angle_weight[point]
        if not t.timed and (t.closed or 0 < point < count - 1):
            velocity = (w.at[t.tracer, twin] - w.at[t.tracer, point]) * (weight / TWIN_GAP) + TINY
            reach = 0.4
            if t.turning:
                spin = (_body(t, w, twin) * _body(t, w, point).conjugate()).imag
                spin *= t.angle_weight[point] / TWIN_GAP
        speed = math.sqrt(dot(velocity, velocity))
        heading, whole = velocity * (1 / speed), math.sqrt(speed * speed + spin * spin)
        forward, rolling = speed / whole, spin / whole
        w.kind[point], w.value[point] = ERROR, dot(error, 1j * heading)
        _load(t, w, point, point, 1j * heading, 0.0)
        if t.turning:
            value = forward * twist - rolling * dot(error, heading)
            _load(t, w, add_row(t, w, ERROR, value, point), point, -rolling * heading, forward)
        # Along the motion, only what a small turn of the crank cannot mend is an error.
        along = forward * dot(error, heading) + rolling * twist
        if weight > 0 and (abs(along) > reach * whole or reach == 0):
            value = along - math.copysign(reach * whole, along)
            _load(t, w, add_row(t, w, ERROR, value, point), point, forward * heading, rolling)
    for row in range(w.rows):
        w.missed += w.value[row] * w.value[row]


@kernel
def add_stray_rows(t: Task, w: Work) -> None:
    """Between two points, the tracer should keep near the chord that joins them."""
    weight = STRAY_WEIGHT / math.sqrt(t.grid)
    for point in range(t.count - 1 + t.closed):
        following = point + 1 if point + 1 < t.count else 0
        slack = t.slack[point] + w.looseness
        if slack > 10:
            continue
        start, chord = t.points[point], t.points[following] - t.points[point]
        inverse = 1 / (dot(chord, chord) + TINY)
        end = w.phase[following] + (0 if following else t.grid)
        for index in range(math.floor(w.phase[point]) + 1, math.floor(end) + 1):
            k = _on_grid(t, index)
            offset = w.at[t.tracer, k] - start
            offset -= min(max(dot(offset, chord) * inverse, 0.0), 1.0) * chord
            if dot(offset, offset) > slack * slack:
                distance = math.sqrt(dot(offset, offset))
                row = add_row(t, w, ERROR, weight * (distance - slack), k)
                w.force[t.tracer, row] = offset * (weight / distance)
