"""Links that dyads cannot place: Newton's method, continued from a neighbouring sample."""

import math

from .jit import kernel
from .layout import CARRY, GEAR, GRID, PIN, SHIFT, SLIDE, TWINS, Step, Task, Work
from .plane import HUGE, TINY, cross, dot, small_turn


@kernel
def _linearise(t: Task, w: Work, group: Step, k: int) -> None:
    """Fill in how each slot moves with the unknowns, the gaps, and their matrix."""
    at, reach, matrix, gap = w.at, w.reach, w.matrix, w.gap
    size, row = group.unknowns, 0
    for index in range(group.first, group.last):
        part = t.steps[index]
        joint, other, own = part.joint, part.other, part.link - group.link
        if part.kind == CARRY:
            for u in range(size):
                reach[joint, u] = reach[part.anchor, u]
            reach[joint, own] += 1j * (at[joint, k] - at[part.anchor, k])
        elif part.kind == SHIFT:
            reach[joint, part.angle] = 1
            reach[joint, part.angle + 1] = 1j
        elif part.kind == PIN:
            apart = at[joint, k] - at[other, k]
            gap[row], gap[row + 1] = apart.real, apart.imag
            for u in range(size):
                rate = reach[joint, u] - reach[other, u]
                matrix[row, u], matrix[row + 1, u] = rate.real, rate.imag
            row += 2
        else:
            second = part.other_link - group.link
            if part.kind == SLIDE:
                along = w.along[part.angle] * w.rotation[part.other_link, k]
                apart = at[joint, k] - at[other, k]
                gap[row], swing = cross(along, apart), -dot(along, apart)
                for u in range(size):
                    matrix[row, u] = cross(along, reach[joint, u] - reach[other, u])
            else:
                gap[row] = w.turn[part.other_link, k] - part.ratio * w.turn[part.link, k]
                swing = 1.0
                for u in range(size):
                    matrix[row, u] = -part.ratio if u == own and own < group.links else 0.0
            if 0 <= second < group.links:
                matrix[row, second] += swing
            row += 1


@kernel
def _solve(w: Work, size: int) -> float:
    """Replace the gaps by the solution of matrix·x = gaps, and return the determinant."""
    matrix, gap = w.matrix, w.gap
    determinant = 1.0
    for column in range(size):
        pivot = column
        for row in range(column + 1, size):
            if abs(matrix[row, column]) > abs(matrix[pivot, column]):
                pivot = row
        if pivot != column:
            determinant = -determinant
            gap[pivot], gap[column] = gap[column], gap[pivot]
            for u in range(column, size):
                matrix[pivot, u], matrix[column, u] = matrix[column, u], matrix[pivot, u]
        determinant *= matrix[column, column]
        inverse = 1 / (matrix[column, column] + TINY)
        matrix[column, column] = inverse
        for row in range(column + 1, size):
            times = matrix[row, column] * inverse
            gap[row] -= times * gap[column]
            for u in range(column + 1, size):
                matrix[row, u] -= times * matrix[column, u]
    for row in range(size - 1, -1, -1):
        total = gap[row]
        for u in range(row + 1, size):
            total -= matrix[row, u] * gap[u]
        gap[row] = total * matrix[row, row]
    return determinant


@kernel
def _scale(t: Task, w: Work, group: Step, k: int) -> float:
    """The product of the links' longest spans."""
    product = 1.0
    for link in range(group.link, group.link + group.links):
        longest = 0.0
        for a in range(t.bearing_count[link]):
            for b in range(a):
                span = w.at[t.bearing[link, a], k] - w.at[t.bearing[link, b], k]
                longest = max(longest, dot(span, span))
        product *= longest if longest > 0 else 1.0
    return math.sqrt(product)


@kernel
def _forget_reach(t: Task, w: Work, group: Step) -> None:
    for slot in range(t.slots):
        for u in range(group.unknowns):
            w.reach[slot, u] = 0


@kernel
def _sine(group: Step, determinant: float) -> float:
    dyads = group.links // 2
    if dyads <= 2:
        return math.sqrt(determinant) if dyads == 2 else determinant
    return float(determinant ** (1 / dyads))


@kernel
def place_group(t: Task, w: Work, group: Step, first: int, end: int) -> None:
    at, turn, rotation, gap = w.at, w.turn, w.rotation, w.gap
    _forget_reach(t, w, group)
    scale = 0.0
    for k in range(first, end):
        near = w.source[k]
        before = near - 1 if near > GRID else near + 1
        lean = 0.0
        if k >= TWINS:  # it starts from its own point's sample, a hair away
            near = before = k - TWINS
        elif k < GRID or before < k:
            stride = turn[t.motor, near] - turn[t.motor, before]
            lean = (turn[t.motor, k] - turn[t.motor, near]) / (stride + TINY)
        else:
            before = near
        for link in range(group.link, group.link + group.links):
            turn[link, k] = 0.0 if k == GRID else turn[link, near]
            rotation[link, k] = 1.0 if k == GRID else rotation[link, near]
            gap[link - group.link] = -lean * (turn[link, near] - turn[link, before])
        for index in range(group.first, group.last):
            part = t.steps[index]
            if part.kind == SHIFT:
                at[part.joint, k] = w.stored[part.joint] if k == GRID else at[part.joint, near]
                gap[part.angle] = gap[part.angle + 1] = 0.0
        determinant, moved = 0.0, HUGE
        for _ in range(9):
            for link in range(group.link, group.link + group.links):
                change = min(0.4, max(-0.4, -gap[link - group.link]))
                turn[link, k] += change
                rotation[link, k] *= small_turn(change)
            for index in range(group.first, group.last):
                part = t.steps[index]
                if part.kind == CARRY:
                    arm = w.stored[part.joint] - w.stored[part.anchor]
                    at[part.joint, k] = at[part.anchor, k] + arm * rotation[part.link, k]
                elif part.kind == SHIFT:
                    at[part.joint, k] -= complex(gap[part.angle], gap[part.angle + 1])
            # The last correction is already applied, and leaves about its own square.
            if moved < (1e-6 if k >= GRID else 1e-11):
                break
            _linearise(t, w, group, k)
            determinant = _solve(w, group.unknowns)
            moved = 0.0
            for u in range(group.unknowns):
                moved += gap[u] * gap[u]
        else:
            determinant = 0.0
        if k == first:
            scale = _scale(t, w, group, k)
        if k == GRID:
            w.side[group.link] = determinant
        if determinant * w.side[group.link] <= 0:
            w.failed = 1
            return
        w.sine[group.link, k] = _sine(group, abs(determinant) / scale)


@kernel
def _sine_at(t: Task, w: Work, group: Step, k: int) -> float:
    _linearise(t, w, group, k)
    return _sine(group, abs(_solve(w, group.unknowns)) / _scale(t, w, group, k))


@kernel
def load_group_sine(t: Task, w: Work, group: Step, row: int, weight: float) -> None:
    """Load a row with the gradient of the group's sine. Few rows need it, so differences do."""
    nudge = 1e-7
    _forget_reach(t, w, group)
    sine = _sine_at(t, w, group, row)
    for slot in range(t.slots):
        place = w.at[slot, row]
        for axis in (1 + 0j, 1j):
            w.at[slot, row] = place + nudge * axis
            w.force[slot, row] += axis * weight * (_sine_at(t, w, group, row) - sine) / nudge
        w.at[slot, row] = place
    for angle in range(2 * t.joints, t.sweep):
        along = w.along[angle]
        w.along[angle] = along * small_turn(nudge)
        twist = weight * (_sine_at(t, w, group, row) - sine) / nudge
        w.along[angle] = along
        w.slope[angle, row] += twist
        for index in range(group.first, group.last):
            if t.steps[index].kind == SLIDE and t.steps[index].angle == angle:
                w.torque[t.steps[index].other_link, row] += twist
                break


@kernel
def balance_group(t: Task, w: Work, group: Step) -> None:
    """Add the reactions at the group's closing joints that balance the loads on its links."""
    force, torque, gap, matrix = w.force, w.torque, w.gap, w.matrix
    size = group.unknowns
    _forget_reach(t, w, group)
    for k in range(w.first, w.end):
        _linearise(t, w, group, k)
        for u in range(size):
            gap[u] = -torque[group.link + u, k] if u < group.links else 0.0
            for v in range(u):
                matrix[u, v], matrix[v, u] = matrix[v, u], matrix[u, v]
        for index in range(group.first, group.last):
            part = t.steps[index]
            if part.kind in (CARRY, SHIFT):
                for u in range(size):
                    gap[u] -= dot(force[part.joint, k], w.reach[part.joint, u])
        _solve(w, size)
        row = 0
        for index in range(group.first, group.last):
            part = t.steps[index]
            reaction = 0j
            if part.kind == PIN:
                reaction = complex(gap[row], gap[row + 1])
                row += 2
            elif part.kind == SLIDE:
                along = w.along[part.angle] * w.rotation[part.other_link, k]
                w.across[index, k], reaction = gap[row], gap[row] * 1j * along
                twist = -gap[row] * dot(along, w.at[part.joint, k] - w.at[part.other, k])
                torque[part.other_link, k] += twist
                w.slope[part.angle, k] += twist
                row += 1
            elif part.kind == GEAR:
                torque[part.other_link, k] += gap[row]
                torque[part.link, k] -= part.ratio * gap[row]
                row += 1
            force[part.joint, k] += reaction
            force[part.other, k] -= reaction


@kernel
def yield_group(t: Task, w: Work, group: Step) -> None:
    """How the group moves when each of its pins and slots gives way as far as its force."""
    move, spin, gap = w.move, w.spin, w.gap
    _forget_reach(t, w, group)
    for k in range(w.first, w.end):
        _linearise(t, w, group, k)
        for link in range(group.link, group.link + group.links):
            spin[link, k] = 0.0
        row = 0
        for index in range(group.first, group.last):
            part = t.steps[index]
            joint, other = part.joint, part.other
            if part.kind == SHIFT:
                move[joint, k] = 0
            elif part.kind == CARRY:
                move[joint, k] = move[part.anchor, k] + w.held[part.link, k]
            elif part.kind == PIN:
                apart = move[joint, k] - move[other, k] - w.force[other, k]
                gap[row], gap[row + 1] = apart.real, apart.imag
                row += 2
            elif part.kind == SLIDE:
                along = w.along[part.angle] * w.rotation[part.other_link, k]
                swing = spin[part.other_link, k] * dot(along, w.at[joint, k] - w.at[other, k])
                gap[row] = (
                    cross(along, move[joint, k] - move[other, k]) - swing + w.across[index, k]
                )
                row += 1
            else:
                gap[row] = spin[part.other_link, k] - part.ratio * spin[part.link, k]
                row += 1
        _solve(w, group.unknowns)
        for u in range(group.unknowns):
            if u < group.links:
                spin[group.link + u, k] = -gap[u]
            for index in range(group.first, group.last):
                part = t.steps[index]
                if part.kind in (CARRY, SHIFT):
                    move[part.joint, k] -= gap[u] * w.reach[part.joint, u]
