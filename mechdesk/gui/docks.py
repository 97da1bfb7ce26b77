"""The panels around the canvas, and remembering where the user put them."""

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from .commands import Commands
from .widgets import card, row

Area = Qt.DockWidgetArea
LAYOUT_VERSION = 1


class Docks:
    def __init__(self, window: QMainWindow, commands: Commands, settings: QSettings) -> None:
        self._window, self._commands, self._settings = window, commands, settings
        self._bottom: QDockWidget | None = None
        self._default = QByteArray()
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)

    def add_panel(self, title: str, content: QWidget, area: Area, tip: str) -> QDockWidget:
        """One of the panels that are there from the start."""
        left, right = area == Area.LeftDockWidgetArea, area == Area.RightDockWidgetArea
        holder = row(card(content, 0) if left or right else content)
        holder.setContentsMargins(6 * left, 6 * (left or right), 6 * right, 0)
        dock = self._dock(title, holder, area, tip, order=60)
        if area == Area.BottomDockWidgetArea:
            self._bottom = dock
        return dock

    def add(self, title: str, content: QWidget, tip: str, shortcut: str = "") -> QDockWidget:
        """A tab beside the plots, hidden until it is asked for in the View menu or by `reveal`."""
        dock = self._dock(title, card(content), Area.BottomDockWidgetArea, tip, 70, shortcut)
        if self._bottom:
            self._window.tabifyDockWidget(self._bottom, dock)
        dock.hide()
        return dock

    def reveal(self, dock: QDockWidget) -> None:
        dock.show()
        dock.raise_()

    def restore(self) -> None:
        """Call once every dock has been added."""
        window, settings = self._window, self._settings
        room = window.screen().availableSize() - QSize(4, 32)  # for the frame and the title bar
        window.resize(room.boundedTo(QSize(1440, 900)))
        self._default = window.saveState(LAYOUT_VERSION)
        geometry, state = settings.value("window/geometry"), settings.value("window/state")
        if isinstance(geometry, QByteArray) and isinstance(state, QByteArray):
            window.restoreGeometry(geometry)
            window.restoreState(state, LAYOUT_VERSION)

    def remember(self) -> None:
        window = self._window
        self._settings.setValue("window/geometry", window.saveGeometry())
        self._settings.setValue("window/state", window.saveState(LAYOUT_VERSION))

    def reset(self) -> None:
        self._window.restoreState(self._default, LAYOUT_VERSION)

    def _dock(
        self, title: str, content: QWidget, area: Area, tip: str, order: int, shortcut: str = ""
    ) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setTitleBarWidget(QWidget())
        dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        dock.setWidget(content)
        self._window.addDockWidget(area, dock)
        action = self._commands.add(
            "View",
            title,
            lambda: self.reveal(dock) if action.isChecked() else dock.hide(),
            tip,
            shortcut=shortcut,
            checked=False,
            order=order,
        )
        dock.toggleViewAction().toggled.connect(action.setChecked)
        return dock
