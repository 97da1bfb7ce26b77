"""Acceleration, drive torque and tolerance, in docks that are hidden until asked for."""

from typing import TYPE_CHECKING

from .dynamics import AccelerationPage, TorquePage
from .tolerance import TolerancePage

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    for title, page, tip in [
        ("Acceleration", AccelerationPage(window), "Plot the tracer's and its link's acceleration"),
        ("Torque", TorquePage(window), "Plot the crank torque that a load at the tracer needs"),
        ("Tolerance", TolerancePage(window), "Show how far the path can wander in a real linkage"),
    ]:
        window.docks.add(title, page, tip)
        window.results.add_action(window.commands[title])
