"""Widgets that take a typed or chosen value."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QInputDialog, QLineEdit, QWidget

from ...model.targets import LARGEST_COORDINATE

ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter


def ask_new_name(parent: QWidget, title: str, old: str, take: Callable[[str], object]) -> None:
    dialog = QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLabelText("New name")
    dialog.setTextValue(old)
    dialog.textValueSelected.connect(take)
    dialog.open()


def parse_number(text: str) -> float | None:
    """A number of a size that can be drawn, typed with a decimal point or comma; else None."""
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if abs(value) <= LARGEST_COORDINATE else None


def not_a_number(text: str) -> str:
    """What to say when `parse_number` refuses the text."""
    bounds = f" within ±{LARGEST_COORDINATE:g}" if any(map(str.isdigit, text)) else ""
    return f"“{text}” is not a number{bounds}."


class NumberEdit(QLineEdit):
    """A typed number. With `blank`, an empty field reads so and means None.

    `committed` comes only from the user; the field then shows whatever `set_value` last gave it,
    so a refused value springs back.
    """

    committed = Signal(object)
    refused = Signal(str)

    def __init__(self, suffix: str = "", blank: str = "") -> None:
        super().__init__()
        self.suffix = suffix
        self.value: float | None = None
        self.setPlaceholderText(blank)
        self.editingFinished.connect(self._commit)

    def sizeHint(self) -> QSize:
        return QSize(72, super().sizeHint().height())

    def set_value(self, value: float | None) -> None:
        self.value = value
        self.setText("" if value is None else f"{value:.6g}{self.suffix}")

    def event(self, event: QEvent) -> bool:
        # Once a value has been entered, Undo is the design's and not the field's.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            if not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                event.ignore()
                return True
        return super().event(event)

    def _commit(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        text = self.text().strip().removesuffix(self.suffix.strip()).strip()
        number = parse_number(text)
        if number is not None or (self.placeholderText() and text in ("", self.placeholderText())):
            self.committed.emit(number)
        else:
            self.refused.emit(not_a_number(text))
        self.set_value(self.value)


class Choice(QComboBox):
    """A drop-down list of keys and their titles. `chosen` comes only from the user."""

    chosen = Signal(str)

    def __init__(self, titles: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.set_titles(titles or {})
        self.activated.connect(self._announce)

    def set_titles(self, titles: Mapping[str, str]) -> None:
        self.clear()
        for key, title in titles.items():
            self.addItem(title, key)

    def set_value(self, key: str) -> None:
        self.setCurrentIndex(self.findData(key))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not change a setting

    def _announce(self) -> None:
        self.chosen.emit(self.currentData())
