"""The paths and shapes of an SVG drawing, read with svgelements."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from ...model import InputError
from ..source import MAX_POINTS, check_count, check_depth, quoted
from .joining import Piece, fineness
from .pieces import Drawing

MAX_ELEMENTS = 250_000
"""With every copy that `use` makes."""

_PIXELS_PER_INCH = 96.0
_UNSEEN = ("clipPath", "foreignObject", "image", "marker", "mask", "metadata", "pattern", "text")
_HREFS = ("href", "{http://www.w3.org/1999/xlink}href")
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_TRANSFORMS = re.compile(
    r"(?:[\s,]*(?:matrix|translate[XY]?|scale[XY]?|rotate|skew[XY]?)\s*\("
    r"(?:[-+.,\s\deE]|deg|rad|px|mm|cm|in)+\))*[\s,]*|none"
)
_LENGTHS = ("x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height")


def read_svg(text: str) -> Drawing:
    import svgelements

    root = _parse(text)
    _prepare(root)
    unit = _NUMBER.sub("", root.get("width", "")).strip()
    units = "in" if unit == "in" else "mm"
    try:
        stream = io.BytesIO(ElementTree.tostring(root))
        page = svgelements.SVG.parse(stream, reify=False, ppi=_PIXELS_PER_INCH, on_error="raise")
        # svgelements rounds the inch, so divide by its own figure to undo that.
        pixels = svgelements.Length(f"1{unit if unit in ('mm', 'cm') else 'in'}")
        scale = {"mm": 1, "cm": 10, "in": 1}.get(unit, 25.4) / pixels.value(ppi=_PIXELS_PER_INCH)
        shapes = [
            (shape, shape.segments(transformed=False))
            for shape in page.elements()
            if isinstance(shape, svgelements.Shape) and _is_drawn(shape, page)
        ]
        check_count(sum(len(segments) for _, segments in shapes) // 2)
        curves = sum(isinstance(s, svgelements.Curve) for _, segments in shapes for s in segments)
        with np.errstate(all="ignore"):
            pieces = [
                _placed(piece, shape, float(page.height), scale)
                for shape, segments in shapes
                for piece in _subpaths(segments, fineness(curves))
            ]
    except InputError:
        raise
    except Exception:  # svgelements lets out whatever a bad attribute happens to raise
        raise InputError("A path or shape in the drawing is damaged.") from None
    guess = "The drawing gives no real size, so 96 of its pixels were taken as an inch."
    return Drawing(pieces, units, () if unit in ("mm", "cm", "in", "pt", "pc") else (guess,))


def _parse(text: str) -> Element:
    if text.count("<") > 2 * MAX_ELEMENTS:
        raise _too_many()
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*(<\?xml[^>]*>)?", "", text, count=1))
    except ElementTree.ParseError as error:
        cause = str(error).partition(":")[0].replace("no element found", "it ends too early")
        raise InputError(f"Line {error.position[0]}: The drawing is damaged ({cause}).") from None
    if _tag(root) != "svg":
        raise InputError("This XML or HTML file is not an SVG drawing.")
    return root


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _too_many() -> InputError:
    return InputError(f"The drawing has more elements than the limit of {MAX_ELEMENTS:,}.")


def _prepare(root: Element) -> None:
    """Refuse what is damaged or would grow past the limits, and mend what is misread."""
    named = {f"#{element.get('id')}": element for element in root.iter() if element.get("id")}
    sizes: dict[Element, tuple[int, int, int]] = {}

    def size(element: Element, depth: int) -> tuple[int, int, int]:
        """Elements, numbers and levels, with every `use` spelled out."""
        check_depth(depth, "groups")
        if element not in sizes:
            element[:] = [child for child in element if _tag(child) not in _UNSEEN]
            used = _used(element, named)
            below = [size(e, depth + 1) for e in (*element, used) if e is not None]
            sizes[element] = (
                1 + sum(each[0] for each in below),
                _checked_numbers(element) + sum(each[1] for each in below),
                1 + max((each[2] for each in below), default=0),
            )
        elements, numbers, levels = sizes[element]
        if elements > MAX_ELEMENTS:
            raise _too_many()
        check_count(numbers // 2)
        check_depth(levels, "groups")
        return sizes[element]

    size(root, 1)
    for element in list(root.iter()):
        symbol = _used(element, named)
        if symbol is not None and _tag(symbol) == "symbol":
            _spell_out(element, symbol)
    for element in list(root.iter()):
        if _tag(element) == "symbol":
            element.set("display", "none")
        elif _tag(element) == "path":
            element.attrib.setdefault("d", "")
        elif _tag(element) in ("rect", "svg", "use"):  # or it would inherit its parent's
            element.attrib.update({name: element.get(name, "0") for name in "xy"})
        if _tag(element) == "svg" and element is not root and not element.get("viewBox"):
            element.tag = "g"
            element.set("transform", f"translate({element.get('x')}, {element.get('y')})")
    _complete_page(root)


def _used(element: Element, named: dict[str, Element]) -> Element | None:
    href = next(filter(None, map(element.get, _HREFS)), "")
    return named.get("#" + href[1:]) if _tag(element) == "use" else None


def _spell_out(use: Element, symbol: Element) -> None:
    """A used symbol is a page of its own, which svgelements does not know."""
    sizes = {name: use.attrib.pop(name) for name in _LENGTHS if name in use.attrib}
    page = Element("svg", {"width": "100%", "height": "100%"} | symbol.attrib | sizes)
    page.attrib.pop("id")
    page.extend(symbol)
    use.tag = "g"
    use[:] = [page]


def _complete_page(root: Element) -> None:
    """A missing width or height follows from the other, by the shape of the viewBox."""
    box = dict(zip(("width", "height"), _NUMBER.findall(root.get("viewBox", ""))[2:], strict=False))
    for given, missing in [("width", "height"), ("height", "width")]:
        number = _NUMBER.match(root.get(given, ""))
        if number and len(box) == 2 and float(box[given]) and root.get(missing, "auto") == "auto":
            length = float(number[0]) * float(box[missing]) / float(box[given])
            root.set(missing, f"{length!r}{number.string[number.end() :]}")


def _checked_numbers(element: Element) -> int:
    """How many numbers the outline has. svgelements would pass over a slip in silence."""

    def damaged(attribute: str) -> InputError:
        name = quoted(element.get("id", "")) + " " if element.get("id") else ""
        return InputError(f"The {attribute} of the {quoted(_tag(element))[1:-1]} {name}is damaged.")

    if not _TRANSFORMS.fullmatch(element.get("transform", "")[:5000]):
        raise damaged("transform")
    if _tag(element) in ("svg", "rect", "line", "circle", "ellipse", "use"):
        for name in _LENGTHS:
            unit = _NUMBER.sub("", element.get(name, "")[:100], count=1).strip()
            if unit not in ("", "px", "pt", "pc", "mm", "cm", "in", "%", "auto"):
                raise damaged(name)
    data = {"path": "d", "polygon": "points", "polyline": "points"}.get(_tag(element), "")
    rest, count = _NUMBER.subn("", element.get(data, ""), count=2 * MAX_POINTS + 2)
    check_count(count // 2)
    allowed = r"[^\s,MmZzLlHhVvCcSsQqTtAa]" if data == "d" else r"[^\s,]"
    if re.search(allowed, rest) or (data == "points" and count % 2):
        raise damaged("outline")
    return count


def _is_drawn(shape: Any, page: Any) -> bool:
    """Not hidden, and not a mere backing for the page."""
    if shape.values.get("visibility") in ("hidden", "collapse"):
        return False
    if shape.values.get("tag") != "rect" or (shape.stroke and shape.stroke.value is not None):
        return True
    box = shape.bbox()
    return box is not None and not np.allclose(box, (0, 0, page.width, page.height), atol=0.01)


def _subpaths(segments: list[Any], samples: int) -> Iterator[Piece]:
    from svgelements import Curve, Move

    parts: list[Piece] = []
    run: list[complex] = []
    for segment in (*segments, None):
        if segment is None or isinstance(segment, Move | Curve):
            parts += [Piece.straight(run)] * (len(run) > 1)
            run = []
        if segment is None or isinstance(segment, Move):
            if parts:
                yield Piece.chain(parts)
            parts = []
        elif isinstance(segment, Curve):
            rows = np.array(segment.npoint(np.linspace(0, 1, samples)), float)
            parts.append(Piece.curved(rows[:, 0] + 1j * rows[:, 1]))
        else:
            run = run or [complex(segment.start.x, segment.start.y)]
            run.append(complex(segment.end.x, segment.end.y))


def _placed(piece: Piece, shape: Any, page_height: float, scale: float) -> Piece:
    """Transformed point by point, since a skewed arc is no longer the arc that it was."""
    m, x, y = shape.transform, piece.points.real, piece.points.imag
    across, down = m.a * x + m.c * y + float(m.e), m.b * x + m.d * y + float(m.f)
    points = across + 1j * (page_height - down)
    name = shape.values["attributes"].get(_LABEL) or shape.id or ""
    return replace(piece, points=scale * points, name=name)
