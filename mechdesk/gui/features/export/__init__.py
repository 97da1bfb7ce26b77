"""File > Export, and the formats that Qt paints. Importing this package loads no Qt."""

from ...host import Host, Session


def install(session: Session, host: Host) -> None:
    def show() -> None:
        from .dialog import ExportDialog

        ExportDialog(session, host).open()

    action = host.commands.add(
        "File",
        "Export…",
        show,
        "Write parts to cut, a drawing, a report, a picture or the motion",
        icon="export",
        shortcut="Ctrl+E",
        when=lambda design: design.chosen is not None or design.target is not None,
        order=50,
    )
    host.results.add_button(action)
