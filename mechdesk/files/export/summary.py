"""A candidate's figures in words, for the terminal, the pictures and the report."""

import math

from ... import spatial
from ...model import Candidate, Design, Linkage, Mechanism, PathTarget, Report, Target

Row = tuple[str, str]


def figure(value: float | None, unit: str = "") -> str:
    """To about four digits, without an exponent."""
    if value is None:
        return "–"
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if unit == "°" and abs(value) >= 1:
        return f"{value:.1f}°"
    places = 3 - math.floor(math.log10(abs(value))) if abs(value) > 1e-7 else 0
    return f"{value:.{min(max(places, 0), 6)}f}{unit}"


def error_text(length: float | None, pct: float | None, deg: float | None, units: str) -> str:
    pieces = []
    if length is not None and pct is not None:
        pieces.append(f"{figure(length, ' ' + units)} ({pct:.2f} %)")
    if deg is not None:
        pieces.append(figure(deg, "°"))
    return ", ".join(pieces) or "–"


def describe_target(target: Target, units: str) -> str:
    count, size = len(target), f"{figure(target.size, ' ' + units)} across"
    shape = "Closed" if target.closed else "Open"
    timed = " timed" * (isinstance(target, PathTarget) and target.timed)
    return {
        "path": f"{shape}{timed} path of {count} points, {size}",
        "poses": f"{count} poses, {size}",
        "hold": f"Held angle at {count} stations, {size}",
        "function": f"Function of {count} points",
        "spherical": f"{count} orientations",
        "spatial": f"{count} spatial poses, {size}",
    }[target.kind]


def headline(candidate: Candidate) -> str:
    mechanism, report = candidate.mechanism, candidate.report
    pieces = [mechanism.title]
    if report.rms is not None or report.rms_deg is not None:
        error = error_text(report.rms, report.rms_pct, report.rms_deg, mechanism.units)
        pieces.append(f"RMS error {error}")
    if report.min_transmission_deg is not None:
        pieces.append(f"transmission ≥ {figure(report.min_transmission_deg, '°')}")
    return " · ".join(pieces)


def verdict(report: Report) -> list[str]:
    if report.sound:
        return ["Sound: no defect, and within every limit."]
    return [f"Not sound: {problem.message}" for problem in report.problems]


def faults(design: Design) -> list[str]:
    """What whoever builds the chosen candidate must be told about it."""
    chosen = design.chosen
    return verdict(chosen.report) if chosen and not chosen.report.sound else []


def figure_rows(candidate: Candidate) -> list[Row]:
    """The figures that apply."""
    report, units = candidate.report, candidate.mechanism.units
    sweep_deg = candidate.mechanism.drive.sweep_deg
    stroke = "the whole circuit"
    if sweep_deg is not None:
        stroke = f"{figure(abs(sweep_deg), '°')} {'counter-' * (sweep_deg > 0)}clockwise"
    stops = (report.speed_ratio or 0) > 1e4
    rows = [
        ("RMS error", error_text(report.rms, report.rms_pct, report.rms_deg, units)),
        ("Largest error", error_text(report.max, report.max_pct, report.max_deg, units)),
        ("Stray", "–" if report.stray_pct is None else f"{report.stray_pct:.2f} %"),
        ("Least transmission angle", figure(report.min_transmission_deg, "°")),
        ("Speed ratio", "the tracer stops" if stops else figure(report.speed_ratio)),
        ("Stroke", stroke),
        ("Drive turns fully", "yes" if report.full_turn else "no"),
        ("Grashof class", report.grashof or "–"),
        ("Longest link", figure(report.longest, f" {units}")),
        ("Closest pins", figure(report.shortest, f" {units}")),
    ]
    return [(name, text) for name, text in rows if text != "–"]


def dimension_rows(mechanism: Mechanism) -> list[Row]:
    """To a micrometre, which is what a shop needs."""
    places = {"mm": 3, "cm": 4, "in": 5, "m": 6}[mechanism.units]

    def length(value: float) -> str:
        return f"{round(value, places) + 0.0:.{places}f}"

    if not isinstance(mechanism, Linkage):
        return [
            (label, f"{value:.3f}°" if unit == "°" else f"{length(value)} {unit}")
            for label, value, unit in spatial.dimensions(mechanism)
        ]
    units, joints = mechanism.units, mechanism.joints
    rows = [
        (f"{link} {first}–{second}", f"{length(mechanism.length(first, second))} {units}")
        for link, first, second in mechanism.spans()
    ]
    rows += [
        (f"pivot {name}", f"{length(joints[name].real)}, {length(joints[name].imag)} {units}")
        for name in mechanism.pivots
    ]
    rows += [
        (f"guide of {slider.joint} on {slider.link}", f"{slider.angle_deg % 180:.3f}°")
        for slider in mechanism.sliders
    ]
    return rows + [(f"gears {' to '.join(g.links)}", f"{g.ratio:g}") for g in mechanism.gears]
