"""Offering what an earlier run left unsaved."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QAbstractButton, QMessageBox

from ....files.opening import open_file
from ....model import Design
from ...host import Host, Session
from ..importing.importer import measured_if_quick
from .autosave import Autosave
from .slots import Slot, abandoned

Role = QMessageBox.ButtonRole


class Recovery(QObject):
    def __init__(self, session: Session, host: Host, autosave: Autosave) -> None:
        super().__init__(host.window())
        self._session, self._host, self._autosave = session, host, autosave

    def ask(self) -> None:
        if not self.offer():
            self._host.say("There is no unsaved work to recover.")

    def offer(self, passed: tuple[str, ...] = ()) -> bool:
        """Ask about the newest autosave that has not been `passed` over; False if there is none."""
        slots = abandoned()
        waiting = [slot for slot in slots if slot.folder.name not in passed]
        for other in slots:
            if other not in waiting[:1]:
                other.release()
        if not waiting:
            return False
        slot, box = waiting[0], QMessageBox(self._host.window())
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle("Recover unsaved work")
        box.setTextFormat(Qt.TextFormat.PlainText)
        more = f"\n\nThis is the newest of {len(waiting)} such designs." * (len(waiting) > 1)
        box.setText(
            f"mechdesk stopped before “{slot.title}” was saved.\n\n"
            f"A copy from {slot.time:%d %B at %H:%M} can be brought back.{more}"
        )
        box.setDefaultButton(box.addButton("Recover", Role.AcceptRole))
        box.addButton("Discard", Role.DestructiveRole)
        box.setEscapeButton(box.addButton("Later", Role.RejectRole))

        def answer(button: QAbstractButton) -> None:
            role = box.buttonRole(button)
            if role == Role.AcceptRole:
                self._recover(slot)
                return
            if role == Role.DestructiveRole:
                slot.clear()
            slot.release()
            self.offer((*passed, slot.folder.name))

        box.buttonClicked.connect(answer)
        box.open()
        return True

    def _recover(self, slot: Slot) -> None:
        def failed(message: str) -> None:
            slot.release()
            detail = f"{message}\n\nThe copy is still in {slot.folder}."
            self._host.alert("The design was not recovered.", detail)

        self._session.tasks.run(
            "Recovering…",
            lambda _: open_file(slot.file, measure=measured_if_quick).design,
            partial(self._restore, slot),
            failed=failed,
        )

    def _restore(self, slot: Slot, design: Design) -> None:
        if not self._host.files.may_discard():
            slot.release()
            return
        self._autosave.take_over(slot)
        self._session.document.load(design, slot.path, modified=True, digest=slot.digest)
        self._host.say("Recovered. Save the design to keep it.")
