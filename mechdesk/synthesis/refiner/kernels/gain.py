"""The error that the tolerance adds: one more row for a point, tolerance × gain.

The gain is the length of the vector of all pin forces under a unit load, which statics gives. For
its gradient, let each pin give way as far as its force. Moving a force's point of attack then does
work on its link's spin, and these are the loads that `differentiate` carries back to the variables.
"""

import math

from .groups import yield_group
from .jit import kernel
from .layout import CARRY, CRANK, ERROR, GROUP, PIN, SHIFT, SLIDE, SLOTS, SWIVEL, TWINS, Task, Work
from .plane import TINY, cross, dot, unit
from .rows import balance, clear_rows, gauge_way, load_output

LEAST_ROWS = 20
"""The gain changes slowly along a path, so a long target needs no row for every point."""
STANDSTILL = 0.003
"""Below this speed, in sizes for a radian, the tracer's heading is not trusted."""


@kernel
def _point(w: Work, row: int) -> int:
    start = w.gain_rows[0] if row < w.gain_rows[1] else w.gain_rows[1]
    return int((row - start) * w.gain_stride + (w.gain_stride - 1) // 2)


@kernel
def _all_steps(t: Task) -> int:
    """How many there are, with the parts of groups."""
    count: int = t.step_count
    for index in range(t.step_count):
        count = max(count, t.steps[index].last)
    return count


@kernel
def add_gain_rows(t: Task, w: Work) -> None:
    stride = 1 + (t.count - 1) // (LEAST_ROWS + t.count // 5)
    count, first = (t.count + stride // 2) // stride, w.rows
    middle = first + count * (t.play > 0)
    end = middle + count * (t.angle_play > 0)
    w.gain_rows[0], w.gain_rows[1], w.gain_rows[2] = first, middle, end
    w.gain_stride, w.rows = stride, end
    clear_rows(t, w, first, end)
    for k in range(first, end):
        w.source[k], w.gain[k] = _point(w, k), TINY
    for slot in range(t.slots):
        for k in range(first, end):
            w.at[slot, k] = w.at[slot, w.source[k]]
    for link in range(t.motor + 1):
        for k in range(first, end):
            w.rotation[link, k], w.held[link, k] = w.rotation[link, w.source[k]], 0
            w.turn[link, k] = w.turn[link, w.source[k]]
    for k in range(first, middle):
        ahead = w.at[t.tracer, TWINS + w.source[k]] - w.at[t.tracer, k]
        w.force[t.tracer, k] = 1j * unit(ahead)
    for k in range(middle, end):
        load_output(t, w, k, 1.0)
    balance(t, w, first, end, True)
    for index in range(_all_steps(t)):
        step = t.steps[index]
        if step.kind == SHIFT:  # no pin holds this link's anchor
            for k in range(first, end):
                w.held[step.link, k] = 0
        elif step.kind == PIN:
            source = SLOTS + step.link if index < t.step_count else step.other
            for k in range(first, end):
                w.gain[k] += dot(w.force[source, k], w.force[source, k])
        elif step.kind in (SLIDE, SWIVEL):
            for k in range(first, end):
                w.gain[k] += w.across[index, k] * w.across[index, k]
    for link in range(1, t.motor + 1):  # a cylinder stands in the motor's place
        for k in range(first, end):
            w.gain[k] += dot(w.held[link, k], w.held[link, k])
    for k in range(first, end):
        play = t.play_share * (t.play if k < middle else t.angle_play)
        w.kind[k], w.value[k] = ERROR, play * math.sqrt(w.gain[k] / count)


@kernel
def _give_way(t: Task, w: Work) -> None:
    at, move, spin, held, first, end = w.at, w.move, w.spin, w.held, w.first, w.end
    for slot in range(t.slots):
        for k in range(first, end):
            move[slot, k] = w.pull[slot, k] = 0
    for link in range(t.motor + 1):
        for k in range(first, end):
            spin[link, k] = 0.0
    for index in range(t.step_count):
        step = t.steps[index]
        joint, a, b, link, second = step.joint, step.anchor, step.other, step.link, step.other_link
        if step.kind == CARRY:
            for k in range(first, end):
                swing = 1j * spin[link, k] * (at[joint, k] - at[a, k])
                move[joint, k] = move[a, k] + held[link, k] + swing
        elif step.kind == PIN:
            for k in range(first, end):
                arm_a, arm_b = at[joint, k] - at[a, k], at[joint, k] - at[b, k]
                apart = move[b, k] + held[second, k] - move[a, k] - held[link, k]
                apart += w.force[SLOTS + second, k]
                area = cross(arm_a, arm_b)
                inverse = area / (area * area + 1e-14)
                spin[link, k], spin[second, k] = (
                    dot(apart, arm_b) * inverse,
                    dot(apart, arm_a) * inverse,
                )
        elif step.kind == GROUP:
            yield_group(t, w, step)
        elif step.kind != CRANK:
            for k in range(first, end):
                along, base = (
                    w.along[step.angle] * w.rotation[second, k],
                    move[a, k] + held[link, k],
                )
                if step.kind == SLIDE:
                    needed = spin[second, k] * dot(along, at[joint, k] - at[b, k])
                    needed -= cross(along, base - move[b, k]) + w.across[index, k]
                else:
                    needed = cross(along, move[joint, k] - base) + w.across[index, k]
                lever = dot(along, at[joint, k] - at[a, k])
                spin[link, k] = needed * lever / (lever * lever + TINY)


@kernel
def _work_arm(w: Work, source: int, joint: int, anchor: int, link: int) -> None:
    for k in range(w.first, w.end):
        pull = -1j * w.spin[link, k] * w.force[source, k]
        w.pull[joint, k] += pull
        w.pull[anchor, k] -= pull


@kernel
def load_gain_rows(t: Task, w: Work) -> None:
    """Replace the pin forces in these rows by the loads that give the gain's gradient."""
    at, move, spin, tracer = w.at, w.move, w.spin, t.tracer
    first, middle, end = w.gain_rows[0], w.gain_rows[1], w.gain_rows[2]
    w.first, w.end = first, end
    _give_way(t, w)
    still = (STANDSTILL * (w.turn[t.motor, TWINS] - w.turn[t.motor, 0])) ** 2
    # The load stays square to the path: so the drive turns until the tracer has moved only across.
    for k in range(first, end):
        ahead = at[tracer, TWINS + w.source[k]] - at[tracer, k]
        w.lowest[k] = dot(move[tracer, k], ahead) / (dot(ahead, ahead) + still) * (k < middle)
        w.gain[k], w.parted[k] = w.value[k] / w.gain[k], 0.0
    for slot in range(t.fixed_slots, t.slots):
        for k in range(first, end):
            ahead = at[slot, TWINS + w.source[k]] - at[slot, k]
            move[slot, k] = (move[slot, k] - w.lowest[k] * ahead) * w.gain[k]
    for link in range(1, t.motor + 1):
        for k in range(first, end):
            turned = cross(w.rotation[link, k], w.rotation[link, TWINS + w.source[k]])
            spin[link, k] = (spin[link, k] - w.lowest[k] * turned) * w.gain[k]
    for index in range(_all_steps(t)):
        step = t.steps[index]
        if step.kind == CARRY:
            _work_arm(w, step.joint, step.joint, step.anchor, step.link)
        elif index < t.step_count and step.kind in (PIN, SLIDE, SWIVEL):
            carried = step.other if step.kind == SWIVEL else step.joint
            _work_arm(w, SLOTS + step.link, carried, step.anchor, step.link)
            if step.kind == PIN:
                _work_arm(w, SLOTS + step.other_link, step.joint, step.other, step.other_link)
    clear_rows(t, w, first, end)
    for k in range(middle, end if t.gauge[1] else middle):  # the load turns with its slot
        twist = cross(gauge_way(t, w, k), move[tracer, k] - move[t.gauge[0], k])
        w.torque[t.guide_of[t.gauge[1]], k] = w.slope[t.gauge[1], k] = twist
    for index in range(_all_steps(t)):
        step = t.steps[index]
        joint, line, guide = step.joint, step.other, step.other_link
        for k in range(first, end if step.kind in (SLIDE, SWIVEL) else first):
            push = w.across[index, k] * w.along[step.angle] * w.rotation[guide, k]
            twist = -dot(push, move[joint, k] - move[line, k])
            w.pull[joint, k] -= spin[guide, k] * push
            w.pull[line, k] += spin[guide, k] * push
            w.torque[guide, k] += twist
            w.slope[step.angle, k] += twist
            turned = cross(w.rotation[guide, k], w.rotation[guide, TWINS + w.source[k]])
            w.parted[k] += twist * turned
    for slot in range(t.slots):
        for k in range(first, end):
            w.force[slot, k] = w.pull[slot, k]
            w.parted[k] += dot(w.pull[slot, k], at[slot, TWINS + w.source[k]] - at[slot, k])
    # An untimed point slides along the motion as the linkage changes, to where the gain differs.
    for k in range(first, end):
        point, twin = w.source[k], TWINS + w.source[k]
        if not t.timed and (t.closed or 0 < point < t.count - 1):
            ahead, turned = at[tracer, twin] - at[tracer, k], 0.0
            for link, way in ((t.tracer_link, 1.0), (t.relative_link, -1.0)):
                turned += way * cross(w.rotation[link, k], w.rotation[link, twin])
            ratio = (t.angle_weight[point] / t.point_weight[point]) ** 2
            share = w.parted[k] / (dot(ahead, ahead) + ratio * turned * turned + still)
            w.force[tracer, k] -= share * ahead
            w.torque[t.tracer_link, k] -= share * ratio * turned
            w.torque[t.relative_link, k] += share * ratio * turned
            w.slope[t.sweep + 1, k] -= share * ratio * turned
