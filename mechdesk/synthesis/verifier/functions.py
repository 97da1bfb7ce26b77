"""How closely an output follows its input: a function, or a swing from a motor."""

import math
from dataclasses import replace

import numpy as np

from ...kinematics import Motion, simulate
from ...kinematics.measures import Course, sliding
from ...model import GROUND, Floats, FunctionTarget, InputError, Linkage, Problem, Report, Slider
from ...model.arrays import rms
from .meeting import EXACT_DEG, EXACT_PCT, at_travel, direction, stroke_covers, travel_deg

MOST_BACKTRACKING = 0.15
"""The share by which a swing's output may travel farther than once there and back."""
IN_STEP = 0.01
"""A swing that starts within this share of a turn from its target needs no new start."""
SHIFTS = np.linspace(0, 1, 1440, endpoint=False)


def measure_function(motion: Motion, target: FunctionTarget) -> Report:
    linkage = motion.linkage
    if fault := mismatch(linkage, target):
        return Report((Problem("motion", fault),))
    given = _given(motion, target)
    problems = stroke_covers(motion, abs(float(given[-1])))
    if target.swing and _output(motion, target).returns and not problems:
        return _swing(motion, target)
    if target.swing and motion.cyclic:
        problems.append(Problem("motion", "Its output does not go to and fro."))
    elif given[-1] * (motion.drive[1] - motion.drive[0]) < 0 and not target.swing:
        problems.append(Problem("order", "Its drive turns against the input's direction."))
    met = at_travel(motion, abs(given))
    errors = misses(met, target)
    return _report(
        problems + end_problems(motion, target), motion, met, target, errors, rms(errors)
    )


def misses(met: Motion, target: FunctionTarget) -> Floats:
    """The output less the target's, for a linkage that stands at each of its rows."""
    values = _output(met, target).values
    way, reading = _setting(met.linkage, target, values)
    return np.asarray(way * values + reading - target.running_deg)


def mismatch(linkage: Linkage, target: FunctionTarget) -> str:
    """Why the linkage cannot have such an input and output, or nothing."""
    slot, tracer = linkage.output_slider, linkage.tracer.joint
    if target.linear_input and not linkage.drive.linear:
        return (
            f"The input is a {target.input_kind}'s travel, and the drive is {linkage.drive.name}."
        )
    if target.linear_output and slot is None:
        return f"The output is a length, but the tracer {tracer} runs in no slot."
    if target.output_kind == "shock" and slot and not _mount(linkage, slot):
        return f"The output is a shock, but the slot of {tracer} does not turn on a ground pivot."
    return ""


def readings(motion: Motion, target: FunctionTarget) -> tuple[Floats, Floats]:
    """The input and the output at each sample of the motion, on the target's scales."""
    output = _output(motion, target)
    if target.swing and output.returns:
        way, shift = _alignment(output, target)
        values, shares = way * output.values, motion.travel / motion.travel[-1]
        middle = (values.max() + values.min() - target.span) / 2
        return 360 * ((shares - shift) % 1), values - middle
    met = np.interp(abs(_given(motion, target)), motion.travel, output.values)
    way, reading = _setting(motion.linkage, target, met)
    turned = motion.linkage.drive.scale * (motion.drive - motion.drive[0])
    return target.input_deg[0] + turned, way * output.values + reading


def aligned(linkage: Linkage, target: FunctionTarget) -> tuple[Linkage, FunctionTarget]:
    """The same task with no choice left: of where a swing starts, or which way an output counts."""
    slot, way = linkage.output_slider, 1.0
    if fault := mismatch(linkage, target):
        raise InputError(fault)
    linkage = linkage.whole_cycle() if target.swing else linkage.with_stroke(target.stroke)
    if slot and target.output_kind == "shock":
        inward = linkage.joints[_mount(linkage, slot)] - linkage.joints[slot.joint]
        turned = replace(slot, angle_deg=float(np.angle(inward, deg=True)))
        linkage = replace(
            linkage, sliders=tuple(turned if s is slot else s for s in linkage.sliders)
        )
    motion = simulate(linkage)
    output = _output(motion, target)
    if target.swing and output.returns:
        way, shift = _alignment(output, target)
        if IN_STEP < shift < 1 - IN_STEP:
            linkage = motion.at(shift * motion.travel[-1])
        linkage = replace(linkage, tracer=replace(linkage.tracer, angle_deg=0.0))
    elif target.output_kind == "slider":
        met = np.interp(abs(_given(motion, target)), motion.travel, output.values)
        way = _setting(linkage, target, met)[0]
    return linkage, replace(target, output_deg=way * target.output_deg)


def _given(motion: Motion, target: FunctionTarget) -> Floats:
    """The drive's travel at each row. To a linear drive, the input is a length."""
    return np.asarray((target.input_deg - target.input_deg[0]) / motion.linkage.drive.scale)


def _mount(linkage: Linkage, slot: Slider) -> str:
    return "" if slot.link == GROUND else linkage.shaft(slot.link)


def _output(motion: Motion, target: FunctionTarget) -> Course:
    """In degrees, or as a length."""
    linkage = motion.linkage
    slot, link = linkage.output_slider, linkage.tracer.link
    if slot is None or not target.linear_output:
        parts = motion.turns[link], motion.spins[link], motion.spin_rates[link]
        return Course(motion, *map(np.degrees, parts))
    course = sliding(motion, slot)
    if target.output_kind == "slider":
        return course
    mount = _mount(linkage, slot)
    inward = (linkage.joints[mount] - linkage.joints[slot.joint]) / slot.direction
    way = math.copysign(1, inward.real)
    length = abs(motion.trace - motion.joints[mount])
    return Course(motion, abs(inward) - length, way * course.rates, way * course.second_rates)


def _setting(linkage: Linkage, target: FunctionTarget, values: Floats) -> tuple[float, float]:
    """The way in which the output counts, and what it reads in the stored position."""
    wanted = target.running_deg
    if not target.linear_output:
        return 1.0, _reading_deg(linkage, target, values)
    # A slot is the same whichever way it was drawn.
    backwards = target.output_kind == "slider" and np.std(wanted + values) < np.std(wanted - values)
    way = -1.0 if backwards else 1.0
    return way, float((wanted - way * values).mean())


def _report(
    problems: list[Problem],
    motion: Motion,
    met: Motion,
    target: FunctionTarget,
    errors: Floats,
    typical: float,
) -> Report:
    worst = float(abs(errors).max())
    report = Report(tuple(problems), travel_deg=travel_deg(motion, met), reached=met.trace)
    if not target.linear_output:
        return replace(report, score=typical, errors_deg=errors, rms_deg=typical, max_deg=worst)
    share = 100 / target.span
    report = replace(report, score=share * typical, errors=errors, rms=typical, max=worst)
    return replace(report, rms_pct=share * typical, max_pct=share * worst)


def _swing(motion: Motion, target: FunctionTarget) -> Report:
    """Only the ends count, from whatever angle the motor starts and whichever way it turns.

    Without a dwell, the error is that of the swing itself, with that of the time ratio taken as
    the same share of it.
    """
    assert target.swing is not None
    output, wanted, amount = _output(motion, target), target.output_deg, target.span
    way, shift = _alignment(output, target)
    met = at_travel(motion, (target.input_deg / 360 + shift) % 1 * motion.travel[-1])
    values, near, far = way * _output(met, target).values, wanted == 0, wanted == amount
    if any(target.swing.dwells_deg):
        values -= (values[near].mean() + values[far].mean() - amount) / 2
        errors = values - np.where(near | far, wanted, values.clip(0, amount))
        typical = math.hypot(rms(errors[near]), rms(errors[far])) / math.sqrt(2)
    else:
        late = (output.time_ratio or 1) / target.swing.time_ratio - 1
        typical = math.hypot(output.extent - amount, late * amount)
        errors = far * math.copysign(typical, output.extent - amount)
    problems = []
    if abs(np.diff(output.values)).sum() > 2 * (1 + MOST_BACKTRACKING) * output.extent:
        problems.append(Problem("order", "Its output turns back on the way between its ends."))
    report = _report(problems, motion, met, target, errors, typical)
    ratio = None if any(target.swing.dwells_deg) else output.time_ratio
    return replace(report, swing=output.extent, time_ratio=ratio)


def _alignment(output: Course, target: FunctionTarget) -> tuple[float, float]:
    """The way in which a swing's output counts, and the share of a cycle at which it starts."""
    motion, wanted = output.motion, target.output_deg
    rows = (target.input_deg / 360 + SHIFTS[:, None]) % 1
    values = np.interp(rows, motion.travel / motion.travel[-1], output.values)
    # The way between the ends only settles a tie.
    weights = np.where((wanted == 0) | (wanted == target.span), 1, 1e-4)
    misses = np.array([values, -values]) - wanted
    misses -= np.average(misses, -1, weights)[..., None]
    costs = misses**2 @ weights + 1e-8 * target.span**2 * np.array([[0], [1]])
    backwards, best = divmod(int(costs.argmin()), len(SHIFTS))
    return 1.0 - 2 * backwards, float(SHIFTS[best])


def end_problems(motion: Motion, target: FunctionTarget) -> list[Problem]:
    """A fixed start must be kept, and a cylinder or a shock must have room for its rod."""
    linkage, slot, rams = motion.linkage, motion.linkage.output_slider, {}
    if target.input_kind == "cylinder" and linkage.drive.cylinder:
        rams["cylinder"] = linkage.drive.cylinder
    if target.output_kind == "shock" and slot:
        rams["shock"] = slot.joint, _mount(linkage, slot)
    problems = _starts_right(linkage, target) if target.fixed_start else []
    for name, (first, second) in rams.items():
        lengths = abs(motion.joints[first] - motion.joints[second])
        if lengths.min() < np.ptp(lengths) * (1 - 1e-6):
            message = (
                f"The {name} closes to {lengths.min():.4g} {linkage.units}, less than its stroke."
            )
            problems.append(Problem("ram", message, 1 - lengths.min() / np.ptp(lengths)))
    return problems


def _reading_deg(linkage: Linkage, target: FunctionTarget, turned_deg: Floats) -> float:
    """What the output reads before it has turned to each row of the target.

    Unless the start is fixed, the arm may sit on its shaft at any angle. The tracer's own setting
    stands if the output then crosses the target; otherwise the best setting does.
    """
    exact = target.running_deg - turned_deg
    best, reading = float(exact.mean()), linkage.tracer.angle_deg
    fixed = target.fixed_start and not target.has_length
    if fixed and (angles := _start_angles(linkage)):
        reading = math.degrees(angles[1])
    reading += 360 * round((best - reading) / 360)
    crosses = exact.min() - EXACT_DEG <= reading <= exact.max() + EXACT_DEG
    return reading if crosses or fixed else best


def _start_angles(linkage: Linkage) -> tuple[float, float] | None:
    """The directions of the input and output arms, from the line of their shafts."""
    shafts = linkage.shaft(linkage.drive.link), linkage.shaft(linkage.tracer.link)
    if not all(shafts):
        return None
    line = direction(linkage, shafts[0], (shafts[1],))
    crank = direction(linkage, shafts[0], linkage.arm(linkage.drive.link, shafts[0])[1:])
    return crank - line, direction(linkage, shafts[1], (linkage.tracer.joint,)) - line


def _starts_right(linkage: Linkage, target: FunctionTarget) -> list[Problem]:
    if target.linear_input:
        ends, wanted = linkage.drive.cylinder, float(target.input_deg[0])
        length = linkage.length(*ends) + linkage.drive.start if ends else 0.0
        message = f"Its cylinder starts at {length:.5g} {linkage.units}, not at {wanted:g}."
        miss = abs(length / wanted - 1)
        return [Problem("start-angle", message, miss)] if miss > EXACT_PCT / 100 else []
    angles = _start_angles(linkage)
    if angles is None:
        return [Problem("start-angle", "Fixed angles need the input and output on the ground.")]
    first_deg = math.degrees(angles[0]) + linkage.drive.start_deg
    off = abs(math.remainder(first_deg - target.input_deg[0], 360))
    message = f"It starts {off:.2g}° away from the fixed angles."
    return [Problem("start-angle", message, off / 10)] if off > EXACT_DEG else []
