"""Placing a linkage at many drive angles, in complex arithmetic with no trigonometry."""

import math

from ....model import Floats
from .groups import place_group
from .jit import kernel
from .layout import CARRY, CRANK, GRID, GROUP, PIN, SLIDE, Step, Task, Work
from .plane import TINY, cross, dot, small_turn


@kernel
def _crank(t: Task, w: Work, step: Step, first: int, end: int) -> None:
    link, motor, ratio = step.link, t.motor, step.ratio
    rotation, turn = w.rotation, w.turn
    times, way = abs(ratio), math.copysign(1.0, ratio)
    for k in range(first, end):
        turn[link, k] = ratio * turn[motor, k]
        once = complex(rotation[motor, k].real, way * rotation[motor, k].imag)
        rotation[link, k] = once * once if times == 2 else once
    if times != 1 and times != 2:
        for k in range(first, end):
            rotation[link, k] = complex(math.cos(turn[link, k]), math.sin(turn[link, k]))


@kernel
def _pin(w: Work, step: Step, first: int, end: int) -> None:
    at, rotation, sine, assembly = w.at, w.rotation, w.sine, w.assembly
    a, b, link_a, link_b = step.anchor, step.other, step.link, step.other_link
    arm_a, arm_b = w.stored[step.joint] - w.stored[a], w.stored[step.joint] - w.stored[b]
    square_a, square_b = dot(arm_a, arm_a) + TINY, dot(arm_b, arm_b) + TINY
    undo_a, undo_b = arm_a.conjugate() * (1 / square_a), arm_b.conjugate() * (1 / square_b)
    side, unit = math.copysign(1.0, cross(arm_a, arm_b)), 1 / math.sqrt(square_a * square_b)
    for k in range(first, end):
        base = at[b, k] - at[a, k]
        square = dot(base, base) + TINY
        along, inverse = 0.5 * (square + square_a - square_b), 1 / square
        across = math.sqrt(max(square_a * square - along * along, 0.0))
        arm = complex(along * inverse, side * assembly[k] * across * inverse) * base
        rotation[link_a, k] = arm * undo_a
        rotation[link_b, k] = (arm - base) * undo_b
        sine[link_a, k] = across * unit


@kernel
def _cylinder(t: Task, w: Work, step: Step, first: int, end: int) -> None:
    """A dyad whose second link grows by the drive's travel."""
    base, rod = w.stored[step.other], w.stored[step.other] - w.stored[step.joint]
    for k in range(first, end):
        w.stored[step.other] = base + rod * (w.turn[t.motor, k] / math.sqrt(dot(rod, rod) + TINY))
        _pin(w, step, k, k + 1)
    w.stored[step.other] = base


@kernel
def _slider(w: Work, step: Step, first: int, end: int) -> None:
    at, rotation, sine = w.at, w.rotation, w.sine
    link, anchor, guide = step.link, step.anchor, step.other_link
    joint, line = step.joint, step.other
    along = w.along[step.angle]
    arm = (w.stored[joint] - w.stored[anchor]) * along.conjugate()  # in the guide's axes
    square, side = dot(arm, arm) + TINY, math.copysign(1.0, arm.real)
    if step.kind == SLIDE:
        undo, unit = arm.conjugate() * (1 / square), 1 / math.sqrt(square)
        for k in range(first, end):
            across = cross(along * rotation[guide, k], at[line, k] - at[anchor, k])
            ahead = math.sqrt(max(square - across * across, 0.0))
            rotation[link, k] = rotation[guide, k] * complex(side * ahead, across) * undo
            sine[link, k] = ahead * unit
    else:
        for k in range(first, end):
            reach = (at[joint, k] - at[anchor, k]) * along.conjugate()
            inverse = 1 / (dot(reach, reach) + TINY)
            ahead = math.sqrt(max(dot(reach, reach) - arm.imag * arm.imag, 0.0))
            rotation[link, k] = reach * complex(side * ahead * inverse, -arm.imag * inverse)
            sine[link, k] = ahead * math.sqrt(inverse)


@kernel
def place(t: Task, w: Work, first: int, end: int) -> None:
    """Place every slot at the samples whose motor angles are set."""
    at, rotation = w.at, w.rotation
    for slot in range(t.fixed_slots):
        fixed = w.stored[slot]
        for k in range(first, end):
            at[slot, k] = fixed
    for k in range(first, end if t.pushed[1] else first):
        at[t.pushed[0], k] += w.along[t.pushed[1]] * w.turn[t.motor, k]
    for index in range(t.step_count):
        step = t.steps[index]
        if step.kind == CARRY:
            joint, anchor, link = step.joint, step.anchor, step.link
            arm = w.stored[joint] - w.stored[anchor]
            for k in range(first, end):
                at[joint, k] = at[anchor, k] + arm * rotation[link, k]
        elif step.kind == PIN and step.ratio:
            _cylinder(t, w, step, first, end)
        elif step.kind == PIN:
            _pin(w, step, first, end)
        elif step.kind == CRANK:
            _crank(t, w, step, first, end)
        elif step.kind == GROUP:
            place_group(t, w, step, first, end)
            if w.failed:
                return
        else:
            _slider(w, step, first, end)


@kernel
def _find_rocking(t: Task, w: Work, x: Floats) -> None:
    """The arc of a four-bar's input between its two dead points."""
    pivot = complex(x[2 * t.loop[0]], x[2 * t.loop[0] + 1])
    pin = complex(x[2 * t.loop[1]], x[2 * t.loop[1] + 1]) - pivot
    joint = complex(x[2 * t.loop[2]], x[2 * t.loop[2] + 1]) - pivot
    base = complex(x[2 * t.loop[3]], x[2 * t.loop[3] + 1]) - pivot
    coupler, rocker = abs(joint - pin), abs(joint - base)
    squares, product = dot(base, base) + dot(pin, pin), 2 * abs(base) * abs(pin) + TINY
    folded = (squares - (coupler - rocker) ** 2) / product
    stretched = (squares - (coupler + rocker) ** 2) / product
    now = math.atan2(cross(base, pin), dot(base, pin))
    low, high = math.acos(min(1.0, max(-1.0, folded))), math.acos(min(1.0, max(-1.0, stretched)))
    if folded >= 1:
        low = -high
        w.failed = stretched <= -1
    elif stretched <= -1:
        high = 2 * math.pi - low
    middle, amplitude = math.copysign((low + high) / 2, now) - now, (high - low) / 2 + TINY
    w.rocking[0], w.rocking[1] = middle, amplitude
    w.rocking[2] = math.asin(min(1.0, max(-1.0, -middle / amplitude)))


@kernel
def _rock(t: Task, w: Work, k: int, phase: float) -> None:
    swing = w.rocking[2] + w.sweep * phase / t.grid
    angle = w.rocking[0] + w.rocking[1] * math.sin(swing)
    w.turn[t.motor, k] = angle
    w.rotation[t.motor, k] = complex(math.cos(angle), math.sin(angle))
    w.assembly[k] = math.copysign(1.0, math.cos(swing))


@kernel
def aim(t: Task, w: Work, k: int, phase: float) -> None:
    """Set a sample's motor angle, `phase` steps along the grid."""
    if t.rocks:
        _rock(t, w, k, phase)
        return
    if t.closed and not 0 <= phase < t.grid:
        phase -= t.grid * math.floor(phase / t.grid)
    below = min(max(int(phase), 0), w.samples - 2)
    stride = w.turn[t.motor, GRID + below + 1] - w.turn[t.motor, GRID + below]
    near = below + (phase - below > 0.5)
    w.turn[t.motor, k] = w.turn[t.motor, GRID + near] + (phase - near) * stride
    w.rotation[t.motor, k] = w.rotation[t.motor, GRID + near] * small_turn((phase - near) * stride)
    w.assembly[k], w.source[k] = 1.0, GRID + near


@kernel
def place_grid(t: Task, w: Work, x: Floats) -> None:
    """Take up the variables, and move through the stroke and any return stroke."""
    w.failed, w.sweep = 0, x[t.sweep]
    for slot in range(t.slots):
        w.stored[slot] = complex(x[2 * t.joint_of[slot]], x[2 * t.joint_of[slot] + 1])
    for index in range(2 * t.joints, t.sweep + 2):
        w.along[index] = complex(math.cos(x[index]), math.sin(x[index]))
    rest = math.copysign(2 * math.pi, w.sweep) - w.sweep
    returning = 0
    if t.full_turn and not t.closed and rest * w.sweep > 0:
        returning = 1 + int(t.grid * abs(rest) / (2 * math.pi))
    # A cycle gets one sample more, so that a minimum at its start has two neighbours.
    w.samples = t.grid + 1 + returning + (t.closed or returning > 0)
    if t.rocks:
        _find_rocking(t, w, x)
        for k in range(w.samples):
            _rock(t, w, GRID + k, float(k))
    else:
        stride = w.sweep / t.grid
        angle, rotation, onward = 0.0, 1 + 0j, complex(math.cos(stride), math.sin(stride))
        for k in range(GRID, GRID + w.samples):
            w.turn[t.motor, k], w.rotation[t.motor, k] = angle, rotation
            w.assembly[k], w.source[k] = 1.0, max(k - 1, GRID)
            if returning and k == GRID + t.grid:
                stride = rest / returning
                onward = complex(math.cos(stride), math.sin(stride))
            angle, rotation = angle + stride, rotation * onward
    if not 0.02 < abs(w.sweep) < 7:
        w.failed = 1
    if not w.failed:
        place(t, w, GRID, GRID + w.samples)


@kernel
def store_sample(t: Task, w: Work, x: Floats, k: int) -> None:
    """Make a sample the stored position."""
    for slot in range(t.slots):
        if t.own[slot]:
            x[2 * t.joint_of[slot]] = w.at[slot, k].real
            x[2 * t.joint_of[slot] + 1] = w.at[slot, k].imag
    for angle in range(2 * t.joints, t.sweep):
        turned = w.along[angle] * w.rotation[t.guide_of[angle], k]
        x[angle] = math.atan2(turned.imag, turned.real)
    body = w.rotation[t.tracer_link, k] * w.rotation[t.relative_link, k].conjugate()
    x[t.sweep + 1] += math.atan2(body.imag, body.real)
    x[t.sweep] *= w.assembly[k]
