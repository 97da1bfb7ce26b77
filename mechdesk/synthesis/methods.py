"""Which methods and families suit a target, and the module that runs each."""

import importlib
from collections.abc import Callable
from dataclasses import replace

from ..catalogue.families import FAMILIES
from ..model import METHOD_TITLES, FunctionTarget, InputError, Options, SpatialTarget, Target
from .job import Job

_FROM_A_START = {"broken-joint": "yang.broken_joint", "direct": "yang.direct"}
STARTING_METHODS = tuple(_FROM_A_START)
"""Methods that improve a given linkage instead of searching afresh."""
_BEYOND_THE_PLANE = {"auto": "beyond_plane", "image-space": "beyond_plane"}
_MODULES = {
    "path": {"auto": "paths", "catalogue": "mcgarva", "fourier": "fourier", **_FROM_A_START},
    "poses": {
        "auto": "poses.automatic",
        "burmester": "poses.burmester",
        "image-space": "poses.image_space",
        **_FROM_A_START,
    },
    "function": {"auto": "functions", **_FROM_A_START},
    "hold": {"auto": "yang.automatic", **_FROM_A_START},
    "spherical": _BEYOND_THE_PLANE,
    "spatial": _BEYOND_THE_PLANE,
}


def methods_for(target: Target) -> tuple[str, ...]:
    return tuple(_MODULES[target.kind])


def families_for(target: Target) -> tuple[str, ...]:
    """The families that a search without a starting linkage can find."""
    if isinstance(target, SpatialTarget):
        from .. import spatial

        return tuple(spatial.families_for(target))
    if isinstance(target, FunctionTarget):
        return "four-bar", "watt-2", "stephenson-3"
    if target.kind == "poses":
        return (*FAMILIES, "watt-2")  # a four-bar with a driving dyad
    return () if target.kind == "hold" else tuple(FAMILIES)


def runner(target: Target, method: str, has_start: bool) -> Callable[[Job], None]:
    """The function that carries out a method. Modules load late, to keep starting quick."""
    modules = _MODULES[target.kind]
    if method not in modules:
        raise InputError(
            f"The {METHOD_TITLES[method]} method does not take a {target.kind} target: "
            f"choose from {', '.join(modules)}."
        )
    module = "yang.automatic" if has_start and method == "auto" else modules[method]
    run: Callable[[Job], None] = importlib.import_module(f".{module}", __package__).run
    return run


def suited(options: Options, target: Target | None) -> Options:
    """The options without a method or families left over from another kind of target."""
    if target is None:
        return options
    known = (*methods_for(target), *STARTING_METHODS)
    families = tuple(name for name in options.families if name in families_for(target))
    method = options.method if options.method in known else "auto"
    return replace(options, method=method, families=families)
