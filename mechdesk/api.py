"""The functions behind `mechdesk.__all__`."""

from dataclasses import replace
from pathlib import Path

from . import synthesis
from .files.export import FORMATS, Exported, Settings, format_for, save
from .files.mechanism import read_mechanism as read_mechanism
from .files.opening import open_file
from .files.source import naming
from .model import (
    Candidate,
    Design,
    InputError,
    Limits,
    Linkage,
    Mechanism,
    Options,
    Report,
    Target,
    check_units,
)


def read_target(path: Path | str, *, closed: bool | None = None) -> Target:
    """The target in a table, a drawing or a design. `closed=None` guesses."""
    target = open_file(Path(path), closed=closed).design.target
    if target is None:
        raise InputError(f"{Path(path).name}: It holds no target.")
    return target


def solve(
    target: Target,
    limits: Limits | None = None,
    options: Options | None = None,
    *,
    start: Linkage | None = None,
    units: str = "mm",
) -> tuple[Candidate, ...]:
    """Linkages for the target, best first. With `start`, that linkage is fitted to it."""
    check_units(units)
    return synthesis.solve(
        target, limits or Limits(), options or Options(), start=start, units=units
    )


def analyse(
    mechanism: Mechanism, target: Target | None = None, limits: Limits | None = None
) -> Report:
    """Simulate the mechanism, measure it and check its limits."""
    if target is not None:
        target.check()
    return synthesis.verify(mechanism, target, limits or Limits())


def export(
    mechanism: Mechanism,
    path: Path | str,
    *,
    target: Target | None = None,
    limits: Limits | None = None,
    link_width: float | None = None,
    hole: float | None = None,
) -> tuple[str, ...]:
    """Write the format that the ending asks for. Returns the warnings for whoever builds it."""
    path = Path(path)
    design = Design(target, limits or Limits(), units=mechanism.units)
    chosen = Candidate(mechanism, analyse(mechanism, target, limits), "auto")
    design = replace(design, candidates=(chosen,))
    key = format_for(path, design)
    with naming(path):
        result = exported(design, key, Settings(link_width, hole))
    save(path, result.content)
    return result.warnings


def exported(design: Design, key: str, settings: Settings) -> Exported:
    """Any format, without a window. Qt loads only for those that it paints."""
    write = FORMATS[key].write
    if write is not None:
        return write(design, settings)

    from .gui.features.export.headless import start_qt

    start_qt()
    from .gui.features.export.writing import write as paint

    return paint(design, key, settings, synthesis.Watch())
