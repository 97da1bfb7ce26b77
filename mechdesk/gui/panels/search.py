"""Which families to search, and by what method."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QVBoxLayout

from ... import synthesis
from ...model import (
    EFFORTS,
    FAMILY_TITLES,
    METHODS,
    SPATIAL_FAMILY_TITLES,
    Design,
    PathTarget,
    SpatialTarget,
    Target,
)
from ...model.methods import STARTING_METHODS
from ...synthesis.methods import suited
from ..shell import Session, Shell
from ..widgets import Form, Section, column
from ..widgets.fields import Choice, NumberEdit

_TITLES = FAMILY_TITLES | SPATIAL_FAMILY_TITLES


def set_options(session: Session, shell: Shell, **changes: Any) -> None:
    """Change some of the design's options, as one step."""
    document = session.document
    shell.commands.attempt(
        lambda: document.edit("Change search", options=replace(document.design.options, **changes))
    )


def _target_of(design: Design) -> Target:
    return PathTarget(np.empty(0, complex), True) if design.target is None else design.target


class FamiliesForm(Section):
    def __init__(self, session: Session, shell: Shell) -> None:
        self.boxes = {name: QCheckBox(title) for name, title in _TITLES.items()}
        self.every = QCheckBox("All")
        super().__init__("Families", column(self.every, *self.boxes.values()))
        self._session, self._shell = session, shell
        self.every.setToolTip("Search every family that suits the target")
        self.every.clicked.connect(self._choose_all)
        for box in self.boxes.values():
            box.setToolTip("Include this family in the search")
            box.clicked.connect(self._choose)
        session.document.watch(self._show, "options", "target", calm=True)

    def _choose_all(self, every: bool) -> None:
        known = synthesis.families_for(_target_of(self._session.document.design))
        set_options(self._session, self._shell, families=() if every else known[:1])
        self._show(self._session.document.design)

    def _choose(self) -> None:
        known = synthesis.families_for(_target_of(self._session.document.design))
        ticked = tuple(name for name in known if self.boxes[name].isChecked())
        if ticked:
            set_options(self._session, self._shell, families=() if ticked == known else ticked)
        else:
            self._shell.complain("Keep at least one family.")
        self._show(self._session.document.design)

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
    def __init__(self, session: Session, shell: Shell) -> None:
        form = Form()
        super().__init__("Method", form)
        self.method = Choice()
        self.effort = Choice({name: name.capitalize() for name in EFFORTS})
        self.count, self.seed = NumberEdit(), NumberEdit()
        self.refine = QCheckBox("Refine the results")
        self.ideal = QCheckBox("On paper")
        self.extras = QVBoxLayout()
        form.add("", self.method, "Automatic combines the published methods and refines them.")
        form.add("Effort", self.effort, "More effort tries more starting points.")
        form.add("Candidates", self.count, "How many to list.")
        form.add("Random seed", self.seed, "Another seed gives another search.")
        form.add("", self.refine, "Untick to see the published method's own answer.")
        tip = "Search with no tolerance or footprint, and let links pass through pins."
        form.add("", self.ideal, tip)
        form.rows.addRow(self.extras)
        self.ideal.clicked.connect(lambda ticked: set_options(session, shell, ideal=ticked))
        self.method.chosen.connect(lambda name: set_options(session, shell, method=name))
        self.effort.chosen.connect(lambda name: set_options(session, shell, effort=name))
        self.count.committed.connect(lambda value: set_options(session, shell, count=round(value)))
        self.seed.committed.connect(lambda value: set_options(session, shell, seed=round(value)))
        self.refine.clicked.connect(lambda ticked: set_options(session, shell, refine=ticked))
        self.count.refused.connect(shell.complain)
        self.seed.refused.connect(shell.complain)
        self._form = form
        session.document.watch(self._show, "options", "target", calm=True)

    def _show(self, design: Design) -> None:
        target = _target_of(design)
        options = suited(design.options, target)
        names = (*synthesis.methods_for(target), options.method)
        self.method.set_titles({name: METHODS[name].title for name in names})
        self.method.set_value(options.method)
        self.effort.set_value(options.effort)
        self.count.set_value(options.count)
        self.seed.set_value(options.seed)
        self.refine.setChecked(options.refine)
        self._form.rows.setRowVisible(self.refine, options.method not in ("auto", "catalogue"))
        self.ideal.setChecked(options.ideal)
        has_choice = options.method == "auto" and not isinstance(target, SpatialTarget)
        self._form.rows.setRowVisible(self.ideal, has_choice)
        title = METHODS[options.method].title.partition(" (")[0]
        automatic = "on paper" if options.ideal and has_choice else "automatic"
        effort = "" if options.effort == "normal" else f", {options.effort}"
        self.set_summary((automatic if options.method == "auto" else title) + effort)
