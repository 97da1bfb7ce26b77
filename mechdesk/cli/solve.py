"""`mechdesk solve`."""

import threading
import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from .. import synthesis
from ..files.export import save
from ..files.export.assembly import captioned
from ..files.export.svg import to_svg
from ..files.mechanism import write_mechanism
from ..files.originals import spare_stem
from ..files.source import naming
from ..model import Candidate, Design, InputError, Linkage, Locks, Target, unit_factor
from ..model.methods import STARTING_METHODS
from ..parts.sizes import settled
from ..report.figures import built_line, describe_target, error_line, report_fields, target_fields
from ..report.numbers import quantity
from ..report.verdicts import advice, short_verdict
from ..synthesis.job import Watch
from .arguments import overridden, stocked
from .console import Progress, note, print_json, print_table
from .inputs import chosen_in, open_target, open_unmeasured

_ENDINGS = ".mech.json", ".svg"


def run(arguments: Namespace) -> int:
    opened, target = open_target(arguments.target, arguments)
    design = stocked(opened.design, arguments)
    limits, options = overridden(design.limits, arguments), overridden(design.options, arguments)
    design = replace(design, limits=limits, options=options)
    start, locks = _start(design, arguments)
    if arguments.out:
        arguments.out.mkdir(parents=True, exist_ok=True)  # fail before the wait, not after

    cancel = threading.Event()
    try:
        with naming(arguments.target or ""):
            synthesis.warm_up(target, options, Watch(cancel, Progress()))
            began = time.perf_counter()
            candidates = synthesis.solve(
                target,
                limits,
                options,
                start=start,
                locks=locks,
                units=design.units,
                watch=Watch(cancel=cancel),
                stock=design.stock,
            )
            seconds = time.perf_counter() - began
    finally:
        cancel.set()  # after Ctrl+C, the workers must not hold the process

    design = replace(design, candidates=candidates)
    files = _write(design, arguments.out) if arguments.out else [None] * len(candidates)
    help_text = advice(candidates, limits, options)
    if arguments.json:
        listed = [
            {"file": file, "family": found.mechanism.family, "method": found.method}
            | dict(found.notes)
            | report_fields(found)
            for file, found in zip(files, candidates, strict=True)
        ]
        answer = {"target": target_fields(target), "units": design.units, "seconds": seconds}
        print_json(answer | {"candidates": listed, "advice": help_text})
    else:
        _print(target, candidates, design.units, seconds)
        if arguments.out and candidates:
            print(f"\nWritten to {arguments.out}: {files[0]} is the first.")
    if help_text:
        note(help_text)
    return 0 if any(found.report.sound for found in candidates) else 1


def _start(design: Design, arguments: Namespace) -> tuple[Linkage | None, Locks]:
    """The linkage to fit: `--start`, or the design's own if its method needs one."""
    path: Path | None = arguments.start
    if path is None:
        own = design.chosen if design.options.method in STARTING_METHODS else None
        if own is None or not isinstance(own.mechanism, Linkage):
            return None, Locks()
        return own.mechanism, own.locks
    given = chosen_in(open_unmeasured(path, arguments), path)
    with naming(path):
        if not isinstance(given.mechanism, Linkage):
            raise InputError("Only a planar linkage can be a start.")
    scale = unit_factor(given.mechanism.units, design.units)
    return replace(given.mechanism.transformed(scale), units=design.units), given.locks


def _write(design: Design, folder: Path) -> list[str | None]:
    files: list[str | None] = []
    written = set()
    for index, found in enumerate(design.candidates):
        family = found.mechanism.family.replace(" ", "-")
        stem = spare_stem(folder, f"{index + 1:02}-{family}", *_ENDINGS)
        write_mechanism(settled(found.mechanism, design.target), folder / f"{stem}.mech.json")
        if picture := _picture(replace(design, chosen_index=index), found):
            save(folder / f"{stem}.svg", picture)
            written.add(f"{stem}.svg")
        files.append(f"{stem}.mech.json")
    _name_stale(folder, {*files, *written})
    return files


def _name_stale(folder: Path, fresh: set[str | None]) -> None:
    """An earlier solve's files look like candidates of this one. They are the user's to delete."""
    alike = (path for ending in _ENDINGS for path in folder.glob(f"[0-9][0-9]*-*{ending}"))
    if stale := sorted(path.name for path in alike if path.name not in fresh):
        note(f"Warning: These files in {folder} are not from this solve: {', '.join(stale)}")


def _picture(design: Design, chosen: Candidate) -> bytes:
    if isinstance(chosen.mechanism, Linkage):
        return to_svg(captioned(design), true_size=False)

    from ..gui.features.export.headless import start_qt

    try:
        start_qt()
    except InputError as error:  # the mechanisms are worth having without their pictures
        if not design.chosen_index:
            note(str(error))
        return b""
    from ..gui.features.export.pictures import to_svg_picture

    return to_svg_picture(design)


def _print(target: Target, candidates: tuple[Candidate, ...], units: str, seconds: float) -> None:
    print(f"{describe_target(target, units)}: {len(candidates)} found in {seconds:.2f} s")
    if not candidates:
        return
    rows = [
        ("#", "Family", "As built", "On paper", "Footprint", "Transmission", "Method", "Verdict")
    ]
    for number, found in enumerate(candidates, 1):
        report = found.report
        rows.append(
            (
                str(number),
                found.mechanism.title,
                built_line(report, units) or "–",
                error_line(report, units) or "–",
                quantity(report.footprint, "×", 2),
                quantity(report.min_transmission_deg, "°"),
                found.method,
                short_verdict(report),
            )
        )
    print()
    print_table(rows)
    misses = [
        (n, p)
        for n, found in enumerate(candidates, 1)
        for p in found.report.problems or found.report.build_problems[:1]
    ]
    if misses:
        print("", *(f"{number}: {problem.message}" for number, problem in misses), sep="\n")
