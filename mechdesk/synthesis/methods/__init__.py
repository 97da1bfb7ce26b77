"""The published methods, a module or package each. `model.methods` registers them."""

import importlib
from collections.abc import Callable
from dataclasses import replace

from ...catalogue.families import FAMILIES
from ...model import FunctionTarget, InputError, Options, SpatialTarget, Target
from ...model.methods import ANY_START, METHODS, STARTING_METHODS
from ..function_chains import function_families
from ..job import Job


def methods_for(target: Target) -> tuple[str, ...]:
    return tuple(name for name, method in METHODS.items() if target.kind in method.runs)


def families_for(target: Target) -> tuple[str, ...]:
    """The families that a search without a starting linkage can find."""
    if isinstance(target, SpatialTarget):
        from ... import spatial

        return tuple(spatial.families_for(target))
    if isinstance(target, FunctionTarget):
        return function_families(target)
    if target.kind == "poses":
        return (*FAMILIES, "watt-2")  # a four-bar with a driving dyad
    return () if target.kind == "hold" else tuple(FAMILIES)


def runner(target: Target, name: str, has_start: bool) -> Callable[[Job], None]:
    """The function that carries out a method."""
    method = METHODS[name]
    if target.kind not in method.runs:
        raise InputError(
            f"The {method.title} method does not take a {target.kind} target: "
            f"choose from {', '.join(methods_for(target))}."
        )
    path = ANY_START if has_start and name == "auto" else method.runs[target.kind]
    if has_start and isinstance(target, FunctionTarget) and (target.swing or target.has_length):
        path = "functions.from_start"
    module, _, function = path.rpartition(".")
    run: Callable[[Job], None] = getattr(importlib.import_module(f"..{module}", __name__), function)
    return run


def suited(options: Options, target: Target | None) -> Options:
    """The options without a method or families left over from another kind of target."""
    if target is None:
        return options
    known = (*methods_for(target), *STARTING_METHODS)
    families = tuple(name for name in options.families if name in families_for(target))
    method = options.method if options.method in known else "auto"
    return replace(options, method=method, families=families)
