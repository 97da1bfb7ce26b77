"""A drawing as DXF, with declared units, true arcs and closed polylines."""

import io
import math
import re

from ezdxf import colors, filemanagement, units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.layout import Modelspace

from .drawing import Circle, Drawing, Label, Shape
from .names import distinct_names, printable

_UNITS = {"mm": units.MM, "cm": units.CM, "m": units.M, "in": units.IN}
_NOT_IN_LAYER_NAMES = r'[<>/\\":;?*|=,`^]'


def to_dxf(drawing: Drawing) -> bytes:
    # R2007 is the oldest version in UTF-8.
    document = filemanagement.new("R2007", units=_UNITS[drawing.units])
    space = document.modelspace()
    reserved = [layer.dxf.name for layer in document.layers]
    # The prefix keeps a link that is called "0" apart from the layer of that name.
    names = distinct_names([f" {n}" for n in reserved] + list(drawing.layers), _NOT_IN_LAYER_NAMES)
    for name, shapes in drawing.layers.items():
        first = shapes[0]
        colour = first.colour if isinstance(first, Label) else first.style.line
        layer = document.layers.add(names[name], color=_indexed(colour))
        if not isinstance(first, Label) and first.style.hairline:
            layer.dxf.lineweight = 0
        for shape in shapes:
            _add(space, shape, {"layer": names[name]})
    low, size = drawing.page()
    high = low + size
    space.reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
    zoom.window(space, (low.real, low.imag), (high.real, high.imag))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _add(space: Modelspace, shape: Shape, layer: dict[str, str]) -> None:
    if isinstance(shape, Circle):
        space.add_circle((shape.centre.real, shape.centre.imag), shape.radius, dxfattribs=layer)
    elif isinstance(shape, Label):
        align = TextEntityAlignment.CENTER if shape.centred else TextEntityAlignment.LEFT
        text = space.add_text(_literal(shape.text), height=shape.height, dxfattribs=layer)
        text.set_placement((shape.at.real, shape.at.imag), align=align)
    else:
        turns = shape.turns or [0.0] * len(shape.points)
        corners = [
            (z.real, z.imag, math.tan(turn / 4))
            for z, turn in zip(shape.points, turns, strict=True)
        ]
        # Set in one go: ezdxf copies its whole array for each point that is appended.
        line = space.add_lwpolyline([], close=shape.closed, dxfattribs=layer)
        line.lwpoints.set([(x, y, 0, 0, bulge) for x, y, bulge in corners])


def _literal(text: str) -> str:
    """Disarm the codes of a TEXT entity: %%u, %<fields>%, ^J and \\U+0041."""
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", printable(text))
    if "%%" in text or "%<" in text:
        text = text.replace("%", "%%%")
    return text.replace("^", "^ ")


def _indexed(colour: str) -> int:
    """The nearest colour of the standard palette; 7 is black on white and white on black."""
    wanted = bytes.fromhex(colour[1:])
    if max(wanted) < 80:
        return 7
    return min(range(1, 255), key=lambda index: math.dist(colors.aci2rgb(index), wanted))
