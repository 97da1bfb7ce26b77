"""The search past six links: grow the best few, race their children, and go on from those."""

from collections.abc import Sequence

import numpy as np

from ...kinematics.order import has_group
from ...model import Linkage, MotionError, PathTarget, SpatialTarget
from ...model.candidate import EXACT_SCORE, GOOD_PCT
from ...model.options import USUAL_LINKS
from ..job import Job
from ..ranking import standing
from ..refiner import DISTINCT, Refined, enter_seeds, finish
from ..refiner.race import Batch, Race, Stage, best_of
from .adding import Parent
from .names import labelled, renamed
from .removing import simpler

SEEDS = {"quick": 120, "normal": 2500, "thorough": 6000}
PARENTS = 24
BROOD = 30
TRACER_BIAS = 6.0
REGROW = 0
HEATS = (
    (Stage(32, 48, 6, 5), 1),
    (Stage(40, 60, 10, 16), 4),
    (Stage(56, 72, 20, 48), 16),
    (Stage(100, 120, 40, 160, 5e-4), 70),
)
SETTLE = Stage(48, 72, 10, 40)
KEEP = 2


def run(job: Job) -> None:
    assert not isinstance(job.target, SpatialTarget)
    race = Race(job.target, job.limits, check=job.check, sizes=job.sizes)
    ceiling, count = job.options.max_links or USUAL_LINKS, SEEDS[job.options.effort]
    pool = [each for each in job.parents if not has_group(each.linkage)]
    for links in range(8, ceiling + 2, 2):
        if not _wanted(job):
            return
        job.progress((links - 8) / (ceiling - 6), f"Trying {min(links, ceiling)} links")
        fit = [p for p in pool if links - 3 <= len(p.linkage.links) <= min(links, ceiling) - 2]
        batches = bred(race, _varied(fit), count, job.rng)
        pool = _results(race, batches)
        for _ in range(REGROW):
            smaller = [s for each in pool[:4] for s in _simpler(race, each.linkage)]
            seeds = enter_seeds(race, smaller)
            race.run(seeds, SETTLE)
            batches += bred(race, _varied(_results(race, seeds)), count, job.rng)
            pool = _results(race, batches)
        for each in finish(race, best_of(batches, KEEP, DISTINCT)):
            job.offer(labelled(renamed(each.linkage)), "growth")


def _wanted(job: Job) -> bool:
    """Whether more links could help. They can do little against the tolerance."""
    paper = job.options.on_paper
    reports = [each.report for each in job.candidates if not standing(each, paper)]
    if any(report.score < EXACT_SCORE for report in reports):
        return False
    return bool(job.options.max_links) or not any(
        (each.score if paper else each.built_score) < GOOD_PCT for each in reports
    )


def _results(race: Race, batches: list[Batch]) -> list[Refined]:
    return finish(race, best_of(batches, PARENTS, DISTINCT), ())


def _varied(found: Sequence[Refined]) -> list[Linkage]:
    return [each.linkage for each in sorted(found, key=lambda each: each.cost)[:PARENTS]]


def _simpler(race: Race, linkage: Linkage) -> list[Linkage]:
    return list(simpler(linkage, race.locks, not isinstance(race.target, PathTarget)))


def bred(
    race: Race, parents: Sequence[Linkage], count: int, rng: np.random.Generator
) -> list[Batch]:
    """The best of about `count` children. Parents come best first, and the better get more."""
    shares = 1 / (np.arange(len(parents)) + 3)
    batches = []
    for linkage, share in zip(parents, shares / shares.sum(), strict=True):
        race.check()
        parent = Parent(linkage, race)
        odds = np.array([1.0 if graft.rider else TRACER_BIAS for graft in parent.grafts])
        wanted = min(max(round(share * count / BROOD), 1), len(odds))
        try:
            for index in rng.choice(len(odds), wanted, False, odds / odds.sum()) if wanted else ():
                brood = parent.children(parent.grafts[index], round(share * count / wanted), rng)
                batches += [brood] if brood else []
        except MotionError:
            continue
    for number, (stage, thinning) in enumerate(HEATS):
        if number:
            batches = best_of(batches, max(count // thinning, 4), DISTINCT * (number > 1))
        race.run(batches, stage)
    return batches
