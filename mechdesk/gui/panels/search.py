"""Which families to search, and by what method."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QVBoxLayout

from ... import synthesis
from ...model import (
    EFFORTS,
    FAMILY_TITLES,
    METHOD_TITLES,
    SPATIAL_FAMILY_TITLES,
    Design,
    PathTarget,
    Target,
)
from ...synthesis.methods import STARTING_METHODS, suited
from ..fields import Choice, NumberEdit
from ..widgets import Form, Section, column

if TYPE_CHECKING:
    from ..window import MainWindow

_TITLES = FAMILY_TITLES | SPATIAL_FAMILY_TITLES


def set_options(window: "MainWindow", **changes: Any) -> None:
    """Change some of the design's options, as one step."""
    document = window.document
    window.commands.attempt(
        lambda: document.edit("Change search", options=replace(document.design.options, **changes))
    )


def _target_of(design: Design) -> Target:
    return PathTarget(np.empty(0, complex), True) if design.target is None else design.target


class FamiliesForm(Section):
    def __init__(self, window: "MainWindow") -> None:
        self.boxes = {name: QCheckBox(title) for name, title in _TITLES.items()}
        self.every = QCheckBox("All")
        super().__init__("Families", column(self.every, *self.boxes.values()))
        self._window = window
        self.every.setToolTip("Search every family that suits the target")
        self.every.clicked.connect(self._choose_all)
        for box in self.boxes.values():
            box.setToolTip("Include this family in the search")
            box.clicked.connect(self._choose)
        window.document.watch(self._show, "options", "target", calm=True)

    def _choose_all(self, every: bool) -> None:
        known = synthesis.families_for(_target_of(self._window.document.design))
        set_options(self._window, families=() if every else known[:1])
        self._show(self._window.document.design)

    def _choose(self) -> None:
        known = synthesis.families_for(_target_of(self._window.document.design))
        ticked = tuple(name for name in known if self.boxes[name].isChecked())
        if ticked:
            set_options(self._window, families=() if ticked == known else ticked)
        else:
            self._window.complain("Keep at least one family.")
        self._show(self._window.document.design)

    def _show(self, design: Design) -> None:
        target = _target_of(design)
        known, ticked = synthesis.families_for(target), suited(design.options, target).families
        for name, box in self.boxes.items():
            box.setVisible(name in known)
            box.setChecked(not ticked or name in ticked)
        self.every.setChecked(not ticked)
        if self.parent():
            self.setVisible(bool(known) and design.options.method not in STARTING_METHODS)
        some = _TITLES[ticked[0]] if len(ticked) == 1 else f"{len(ticked)} of {len(known)}"
        self.set_summary(some if ticked else "all")


class MethodForm(Section):
    def __init__(self, window: "MainWindow") -> None:
        form = Form()
        super().__init__("Method", form)
        self._window = window
        self.method = Choice()
        self.effort = Choice({name: name.capitalize() for name in EFFORTS})
        self.count, self.seed = NumberEdit(), NumberEdit()
        self.refine = QCheckBox("Refine the results")
        self.extras = QVBoxLayout()
        form.add("", self.method, "Automatic combines the published methods and refines them.")
        form.add("Effort", self.effort, "More effort tries more starting points.")
        form.add("Candidates", self.count, "How many to list.")
        form.add("Random seed", self.seed, "Another seed gives another search.")
        form.add("", self.refine, "Untick to see the published method's own answer.")
        form.rows.addRow(self.extras)
        self.method.chosen.connect(lambda name: set_options(window, method=name))
        self.effort.chosen.connect(lambda name: set_options(window, effort=name))
        self.count.committed.connect(lambda value: set_options(window, count=round(value)))
        self.seed.committed.connect(lambda value: set_options(window, seed=round(value)))
        self.refine.clicked.connect(lambda ticked: set_options(window, refine=ticked))
        self.count.refused.connect(window.complain)
        self.seed.refused.connect(window.complain)
        self._form = form
        window.document.watch(self._show, "options", "target", calm=True)

    def _show(self, design: Design) -> None:
        target = _target_of(design)
        options = suited(design.options, target)
        names = (*synthesis.methods_for(target), options.method)
        self.method.set_titles({name: METHOD_TITLES[name] for name in names})
        self.method.set_value(options.method)
        self.effort.set_value(options.effort)
        self.count.set_value(options.count)
        self.seed.set_value(options.seed)
        self.refine.setChecked(options.refine)
        self._form.rows.setRowVisible(self.refine, options.method not in ("auto", "catalogue"))
        title = METHOD_TITLES[options.method].partition(" (")[0]
        effort = "" if options.effort == "normal" else f", {options.effort}"
        self.set_summary(("automatic" if options.method == "auto" else title) + effort)
