"""What the plots show, apart from how it is drawn."""

from dataclasses import dataclass

import numpy as np

from ..kinematics import Motion
from ..kinematics.motion import Playable
from ..model import Design, Floats, FunctionTarget
from .numbers import NOTHING, figure

MOST_POINTS = 800


@dataclass(frozen=True)
class Series:
    travel_deg: Floats
    values: Floats
    name: str = ""
    dots: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    series: tuple[Series, ...] = ()
    shaded: tuple[tuple[float, float], ...] = ()
    """Ranges of values that break a limit."""
    value_range: tuple[float, float] | None = None
    ticks: tuple[float, ...] = ()


def value_range(chart: Chart) -> tuple[float, float]:
    """The chart's own range, or from zero to a little past its values."""
    values = np.concatenate([[0.0], *(series.values for series in chart.series)])
    values = values[np.isfinite(values)]
    low, high = 1.08 * float(values.min()), 1.08 * float(values.max())
    return chart.value_range or ((low, high) if high - low > 1e-6 else (0.0, 1e-3))


def travel_marks(span_deg: float) -> Floats:
    steps = (0.1, 0.5, 1, 2, 5, 10, 15, 30, 45, 90, 180, 360, 720, 1800, 3600)
    step = next((step for step in steps if span_deg / step < 4.5), 9000)
    return np.arange(0, span_deg + 1e-6, step, dtype=float)


def peaks(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long series cut down to the largest value of each stretch."""
    stride = len(y) // MOST_POINTS
    if stride < 2:
        return x, y
    blocks = np.pad(abs(y), (0, -len(y) % stride)).reshape(-1, stride)
    picks = np.arange(len(blocks)) * stride + np.nan_to_num(blocks).argmax(axis=1)
    return x[picks], y[picks]


def speed_chart(design: Design, playable: Playable | None) -> Chart:
    motion = playable if isinstance(playable, Motion) else None
    if playable is None or (motion and motion.linkage.tracer.joint not in motion.joints):
        return Chart("Speed")
    travel_deg = np.degrees(playable.travel)
    if motion and isinstance(design.target, FunctionTarget):
        spin = motion.spins[motion.linkage.tracer.link]
        return Chart("Output speed / input speed", (Series(travel_deg, spin),))
    speed, ratio = playable.speed, playable.speed_ratio
    usable = speed[np.isfinite(speed)]
    if not len(usable) or not usable.max() > 0:
        return Chart("Speed")
    if not ratio < 1000:
        # It stops or reverses somewhere, so the slowest speed is no yardstick.
        typical = float(np.median(usable)) or float(usable.max())
        top = 1.08 * min(float(usable.max()) / typical, 8)
        return Chart("Speed / median", (Series(travel_deg, speed / typical),), (), (0, top))
    most = design.limits.max_speed_ratio
    return Chart(
        f"Speed / slowest · ratio {ratio:.1f}",
        (Series(travel_deg, speed / usable.min()),),
        ((most, 10 * max(most, ratio)),) if most else (),
    )


def transmission_chart(design: Design, playable: Playable | None) -> Chart:
    least = design.limits.min_transmission_deg
    title, series = "Transmission", []
    if playable and playable.transmission:
        travel_deg = np.degrees(playable.travel)
        series = [Series(travel_deg, np.degrees(a), n) for n, a in playable.transmission.items()]
        angles = np.concatenate([each.values for each in series])
        title += f" · {np.nanmin(angles):.0f}° to {np.nanmax(angles):.0f}°"
    return Chart(title, tuple(series), ((0, least), (180 - least, 180)), (0, 180), (0, 90, 180))


def error_chart(design: Design) -> Chart:
    report = design.chosen.report if design.chosen else None
    if report is None or report.travel_deg is None:
        return Chart("Error")
    order = np.argsort(report.travel_deg, kind="stable")
    series, worst = [], []
    for errors, largest, name, unit in [
        (report.errors, report.max, design.units, f" {design.units}"),
        (report.errors_deg, report.max_deg, "degrees", "°"),
    ]:
        if errors is not None and largest is not None:
            series.append(Series(report.travel_deg[order], errors[order], name, len(order) <= 24))
            worst.append(figure(largest) + unit)
    if series and max(report.max or 0, report.max_deg or 0) < NOTHING:
        return Chart("Error · none", tuple(series), value_range=(-1, 1), ticks=(0,))
    title = "Structural error" if isinstance(design.target, FunctionTarget) else "Error"
    return Chart(f"{title} ≤ {', '.join(worst)}" if worst else title, tuple(series))
