"""The three plots under the canvas: speed, transmission angle and error."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...model import Design, FunctionTarget
from ..charts import Chart, ChartView, Series
from ..widgets import card
from ..wording import figure

if TYPE_CHECKING:
    from ..window import MainWindow


class Plots(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self._player = window.player
        makers: dict[str, Callable[[Design], Chart]] = {
            "speed": self._speed,
            "transmission": self._transmission,
            "error": _error,
        }
        self.views = {name: ChartView(window, make) for name, make in makers.items()}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for view in self.views.values():
            layout.addWidget(card(view), 1)

    def _speed(self, design: Design) -> Chart:
        playable, motion = self._player.playable, self._player.motion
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

    def _transmission(self, design: Design) -> Chart:
        playable, least = self._player.playable, design.limits.min_transmission_deg
        title, series = "Transmission", []
        if playable and playable.transmission:
            travel_deg = np.degrees(playable.travel)
            series = [
                Series(travel_deg, np.degrees(a), n) for n, a in playable.transmission.items()
            ]
            angles = np.concatenate([each.values for each in series])
            title += f" · {np.nanmin(angles):.0f}° to {np.nanmax(angles):.0f}°"
        return Chart(title, tuple(series), ((0, least), (180 - least, 180)), (0, 180), (0, 90, 180))


def _error(design: Design) -> Chart:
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
    return Chart(f"Error · at most {', '.join(worst)}" if worst else "Error", tuple(series))
