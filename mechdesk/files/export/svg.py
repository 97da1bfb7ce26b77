"""A drawing as SVG, with a group for each layer that Inkscape shows as a layer."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ...model import MILLIMETRES
from .drawing import CAPITAL_HEIGHT, Circle, Drawing, Label, Outline, Style, decimal
from .names import printable

PICTURE_PIXELS = 900
HAIRLINE = {"mm": 0.025, "in": 0.001}


def to_svg(drawing: Drawing, true_size: bool = True) -> bytes:
    """At true size in millimetres or inches, or else as a picture that fits a screen."""
    low, size = drawing.page()
    longest = max(size.real, size.imag)
    if not true_size:
        unit, scale = "px", PICTURE_PIXELS / longest
    elif drawing.units == "in":
        unit, scale = "in", 1.0
    else:
        unit, scale = "mm", MILLIMETRES[drawing.units]
    page = _Page(complex(low.real, low.imag + size.imag), scale, longest / 1000, HAIRLINE.get(unit))
    width, height = page.length(size.real), page.length(size.imag)
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
            "width": width + unit,
            "height": height + unit,
            "viewBox": f"0 0 {width} {height}",
            "stroke-linejoin": "round",
            "stroke-linecap": "round",
            "font-family": "sans-serif",
        },
    )
    SubElement(root, "title").text = printable(drawing.title)
    if not true_size:
        SubElement(root, "rect", width=width, height=height, fill="white")
    for number, (name, shapes) in enumerate(drawing.layers.items(), 1):
        layer = {"inkscape:groupmode": "layer", "inkscape:label": printable(name)}
        group = SubElement(root, "g", layer, id=f"layer{number}")
        group.extend([page.element(shape) for shape in shapes])
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


class _Page:
    """Writes plain page coordinates, as some cutting programs ignore transforms."""

    def __init__(
        self, top_left: complex, scale: float, thousandth: float, hairline: float | None
    ) -> None:
        self._hairline = hairline
        self._top_left, self._scale, self._thousandth = top_left, scale, thousandth

    def length(self, value: float) -> str:
        return decimal(value * self._scale)

    def place(self, point: complex) -> tuple[str, str]:
        offset = point - self._top_left
        return self.length(offset.real), self.length(-offset.imag)

    def element(self, shape: Outline | Circle | Label) -> Element:
        if isinstance(shape, Outline):
            return Element("path", self._paint(shape.style), d=self._path(shape))
        if isinstance(shape, Circle):
            x, y = self.place(shape.centre)
            radius = self.length(shape.radius)
            return Element("circle", self._paint(shape.style), cx=x, cy=y, r=radius)
        return self._text(shape)

    def _text(self, label: Label) -> Element:
        # Viewers garble font sizes far below one unit, as in inches; scaling avoids them.
        x, y = self.place(label.at)
        scale = self.length(label.height / CAPITAL_HEIGHT / 16)
        text = Element("text", {"transform": f"translate({x} {y}) scale({scale})"})
        text.attrib |= {"font-size": "16", "fill": label.colour}
        if label.centred:
            text.set("text-anchor", "middle")
        text.text = printable(label.text)
        return text

    def _path(self, outline: Outline) -> str:
        words = ["M", *self.place(outline.points[0])]
        for edge in outline.edges():
            if edge.turn:
                # An arc near a half turn is ill-conditioned in SVG's form, so write two halves.
                radius = self.length(edge.radius)
                chord = edge.end - edge.start
                middle = edge.centre - 1j * edge.radius * chord / abs(chord)
                for end in middle, edge.end:
                    words += ["A", radius, radius, "0 0 0", *self.place(end)]
            else:
                words += ["L", *self.place(edge.end)]
        return " ".join(words + ["Z"] * outline.closed)

    def _paint(self, style: Style) -> dict[str, str]:
        paint = {
            "fill": style.fill or "none",
            "stroke": style.line,
            "stroke-width": self.length(style.weight * self._thousandth),
        }
        if style.hairline and self._hairline:
            paint["stroke-width"] = decimal(self._hairline)
        if style.fill_opacity < 1:
            paint["fill-opacity"] = decimal(style.fill_opacity)
        if style.dashed:
            paint["stroke-dasharray"] = self.length(6 * self._thousandth)
        return paint
