"""The window under test, and a hand that works its canvas with real events."""

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdesk.gui.window import MainWindow
from mechdesk.kinematics import simulate
from mechdesk.model import Candidate, Design, Limits, PathTarget, four_bar
from mechdesk.synthesis import verify

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
PLAIN = Qt.KeyboardModifier.NoModifier


class Hand:
    """Mouse and keys. Places are in the design's coordinates, as x + iy."""

    def __init__(self, window, qtbot):
        self.window, self.canvas, self.qtbot = window, window.canvas, qtbot

    def _send(self, kind, place, button, buttons, keys):
        spot = self.canvas.view.to_screen(place)
        event = QMouseEvent(
            kind, spot, QPointF(self.canvas.mapToGlobal(spot)), button, buttons, keys
        )
        QApplication.sendEvent(self.canvas, event)

    def press(self, place, keys=PLAIN, button=LEFT):
        self.canvas.setFocus()
        self._send(QEvent.Type.MouseButtonPress, place, button, button, keys)

    def move(self, place, keys=PLAIN, button=LEFT):
        self._send(QEvent.Type.MouseMove, place, NONE, button, keys)

    def release(self, place, keys=PLAIN, button=LEFT):
        self._send(QEvent.Type.MouseButtonRelease, place, button, NONE, keys)

    def hover(self, place, keys=PLAIN):
        self.move(place, keys, NONE)

    def click(self, place, keys=PLAIN, button=LEFT):
        self.hover(place, keys)
        self.press(place, keys, button)
        self.release(place, keys, button)

    def double_click(self, place):
        self.click(place)
        self._send(QEvent.Type.MouseButtonDblClick, place, LEFT, LEFT, PLAIN)
        self.release(place)

    def stroke(self, places, keys=PLAIN):
        self.hover(places[0], keys)
        self.press(places[0], keys)
        for place in places[1:]:
            self.move(place, keys)
        self.release(places[-1], keys)

    def drag(self, start, end, keys=PLAIN, steps=4):
        self.stroke([start + (end - start) * step / steps for step in range(steps + 1)], keys)

    def key(self, key, keys=PLAIN):
        """Press a key in whichever widget has the focus; shortcuts work too."""
        QTest.keyClick(QApplication.focusWidget() or self.canvas, key, keys)

    def choose(self, text):
        """Pick a tool or a menu entry by its text."""
        action = self.window.commands[text]
        assert action.isEnabled(), f"{text} is disabled"
        action.trigger()

    def tick(self, button):
        """Click a button or a check box."""
        QTest.mouseClick(button, LEFT, pos=QPointF(8, button.height() / 2).toPoint())

    def type(self, field, text):
        """Replace the text of a field, and press Enter."""
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def type_cell(self, table, row, column, text):
        table.setFocus()
        table.setCurrentIndex(table.model().index(row, column))
        table.edit(table.currentIndex())
        self.type(table.viewport().focusWidget(), text)
        QApplication.processEvents()

    def wait(self):
        """Until every search and background task has ended."""
        window = self.window
        self.qtbot.waitUntil(lambda: window.tasks.idle and window.solver.idle, timeout=300_000)


@pytest.fixture
def window(qtbot):
    """A shown window with live solve and automatic playback off."""
    window = MainWindow()
    window.commands["Live solve"].trigger()
    window.commands["Play automatically"].trigger()
    window.resize(1366, 768)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    yield window
    window.files.may_discard = lambda: True
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def solved():
    """A closed path with two measured candidates: the four-bar that traces it, and a poor one."""
    exact, poor = four_bar(0, 20, 60 + 55j, 70, 30 + 70j), four_bar(0, 22, 60 + 55j, 70, 30 + 70j)
    target = PathTarget(simulate(exact, 25).trace[:-1], closed=True)
    candidates = tuple(
        Candidate(each, verify(each, target, Limits()), "catalogue", seed)
        for each, seed in [(exact, poor), (poor, None)]
    )
    return Design(target, candidates=candidates)


@pytest.fixture
def hand(window, qtbot):
    return Hand(window, qtbot)
