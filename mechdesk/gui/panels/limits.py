"""The limits that a sound mechanism keeps."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QCheckBox, QWidget

from ...model import GRASHOF_CLASSES, Design, Limits
from ..fields import NumberEdit
from ..widgets import Form, Section, label

if TYPE_CHECKING:
    from ..window import MainWindow

# Field: name, suffix, what an empty field means, tooltip.
_COMMON = {
    "min_transmission_deg": (
        "Transmission ≥",
        "°",
        "",
        "Every transmission angle stays this far from 0° and 180°. Low angles bind and wear.",
    ),
    "max_size": ("Longest link ≤", " ×", "", "As a multiple of the target's size (its diagonal)."),
    "min_spacing": (
        "Joint spacing ≥",
        " ×",
        "",
        "The closest two pins on one link, as a multiple of the target's size.",
    ),
    "max_speed_ratio": ("Speed ratio ≤", "", "any", "The tracer's highest speed over its lowest."),
}
_RARE = {
    "min_speed_ratio": ("Speed ratio ≥", "", "any", "Asks for a slow stroke and a quick return."),
    "max_link_ratio": ("Link ratio ≤", "", "any", "The longest link over the shortest."),
    "min_grashof_margin": (
        "Grashof margin ≥",
        "",
        "",
        "How far a four-bar stays from a change point, as a length.",
    ),
}
_NOT_FOR = {
    "spherical": {"max_size", "min_spacing", "max_speed_ratio"},
    "spatial": {"max_speed_ratio"},
    "function": {"max_speed_ratio", "min_speed_ratio"},
}


class LimitsForm(Section):
    def __init__(self, window: "MainWindow") -> None:
        common, rare = Form(), Form()
        super().__init__("Limits", common, folded=False)
        self.more = Section("More limits", rare)
        self._window = window
        self.fields: dict[str, NumberEdit] = {}
        self._forms: dict[QWidget, Form] = {}
        for form, rows in [(common, _COMMON), (rare, _RARE)]:
            for name, (title, suffix, blank, tip) in rows.items():
                field = self.fields[name] = NumberEdit(suffix, blank)
                field.committed.connect(partial(self._set, name))
                field.refused.connect(window.complain)
                form.add(title, field, tip)
                self._forms[field] = form
        self.full_turn = QCheckBox("Crank turns fully")
        self.full_turn.clicked.connect(self._set_full_turn)
        common.add("", self.full_turn, "So that a motor can drive it.")
        self.classes = {name: QCheckBox(name.capitalize()) for name in GRASHOF_CLASSES}
        rare.add("", label("Grashof classes of four-bar", "muted"))
        for name, box in self.classes.items():
            box.clicked.connect(self._set_classes)
            rare.add("", box, f"Allow four-bars of the {name} class.")
        window.document.watch(self._show, "limits", "target", "units", calm=True)

    def _set(self, name: str, value: Any) -> None:
        document = self._window.document
        self._window.commands.attempt(
            lambda: document.edit(
                "Change limits", limits=replace(document.design.limits, **{name: value})
            )
        )

    def _set_full_turn(self, wanted: bool) -> None:
        self._set("full_turn", None if wanted == _closed(self._window.document.design) else wanted)

    def _set_classes(self) -> None:
        allowed = tuple(name for name, box in self.classes.items() if box.isChecked())
        if allowed:
            self._set("grashof", () if allowed == GRASHOF_CLASSES else allowed)
        else:
            self._window.complain("Allow at least one Grashof class.")
            self._show(self._window.document.design)

    def _show(self, design: Design) -> None:
        limits, kind = design.limits, design.target.kind if design.target is not None else ""
        self.fields["min_grashof_margin"].suffix = f" {design.units}"
        for name, field in self.fields.items():
            field.set_value(getattr(limits, name))
            self._forms[field].rows.setRowVisible(field, name not in _NOT_FOR.get(kind, ()))
        self.full_turn.setChecked(limits.needs_full_turn(_closed(design)))
        for name, box in self.classes.items():
            box.setChecked(not limits.grashof or name in limits.grashof)
        used = sum(getattr(limits, name) != getattr(Limits(), name) for name in (*_RARE, "grashof"))
        self.more.set_summary(f"{used} set" if used else "")
        if self.more.parent():
            self.more.setVisible(kind not in ("spherical", "spatial"))


def _closed(design: Design) -> bool:
    return design.target is None or design.target.closed
