"""The automatic search for paths: catalogue seeds (after McGarva 1994), raced by the refiner."""

from collections.abc import Sequence

import numpy as np

from ..catalogue import search as catalogue
from ..catalogue import store
from ..catalogue.families import FAMILIES, Variant
from ..model import Limits, PathTarget, PoseTarget
from .job import Job
from .refiner import DISTINCT, finish, refine
from .refiner.program import program_for
from .refiner.race import Field, Race, Stage, best_of

SEEDS = {"quick": 60, "normal": 400, "thorough": 3000}
SHARES = {
    "four-bar": 0.6,
    "slider-crank": 0.15,
    "inverted-slider-crank": 0.15,
    "geared-five-bar": 0.7,
    "watt-1": 1.5,
    "stephenson-1": 1.0,
    "stephenson-2": 0.15,
    "stephenson-3": 1.0,
}
HEATS = [
    (Stage(24, 48, 6, 8), 1),
    (Stage(32, 60, 10, 24), 3),
    (Stage(48, 72, 20, 80), 12),
    (Stage(100, 120, 40, 240, 5e-4), 60),
]


def run(job: Job) -> None:
    if job.options.catalogues:
        _from_own_catalogues(job)
    else:
        search(job, [family for family in FAMILIES if job.wants(family)])


def variants_for(family: str, target: PathTarget | PoseTarget, limits: Limits) -> list[Variant]:
    may_rock = isinstance(target, PathTarget) and target.closed and not target.timed
    may_rock &= limits.full_turn is False
    return [variant for variant in FAMILIES.get(family, ()) if may_rock or not variant.rocks]


def search(job: Job, families: Sequence[str]) -> None:
    target = job.target
    assert isinstance(target, PathTarget | PoseTarget)
    race = Race(target, job.limits, check=job.check)
    query = catalogue.Query.of(target)
    keep = max(1, -(-job.options.count // len(families))) if families else 0
    for index, family in enumerate(families):
        job.progress(index / len(families), "Searching")
        count = round(SEEDS[job.options.effort] * SHARES[family])
        variants = variants_for(family, target, job.limits)
        total = sum(variant.entries for variant in variants)
        fields = [_seeds(race, query, v, -(-count * v.entries // total)) for v in variants]
        for number, (stage, thinning) in enumerate(HEATS):
            if number:
                fields = best_of(fields, max(count // thinning, keep + 1), DISTINCT * (number > 1))
            race.run(fields, stage)
        for refined in finish(race, best_of(fields, keep, DISTINCT)):
            job.offer(refined.linkage, "catalogue", refined.seed)


def _seeds(race: Race, query: catalogue.Query, variant: Variant, count: int) -> Field:
    hits = catalogue.search(store.load(variant, query.closed), query, race.limits, count)
    x = np.zeros((len(hits.sweep), program_for(variant.template).size))
    joints = ((hits.joints - race.centre) / race.size).astype(complex)
    x[:, :-2] = np.column_stack([joints.view(float), hits.slider_angles])
    x[:, -2] = hits.sweep
    if isinstance(race.target, PoseTarget):
        x[:, -1] = np.radians(race.target.angle_deg[0])
    return race.enter(variant.template, x, np.where(hits.start > 0, hits.start, -1))


def _from_own_catalogues(job: Job) -> None:
    from .mcgarva import user_seeds

    target = job.target
    assert isinstance(target, PathTarget)
    seeds = user_seeds(job, min(SEEDS[job.options.effort], 150))
    for refined in refine(seeds, target, job.limits, keep=job.options.count, check=job.check):
        job.offer(refined.linkage, "catalogue", refined.seed)
