"""Whether a candidate works, and what to try when none does."""

import math
from collections.abc import Sequence

from ..kinematics.graph import chain_of, complexity
from ..limits import advice_for, brief
from ..model import UNMEASURED, Candidate, Design, Limits, Linkage, Report
from ..synthesis.ranking import merit


def verdict(report: Report) -> str:
    """In a few words, for a card."""
    if report is UNMEASURED:
        return "measuring…"
    if report.sound:
        motion = "turns fully" if report.full_turn else "rocks"
        return motion + (", in order" if report.travel_deg is not None else "")
    more = len(report.problems) - 1
    return brief(report.problems[0]) + (f" +{more}" if more else "")


def sentences(report: Report) -> list[str]:
    if report.sound:
        return ["Sound: no defect, and within every limit."]
    return [f"Not sound: {problem.message}" for problem in report.problems]


def faults(design: Design) -> list[str]:
    """What whoever builds the chosen candidate must be told about it."""
    chosen = design.chosen
    return sentences(chosen.report) if chosen and not chosen.report.sound else []


def advice(candidates: Sequence[Candidate], limits: Limits) -> str:
    """Empty if some candidate is sound; otherwise the nearest miss and the limit to relax."""
    if any(candidate.report.sound for candidate in candidates):
        return ""
    if not candidates:
        return "No mechanism was found. Try other families or methods, or looser limits."
    nearest, found = min(candidates, key=merit), [each.mechanism for each in candidates]
    problem = max(nearest.report.problems, key=lambda problem: problem.excess)
    four_links = all(isinstance(each, Linkage) and complexity(each)[0] == 4 for each in found)
    one_kind = four_links and len({*map(chain_of, found)}) == 1
    subject = f"No {nearest.mechanism.title.lower()}" if one_kind else "Nothing"
    miss = f"{subject} meets the limits. The nearest miss: {problem.message}"
    reached = nearest.report.min_transmission_deg
    if problem.code == "transmission" and reached is not None:
        miss = (
            f"{subject} keeps a transmission angle of {limits.min_transmission_deg:g}°; "
            f"the nearest reaches {math.floor(reached)}°."
        )
    return f"{miss} {advice_for(problem)}.{' Or try a six-bar.' * four_links}"


def refinement_news(before: Candidate, after: Candidate) -> str:
    old, new = before.report, after.report
    if new.sound and not old.sound:
        return "Refined: it now meets every limit."
    if new.score < 0.995 * old.score:
        return f"Refined: the error fell by {100 * (1 - new.score / old.score):.0f} %."
    return "Refining found nothing better near this mechanism."
