"""The fields of `--json` that `solve` and `analyse` share."""

from typing import Any

from ..model import Report, Target

_FIGURES = (
    "rms",
    "max",
    "rms_pct",
    "max_pct",
    "rms_deg",
    "max_deg",
    "stray_pct",
    "min_transmission_deg",
    "speed_ratio",
    "longest",
    "shortest",
    "perimeter",
    "full_turn",
    "grashof",
)


def target_fields(target: Target) -> dict[str, Any]:
    return {
        "kind": target.kind,
        "closed": target.closed,
        "points": len(target),
        "size": target.size,
    }


def report_fields(report: Report) -> dict[str, Any]:
    return {name: getattr(report, name) for name in _FIGURES} | {
        "problems": [problem.message for problem in report.problems],
        "problem_codes": [problem.code for problem in report.problems],
    }
