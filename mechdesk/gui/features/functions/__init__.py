"""Function targets: from a formula, a table or a drawn curve."""

import numpy as np

from ....model import FunctionTarget
from ...canvas import Depth
from ...host import Host, Session
from .dialog import FunctionDialog
from .dials import paint_dials
from .edits import function_of
from .page import FunctionPage


def install(session: Session, host: Host) -> None:
    def define() -> None:
        FunctionDialog(session, host).open()

    def start_afresh() -> None:
        if host.files.new():
            define()

    def shafts() -> np.ndarray:
        target = session.document.design.target
        return np.array([0, target.ground] if isinstance(target, FunctionTarget) else [], complex)

    tip = "Set an output angle against an input angle, by formula, by drawing or by table"
    host.commands.add("Target", "Function…", define, tip, icon="function", order=60)
    host.commands.add("File/New", "Function generator…", start_afresh, tip, icon="function")
    host.setup.add_page(FunctionPage(session, host), "function", "spatial-function")
    host.canvas.extents.append(shafts)
    host.canvas.add_layer(
        lambda drawing: paint_dials(drawing, function_of(session.document.design), session.player),
        Depth.MARKS,
    )
