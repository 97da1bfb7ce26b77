"""A four-bar from four typed lengths, as a textbook gives one."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout

from ...kinematics.textbook import textbook_four_bar
from ...model import Design, InputError
from ..host import Host, Session
from ..widgets import Form, check_box, label
from ..widgets.fields import NumberEdit
from .editor.bench import Bench

_LENGTHS = {"Ground": 100, "Crank": 30, "Coupler": 90, "Rocker": 70}


class FourBarDialog(QDialog):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(host.window())
        self.setWindowTitle("New four-bar")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._host, self._units = session, host, session.document.design.units
        self.fields = [NumberEdit(f" {self._units}") for _ in _LENGTHS]
        self.crossed = check_box("Crossed", "The other way to assemble it")
        self.refusal = label(role="bad", wrap=True)
        form = Form()
        for field, (name, length) in zip(self.fields, _LENGTHS.items(), strict=True):
            field.set_value(length)
            field.committed.connect(field.set_value)
            field.refused.connect(self.refusal.setText)
            field.textEdited.connect(self.refusal.clear)
            form.add(name, field, "From pin to pin")
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self._make)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in form, self.crossed, self.refusal, buttons:
            layout.addWidget(widget)
        self.setMinimumWidth(16 * self.fontMetrics().height())
        self.fields[0].selectAll()

    def _make(self) -> None:
        if self.refusal.text():
            return
        ground, crank, coupler, rocker = (field.value or 0 for field in self.fields)
        try:
            linkage = textbook_four_bar(ground, crank, coupler, rocker, self.crossed.isChecked())
        except InputError as error:
            self.refusal.setText(str(error))
            return
        self.accept()
        if self._host.files.new(Design(units=self._units)):
            Bench(self._session, self._host).add(replace(linkage, units=self._units))
            self._host.canvas.set_tool(self._host.sketch.select)
            self._host.fit()
            self._session.player.restart()


def install(session: Session, host: Host) -> None:
    tip = "Make a four-bar from its four lengths"
    host.commands.add(
        "File/New", "Four-bar…", lambda: FourBarDialog(session, host).open(), tip, order=19
    )
