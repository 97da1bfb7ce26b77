"""File > Export, and the formats that Qt paints. Importing this package loads no Qt."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...window import MainWindow


def install(window: "MainWindow") -> None:
    def show() -> None:
        from .dialog import ExportDialog

        ExportDialog(window).open()

    action = window.commands.add(
        "File",
        "Export…",
        show,
        "Write parts to cut, a drawing, a report, a picture or the motion",
        icon="export",
        shortcut="Ctrl+E",
        when=lambda design: design.chosen is not None or design.target is not None,
        order=50,
    )
    window.results.add_button(action)
