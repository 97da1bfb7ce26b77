"""Opening the files named on the command line, and applying the flags that describe them."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..files.opening import open_file
from ..model import Candidate, Design, FunctionTarget, InputError, PathTarget, PoseTarget, Target


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Put the file's name before a complaint that lacks it."""
    try:
        yield
    except InputError as error:
        if path.name in str(error):
            raise
        raise InputError(f"{path}: {error}") from None


def open_design(path: Path, arguments: Namespace) -> Design:
    """Any readable file, with the target flags applied. The reader's guesses are kept to tell."""
    with blaming(path):
        opened = open_file(path, arguments.closed, pick=arguments.pick, units=arguments.units)
        design = opened.design
        arguments.guesses.extend(opened.notes)
        if design.target is None:
            return design
        return replace(design, target=_described(design.target, arguments))


def open_target(path: Path, arguments: Namespace) -> tuple[Design, Target]:
    design = open_design(path, arguments)
    with blaming(path):
        if design.target is None:
            raise InputError("It holds no target: no path, poses or function.")
        design.target.check()
    return design, design.target


def open_with_target(path: Path, arguments: Namespace) -> Design:
    """The file, with `--candidate` chosen and `--target` in place of its own."""
    design = open_design(path, arguments)
    if arguments.candidate is not None:
        with blaming(path):
            index = _index(arguments.candidate, len(design.candidates), "candidate")
        design = replace(design, chosen_index=index)
    if arguments.target is not None:
        design = replace(design, target=open_target(arguments.target, arguments)[1])
    return design


def chosen_in(design: Design, path: Path) -> Candidate:
    if design.chosen is None:
        raise InputError(f"{path}: It holds no mechanism. `mechdesk solve` finds one for a target.")
    return design.chosen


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
