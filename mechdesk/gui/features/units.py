"""Changing the unit of length."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup

from ...model import unit_factor
from ..document import UNMEASURED

if TYPE_CHECKING:
    from ..window import MainWindow

_UNITS = {"mm": "Millimetres", "cm": "Centimetres", "m": "Metres", "in": "Inches"}


def install(window: "MainWindow") -> None:
    document, add = window.document, window.commands.add
    window.commands.menu("Edit/Units", order=80)
    group = QActionGroup(window)
    for units, title in _UNITS.items():
        tip = f"Show and export lengths in {title.lower()}; nothing changes size"
        action = add("Edit/Units", title, partial(_convert, window, units), tip, checked=False)
        group.addAction(action)
    document.watch(lambda design: window.commands[_UNITS[design.units]].setChecked(True), "units")


def _convert(window: "MainWindow", units: str) -> None:
    design = window.document.design
    if units == design.units:
        return
    factor = unit_factor(design.units, units)
    backdrop = design.backdrop
    candidates = tuple(
        replace(
            each,
            mechanism=replace(each.mechanism.transformed(factor), units=units),
            seed=each.seed and replace(each.seed.transformed(factor), units=units),
            report=UNMEASURED,
        )
        for each in design.candidates
    )
    window.document.edit(
        "Change units",
        units=units,
        target=None if design.target is None else design.target.transformed(factor),
        limits=design.limits.transformed(factor),
        candidates=candidates,
        backdrop=backdrop
        and replace(
            backdrop, origin=factor * backdrop.origin, pixel_size=factor * backdrop.pixel_size
        ),
    )
