"""The order of candidates, and which of them are really the same."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..model import FAMILY_TITLES, Candidate, Linkage, Mechanism

EXACT_SCORE = 1e-4
"""Errors below this are all equally good, and the simpler, then the smaller, wins."""
_SIMPLICITY = {family: place for place, family in enumerate(FAMILY_TITLES)}
ALIKE = 0.06
"""Linkages are near-duplicates if no joint differs by more than this share of their extent."""


def merit(candidate: Candidate) -> tuple[float, ...]:
    """Lower is better. A near miss counts its error, magnified by how far it misses."""
    report = candidate.report
    error = max(report.score, EXACT_SCORE)
    if report.sound:
        simplicity = _SIMPLICITY.get(candidate.mechanism.family, 0)
        return 0, error, simplicity, report.perimeter or 0
    excess = sum(problem.excess for problem in report.problems)
    return 1, (error + 1) * (1 + 10 * excess), error


def rank(candidates: Iterable[Candidate], count: int) -> tuple[Candidate, ...]:
    """Sound ones first, with each family's best before any family's second."""

    seen: Counter[tuple[str, bool]] = Counter()
    keyed: list[tuple[bool, int, int, Candidate]] = []
    ordered = sorted(candidates, key=merit)
    if ordered and ordered[0].report.sound:  # then one that is far off the target is no near miss
        ordered = [each for each in ordered if all(p.code != "fit" for p in each.report.problems)]
    for candidate in ordered:
        group = candidate.mechanism.family, candidate.report.sound
        keyed.append((not candidate.report.sound, min(seen[group], 1), len(keyed), candidate))
        seen[group] += 1
    return tuple(entry[-1] for entry in sorted(keyed)[:count])


def alike(first: Mechanism, second: Mechanism) -> bool:
    if first.family != second.family:
        return False
    if not isinstance(first, Linkage):
        from .. import spatial

        return not isinstance(second, Linkage) and spatial.alike(first, second)
    if (
        not isinstance(second, Linkage)
        or first.links != second.links
        or first.gears != second.gears
    ):
        return False
    if first.drive.link != second.drive.link:
        return False
    here = first.places
    there = np.array([second.joints.get(name, np.inf) for name in first.joints])
    return bool(abs(here - there).max() <= ALIKE * abs(here - here.mean()).max())
