"""File > Open recent."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from ...host import Host
from ...widgets import plain_tip

_KEY = "files/recent"
_KEPT = 10


class RecentFiles(QObject):
    def __init__(self, host: Host) -> None:
        super().__init__(host.window())
        self._host, self._settings = host, host.settings
        self._menu = host.commands.menu("File/Open recent", order=12)
        self._menu.aboutToShow.connect(self._fill)
        host.files.used.connect(self._add)

    def _paths(self) -> list[Path]:
        self._settings.sync()  # another copy of the program may have added to the list
        stored = self._settings.value(_KEY, [], list)
        return [Path(str(each)) for each in stored if each] if isinstance(stored, list) else []

    def _store(self, paths: list[Path]) -> None:
        self._settings.setValue(_KEY, [str(path) for path in paths[:_KEPT]])
        self._settings.sync()

    def _add(self, path: Path) -> None:
        self._store(list(dict.fromkeys([path.resolve(), *self._paths()])))

    def _fill(self) -> None:
        self._menu.clear()
        paths = self._paths()
        for path in paths:
            twin = sum(other.name == path.name for other in paths) > 1
            title = f"{path.name}  ({path.parent.name})" if twin else path.name
            action = self._menu.addAction(title.replace("&", "&&"))
            action.setToolTip(plain_tip(str(path)))
            action.triggered.connect(partial(self._open, path))
        if paths:
            self._menu.addSeparator()
            self._menu.addAction("Clear the list").triggered.connect(lambda: self._store([]))
        else:
            self._menu.addAction("No files yet").setEnabled(False)

    def _open(self, path: Path, _checked: bool = False) -> None:
        self._host.files.open_path(path)
