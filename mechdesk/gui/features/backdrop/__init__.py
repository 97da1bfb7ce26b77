"""A photo or scan to trace over. It is part of the design, and saved with it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from ....files.picture import SUFFIXES
from ....model import MILLIMETRES, Backdrop, Design, InputError
from ...canvas import Depth
from ...host import Host, Session
from ...widgets import Form, action_button, label, row
from .layer import Layer
from .tools import MoveTool, ScaleTool, has_backdrop


def install(session: Session, host: Host) -> None:
    def ask() -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        if path := host.files.ask_open("Trace over a picture", f"Pictures ({patterns})"):
            host.files.open_path(path)

    layer = Layer(session.document)
    host.canvas.add_layer(layer.paint, Depth.BACKDROP)
    host.canvas.extents.append(layer.corners)
    tip = "Lay a photo or scan under the canvas"
    host.commands.add("File", "Trace over a picture…", ask, tip, icon="picture", order=13)
    for tool in (ScaleTool(session, host), MoveTool(session)):
        host.tools.add(tool, group=None, order=80)
    host.commands.add(
        "Tools",
        "Remove picture",
        lambda: session.document.edit("Remove picture", backdrop=None),
        "Take the picture out of the design",
        when=has_backdrop,
        order=81,
    )
    host.setup.add_section("Picture", _panel(session, host, layer), has_backdrop, folded=False)


def lay_backdrop(session: Session, host: Host, backdrop: Backdrop) -> None:
    """Put a picture, sized in millimetres, under the open design, and ask for its scale."""
    design = session.document.design
    if host.view_for(design) is not host.canvas:
        raise InputError("A picture can lie only under a planar design.")
    host.canvas.cancel()
    pixel_size = backdrop.pixel_size / MILLIMETRES[design.units]
    session.document.edit("Add picture", backdrop=replace(backdrop, pixel_size=pixel_size))
    host.fit()
    host.commands[ScaleTool.title].trigger()


def _panel(session: Session, host: Host, layer: Layer) -> QWidget:
    document = session.document
    size = label()
    opacity = QSlider(Qt.Orientation.Horizontal)
    opacity.setRange(0, 100)

    def fade(percent: int) -> None:
        if backdrop := document.design.backdrop:
            document.preview(backdrop=replace(backdrop, opacity=percent / 100))
            if not opacity.isSliderDown():
                document.edit("Fade picture")

    def show(design: Design) -> None:
        if design.backdrop:
            low, high = layer.corners()
            size.setText(f"{(high - low).real:.4g} × {(high - low).imag:.4g} {design.units}")
            opacity.blockSignals(True)
            opacity.setValue(round(100 * design.backdrop.opacity))
            opacity.blockSignals(False)

    opacity.valueChanged.connect(fade)
    opacity.sliderReleased.connect(lambda: document.edit("Fade picture"))
    document.watch(show, "backdrop", "units")
    titles = ScaleTool.title, MoveTool.title, "Remove picture"
    form = Form()
    form.add("Size", size)
    form.add("Opacity", opacity, "How strongly the picture shows")
    form.add("", row(*(action_button(host.commands[t], t.split()[0]) for t in titles)))
    return form
