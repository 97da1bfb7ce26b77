"""Optimising the chosen linkage for the target, and the task of holding an angle."""

from typing import TYPE_CHECKING

from ...canvas import Depth
from .hold import HoldPage, HoldTool, paint_stations
from .optimise import CutsForm, OptimiseTool

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    optimise = window.tools.add(OptimiseTool(window), group=None, order=70)
    hold = window.tools.add(HoldTool(window), group=None, order=71)
    window.results.add_action(optimise)
    window.commands.menu("Solve").addAction(optimise)
    window.commands.menu("Target").addAction(hold)
    window.setup.add_method_options(
        CutsForm(window, optimise),
        lambda design: design.options.method == "broken-joint" or bool(design.options.cuts),
    )
    window.setup.add_page(HoldPage(window, hold), "hold")
    window.canvas.add_layer(
        lambda drawing: paint_stations(drawing, window.document.design.target), Depth.TARGET
    )
