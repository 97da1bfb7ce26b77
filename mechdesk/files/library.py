"""Filling the user's catalogues from mechanism files, designs and folders of them."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..catalogue import user
from ..catalogue.variations import check_variations, vary
from ..model import InputError, Linkage, Mechanism
from ..synthesis.job import Watch
from . import design, mechanism
from .opening import open_file

USUAL_SPREAD = 0.15


@dataclass(frozen=True)
class Added:
    name: str
    mechanisms: int
    entries: int
    """The mechanisms and their variations."""
    skipped: tuple[str, ...]

    @property
    def sentence(self) -> str:
        varied = self.entries - self.mechanisms
        what = f"{self.mechanisms} mechanism{'s' * (self.mechanisms != 1)}"
        what += f" and {varied} variation{'s' * (varied != 1)}" * (varied > 0)
        return f"Added {what} to “{self.name}”."


def add_files(
    name: str,
    paths: Sequence[Path],
    variations: int = 0,
    spread: float = USUAL_SPREAD,
    seed: int = 0,
    watch: Watch | None = None,
) -> Added:
    """Add each file's mechanism (of a design, the chosen one). Folders are searched in depth."""
    watch = watch or Watch()
    found: list[tuple[str, Mechanism]] = []
    skipped = []
    for path in _files(paths, watch):
        watch.progress(0, f"Reading {path.name}")
        try:
            opened = open_file(path).design
        except InputError as error:
            skipped.append(str(error))
            continue
        if opened.chosen is None:
            skipped.append(f"{path}: It holds no mechanism.")
        else:
            found.append((opened.name or path.stem, opened.chosen.mechanism))
    return add_mechanisms(name, found, variations, spread, seed, watch, skipped)


def add_mechanisms(
    name: str,
    labelled: Sequence[tuple[str, Mechanism]],
    variations: int = 0,
    spread: float = USUAL_SPREAD,
    seed: int = 0,
    watch: Watch | None = None,
    skipped: Sequence[str] = (),
) -> Added:
    """Add those that can be driven, in one write: cancelling leaves the catalogue as it was."""
    name, watch, notes = user.checked_name(name), watch or Watch(), list(skipped)
    check_variations(variations, spread)
    if seed < 0:
        raise InputError("The seed cannot be negative.")
    rng = np.random.default_rng(seed)
    groups = []
    for done, (label, linkage) in enumerate(labelled):

        def progress(fraction: float, done: int = done, label: str = label) -> None:
            watch.progress((done + fraction) / len(labelled), f"Adding {label}")

        progress(0)
        try:
            if not isinstance(linkage, Linkage):
                raise InputError("Catalogues hold planar mechanisms only.")
            groups.append(vary(label, linkage, variations, spread, rng, progress))
        except InputError as error:
            notes.append(f"{label}: {error}")
            continue
        if len(groups[-1]) <= variations:
            made = len(groups[-1]) - 1
            notes.append(f"{label}: Only {made} of its variations can be driven.")
    if not groups:
        cause = notes[0] if notes else f"No {mechanism.SUFFIX} or {design.SUFFIX} file was found."
        more = f" {len(notes) - 1} more could not be added either." * (len(notes) > 1)
        raise InputError(cause + more)
    watch.check()
    catalogue = user.extend(name, groups)
    return Added(catalogue.name, len(groups), sum(map(len, groups)), tuple(notes))


def _files(paths: Sequence[Path], watch: Watch) -> Iterator[Path]:
    """Hidden folders are left out. A folder may be huge, so the walk can be cancelled."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        for folder, inner, names in os.walk(path):
            watch.check()
            inner[:] = sorted(name for name in inner if not name.startswith("."))
            for name in sorted(names):
                if name.lower().endswith((mechanism.SUFFIX, design.SUFFIX)):
                    yield Path(folder, name)
