"""The order of candidates, and which of them are really the same."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..kinematics.graph import chain_of, complexity, joint_roles
from ..model import Candidate, Linkage, Mechanism

EXACT_SCORE = 1e-4
"""Errors below this are all equally good, and the simpler, then the smaller, wins."""
ALIKE = 0.06
"""Linkages are near-duplicates if no joint differs by more than this share of their extent."""


def merit(candidate: Candidate) -> tuple[float, ...]:
    """Lower is better. A near miss counts its error, magnified by how far it misses."""
    report = candidate.report
    error = max(report.score, EXACT_SCORE)
    if report.sound:
        return 0, error, *complexity(candidate.mechanism), report.perimeter or 0
    excess = sum(problem.excess for problem in report.problems)
    return 1, (error + 1) * (1 + 10 * excess), error


def rank(candidates: Iterable[Candidate], count: int) -> tuple[Candidate, ...]:
    """Sound ones first, with each chain's best before any chain's second."""
    seen: Counter[object] = Counter()
    keyed: list[tuple[bool, int, int, Candidate]] = []
    ordered = sorted(candidates, key=merit)
    if ordered and ordered[0].report.sound:  # then one that is far off the target is no near miss
        ordered = [each for each in ordered if all(p.code != "fit" for p in each.report.problems)]
    for candidate in ordered:
        group = chain_of(candidate.mechanism), candidate.report.sound
        keyed.append((not candidate.report.sound, min(seen[group], 1), len(keyed), candidate))
        seen[group] += 1
    return tuple(entry[-1] for entry in sorted(keyed)[:count])


def alike(first: Mechanism, second: Mechanism) -> bool:
    if not isinstance(first, Linkage):
        from .. import spatial

        return not isinstance(second, Linkage) and spatial.alike(first, second)
    if not isinstance(second, Linkage) or len(first.joints) != len(second.joints):
        return False
    mine, theirs = ([*joint_roles(each).values()] for each in (first, second))
    if not mine or sorted(mine) != sorted(theirs):
        return False
    here = first.places
    apart = np.where(np.equal.outer(mine, theirs), abs(here[:, None] - second.places), np.inf)
    return bool(apart.min(1).max() <= ALIKE * abs(here - here.mean()).max())
