"""Limits on the motion. Each is a row at a worst place, which must not exceed zero."""

import math

from .groups import load_group_sine
from .jit import kernel
from .layout import AT_MOST, CARRY, CRANK, GRID, GROUP, KEEP_OUT, PIN, SPARE, Step, Task, Work
from .plane import HUGE, TINY, cross, dot
from .rows import add_probe, add_row

NEAR_SINE = 0.12
NEAR_AREA = 0.06
CLEARANCE = 0.012
"""The gap kept from a keep-out area, as a share of the size."""


@kernel
def _trough(t: Task, w: Work, index: int, samples: int, cyclic: bool) -> float:
    """Where `profile` is lowest near a sample, in grid steps; -1 if that is no local minimum."""
    here = w.profile[index]
    if index == 0 or index == samples - 1:
        beside = w.profile[1 if index == 0 else index - 1]
        return float(index) if not cyclic and here <= beside else -1.0
    rise_behind, rise_ahead = w.profile[index - 1] - here, w.profile[index + 1] - here
    if rise_behind <= 0 or rise_ahead < 0:
        return -1.0
    angles = w.turn[t.motor]
    k = GRID + index
    stretch: float = 1.0 if t.closed else (angles[k + 1] - angles[k]) / (angles[k] - angles[k - 1])
    shift: float = 0.5 * (rise_behind * stretch * stretch - rise_ahead)
    shift /= rise_behind * stretch + rise_ahead + TINY
    return float(index + (shift / stretch if shift > 0 else shift))


@kernel
def _load_sine(t: Task, w: Work, step: Step, row: int, weight: float) -> None:
    if step.kind == GROUP:
        load_group_sine(t, w, step, row, weight)
        return
    arm = w.at[step.joint, row] - w.at[step.anchor, row]
    if step.kind == PIN:
        other = w.at[step.joint, row] - w.at[step.other, row]
    else:
        other = 1j * w.along[step.angle] * w.rotation[step.other_link, row]
    square, other_square = dot(arm, arm) + TINY, dot(other, other) + TINY
    twist = weight * math.copysign(1.0, cross(arm, other)) * dot(arm, other)
    twist /= math.sqrt(square * other_square)
    w.force[step.joint, row] -= 1j * arm * (twist / square)
    w.force[step.anchor, row] += 1j * arm * (twist / square)
    if step.kind == PIN:
        w.force[step.joint, row] += 1j * other * (twist / other_square)
        w.force[step.other, row] -= 1j * other * (twist / other_square)
    else:
        w.torque[step.other_link, row] += twist
        w.slope[step.angle, row] += twist


@kernel
def assembles(t: Task, w: Work) -> bool:
    if w.failed or t.rocks:
        return not w.failed
    lowest = 1.0
    for index in range(t.step_count):
        step = t.steps[index]
        if step.kind != CARRY and step.kind != CRANK:
            for k in range(GRID, GRID + w.samples):
                lowest = min(lowest, w.sine[step.link, k])
    return lowest > 0


@kernel
def add_transmission_rows(t: Task, w: Work) -> None:
    cyclic = w.samples > t.grid + 1
    weight = 1 / max(t.least_sine, 0.1)
    for number in range(t.step_count):
        step = t.steps[number]
        if step.kind in (CARRY, CRANK):
            continue
        for index in range(w.samples):
            w.profile[index] = w.sine[step.link, GRID + index]
        for index in range(w.samples):
            if w.profile[index] < t.least_sine + NEAR_SINE:
                phase = _trough(t, w, index, w.samples, cyclic)
                if phase >= 0:
                    row = add_probe(t, w, AT_MOST, phase)
                    w.value[row] = weight * (t.least_sine - w.sine[step.link, row])
                    w.failed |= w.sine[step.link, row] <= 0
                    _load_sine(t, w, step, row, -weight)


@kernel
def _add_log_speed(t: Task, w: Work, owner: int, phase: float, weight: float) -> None:
    """Add the logarithm of the tracer's speed to a row, through two probes close together."""
    behind = add_probe(t, w, SPARE, max(phase - 1e-3, 0.0))
    ahead = add_probe(t, w, SPARE, max(phase - 1e-3, 0.0) + 2e-3)
    moved = w.at[t.tracer, ahead] - w.at[t.tracer, behind]
    square = dot(moved, moved) + TINY
    w.owner[behind] = w.owner[ahead] = owner
    w.force[t.tracer, ahead] = moved * (weight / square)
    w.force[t.tracer, behind] = moved * (-weight / square)
    w.value[owner] += 0.5 * weight * math.log(square)


@kernel
def add_speed_rows(t: Task, w: Work) -> None:
    samples = t.grid + 1 + t.closed
    fastest = slowest = 0
    for index in range(samples):
        behind = index - 1 if index else (t.grid - 1) * t.closed
        ahead = min(index + 1, t.grid) if index < t.grid or not t.closed else index + 1 - t.grid
        moved = w.at[t.tracer, GRID + ahead] - w.at[t.tracer, GRID + behind]
        one_sided = not t.closed and (index == 0 or index == t.grid)
        w.profile[index] = dot(moved, moved) * (4 if one_sided else 1)
        fastest = index if w.profile[index] > w.profile[fastest] else fastest
        slowest = index if w.profile[index] < w.profile[slowest] else slowest
    if t.closed:
        fastest, slowest = fastest or t.grid, slowest or t.grid
    low, high = w.profile[slowest], w.profile[fastest]
    slow = max(_trough(t, w, slowest, samples, t.closed > 0), 0.0)
    for way in (1.0, -1.0):
        # Troughs are set against the highest peak, and then peaks against the lowest trough.
        for index in range(samples):
            w.profile[index] = -w.profile[index]
        if way > 0:
            fast = max(_trough(t, w, fastest, samples, t.closed > 0), 0.0)
        for index in range(samples):
            phase = _trough(t, w, index, samples, t.closed > 0)
            square = (
                -w.profile[index] / (low + TINY) if way > 0 else high / (w.profile[index] + TINY)
            )
            near = phase >= 0 and square > 0.6 * t.most_speed_ratio**2
            if near and (way > 0 or index != slowest):
                row = add_row(t, w, AT_MOST, -math.log(t.most_speed_ratio), 0)
                _add_log_speed(t, w, row, phase, way)
                _add_log_speed(t, w, row, slow if way > 0 else fast, -way)
    if t.least_speed_ratio > 1:
        row = add_row(t, w, AT_MOST, math.log(t.least_speed_ratio), 0)
        _add_log_speed(t, w, row, fast, -1.0)
        _add_log_speed(t, w, row, slow, 1.0)


@kernel
def _overlap(t: Task, w: Work, link: int, area: int, k: int, load: bool) -> float:
    """How deep a link is in a convex area: the least overlap along any edge's normal."""
    first, end, members = t.areas[area, 1], t.areas[area, 2], t.member_count[link]
    depth, push, near, far, share = HUGE, 0j, 0, 0, 0.0
    for corner in range(first, end):
        outward = t.normals[corner]
        deepest, lowest = 0, HUGE
        for member in range(members):
            height = dot(outward, w.at[t.member[link, member], k] - t.corners[corner])
            if height < lowest:
                deepest, lowest = t.member[link, member], height
        if -lowest < depth:
            depth, push, near, far, share = -lowest, -outward, deepest, deepest, 0.0
            if depth < -NEAR_AREA:
                return depth
    for a in range(members):
        for b in range(members):
            if a == b:
                continue
            start = w.at[t.member[link, a], k]
            edge = w.at[t.member[link, b], k] - start
            length = math.sqrt(dot(edge, edge))
            on_hull = length > 1e-9
            for member in range(members):
                on_hull &= cross(edge, w.at[t.member[link, member], k] - start) > -1e-12
            if on_hull:
                deepest, highest = first, -HUGE
                for corner in range(first, end):
                    height = cross(edge, t.corners[corner] - start) / length
                    if height > highest:
                        deepest, highest = corner, height
                if highest < depth:
                    depth, push = highest, edge * (-1j / length)
                    near, far = t.member[link, a], t.member[link, b]
                    share = dot(edge, t.corners[deepest] - start) / (length * length)
    if load:
        w.force[near, k] += push * (1 - share)
        w.force[far, k] += push * share
    return depth


@kernel
def add_keep_out_rows(t: Task, w: Work) -> None:
    cyclic = w.samples > t.grid + 1
    for area in range(t.area_count):
        for link in range(1, t.motor if t.areas[area, 0] == KEEP_OUT else 0):
            for index in range(w.samples):
                w.profile[index] = -_overlap(t, w, link, area, GRID + index, False)
            rows = 0
            for index in range(w.samples):
                if w.profile[index] < NEAR_AREA and rows < 4:
                    # A link that stands still in the area has no trough.
                    stuck = index == 0 and w.profile[0] < CLEARANCE
                    if stuck or _trough(t, w, index, w.samples, cyclic) >= 0:
                        row = add_row(t, w, AT_MOST, CLEARANCE - w.profile[index], GRID + index)
                        _overlap(t, w, link, area, row, True)
                        rows += 1


@kernel
def add_opening_row(t: Task, w: Work) -> None:
    widest, opening = GRID, 0.0
    for k in range(GRID, GRID + w.samples):
        turned = w.rotation[t.tracer_link, k] * w.rotation[t.relative_link, k].conjugate()
        angle = math.atan2(turned.imag, turned.real)
        if abs(angle) > abs(opening):
            widest, opening = k, angle
    row = add_row(t, w, AT_MOST, 1 - abs(opening) / t.opening, widest)
    w.torque[t.tracer_link, row] -= math.copysign(1 / t.opening, opening)
    w.torque[t.relative_link, row] += math.copysign(1 / t.opening, opening)
