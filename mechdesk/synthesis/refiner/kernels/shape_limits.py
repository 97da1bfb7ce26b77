"""Limits on the dimensions alone: lengths, Grashof class, and where pivots may stand."""

import math

from ....model import Floats
from .jit import kernel
from .layout import AT_MOST, BODY_AREA, EQUAL, PIVOT_AREA, Task, Work
from .plane import HUGE, TINY, cross, dot
from .rows import add_plain_row, pull_joint

INSET = 2e-4
"""How far inside its area a pivot is kept, as a share of the size."""


@kernel
def _joint(x: Floats, joint: int) -> complex:
    return complex(x[2 * joint], x[2 * joint + 1])


@kernel
def _length(x: Floats, first: int, second: int) -> float:
    span = _joint(x, first) - _joint(x, second)
    return math.sqrt(dot(span, span) + TINY)


@kernel
def _add_length(w: Work, x: Floats, row: int, first: int, second: int, weight: float) -> None:
    length = _length(x, first, second)
    pull = (_joint(x, first) - _joint(x, second)) * (weight / length)
    w.value[row] += weight * length
    pull_joint(w, row, first, pull)
    pull_joint(w, row, second, -pull)


@kernel
def _add_length_rows(t: Task, w: Work, x: Floats) -> None:
    for pair in range(t.pair_count):
        first, second = t.pairs[pair, 0], t.pairs[pair, 1]
        length, least, most = _length(x, first, second), t.least[pair], t.most[pair]
        if least == most:
            _add_length(w, x, add_plain_row(t, w, EQUAL, -10.0), first, second, 10 / most)
        elif length > 0.85 * most:
            _add_length(w, x, add_plain_row(t, w, AT_MOST, -1.0), first, second, 1 / most)
        elif length < least + 0.06 and least > 0:
            _add_length(w, x, add_plain_row(t, w, AT_MOST, 1.0), first, second, -1 / least)
        if t.bulk_weight > 0 and length > 1:
            weight = t.bulk_weight / t.stiffness
            _add_length(w, x, add_plain_row(t, w, AT_MOST, -weight), first, second, weight)
        for other in range(t.pair_count if t.link_ratio > 0 and t.between_pins[pair] else 0):
            a, b = t.pairs[other, 0], t.pairs[other, 1]
            if t.between_pins[other] and length > 0.8 * t.link_ratio * _length(x, a, b):
                row = add_plain_row(t, w, AT_MOST, 0.0)
                _add_length(w, x, row, first, second, 1.0)
                _add_length(w, x, row, a, b, -t.link_ratio)
    if t.total_length > 0:
        row = add_plain_row(t, w, AT_MOST, -1.0)
        for pair in range(t.pair_count):
            weight = t.between_pins[pair] / t.total_length
            _add_length(w, x, row, t.pairs[pair, 0], t.pairs[pair, 1], weight)


@kernel
def _add_grashof_rows(t: Task, w: Work, x: Floats) -> None:
    """Each class is a pattern of signs of three sums, each of two lengths less the other two."""
    loop = t.loop
    ground, crank = _length(x, loop[3], loop[0]), _length(x, loop[0], loop[1])
    coupler, rocker = _length(x, loop[1], loop[2]), _length(x, loop[2], loop[3])
    rest = ground + coupler + rocker - crank
    sums = (rest - 2 * ground, rest - 2 * coupler, rest - 2 * rocker)
    nearest, least = 0, HUGE
    for pattern in range(t.pattern_count):
        short = 0.0
        for index in range(3):
            short += max(-t.patterns[pattern, index] * sums[index], 0.0)
        if short < least:
            nearest, least = pattern, short
    for index in range(3):
        row = add_plain_row(t, w, AT_MOST, t.grashof_margin)
        for link in range(4):  # ground, crank, coupler, rocker
            subtracted = link == 1 or link == index + (index > 0)
            weight = t.patterns[nearest, index] * (1.0 if subtracted else -1.0)
            _add_length(w, x, row, loop[(link + 3) % 4], loop[link], weight)


@kernel
def outside(t: Task, kind: int, point: complex) -> tuple[float, complex]:
    """How far a point is outside the nearest area of a kind, and the way that grows."""
    least, outward = HUGE, 0j
    for area in range(t.area_count):
        if t.areas[area, 0] != kind:
            continue
        first, end = t.areas[area, 1], t.areas[area, 2]
        inside, nearest, away = False, HUGE, 0j
        for corner in range(first, end):
            start = t.corners[corner] - point
            edge = t.corners[corner + 1 if corner + 1 < end else first] - t.corners[corner]
            if (start.imag > 0) != (start.imag + edge.imag > 0):
                inside ^= cross(start, edge) * edge.imag > 0
            foot = start + min(max(-dot(start, edge) / (dot(edge, edge) + TINY), 0.0), 1.0) * edge
            if dot(foot, foot) < nearest:
                nearest, away = dot(foot, foot), -foot
        distance = math.sqrt(nearest + TINY) * (-1.0 if inside else 1.0)
        if distance < least:
            least, outward = distance, away * (1 / distance)
    return least, outward


@kernel
def _add_pivot_rows(t: Task, w: Work, x: Floats) -> None:
    taken = 0
    for pin in range(min(t.pin_count, t.pivot_count)):
        nearest, offset = 0, complex(1e9)
        for index in range(1 if pin < t.drive_pinned else t.pivot_count):
            apart = _joint(x, t.pivots[index]) - t.pins[pin]
            if not taken >> index & 1 and dot(apart, apart) < dot(offset, offset):
                nearest, offset = index, apart
        taken |= 1 << nearest
        for axis in (1 + 0j, 1j):
            pull_joint(w, add_plain_row(t, w, EQUAL, dot(offset, axis)), t.pivots[nearest], axis)
    for index in range(t.pivot_count):
        distance, outward = outside(t, PIVOT_AREA, _joint(x, t.pivots[index]))
        if -0.2 < distance < HUGE and not taken >> index & 1:
            pull_joint(w, add_plain_row(t, w, AT_MOST, distance + INSET), t.pivots[index], outward)
    tracer, body = t.joint_of[t.tracer], w.along[t.sweep + 1]
    for index in range(t.body_pin_count):
        arm = _joint(x, t.body_pins[index]) - _joint(x, tracer)
        distance, outward = outside(t, BODY_AREA, arm * body.conjugate())
        row = add_plain_row(t, w, AT_MOST, distance + INSET)
        pull_joint(w, row, t.body_pins[index], outward * body)
        pull_joint(w, row, tracer, -outward * body)
        w.slope[t.sweep + 1, row] -= cross(arm, outward * body)


@kernel
def _add_tie_rows(t: Task, w: Work, x: Floats) -> None:
    """The angle between two lines of the stored position is fixed, or equals a variable."""
    for tie in range(t.tie_count):
        row = add_plain_row(t, w, EQUAL, 0.0)
        variable = t.ties[tie, 4]
        angle = -t.tie_angle[tie] - (variable > 0) * x[variable]
        w.slope[variable, row] -= variable > 0
        for line in range(2):
            start, end, way = t.ties[tie, 2 * line], t.ties[tie, 2 * line + 1], 1 - 2 * line
            if start != end:
                span = _joint(x, end) - _joint(x, start)
                angle += way * math.atan2(span.imag, span.real)
                pull = 1j * span * (way / (dot(span, span) + TINY))
                pull_joint(w, row, end, pull)
                pull_joint(w, row, start, -pull)
        w.value[row] = angle - 2 * math.pi * math.floor(angle / (2 * math.pi) + 0.5)


@kernel
def add_shape_rows(t: Task, w: Work, x: Floats) -> None:
    _add_length_rows(t, w, x)
    _add_tie_rows(t, w, x)
    for line in range(t.line_count):
        joint, normal = t.line_joint[line], 10 * t.line_normal[line]
        row = add_plain_row(t, w, EQUAL, dot(normal, _joint(x, joint) - t.line_point[line]))
        pull_joint(w, row, joint, normal)
    if t.pattern_count:
        _add_grashof_rows(t, w, x)
    if t.pin_count or t.area_count:
        _add_pivot_rows(t, w, x)
    if not t.frozen[t.sweep] and abs(w.sweep) > 5.5:
        row = add_plain_row(t, w, AT_MOST, abs(w.sweep) - 2 * math.pi + 1e-3)
        w.slope[t.sweep, row] = math.copysign(1.0, w.sweep)
