"""The register of methods: each one's name, its title, and what runs it for each kind of target.

It is plain data, so that `Options` can check a name without loading any method.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    title: str
    runs: Mapping[str, str]
    """By kind of target, a function of `synthesis` that takes a `Job`. It is imported late."""
    needs_start: bool = False
    """Whether it improves a given linkage instead of searching afresh."""


def _from_a_start(title: str, run: str) -> Method:
    runs = dict.fromkeys(("path", "poses", "function", "hold"), f"methods.yang.search.{run}")
    return Method(title, runs, needs_start=True)


_IN_SPACE = dict.fromkeys(("spherical", "spatial"), "methods.wu.spatial.run")
_SIMULATED = dict.fromkeys(("spherical-path", "spatial-function"), "methods.wu.spatial.run")
ANY_START = "methods.yang.search.automatic"
_SEARCHES = {"path": "paths.run", "poses": "poses.automatic.run", "function": "functions.run"}
METHODS = {
    "auto": Method("Automatic", {**_SEARCHES, "hold": ANY_START, **_IN_SPACE, **_SIMULATED}),
    "catalogue": Method("Catalogue (McGarva)", {"path": "methods.mcgarva.run"}),
    "fourier": Method("Fourier fit (Sharma)", {"path": "methods.sharma.search.run"}),
    "burmester": Method("Burmester curves (Martin)", {"poses": "methods.martin.run"}),
    "image-space": Method("Image space (Wu)", {"poses": "methods.wu.planar.run", **_IN_SPACE}),
    "broken-joint": _from_a_start("Broken joints (Yang)", "broken_joint"),
    "direct": _from_a_start("Direct (Yang)", "direct"),
}
STARTING_METHODS = tuple(name for name, method in METHODS.items() if method.needs_start)
