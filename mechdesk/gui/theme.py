"""The light and dark colours, and icons tinted to suit them."""

import itertools
import math
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from ..folders import resource_dir
from .style import style_sheet

ICON_SIZE = QSize(18, 18)
MODES = ("system", "light", "dark")
_CHANNELS = QColor.redF, QColor.greenF, QColor.blueF


@dataclass(frozen=True)
class Colours:
    window: str
    panel: str
    field: str
    canvas: str
    border: str
    grid: str
    text: str
    muted: str
    disabled: str
    accent: str
    selected: str
    target: str
    crank: str
    link: str
    good: str
    warning: str
    bad: str
    series: tuple[str, ...]
    """For curves that must be told apart."""
    layers: tuple[str, ...]
    """From the base up. None is the crank's green, the target's orange or a fault's red."""

    def of_layer(self, layer: int) -> str:
        return self.layers[(layer - 1) % len(self.layers)]


LIGHT = Colours(
    window="#eef0f4",
    panel="#ffffff",
    field="#f2f4f7",
    canvas="#ffffff",
    border="#d9dee6",
    grid="#eceff4",
    text="#1d2533",
    muted="#66738a",
    disabled="#a3acbb",
    accent="#1f6feb",
    selected="#e8f0fe",
    target="#f0762b",
    crank="#23935a",
    link="#748196",
    good="#1a7f45",
    warning="#a86400",
    bad="#d1343f",
    series=("#1f6feb", "#9446d6", "#0e9494", "#c2571a", "#c2398a"),
    layers=(
        *("#1f6feb", "#b58a00", "#9446d6", "#0e9bc0", "#c2398a", "#8c5a38"),
        *("#3d3fa8", "#8a9a14", "#5f7088", "#7a2a5c", "#0b5a6b"),
    ),
)
DARK = Colours(
    window="#14171c",
    panel="#1f242c",
    field="#2a303a",
    canvas="#1f242c",
    border="#353d49",
    grid="#292f39",
    text="#e4e8ef",
    muted="#97a3b6",
    disabled="#5f6a7b",
    accent="#4d94ff",
    selected="#233550",
    target="#ff9248",
    crank="#45c483",
    link="#97a3b6",
    good="#55cf8d",
    warning="#f0b347",
    bad="#ff6b73",
    series=("#4d94ff", "#c08bf5", "#3cc9c9", "#ffa866", "#f27cbd"),
    layers=(
        *("#4d94ff", "#e0c040", "#c08bf5", "#3cc9e6", "#f27cbd", "#c99873"),
        *("#8c8cff", "#c3dc5a", "#a9b6c9", "#e6b8dc", "#9fe3e0"),
    ),
)


def colours() -> Colours:
    """The colours in use."""
    return DARK if QGuiApplication.palette().window().color().name() == DARK.window else LIGHT


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


@cache
def paled(colour: str, ground: str, share: float, opacity: float) -> QColor:
    """`share` of a colour, mixed into its ground."""
    own, under = QColor(colour), QColor(ground)
    red, green, blue = (share * part(own) + (1 - share) * part(under) for part in _CHANNELS)
    return QColor.fromRgbF(red, green, blue, opacity)


@cache
def icon(name: str, colour: str) -> QIcon:
    """resources/icons/NAME.svg, with `currentColor` set to the colour."""
    source = (resource_dir() / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    renderer = QSvgRenderer(QByteArray(source.replace("currentColor", colour).encode()))
    result = QIcon()
    looks = (QIcon.Mode.Normal, 1.0), (QIcon.Mode.Disabled, 0.3)
    densities = {math.ceil(screen.devicePixelRatio()) for screen in QGuiApplication.screens()}
    for density, (mode, opacity) in itertools.product(densities, looks):
        pixmap = QPixmap(ICON_SIZE * density)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
            painter.fillRect(pixmap.rect(), faded("black", opacity))
        result.addPixmap(pixmap, mode)
    return result


def set_icon(item: QAction | QAbstractButton, name: str) -> None:
    """Give an action or a button an icon that follows the theme."""
    item.setProperty("iconName", name)
    item.setIcon(icon(name, colours().text))


class Theme(QObject):
    """Dresses a window in the system's scheme, or in the one the user asked for."""

    changed = Signal()

    def __init__(self, window: QWidget, mode: str) -> None:
        super().__init__(window)
        self._window = window
        self.set_mode(mode if mode in MODES else "system")
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def set_mode(self, mode: str) -> None:
        self.mode = mode
        self._apply()

    def _apply(self) -> None:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_dark if self.mode == "system" else self.mode == "dark"
        scheme = DARK if dark else LIGHT
        QApplication.setPalette(_palette(scheme))
        self._window.setStyleSheet(style_sheet(vars(scheme)))
        window = self._window
        items: list[QAction | QAbstractButton] = [*window.findChildren(QAction)]
        for item in [*items, *window.findChildren(QAbstractButton)]:
            if name := item.property("iconName"):
                item.setIcon(icon(name, scheme.text))
        self.changed.emit()


def _palette(scheme: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(scheme.field), QColor(scheme.window))
    for colour, roles in [
        (scheme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (scheme.panel, (role.Base, role.ToolTipBase)),
        (scheme.field, (role.AlternateBase,)),
        (scheme.accent, (role.Highlight, role.Link, role.Accent)),
        (scheme.muted, (role.PlaceholderText,)),
        ("#ffffff", (role.HighlightedText,)),
    ]:
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(scheme.disabled))
    return palette
