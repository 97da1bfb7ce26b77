"""Every format, once Qt is running. Any thread may call this."""

from PySide6.QtGui import QFontDatabase

from ....files.export import FORMATS, Exported, Settings
from ....model import Design
from ....synthesis import Watch
from .pictures import to_gif, to_png
from .report import to_pdf

_NO_FONT = "No font is installed, so the text is missing. On Linux, install fonts-dejavu-core."


def write(design: Design, key: str, settings: Settings, watch: Watch) -> Exported:
    if (plain := FORMATS[key].write) is not None:
        return plain(design, settings)
    painters = {
        "pdf": lambda: to_pdf(design),
        "png": lambda: to_png(design, settings.pixels),
        "gif": lambda: to_gif(design, settings.pixels, watch),
    }
    return Exported(painters[key](), () if QFontDatabase.families() else (_NO_FONT,))
