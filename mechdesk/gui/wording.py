"""Figures and verdicts in a designer's words."""

import math

from ..model import METHOD_TITLES, Candidate, Design, PathTarget, Report, Target
from .document import UNMEASURED

NOTHING = 5e-7
"""Less than this is shown as zero."""

_KINDS = {
    "poses": ("Body guidance", "pose"),
    "hold": ("Held angle", "station"),
    "function": ("Function", "point"),
    "spherical": ("Spherical", "orientation"),
    "spatial": ("Spatial", "pose"),
}
_PROBLEMS = {
    "motion": "cannot be driven",
    "circuit": "must be taken apart",
    "branch": "passes a dead point",
    "order": "out of order",
    "transmission": "poor transmission",
    "size": "too large",
    "spacing": "joints too close",
    "link-ratio": "links too unequal",
    "full-turn": "no full turn",
    "speed-ratio": "speed ratio out of range",
    "grashof": "wrong Grashof class",
    "pivot-area": "pivot outside its area",
    "pinned-pivot": "misses a pinned pivot",
    "keep-out": "enters a keep-out area",
    "body-area": "pin outside the body area",
    "exact-pose": "misses an exact pose",
    "fit": "far from the target",
    "opening": "opens too little",
    "start-angle": "wrong start angle",
}


def figure(value: float, digits: int = 2) -> str:
    """At least this many significant digits, in plain decimals."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if abs(value) < NOTHING:
        return "0"
    decimals = min(6, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    return f"{value:.{decimals}f}"


def decimals_for(size: float) -> int:
    """How many decimals the coordinates of something this large deserve."""
    return min(8, max(2, 3 - math.floor(math.log10(size)))) if 0 < size < math.inf else 2


def describe_target(target: Target | None) -> str:
    if target is None:
        return "Nothing drawn yet"
    if isinstance(target, PathTarget):
        kind, item = "Closed path" if target.closed else "Open path", "point"
    else:
        kind, item = _KINDS[target.kind]
    return f"{kind} · {len(target):,} {item}{'' if len(target) == 1 else 's'}"


def title_of(candidate: Candidate) -> str:
    if candidate.method == "cognate":  # its figures are those of the four-bar beside it
        return "Cognate"
    approximate = candidate.notes.get("fit") == "approximate"
    return candidate.mechanism.title + (", approximate" if approximate else "")


def error_line(report: Report, units: str) -> str:
    parts = []
    if report.rms is not None:
        parts.append(f"{figure(report.rms)} {units}")
    if report.rms_deg is not None:
        parts.append(f"{figure(report.rms_deg)}°")
    if not parts:
        return ""
    if max(report.max or 0, report.max_deg or 0) < NOTHING:
        return "exact"
    alone = report.rms_pct is not None and report.rms_deg is None
    return ", ".join(parts) + " RMS" + (f" ({figure(report.rms_pct or 0)} %)" if alone else "")


def verdict(report: Report) -> str:
    if report is UNMEASURED:
        return "measuring…"
    if report.sound:
        motion = "turns fully" if report.full_turn else "rocks"
        return motion + (", in order" if report.travel_deg is not None else "")
    code, more = report.problems[0].code, len(report.problems) - 1
    return _PROBLEMS.get(code, code.replace("-", " ")) + (f" +{more}" if more else "")


def card_lines(report: Report, units: str) -> list[str]:
    lines = [error_line(report, units)]
    if report.min_transmission_deg is not None:
        lines.append(f"transmission ≥ {report.min_transmission_deg:.1f}°")
    if report.longest is not None:
        lines.append(f"longest link {figure(report.longest, 3)} {units}")
    return [line for line in lines if line]


def figure_rows(candidate: Candidate, design: Design) -> list[tuple[str, str]]:
    """Everything that was measured, as names and values."""
    report, length = candidate.report, f" {design.units}"
    numbers = [
        ("RMS error", report.rms, length),
        ("Largest error", report.max, length),
        ("RMS angle error", report.rms_deg, "°"),
        ("Largest angle error", report.max_deg, "°"),
        ("Stray", report.stray_pct, " %"),
        ("Least transmission", report.min_transmission_deg, "°"),
        ("Speed ratio", report.speed_ratio, ""),
        ("Longest link", report.longest, length),
        ("Closest pins", report.shortest, length),
        ("Perimeter", report.perimeter, length),
    ]
    rows = [(name, figure(value, 3) + unit) for name, value, unit in numbers if value is not None]
    if report.grashof:
        rows.append(("Grashof class", report.grashof))
    rows.append(("Source", METHOD_TITLES.get(candidate.method, candidate.method)))
    for name, note in candidate.notes.items():
        title = name.replace("_", " ")
        rows.append(
            (title[:1].upper() + title[1:], note if isinstance(note, str) else f"{note:.4g}")
        )
    return rows
