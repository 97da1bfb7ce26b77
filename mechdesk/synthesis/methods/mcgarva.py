"""McGarva's (1994) pure catalogue search: the nearest normal forms, placed and not refined.

Unlike the paper, entries that break a limit are passed over, and open paths are searched too.
They have no normal form, so strokes are compared by their cosine series, two terms a harmonic.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...catalogue import store, user
from ...catalogue.cuts import Cut, cuts_for
from ...catalogue.descriptors import COSINES, overlay, split
from ...catalogue.entries import Catalogue
from ...catalogue.families import FAMILIES, variants_for
from ...catalogue.normal_form import HIGHEST, Placement, distances, normal_form, placement
from ...catalogue.search import Query
from ...model import InputError, Limits, Linkage, PathTarget, Points
from ..job import Job

_TRIES_EACH = {"quick": 4, "normal": 10, "thorough": 60}
"""How many entries are verified, at most, for each candidate wanted."""
_SWEEP_TOLERANCE = 0.08


@dataclass(frozen=True)
class _Shelf:
    """Curves to compare, and how to get the mechanism behind a row."""

    descriptors: Points
    cut: Callable[[int], Cut]
    label: str = ""
    past_limits: bool = False


@dataclass(frozen=True)
class _Hit:
    distance: float
    row: int
    move: Placement


def run(job: Job) -> None:
    target, options = job.target, job.options
    assert isinstance(target, PathTarget)
    query, harmonics = Query.of(target), options.harmonics or HIGHEST
    tries = options.count * _TRIES_EACH[options.effort]
    found = [
        (hit, shelf)
        for shelf in _shelves(job, target, query)
        for hit in _nearest(shelf.descriptors, query, harmonics, tries)
    ]
    found.sort(key=lambda pair: (pair[1].past_limits, pair[0].distance))
    for hit, shelf in found[:tries]:
        notes: dict[str, float | str] = {"distance": hit.distance, "harmonics": harmonics}
        if shelf.label:
            notes["entry"] = shelf.label + f", variation {hit.row}" * (hit.row > 0)
        job.offer(shelf.cut(hit.row).placed(hit.move, query), "catalogue", notes=notes)
        if sum(candidate.report.sound for candidate in job.candidates) >= options.count:
            break


def user_seeds(job: Job, count: int) -> list[Linkage]:
    """The entries of the job's own catalogues that are most like its target, laid on it."""
    assert isinstance(job.target, PathTarget)
    query = Query.of(job.target)
    found = [
        (hit, shelf)
        for shelf in _own_shelves(job, query)
        for hit in _correlated(shelf.descriptors, query.descriptor, query.closed, count)
    ]
    found.sort(key=lambda pair: pair[0].distance)
    seeds = []
    for hit, shelf in found[:count]:
        job.check()
        seeds.append(shelf.cut(hit.row).placed(hit.move, query))
    return seeds


def _shelves(job: Job, target: PathTarget, query: Query) -> Iterator[_Shelf]:
    if job.options.catalogues:
        yield from _own_shelves(job, query)
        return
    families = [family for family in FAMILIES if job.wants(family)]
    variants = [each for family in families for each in variants_for(family, target, job.limits)]
    for done, variant in enumerate(variants):
        job.progress(done / len(variants), f"Searching the {variant.template.title} catalogue")
        yield _built_in_shelf(store.load(variant, query.closed), query, job.limits)


def _own_shelves(job: Job, query: Query) -> list[_Shelf]:
    names = job.options.catalogues
    groups = [group for name in names for group in user.load(name).groups]
    groups = [group for group in groups if job.wants(group.linkage.family)]
    shelves = []
    for done, group in enumerate(groups):
        job.progress(done / len(groups), "Searching your catalogues")
        if cuts := cuts_for(group, query, sum(map(len, groups))):
            shelves.append(_Shelf(cuts.descriptors, cuts.cut, group.label))
    if not shelves:
        need = "traces a loop" if query.closed else "has a stroke that long"
        need = f"{need} at an even crank speed" if query.timed else need
        where = " or ".join(f"“{name}”" for name in names)
        raise InputError(f"Nothing in {where} {need if groups else 'is of the chosen families'}.")
    return shelves


def _built_in_shelf(catalogue: Catalogue, query: Query, limits: Limits) -> _Shelf:
    """The entries that keep the limits as far as the catalogue can tell; failing that, all."""
    longest = (catalogue.timed_profile if query.timed else catalogue.untimed_profile)[1]
    norm = np.linalg.norm(split(query.descriptor, query.closed)[1])
    within = longest * norm <= limits.max_size * query.size
    within &= catalogue.least_sine >= math.sin(math.radians(limits.min_transmission_deg))
    if limits.needs_full_turn(query.closed):
        within &= catalogue.turns_fully
    if query.sweep is not None:
        within &= abs(catalogue.sweep / query.sweep - 1) < _SWEEP_TOLERANCE
    rows = np.flatnonzero(within) if within.any() else np.arange(len(catalogue))
    descriptors = (catalogue.timed if query.timed else catalogue.untimed)[rows]
    return _Shelf(descriptors, lambda row: Cut(catalogue.linkage(rows[row])), "", not within.any())


def _nearest(descriptors: Points, query: Query, harmonics: int, count: int) -> list[_Hit]:
    if not query.closed:
        used = 2 * harmonics >= COSINES
        return _correlated(descriptors * used, query.descriptor * used, False, count)
    forms, wanted = normal_form(descriptors), normal_form(query.descriptor)
    squares, nearest_twin = distances(forms, wanted, harmonics)
    twins = wanted.twins()
    return [
        _Hit(float(squares[row]), row, placement(forms[row], twins[nearest_twin[row]]))
        for row in squares.argsort()[:count].tolist()
    ]


def _correlated(descriptors: Points, wanted: Points, closed: bool, count: int) -> list[_Hit]:
    laid = overlay(descriptors, wanted, closed)
    hits = []
    for row in laid.distance.argsort()[:count].tolist():
        direction = -1 if laid.reversed[row] else 1
        start = 2 * np.pi * float(direction * laid.start[row] % 1)
        factor, shift = complex(laid.factor[row]), complex(laid.shift[row])
        move = Placement(bool(laid.mirrored[row]), factor, shift, start, direction)
        hits.append(_Hit(float(laid.distance[row]), row, move))
    return hits
