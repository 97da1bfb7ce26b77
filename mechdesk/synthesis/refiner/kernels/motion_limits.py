"""Limits on the motion. Each is a row at a worst place, which must not exceed zero."""

import math

from .groups import load_group_sine
from .jit import kernel
from .layout import (
    AT_MOST,
    CARRY,
    CRANK,
    EQUAL,
    GRID,
    GROUP,
    PIN,
    PIVOT_AREA,
    SPARE,
    Step,
    Task,
    Work,
)
from .plane import HUGE, TINY, cross, dot
from .rows import add_probe, add_row, add_spare, pull_joint, trough
from .shape_limits import INSET, outside

NEAR_SINE = 0.12
NEAR_TIE = 0.03
"""Joints this close to a side of the footprint may be the next to touch it."""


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
        if step.kind in (CARRY, CRANK) or step.unwatched:
            continue
        for index in range(w.samples):
            w.profile[index] = w.sine[step.link, GRID + index]
        for index in range(w.samples):
            if w.profile[index] < t.least_sine + NEAR_SINE:
                phase = trough(t, w, index, w.samples, cyclic)
                if phase >= 0:
                    row = add_probe(t, w, AT_MOST, phase)
                    w.value[row] = weight * (t.least_sine - w.sine[step.link, row])
                    w.failed |= w.sine[step.link, row] <= 0
                    _load_sine(t, w, step, row, -weight)


@kernel
def add_place_rows(t: Task, w: Work) -> None:
    """Sliders keep to the pivot areas, and mirrored pins to their images."""
    for number in range(t.guided_count):
        slot = t.guided[number]
        for index in range(w.samples):
            w.profile[index] = -outside(t, PIVOT_AREA, w.at[slot, GRID + index])[0]
        for index in range(w.samples):
            phase = trough(t, w, index, w.samples, w.samples > t.grid + 1)
            if phase >= 0 and w.profile[index] < 0.1:
                row = add_probe(t, w, AT_MOST, phase)
                distance, w.force[slot, row] = outside(t, PIVOT_AREA, w.at[slot, row])
                w.value[row] = distance + 5 * INSET
    for index in range(2 * t.mirror_count):
        slot, image = t.mirrors[index // 2, 0], t.mirrors[index // 2, 1]
        row, axis = add_probe(t, w, EQUAL, t.mirror_share * t.grid), 1j if index % 2 else 1 + 0j
        gap = w.at[slot, row] - t.mirror[0] - t.mirror[1] * w.at[image, row].conjugate()
        w.value[row], w.force[slot, row] = dot(axis, gap), axis
        w.force[image, row] -= t.mirror[1] * axis.conjugate()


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
    slow = max(trough(t, w, slowest, samples, t.closed > 0), 0.0)
    for way in (1.0, -1.0):
        # Troughs are set against the highest peak, and then peaks against the lowest trough.
        for index in range(samples):
            w.profile[index] = -w.profile[index]
        if way > 0:
            fast = max(trough(t, w, fastest, samples, t.closed > 0), 0.0)
        for index in range(samples):
            phase = trough(t, w, index, samples, t.closed > 0)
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


@kernel
def _outermost(t: Task, w: Work, side: int, besides: int) -> int:
    best = 1 if besides == 0 else 0
    for slot in range(t.slots):
        if slot != besides and w.reach_of[side, slot] > w.reach_of[side, best]:
            best = slot
    return best


@kernel
def add_footprint_rows(t: Task, w: Work) -> None:
    """The box's diagonal; and again for each side with its runner-up, so that a tie is no kink."""
    at, reach, outward = w.at, w.reach_of, (1 + 0j, -1 + 0j, 1j, -1j)
    for slot in range(t.slots):
        right = left = top = bottom = -HUGE
        for k in range(GRID, GRID + (t.grid + 1) * t.own[slot]):
            x, y = at[slot, k].real, at[slot, k].imag
            right, left, top, bottom = max(right, x), max(left, -x), max(top, y), max(bottom, -y)
        reach[0, slot], reach[1, slot], reach[2, slot], reach[3, slot] = right, left, top, bottom
    weight = min(1.0, t.footprint_stiffness / t.stiffness)
    for swapped in range(-1, 4):
        box, lost = 0j, 0.0
        for side in range(4):
            slot = _outermost(t, w, side, -1)
            if side == swapped:
                lost, slot = reach[side, slot], _outermost(t, w, side, slot)
                lost -= reach[side, slot]
            w.outermost[side] = slot
            box += reach[side, slot] * outward[side & 2]
        diagonal = math.sqrt(dot(box, box)) + TINY
        if diagonal < 0.93 * t.footprint and swapped < 0:
            return
        if lost > NEAR_TIE:
            continue
        row = add_row(t, w, AT_MOST, weight * (diagonal - t.footprint), 0)
        for side in range(4):
            slot, way, best = w.outermost[side], outward[side], GRID
            for k in range(GRID, GRID + t.grid + 1):
                best = k if dot(way, at[slot, k] - at[slot, best]) > 0 else best
            pull = way * (weight * dot(box, outward[side & 2]) / diagonal)
            if slot < t.fixed_slots:
                pull_joint(w, row, t.joint_of[slot], pull)
            else:
                w.force[slot, add_spare(t, w, row, best)] = pull
