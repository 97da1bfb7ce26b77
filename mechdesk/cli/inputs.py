"""Opening the files named on the command line, and applying the flags that describe them."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..files.clock import Clock, UnknownPeriod
from ..files.opening import Opened, open_file
from ..files.source import naming
from ..kinematics.equal import make_equal
from ..model import (
    UNMEASURED,
    Candidate,
    Design,
    FunctionTarget,
    InputError,
    Linkage,
    PathTarget,
    PoseTarget,
    SpatialFunction,
    Target,
    unit_factor,
)
from ..model.spatial import RSSR


def open_target(
    path: Path | None, arguments: Namespace, bare_units: str = "mm"
) -> tuple[Opened, Target]:
    if path is None:
        units = arguments.units or bare_units
        target = _described(_swing(arguments, units), arguments, None)
        target.check()
        return Opened(Design(target, units=units)), target
    if _states_swing(arguments):
        raise InputError(
            "--swing, --stroke, --time-ratio and --dwell take the place of a target file."
        )
    opened = _open(path, arguments, bare_units)
    with naming(path):
        if opened.design.target is None:
            raise InputError("It holds no target: no path, poses or function.")
        opened.design.target.check()
    return opened, opened.design.target


def open_with_target(path: Path, arguments: Namespace) -> Design:
    """The file, with `--candidate` chosen and `--target` in place of its own. Not yet measured."""
    if arguments.target is None and not _states_swing(arguments):
        design = _open(path, arguments).design
    else:
        design = open_unmeasured(path, arguments)
        # Bare numbers are in the mechanism's unit, as when they are pasted.
        opened, target = open_target(arguments.target, arguments, design.units)
        scale = unit_factor(opened.design.units, design.units)
        design = replace(design, target=target.transformed(scale))
    with naming(path):
        if arguments.candidate is not None:
            index = _index(arguments.candidate, len(design.candidates), "candidate")
            design = replace(design, chosen_index=index)
        if arguments.make_equal:
            design = _edited(design, make_equal)
        if arguments.fit_stroke:
            from ..synthesis.strokes import fit_stroke

            design = _edited(design, partial(fit_stroke, target=design.target))
    return design


def _edited(design: Design, edit: Callable[[Linkage], Linkage]) -> Design:
    chosen = design.chosen
    if chosen is None or design.linkage is None:
        raise InputError("It holds no planar linkage to change.")
    new = replace(chosen, mechanism=edit(design.linkage), report=UNMEASURED)
    return replace(design, candidates=tuple(new if c is chosen else c for c in design.candidates))


def open_unmeasured(path: Path, arguments: Namespace) -> Design:
    """A mechanism that goes with a target. The flags describe that target, and not this file."""
    opened = open_file(path, measure=_as_it_is)
    arguments.guesses.extend(opened.notes * (opened.source == "mechanism"))
    return opened.design


def chosen_in(design: Design, path: Path) -> Candidate:
    with naming(path):
        if design.chosen is None:
            raise InputError("It holds no mechanism. `mechdesk solve` finds one for a target.")
    return design.chosen


def _open(path: Path, arguments: Namespace, bare_units: str = "mm") -> Opened:
    """Any readable file, with the target flags applied. The reader's guesses are kept to tell."""
    opened = open_file(
        path,
        arguments.closed,
        pick=arguments.pick,
        units=arguments.units,
        bare_units=bare_units,
        measure=_as_it_is,
    )
    notes, clock = list(opened.notes), opened.clock
    if clock and (arguments.timed or arguments.period is not None):
        notes = [note for note in notes if note != clock.left_out]
    elif clock:
        notes.append(f"--timed would keep the timing in {clock.label}.")
    arguments.guesses.extend(notes)
    if opened.design.target is None:
        return opened
    with naming(path):
        target = _described(opened.design.target, arguments, opened.clock)
    return replace(opened, design=replace(opened.design, target=target))


def _as_it_is(design: Design) -> Design:
    """Flags may yet change the target and the limits, so each command measures for itself."""
    return design


def _index(number: int, count: int, what: str) -> int:
    if not 1 <= number <= count:
        raise InputError(f"There is no {what} {number}: it holds {count or 'none'}.")
    return number - 1


def _states_swing(arguments: Namespace) -> bool:
    given = arguments.swing, arguments.stroke, arguments.time_ratio, arguments.dwell
    return any(value is not None for value in given)


def _swing(arguments: Namespace, units: str) -> FunctionTarget:
    if arguments.swing is None and arguments.stroke is None:
        raise InputError("Name a TARGET file, or give --swing or --stroke.")
    ratio = 1.0 if arguments.time_ratio is None else arguments.time_ratio
    timing = ratio, arguments.dwell or (0.0, 0.0)
    if arguments.swing is None:
        return FunctionTarget.swinging(arguments.stroke, *timing, "slider")
    return FunctionTarget.swinging(arguments.swing, *timing, ground=100 * unit_factor("mm", units))


def _timed(target: Target, period: float | None, clock: Clock | None) -> Target:
    if not isinstance(target, PathTarget | PoseTarget):
        raise InputError("--timed is for paths and poses in the plane.")
    if clock is None:
        if period is not None:
            raise InputError("--period is for a table with a column of times or frames.")
        return replace(target, timed=True)
    try:
        return clock.timed(target, period)
    except UnknownPeriod as error:
        raise InputError(f"{error} Give that as --period, in {clock.unit}.") from None


def _of_kinds(target: Target, given: str | None, wanted: str | None) -> FunctionTarget:
    """Two bare columns are read as x and y, until these flags say otherwise."""
    if isinstance(target, PathTarget) and not target.timed:
        target = FunctionTarget(target.points.real, target.points.imag)
    if not isinstance(target, FunctionTarget) or target.swing:
        raise InputError("--input and --output are for a function's table of two columns.")
    kinds = given or target.input_kind, wanted or target.output_kind
    fixed = target.fixed_start and kinds[0] == target.input_kind
    return replace(target, input_kind=kinds[0], output_kind=kinds[1], fixed_start=fixed).sized()


def _described(target: Target, arguments: Namespace, clock: Clock | None) -> Target:
    angle_deg = arguments.shaft_angle
    if isinstance(target, SpatialFunction):
        angle_deg = target.shaft_angle_deg if angle_deg is None else angle_deg
        target = target.function
    target = _described_in_plane(target, arguments, clock)
    rssr = RSSR in getattr(arguments, "families", ())
    if isinstance(target, FunctionTarget) and (angle_deg or rssr):
        return SpatialFunction(target, 90.0 if angle_deg is None else angle_deg)
    if angle_deg:
        raise InputError("--shaft-angle is for functions.")
    return target


def _described_in_plane(target: Target, arguments: Namespace, clock: Clock | None) -> Target:
    if arguments.timed or arguments.period is not None:
        target = _timed(target, arguments.period, clock)
    if arguments.input or arguments.output:
        target = _of_kinds(target, arguments.input, arguments.output)
    if arguments.exact:
        if not isinstance(target, PoseTarget):
            raise InputError("--exact is for planar poses.")
        exact = frozenset(_index(number, len(target), "pose") for number in arguments.exact)
        target = replace(target, exact=exact)
    if arguments.fixed_start or arguments.ground is not None:
        if not isinstance(target, FunctionTarget):
            raise InputError("--fixed-start and --ground are for functions.")
        if arguments.fixed_start and not target.fixed_start:
            target = replace(target, fixed_start=True).sized()
        if arguments.ground is not None:
            target = replace(target, ground=arguments.ground)
    return target
