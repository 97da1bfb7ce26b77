"""Function targets: from a formula, a table or a drawn curve."""

from typing import TYPE_CHECKING

import numpy as np

from ....model import FunctionTarget
from ...canvas import Depth
from .dialog import FunctionDialog
from .dials import paint_dials
from .edits import function_of
from .page import FunctionPage

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    def define() -> None:
        FunctionDialog(window).open()

    def start_afresh() -> None:
        if window.files.new():
            define()

    def shafts() -> np.ndarray:
        target = window.document.design.target
        return np.array([0, target.ground] if isinstance(target, FunctionTarget) else [], complex)

    tip = "Set an output angle against an input angle, by formula, by drawing or by table"
    window.commands.add("Target", "Function…", define, tip, icon="function", order=60)
    window.commands.add("File/New", "Function generator…", start_afresh, tip, icon="function")
    window.setup.add_page(FunctionPage(window), "function")
    window.canvas.extents.append(shafts)
    window.canvas.add_layer(
        lambda drawing: paint_dials(drawing, function_of(window.document.design), window.player),
        Depth.MARKS,
    )
