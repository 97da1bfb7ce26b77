"""The part of the kernels' task that only a function has: its two ends, and any symmetry."""

from contextlib import suppress

import numpy as np

from ...kinematics.motion import run_to
from ...kinematics.symmetry import mirror_images
from ...model import FunctionTarget, Limits, Linkage, MotionError
from ..function_chains import SHORT_ARM, arms_of
from .kernels.layout import Task
from .program import Program

ROD_ROOM = 1.05
"""A cylinder or a shock is at least so many times as long as its stroke, when closed."""


def shafts(linkage: Linkage) -> list[str]:
    """The ground pivots of a function generator's input and output."""
    return [*filter(None, map(linkage.shaft, (linkage.drive.link, linkage.tracer.link)))]


def write_function(
    task: Task, program: Program, seed: Linkage, target: FunctionTarget, limits: Limits
) -> None:
    template = program.template
    line = shafts(template)
    held = [*filter(None, [template.drive_mount])] if target.has_length else line
    for index in (2 * program.joints[joint] for joint in held):
        task["frozen"][index : index + 2] = 1
    task["frozen"][task["pushed"][1]] |= bool(template.drive.slider)
    if target.fixed_start and len(line) == 2 and not target.has_length:
        crank = template.arm(template.drive.link, line[0])
        program.add_tie(task, [*crank, *line], 0, target.input_deg[0])
        program.add_tie(task, [line[1], template.tracer.joint, *line], program.sweep + 1, 0)
    if ends := template.drive.cylinder:
        least = ROD_ROOM * abs(target.stroke) - min(target.stroke, 0)
        own = target.input_deg[0] if target.fixed_start else None
        _add_span(task, program, ends, (own or least) / target.size, own and own / target.size)
    if target.linear_output:
        _write_gauge(task, program, target, limits)
    if limits.symmetric:
        _write_mirror(task, program, seed, target)


def _add_span(
    task: Task, program: Program, ends: tuple[str, ...], least: float, most: float | None = None
) -> None:
    index = task["pair_count"]
    task["pairs"][index] = [program.joints[end] for end in ends]
    task["least"][index], task["most"][index] = least, most or task["most"][index]
    task["pair_count"] += 1


def _write_gauge(task: Task, program: Program, target: FunctionTarget, limits: Limits) -> None:
    template, slot = program.template, program.template.output_slider
    assert slot is not None
    task["gauge"] = _, angle = program.line_of(slot)
    if target.output_kind == "shock":
        mount = template.shaft(slot.link)
        program.add_tie(task, [slot.joint, mount, mount, mount], angle, 0)
        least = ROD_ROOM * target.span + target.output_deg.max() - target.output_deg[0]
        _add_span(task, program, (slot.joint, mount), least / target.size)
    elif not (template.drive.slider or limits.pivot_areas or limits.pinned_pivots):
        task["frozen"][angle] = 1  # turning the whole would gain nothing


def _write_mirror(task: Task, program: Program, seed: Linkage, target: FunctionTarget) -> None:
    arms = arms_of(seed)
    if all(seed.length(*arm) <= 1.01 * SHORT_ARM * target.size for arm in arms):  # they stay so
        numbers = [{program.joints[joint] for joint in arm} for arm in arms]
        for index in range(task["pair_count"]):
            if {*task["pairs"][index]} in numbers and task["least"][index] < SHORT_ARM:
                task["most"][index] = min(task["most"][index], SHORT_ARM)
    with suppress(MotionError):
        seed = run_to(seed, target.middle * target.stroke)
    partners = mirror_images(seed)[0]
    if not partners:  # the verifier says so
        return
    line = shafts(seed)
    pairs = sorted({tuple(sorted(pair)) for pair in partners.items() if pair[0] not in line})
    task["mirrors"][: len(pairs)] = [[*map(program.slot_of, pair)] for pair in pairs]
    task["mirror_count"], task["mirror_share"] = len(pairs), target.middle
    first, second = (seed.joints[shaft] / target.size for shaft in line)
    turn = -(second - first) / np.conj(second - first)
    task["mirror"] = second - turn * np.conj(first), turn
