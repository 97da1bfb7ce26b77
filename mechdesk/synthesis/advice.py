"""What to tell a designer when nothing sound was found."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..catalogue.families import FOUR_LINKS
from ..model import Candidate, Limits, Target
from .ranking import merit

_TRY = {
    "size": "Allow a longer link",
    "spacing": "Allow a smaller joint spacing",
    "link-ratio": "Allow a larger link ratio",
    "transmission": "Lower the transmission limit",
    "full-turn": "Let the crank rock instead of turning fully",
    "speed-ratio": "Widen the range of the speed ratio",
    "grashof": "Allow more Grashof classes",
    "pivot-area": "Enlarge or move the pivot area",
    "pinned-pivot": "Free a pinned pivot",
    "keep-out": "Shrink the keep-out area",
    "body-area": "Enlarge the pivot area on the body",
    "exact-pose": "Mark fewer poses as exact",
    "start-angle": "Free the starting angles",
    "fit": "Loosen the limits, or simplify the target",
    "opening": "Ask for a smaller opening",
}


def easings(limits: Limits) -> list[Limits]:
    """The limits with each in turn eased or dropped, and then the default ones."""
    eased = [
        replace(limits, min_transmission_deg=limits.min_transmission_deg / 2),
        replace(limits, max_size=limits.max_size * 3),
        replace(limits, min_spacing=limits.min_spacing / 3),
        replace(limits, min_speed_ratio=None, max_speed_ratio=None),
        replace(limits, max_link_ratio=None, grashof=(), min_grashof_margin=0.0),
        replace(limits, pivot_areas=()),
        replace(limits, pinned_pivots=()),
        replace(limits, keep_out=()),
        Limits(),
    ]
    return [other for other in dict.fromkeys(eased) if other != limits]


def advice(candidates: Sequence[Candidate], target: Target, limits: Limits) -> str:
    """Empty if some candidate is sound; otherwise the nearest miss and the limit to relax."""
    if any(candidate.report.sound for candidate in candidates):
        return ""
    if not candidates:
        return "No mechanism was found. Try other families or methods, or looser limits."
    nearest = min(candidates, key=merit)
    problem = max(nearest.report.problems, key=lambda problem: problem.excess)
    families = {candidate.mechanism.family for candidate in candidates}
    subject = "Nothing"
    if len(families) == 1 and families <= FOUR_LINKS:
        subject = f"No {nearest.mechanism.title.lower()}"
    found = f"{subject} meets the limits. The nearest miss: {problem.message}"
    reached = nearest.report.min_transmission_deg
    if problem.code == "transmission" and reached is not None:
        found = (
            f"{subject} keeps a transmission angle of {limits.min_transmission_deg:g}°; "
            f"the nearest reaches {math.floor(reached)}°."
        )
    cure = _TRY.get(problem.code, "Move or reorder the target")
    return f"{found} {cure}.{' Or try a six-bar.' if families <= FOUR_LINKS else ''}"
