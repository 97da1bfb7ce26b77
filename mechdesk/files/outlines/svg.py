"""The shapes that an SVG drawing paints, and where.

svgelements reads outlines, but its walk of a document differs from a renderer's in styles,
viewports and what is drawn at all. So the walk is done here.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ...model import Floats, InputError, Points
from ..markup import check_elements
from ..source import MAX_POINTS, check_count, check_depth, quoted
from .joining import Piece, fineness
from .pieces import Drawing
from .svg_shapes import (
    NUMBER,
    REAL_UNITS,
    SHAPES,
    Damaged,
    Size,
    fitted,
    length,
    own_transform,
    pixels,
    placed,
    segments_of,
    shift,
    subpaths,
    view_box,
)
from .svg_styles import Style, Styles, is_hidden, paint

_DRAWN = (*SHAPES, "a", "g", "svg", "switch", "use")
_HREFS = ("href", "{http://www.w3.org/1999/xlink}href")
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_USUAL_PAGE = 1000.0
"""The side, in pixels, of a page that gives no size at all."""


@dataclass(frozen=True)
class _Shape:
    segments: list[Any]
    matrix: Floats
    style: Style
    clipped: bool = False

    def pieces(self, samples: int) -> list[Piece]:
        name = self.style.get(_LABEL) or self.style.get("id", "")
        found = subpaths(self.segments, samples)
        return [Piece(placed(piece.points, self.matrix), piece.knots, name) for piece in found]


def read_svg(root: Element) -> Drawing:
    if _tag(root) != "svg":
        raise InputError("This XML or HTML file is not an SVG drawing.")
    try:
        with np.errstate(all="ignore"):
            return _drawing(root)
    except InputError:
        raise
    except Exception:  # the libraries let out whatever a bad attribute happens to raise
        raise InputError("A path or shape in the drawing is damaged.") from None


def _drawing(root: Element) -> Drawing:
    from svgelements import Curve

    walk = _Walk(root)
    shapes = list(walk.shapes(root, {}, np.eye(3), walk.page))
    check_count(sum(len(shape.segments) for shape in shapes) // 2)
    samples = fineness(sum(isinstance(s, Curve) for shape in shapes for s in shape.segments))
    traced = [(shape, pieces) for shape in shapes if (pieces := shape.pieces(samples))]
    seen = [(shape, pieces) for shape, pieces in traced if _shows(shape.style, pieces, walk.page)]
    notes = ["Nothing in the drawing shows, so its unpainted shapes were read."] * (not seen)
    if any(shape.clipped for shape, _ in seen):
        notes.append("Shapes that the drawing clips or masks were read whole: the clip is ignored.")
    if not walk.unit:
        notes.append("The drawing gives no real size, so 96 of its pixels were taken as an inch.")
    units = "in" if walk.unit == "in" else "mm"
    upright = [
        replace(piece, points=(piece.points.conj() + 1j * walk.page[1]) / REAL_UNITS[units])
        for _, pieces in seen or traced
        for piece in pieces
    ]
    return Drawing(upright, units, tuple(notes))


def _shows(style: Style, pieces: list[Piece], page: Size) -> bool:
    """Painted, and not a mere backing: a rectangle with no edge that is white or fills the page."""
    fill, stroke = paint(style, "fill"), paint(style, "stroke")
    if stroke == "ink" or not (fill or stroke):
        return stroke == "ink"
    points = pieces[0].points
    low = complex(points.real.min(), points.imag.min())
    width, height = float(np.ptp(points.real)), float(np.ptp(points.imag))
    area = abs((points.conj() * np.roll(points, -1)).imag.sum()) / 2
    if not fill or len(pieces) > 1 or area <= 0.99 * width * height:
        return True
    slack = 0.01 * max(page)
    covers = max(low.real, low.imag, page[0] - low.real - width, page[1] - low.imag - height)
    return fill != "white" and bool(covers > slack)


def _tag(element: Element) -> str:
    """Another program's element keeps its namespace, and so is never taken for a shape."""
    return element.tag.removeprefix("{http://www.w3.org/2000/svg}")


def _children(element: Element) -> list[Element]:
    """Those that are drawn where they stand."""

    def applies(child: Element) -> bool:
        languages = child.get("systemLanguage", "en").split(",")
        english = any(language.strip().startswith("en") for language in languages)
        return english and "requiredExtensions" not in child.attrib

    children = [child for child in element if applies(child)]
    if _tag(element) == "switch":
        children = [c for c in children if _tag(c) in (*_DRAWN, "text", "image")][:1]
    return [child for child in children if _tag(child) in _DRAWN]


class _Walk:
    def __init__(self, root: Element) -> None:
        self._root = root
        # Of two with one id, the first counts.
        self._named = {f"#{e.get('id')}": e for e in reversed(list(root.iter())) if e.get("id")}
        self._sizes: dict[Element, tuple[int, int, int]] = {}
        self._size(root, 1)
        self._visits = 0
        self._styles = Styles(root)
        self.page, self.unit = _page(root, self._styles.of(root, {}))

    def _inside(self, element: Element) -> list[Element]:
        if _tag(element) != "use":
            return [] if _tag(element) in SHAPES else _children(element)
        used = self._named.get(next(filter(None, map(element.get, _HREFS)), "").strip())
        return [used] if used is not None and _tag(used) in (*_DRAWN, "symbol") else []

    def _size(self, element: Element, depth: int) -> tuple[int, int, int]:
        """Elements, numbers and levels, with every `use` spelled out. Refuses too many."""
        check_depth(depth, "groups")
        if element not in self._sizes:
            below = [self._size(child, depth + 1) for child in self._inside(element)]
            data = element.get("d") or element.get("points", "")
            self._sizes[element] = (
                1 + sum(each[0] for each in below),
                NUMBER.subn("", data, count=2 * MAX_POINTS + 2)[1] + sum(each[1] for each in below),
                1 + max((each[2] for each in below), default=0),
            )
        elements, numbers, levels = self._sizes[element]
        check_elements(elements)
        check_count(numbers // 2)
        check_depth(levels, "groups")
        return self._sizes[element]

    def shapes(
        self, element: Element, parent: Style, matrix: Floats, size: Size
    ) -> Iterator[_Shape]:
        """`matrix` leads from the parent's coordinates to the page's."""
        style, tag = self._styles.of(element, parent), _tag(element)
        self._visits += 1
        check_elements(self._visits // 2)  # measuring a box visits its content again
        if is_hidden(style):
            return
        if parent.get("tag") == "use" and tag in ("svg", "symbol"):
            style |= {side: parent[side] for side in ("width", "height") if side in parent}
        style["tag"] = tag

        def outline() -> Points:
            inner = self._content(element, style, np.eye(3), size)
            return np.concatenate([[], *(p.points for shape in inner for p in shape.pieces(65))])

        clipped = any(style.get(name, "none") != "none" for name in ("clip-path", "mask"))
        try:
            matrix = matrix @ own_transform(style, size, outline)
            for shape in self._content(element, style, matrix, size):
                yield replace(shape, clipped=True) if clipped else shape
        except Damaged as error:
            name = quoted(style["id"]) + " " if style.get("id") else ""
            raise InputError(f"The {error} of the {tag} {name}is damaged.") from None

    def _content(
        self, element: Element, style: Style, matrix: Floats, size: Size
    ) -> Iterator[_Shape]:
        tag = style["tag"]
        if tag in SHAPES and style.get("visibility") not in ("hidden", "collapse"):
            yield _Shape(segments_of(tag, style, size), matrix, style)
        if tag in ("svg", "symbol", "use") and element is not self._root:
            matrix = matrix @ shift(complex(length(style, "x", size), length(style, "y", size)))
            if tag != "use":
                size = length(style, "width", size, "100%"), length(style, "height", size, "100%")
        if tag in ("svg", "symbol"):
            inner, size = fitted(style, size)
            matrix = matrix @ inner
        for child in self._inside(element):
            yield from self.shapes(child, style, matrix, size)


def _page(root: Element, style: Style) -> tuple[Size, str]:
    """The page in pixels, and the real unit that it is given in, if any.

    A style's "100%" fits the drawing to a web page; the attribute then tells its true size.
    """
    box = view_box(style)[2:]
    sides, units = [], []
    for name, whole in zip(("width", "height"), box or [_USUAL_PAGE] * 2, strict=True):
        texts = [t.strip().lower()[:100] for t in (style.get(name, ""), root.get(name, ""))]
        given = [(t, NUMBER.sub("", t, count=1).strip()) for t in texts if NUMBER.match(t)]
        given.sort(key=lambda pair: (pair[1] not in REAL_UNITS, pair[1] in ("%", "vw", "vh")))
        text, unit = given[0] if given else ("", "%")
        try:
            sides.append(0 if unit in ("%", "vw", "vh") else pixels(text, whole, name))
        except Damaged:
            raise InputError(f"The {name} of the drawing is damaged.") from None
        units.append(unit)
    width, height = sides
    if box:  # a missing side follows from the other
        width = width or height * box[0] / box[1] or box[0]
        height = height or width * box[1] / box[0]
    real = next((unit for unit in units if unit in REAL_UNITS), "")
    return (width or _USUAL_PAGE, height or _USUAL_PAGE), real
