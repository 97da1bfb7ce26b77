"""Editing the chosen linkage, and building one from nothing."""

from typing import TYPE_CHECKING

from ....model import Design, Locks
from ....model.editing import empty_linkage
from .bench import Bench, is_planar
from .build import BuildTool
from .dimensions import DimensionsPanel
from .joint_drag import JointDrag
from .marks import Marks

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    bench = Bench(window)
    marks = Marks(bench)
    build = BuildTool(bench)
    panel = DimensionsPanel(bench, marks)
    window.canvas.handlers.append(JointDrag(bench))
    window.results.add_action(window.tools.add(build, order=40))
    window.results.add_section("Dimensions", panel, is_planar)

    def build_in_new_design() -> None:
        if window.files.new():
            window.canvas.set_tool(build)

    def build_another() -> None:
        bench.add(empty_linkage(window.document.design.units))
        window.canvas.set_tool(build)
        build.pick("Pivot")

    def has_locks(design: Design) -> bool:
        return design.chosen is not None and design.chosen.locks != Locks()

    add = window.commands.add
    add("File/New", "Linkage", build_in_new_design, "Build a linkage from nothing", order=19)
    tip = "Start another linkage from nothing, beside the candidates"
    new = add("Linkage", "New linkage", build_another, tip, icon="add", order=10)
    window.document.watch(lambda design: new.setEnabled(build.applies(design)))
    build.palette.add_ending(new)
    tip = "Round every length that is not locked to the step under Dimensions"
    add("Linkage", "Round lengths", panel.round, tip, when=is_planar, order=20)
    tip = "Keep every moving link as it is, so that Refine only places them"
    add("Linkage", "Lock all lengths", bench.lock_lengths, tip, when=is_planar, order=21)
    tip = "Free every length and pivot"
    add("Linkage", "Unlock all", lambda: bench.set_locks(Locks()), tip, when=has_locks, order=22)
