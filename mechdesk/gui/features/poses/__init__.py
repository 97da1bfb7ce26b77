"""Placing poses, and choosing among the linkages that carry a body through them."""

from typing import TYPE_CHECKING

from .curves import Curves
from .page import PosePage
from .pair_map import add_pair_map
from .results import add_driving_dyad, add_error_table, add_method_options
from .scene import PoseScene
from .state import PoseSelection
from .tools import add_tools

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    selection = PoseSelection(window.document)
    PoseScene(window, selection)
    add_tools(window, selection)
    window.setup.add_page(PosePage(window, selection), "poses")
    add_error_table(window, selection)
    add_method_options(window)
    add_driving_dyad(window)
    add_pair_map(window, Curves(window))
