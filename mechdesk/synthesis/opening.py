"""The stroke of a linkage that holds an angle and then opens."""

from ..model import HoldTarget, Limits, Linkage, Target
from .verifier import verify


def with_opening(linkage: Linkage, target: Target, limits: Limits) -> Linkage:
    """Run on through the whole turn, so that the jaw is seen to open, unless it measures worse."""
    if not (isinstance(target, HoldTarget) and target.opening_deg and linkage.drive.stroke):
        return linkage
    turning = linkage.with_stroke(linkage.drive.way * linkage.drive.period)
    held, whole = (verify(each, target, limits) for each in (linkage, turning))
    return turning if whole.sound and whole.score < 1.01 * held.score + 1e-4 else linkage
