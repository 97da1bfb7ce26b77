"""Opening the files named on the command line, and applying the flags that describe them."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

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
    Target,
    unit_factor,
)


def open_target(path: Path, arguments: Namespace, bare_units: str = "mm") -> tuple[Opened, Target]:
    opened = _open(path, arguments, bare_units)
    with naming(path):
        if opened.design.target is None:
            raise InputError("It holds no target: no path, poses or function.")
        opened.design.target.check()
    return opened, opened.design.target


def open_with_target(path: Path, arguments: Namespace) -> Design:
    """The file, with `--candidate` chosen and `--target` in place of its own. Not yet measured."""
    if arguments.target is None:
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
    arguments.guesses.extend(opened.notes)
    if opened.design.target is None:
        return opened
    with naming(path):
        target = _described(opened.design.target, arguments)
    return replace(opened, design=replace(opened.design, target=target))


def _as_it_is(design: Design) -> Design:
    """Flags may yet change the target and the limits, so each command measures for itself."""
    return design


def _index(number: int, count: int, what: str) -> int:
    if not 1 <= number <= count:
        raise InputError(f"There is no {what} {number}: it holds {count or 'none'}.")
    return number - 1


def _described(target: Target, arguments: Namespace) -> Target:
    if arguments.timed:
        if not isinstance(target, PathTarget):
            raise InputError("--timed is for paths.")
        target = replace(target, timed=True)
    if arguments.exact:
        if not isinstance(target, PoseTarget):
            raise InputError("--exact is for planar poses.")
        exact = frozenset(_index(number, len(target), "pose") for number in arguments.exact)
        target = replace(target, exact=exact)
    if arguments.fixed_start or arguments.ground is not None:
        if not isinstance(target, FunctionTarget):
            raise InputError("--fixed-start and --ground are for functions.")
        target = replace(
            target,
            fixed_start=target.fixed_start or arguments.fixed_start,
            ground=target.ground if arguments.ground is None else arguments.ground,
        )
    return target
