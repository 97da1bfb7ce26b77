"""Rows of the least-squares problem, and their exact gradients.

A row is a number that depends on one sample. Its derivatives by that sample's positions and
turns are written down as forces and torques. Statics then carries them back through the solve
order to the dimensions, for all rows at once, at about the cost of placing the linkage.
"""

from .groups import balance_group
from .jit import kernel
from .layout import CARRY, CRANK, GRID, GROUP, PIN, ROWS, SLIDE, SLOTS, SPARE, Step, Task, Work
from .plane import TINY, cross, dot
from .positions import aim, place


@kernel
def clear_rows(t: Task, w: Work, first: int, end: int) -> None:
    for slot in range(t.slots):
        for row in range(first, end):
            w.force[slot, row] = 0
    for link in range(t.motor + 1):
        for row in range(first, end):
            w.torque[link, row] = 0
    for variable in range(t.sweep + 2):
        for row in range(first, end):
            w.slope[variable, row] = 0
    for row in range(first, end):
        w.owner[row] = row


@kernel
def add_plain_row(t: Task, w: Work, kind: int, value: float) -> int:
    """A new row that depends on the variables alone. These must come after all the others."""
    w.overflowed |= w.rows == ROWS
    row: int = min(w.rows, ROWS - 1)
    w.rows = row + 1
    w.kind[row], w.value[row], w.owner[row] = kind, value, row
    for variable in range(t.sweep + 2):
        w.slope[variable, row] = 0
    return row


@kernel
def add_row(t: Task, w: Work, kind: int, value: float, sample: int) -> int:
    """A new unloaded row at a copy of a sample."""
    row = add_plain_row(t, w, kind, value)
    for slot in range(t.slots):
        w.at[slot, row], w.force[slot, row] = w.at[slot, sample], 0
    for link in range(t.motor + 1):
        w.rotation[link, row], w.torque[link, row] = w.rotation[link, sample], 0
        w.turn[link, row] = w.turn[link, sample]
    return row


@kernel
def add_probe(t: Task, w: Work, kind: int, phase: float) -> int:
    """A new unloaded row, placed between the samples of the grid."""
    row = add_row(t, w, kind, 0.0, 0)
    aim(t, w, row, phase)
    place(t, w, row, row + 1)
    return row


@kernel
def add_spare(t: Task, w: Work, owner: int, sample: int) -> int:
    """A row at another sample, whose gradient is added to its owner's."""
    row = add_row(t, w, SPARE, 0.0, sample)
    w.owner[row] = owner
    return row


@kernel
def trough(t: Task, w: Work, index: int, samples: int, cyclic: bool) -> float:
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
def pull_joint(w: Work, row: int, joint: int, pull: complex) -> None:
    """Add to a row's derivative by a joint's stored position."""
    w.slope[2 * joint, row] += pull.real
    w.slope[2 * joint + 1, row] += pull.imag


@kernel
def gauge_way(t: Task, w: Work, k: int) -> complex:
    return complex(w.along[t.gauge[1]] * w.rotation[t.guide_of[t.gauge[1]], k])


@kernel
def load_output(t: Task, w: Work, row: int, load: float) -> None:
    """A moment on the tracer's link, or for a length, a force along the tracer's slot."""
    if t.gauge[1]:
        pull = load * gauge_way(t, w, row)
        w.force[t.tracer, row] += pull
        w.force[t.gauge[0], row] -= pull
    else:
        w.torque[t.tracer_link, row] += load
        w.torque[t.relative_link, row] -= load


@kernel
def _carry_back(t: Task, w: Work, source: int, joint: int, anchor: int, link: int) -> None:
    """Pass the force `source`, at a slot, to its link, its anchor, and the arm between the two."""
    at, force, torque, rotation, slope = w.at, w.force, w.torque, w.rotation, w.slope
    tip, root = 2 * t.joint_of[joint], 2 * t.joint_of[anchor]
    for k in range(w.first, w.end):
        force[anchor, k] += force[source, k]
        torque[link, k] += cross(at[joint, k] - at[anchor, k], force[source, k])
    if w.holding:
        for k in range(w.first, w.end):
            w.held[link, k] += force[source, k]
        return
    for k in range(w.first, w.end):
        pull = force[source, k] * rotation[link, k].conjugate()
        slope[tip, k] += pull.real
        slope[tip + 1, k] += pull.imag
        slope[root, k] -= pull.real
        slope[root + 1, k] -= pull.imag


@kernel
def _balance_pin(t: Task, w: Work, step: Step) -> None:
    at, force, torque = w.at, w.force, w.torque
    joint, a, b, link_a, link_b = step.joint, step.anchor, step.other, step.link, step.other_link
    for k in range(w.first, w.end):
        arm_a, arm_b = at[joint, k] - at[a, k], at[joint, k] - at[b, k]
        area = cross(arm_a, arm_b)
        inverse = area / (area * area + 1e-14)
        reaction = (torque[link_b, k] * arm_a + torque[link_a, k] * arm_b) * inverse
        force[SLOTS + link_a, k], force[SLOTS + link_b, k] = -reaction, reaction
    _carry_back(t, w, SLOTS + link_b, joint, b, link_b)
    _carry_back(t, w, SLOTS + link_a, joint, a, link_a)


@kernel
def _balance_slider(t: Task, w: Work, index: int) -> None:
    at, force, torque, step = w.at, w.force, w.torque, t.steps[index]
    joint, line, link, guide = step.joint, step.other, step.link, step.other_link
    carried, met, way = (joint, line, 1.0) if step.kind == SLIDE else (line, joint, -1.0)
    for k in range(w.first, w.end):
        along = w.along[step.angle] * w.rotation[guide, k]
        lever = dot(along, at[joint, k] - at[step.anchor, k])
        reaction = -way * torque[link, k] * lever / (lever * lever + TINY)
        twist = -reaction * dot(along, at[joint, k] - at[line, k])
        w.across[index, k], force[SLOTS + link, k] = reaction, way * reaction * 1j * along
        force[met, k] -= force[SLOTS + link, k]
        torque[guide, k] += twist
        w.slope[step.angle, k] += twist
    _carry_back(t, w, SLOTS + link, carried, step.anchor, link)


@kernel
def balance(t: Task, w: Work, first: int, end: int, holding: bool) -> None:
    """Carry these rows' loads back to the ground, adding up their slopes or their pin forces."""
    w.first, w.end, w.holding = first, end, holding
    for index in range(t.step_count - 1, -1, -1):
        step = t.steps[index]
        if step.kind == CARRY:
            _carry_back(t, w, step.joint, step.joint, step.anchor, step.link)
        elif step.kind == PIN:
            _balance_pin(t, w, step)
        elif step.kind == CRANK:
            for k in range(first, end):
                w.torque[t.motor, k] += step.ratio * w.torque[step.link, k]
        elif step.kind == GROUP:
            balance_group(t, w, step)
            for inner in range(step.last - 1, step.first - 1, -1):
                part = t.steps[inner]
                if part.kind == CARRY:
                    _carry_back(t, w, part.joint, part.joint, part.anchor, part.link)
        else:
            _balance_slider(t, w, index)


@kernel
def differentiate(t: Task, w: Work) -> None:
    """Turn every row's loads into its derivatives by the variables."""
    slope, torque = w.slope, w.torque
    balance(t, w, 0, w.placed_rows, False)
    for slot in range(t.fixed_slots):
        joint = 2 * t.joint_of[slot]
        for k in range(w.placed_rows):
            slope[joint, k] += w.force[slot, k].real
            slope[joint + 1, k] += w.force[slot, k].imag
    if not t.frozen[t.sweep]:
        for k in range(w.placed_rows):
            slope[t.sweep, k] += torque[t.motor, k] * w.turn[t.motor, k] / w.sweep
    for k in range(w.rows):
        if w.kind[k] == SPARE:
            for variable in range(t.sweep + 2):
                slope[variable, w.owner[k]] += slope[variable, k]
