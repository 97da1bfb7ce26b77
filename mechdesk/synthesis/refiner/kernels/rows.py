"""Rows of the least-squares problem, and their exact gradients.

A row is a number that depends on one sample. Its derivatives by that sample's positions and
turns are written down as forces and torques. Statics then carries them back through the solve
order to the dimensions, for all rows at once, at about the cost of placing the linkage.
"""

from .groups import balance_group
from .jit import kernel
from .layout import CARRY, CRANK, GROUP, PIN, ROWS, SLIDE, SPARE, Step, Task, Work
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
def add_row(t: Task, w: Work, kind: int, value: float, sample: int) -> int:
    """A new unloaded row at a copy of a sample."""
    w.overflowed |= w.rows == ROWS
    row: int = min(w.rows, ROWS - 1)
    w.rows = row + 1
    w.kind[row], w.value[row], w.owner[row] = kind, value, row
    for slot in range(t.slots):
        w.at[slot, row], w.force[slot, row] = w.at[slot, sample], 0
    for link in range(t.motor + 1):
        w.rotation[link, row], w.torque[link, row] = w.rotation[link, sample], 0
        w.turn[link, row] = w.turn[link, sample]
    for variable in range(t.sweep + 2):
        w.slope[variable, row] = 0
    return row


@kernel
def add_probe(t: Task, w: Work, kind: int, phase: float) -> int:
    """A new unloaded row, placed between the samples of the grid."""
    row = add_row(t, w, kind, 0.0, 0)
    aim(t, w, row, phase)
    place(t, w, row, row + 1)
    return row


@kernel
def pull_joint(w: Work, row: int, joint: int, pull: complex) -> None:
    """Add to a row's derivative by a joint's stored position."""
    w.slope[2 * joint, row] += pull.real
    w.slope[2 * joint + 1, row] += pull.imag


@kernel
def _carry_back(t: Task, w: Work, joint: int, anchor: int, link: int) -> None:
    """Pass the force on a slot to its link, its anchor, and the arm between the two."""
    at, force, torque, rotation, slope = w.at, w.force, w.torque, w.rotation, w.slope
    tip, root = 2 * t.joint_of[joint], 2 * t.joint_of[anchor]
    for k in range(w.rows):
        force[anchor, k] += force[joint, k]
        torque[link, k] += cross(at[joint, k] - at[anchor, k], force[joint, k])
    for k in range(w.rows):
        pull = force[joint, k] * rotation[link, k].conjugate()
        slope[tip, k] += pull.real
        slope[tip + 1, k] += pull.imag
        slope[root, k] -= pull.real
        slope[root + 1, k] -= pull.imag


@kernel
def _balance_pin(t: Task, w: Work, step: Step) -> None:
    at, force, torque = w.at, w.force, w.torque
    joint, a, b, link_a, link_b = step.joint, step.anchor, step.other, step.link, step.other_link
    for k in range(w.rows):
        arm_a, arm_b = at[joint, k] - at[a, k], at[joint, k] - at[b, k]
        area = cross(arm_a, arm_b)
        inverse = area / (area * area + 1e-14)
        force[joint, k] = (torque[link_b, k] * arm_a + torque[link_a, k] * arm_b) * inverse
    _carry_back(t, w, joint, b, link_b)
    for k in range(w.rows):
        force[joint, k] = -force[joint, k]
    _carry_back(t, w, joint, a, link_a)


@kernel
def _balance_slider(t: Task, w: Work, step: Step) -> None:
    at, force, torque = w.at, w.force, w.torque
    joint, line, link, guide = step.joint, step.other, step.link, step.other_link
    carried, met, way = (joint, line, 1.0) if step.kind == SLIDE else (line, joint, -1.0)
    for k in range(w.rows):
        along = w.along[step.angle] * w.rotation[guide, k]
        lever = dot(along, at[joint, k] - at[step.anchor, k])
        reaction = -way * torque[link, k] * lever / (lever * lever + TINY)
        twist = -reaction * dot(along, at[joint, k] - at[line, k])
        force[carried, k] = way * reaction * 1j * along
        force[met, k] -= force[carried, k]
        torque[guide, k] += twist
        w.slope[step.angle, k] += twist
    _carry_back(t, w, carried, step.anchor, link)


@kernel
def differentiate(t: Task, w: Work) -> None:
    """Turn every row's loads into its derivatives by the variables."""
    slope, torque = w.slope, w.torque
    for index in range(t.step_count - 1, -1, -1):
        step = t.steps[index]
        if step.kind == CARRY:
            _carry_back(t, w, step.joint, step.anchor, step.link)
        elif step.kind == PIN:
            _balance_pin(t, w, step)
        elif step.kind == CRANK:
            for k in range(w.rows):
                torque[t.motor, k] += step.ratio * torque[step.link, k]
        elif step.kind == GROUP:
            balance_group(t, w, step)
            for inner in range(step.last - 1, step.first - 1, -1):
                part = t.steps[inner]
                if part.kind == CARRY:
                    _carry_back(t, w, part.joint, part.anchor, part.link)
        else:
            _balance_slider(t, w, step)
    for slot in range(t.fixed_slots):
        joint = 2 * t.joint_of[slot]
        for k in range(w.rows):
            slope[joint, k] += w.force[slot, k].real
            slope[joint + 1, k] += w.force[slot, k].imag
    if not t.frozen[t.sweep]:
        for k in range(w.rows):
            slope[t.sweep, k] += torque[t.motor, k] * w.turn[t.motor, k] / w.sweep
    for k in range(w.rows):
        if w.kind[k] == SPARE:
            for variable in range(t.sweep + 2):
                slope[variable, w.owner[k]] += slope[variable, k]
