"""The built-in catalogues: generated from a seed on first use, and cached per user."""

import contextlib
import io
import threading
import zipfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..atomic import write_atomically
from ..folders import cache_dir, keep_in_cache
from ..model import InputError
from .entries import Catalogue, generate
from .families import FAMILIES, VARIANTS, Variant

GENERATION = 1
"""Raise this when sampling or the stored arrays change, so that old caches are left behind."""
MOST_PER_FAMILY = 2_000_000

Progress = Callable[[float, str], None]
"""Told the share done and what is being built. It may raise to stop the work."""

_loaded: dict[Path, Catalogue] = {}
_lock = threading.RLock()


def built_in() -> list[tuple[Variant, bool]]:
    """Every catalogue, as its variant and whether it holds loops."""
    return [(v, closed) for closed in (True, False) for v in VARIANTS if closed or not v.rocks]


def _path(variant: Variant, closed: bool) -> Path:
    return _file(cache_dir(), variant.name, closed)


@cache
def _file(folder: Path, name: str, closed: bool) -> Path:
    return folder / f"catalogues-{GENERATION}" / f"{name}.{'loops' if closed else 'strokes'}.npz"


def is_built() -> bool:
    return all(_path(*key) in _loaded or _path(*key).exists() for key in built_in())


def load(
    variant: Variant, closed: bool, on_batch: Callable[[float], None] | None = None
) -> Catalogue:
    """A catalogue from memory or the cache; one that is missing or damaged is built again."""
    path = _path(variant, closed)
    with _lock:
        if path not in _loaded:
            catalogue = _read(path, variant, closed)
            if catalogue is None:
                catalogue = generate(variant, closed, variant.entries, 0, on_batch)
                keep_in_cache(path, _packed(catalogue))
            _loaded[path] = catalogue
        return _loaded[path]


def _read(path: Path, variant: Variant, closed: bool) -> Catalogue | None:
    try:
        with path.open("rb") as stream, np.load(stream) as archive:
            catalogue = Catalogue(variant, closed, **archive)
    except Exception:  # the zip's checksums catch damage, but it surfaces in many forms
        return None
    sizes = {len(array) for array in catalogue.arrays().values()}
    fits = catalogue.joints.shape[1:] == (len(variant.template.joints),)
    return catalogue if fits and len(sizes) == 1 else None


def _packed(catalogue: Catalogue) -> bytes:
    # No `allow_pickle` here: numpy 2.0 would store it as one more array.
    stream = io.BytesIO()
    arrays: dict[str, Any] = dict(catalogue.arrays())
    np.savez(stream, **arrays)
    return stream.getvalue()


def _write(catalogue: Catalogue) -> None:
    """Store a catalogue that was asked for, and so is of no use unless it is stored."""
    path = _path(catalogue.variant, catalogue.closed)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, _packed(catalogue))
    except OSError as error:
        raise InputError(f"{path}: The catalogue cannot be saved: {error.strerror}.") from None


def build(progress: Progress, count: int | None = None, families: Iterable[str] = ()) -> None:
    """Build what is missing or, given `count`, rebuild with so many loops and strokes a family."""
    if count is not None and not 1000 <= count <= MOST_PER_FAMILY:
        raise InputError(f"A catalogue holds from 1,000 to {MOST_PER_FAMILY:,} entries a family.")
    chosen = set(families) or set(FAMILIES)
    if unknown := chosen - set(FAMILIES):
        raise InputError(f"There is no catalogue of {min(unknown)}: try {', '.join(FAMILIES)}.")
    wanted = [(variant, closed) for variant, closed in built_in() if variant.family in chosen]
    for index, (variant, closed) in enumerate(wanted):

        def on_batch(share: float, index: int = index, title: str = variant.template.title) -> None:
            progress((index + share) / len(wanted), f"Building the {title} catalogue")

        if count is not None:
            standard = sum(
                v.entries for v, c in wanted if (v.family, c) == (variant.family, closed)
            )
            _write(
                generate(variant, closed, round(count * variant.entries / standard), 0, on_batch)
            )
            _loaded.pop(_path(variant, closed), None)
        elif not _path(variant, closed).exists():
            load(variant, closed, on_batch)
            if _path(variant, closed).exists():
                del _loaded[_path(variant, closed)]


def sizes() -> dict[str, tuple[int, int]]:
    """The loops and strokes that each family has, or will have once it is built."""
    totals = {family: [0, 0] for family in FAMILIES}
    for variant, closed in built_in():
        count = variant.entries
        damage = contextlib.suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)
        with damage, np.load(_path(variant, closed)) as archive:
            count = len(archive["turns_fully"])
        totals[variant.family][not closed] += count
    return {family: (loops, strokes) for family, (loops, strokes) in totals.items()}
