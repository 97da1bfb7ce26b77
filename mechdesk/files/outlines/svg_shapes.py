"""The geometry of one SVG element: its lengths, its transform and its outline."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ...model import Floats, Points
from .joining import Piece
from .svg_styles import Style

SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon")
NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
REAL_UNITS = {"in": 96, "mm": 96 / 25.4, "cm": 96 / 2.54, "pt": 96 / 72, "pc": 16, "q": 96 / 101.6}
"""In pixels."""

_PIXELS = REAL_UNITS | {"": 1, "px": 1, "em": 16, "rem": 16, "ex": 8}
_LENGTH = re.compile(rf"({NUMBER.pattern}) *(%|[a-z]*)")
_STEP = re.compile(r"(matrix|translate[xy]?|scale[xy]?|rotate|skew[xy]?)\s*\(([^()]+)\)")
_ORIGINS = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}

Size = tuple[float, float]
"""The width and height that percentages refer to."""


class Damaged(Exception):
    """Names the attribute that cannot be read."""


def pixels(text: str, whole: float, name: str) -> float:
    match = _LENGTH.fullmatch(text.strip().lower()[:400])
    if not match or match[2] not in (*_PIXELS, "%"):
        raise Damaged(name)
    return float(match[1]) * (whole / 100 if match[2] == "%" else _PIXELS[match[2]])


def length(style: Style, name: str, size: Size, usual: str = "0") -> float:
    across = "x" in name or name == "width"
    whole = math.hypot(*size) / math.sqrt(2) if name == "r" else size[0 if across else 1]
    text = style.get(name, "")
    return pixels(usual if text in ("", "auto") else text, whole, name)


def shift(by: complex) -> Floats:
    """Matrices are 3 × 3, and act on columns (x, y, 1)."""
    return np.array([[1, 0, by.real], [0, 1, by.imag], [0, 0, 1]])


def placed(points: Points, matrix: Floats) -> Points:
    """Point by point, since a skewed arc is no longer the arc that it was."""
    across, up, origin = matrix[0] + 1j * matrix[1]
    return np.asarray(across * points.real + up * points.imag + origin)


def own_transform(style: Style, size: Size, outline: Callable[[], Points]) -> Floats:
    """`outline` gives the element's points, should its origin refer to their box."""
    text = style.get("transform", "")[:5000].lower()
    if text in ("", "none"):
        return np.eye(3)
    if _STEP.sub("", text).strip(", \t\n"):
        raise Damaged("transform")
    corner = 0j
    if style.get("transform-box", "view-box") != "view-box" and len(points := outline()):
        corner = complex(points.real.min(), points.imag.min())
        size = float(np.ptp(points.real)), float(np.ptp(points.imag))
    words = [*style.get("transform-origin", "0 0").lower().split(), "center", "center"][:2]
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    x, y = (
        pixels(_ORIGINS.get(word, word), whole, "transform-origin")
        for word, whole in zip(words, size, strict=True)
    )
    origin = corner + complex(x, y)
    steps = []
    for name, arguments in _STEP.findall(text):
        if _LENGTH.sub("", arguments).strip(", \t\n"):
            raise Damaged("transform")
        values = [number + unit for number, unit in _LENGTH.findall(arguments)]
        if name.startswith("translate"):
            wholes = size[1:] if name == "translatey" else size
            values = [repr(pixels(v, w, "transform")) for v, w in zip(values, wholes, strict=False)]
        elif set(re.findall(r"[a-df-z]+", arguments.replace("deg", ""))) - {"rad", "grad", "turn"}:
            raise Damaged("transform")
        steps.append(f"{name}({','.join(values)})")
    return np.asarray(shift(origin) @ _matrix(" ".join(steps)) @ shift(-origin))


def view_box(style: Style) -> list[float]:
    """Its x, y, width and height, or nothing."""
    box = [float(number) for number in NUMBER.findall(style.get("viewBox", "")[:400])]
    return box if len(box) == 4 and min(box[2:]) > 0 else []


def fitted(style: Style, size: Size) -> tuple[Floats, Size]:
    """How a viewport of this size shows its viewBox, and the size that holds inside it."""
    if not (box := view_box(style)):
        return np.eye(3), size
    aspect = style.get("preserveAspectRatio", "").lower()
    scales = np.array(size) / box[2:]
    if "none" not in aspect:
        scales[:] = scales.max() if "slice" in aspect else scales.min()
    shares = [
        0 if f"{axis}min" in aspect else 1 if f"{axis}max" in aspect else 0.5 for axis in "xy"
    ]
    x, y = (size - scales * box[2:]) * shares - scales * box[:2]
    return shift(complex(x, y)) @ np.diag([*scales, 1]), (box[2], box[3])


def _matrix(text: str) -> Floats:
    from svgelements import Matrix

    m = Matrix(text)
    return np.array([[m.a, m.c, m.e], [m.b, m.d, m.f], [0, 0, 1]], float)


def segments_of(tag: str, style: Style, size: Size) -> list[Any]:
    """The outline of one of `SHAPES`, as the segments of svgelements."""
    import svgelements

    def lengths(*names: str) -> list[float]:
        return [length(style, name, size) for name in names]

    if tag == "path":
        return _path(style.get("d", ""))
    if tag in ("polyline", "polygon"):
        rest, count = NUMBER.subn("", style.get("points", ""))
        if count % 2 or re.search(r"[^\s,]", rest):
            raise Damaged("outline")
        return _path(f"M{style['points']}{'Z' * (tag == 'polygon')}") if count else []
    if tag == "line":
        return _path("M{!r},{!r} {!r},{!r}".format(*lengths("x1", "y1", "x2", "y2")))
    given = [name for name in ("rx", "ry") if style.get(name, "auto") != "auto"]
    radii = lengths("r", "r") if tag == "circle" else (lengths(*given) * 2 or [0, 0])[:2]
    if tag == "rect":
        box = lengths("x", "y", "width", "height")
        return list(svgelements.Rect(*box, *radii).segments(False)) if min(box[2:]) > 0 else []
    ellipse = svgelements.Ellipse(*lengths("cx", "cy"), *radii)
    return list(ellipse.segments(False)) if min(radii) > 0 else []


def _path(data: str) -> list[Any]:
    from svgelements import CubicBezier, Path, QuadraticBezier

    # svgelements would pass over a slip in silence.
    data = re.sub(r"""(?s)^path\(["'](.*)["']\)$|^none$""", r"\1", data)
    if re.search(r"[^\s,MmZzLlHhVvCcSsQqTtAa]", NUMBER.sub("", data)):
        raise Damaged("outline")
    segments = list(Path(data))
    # It also reflects the control point of the other kind of curve, in S after Q or T after C.
    for before, curve in pairwise(segments):
        if type(curve) is CubicBezier and curve.smooth and type(before) is not CubicBezier:
            curve.control1 = curve.start
        elif type(curve) is QuadraticBezier and curve.smooth:
            last = before.control if type(before) is QuadraticBezier else curve.start
            curve.control = last.reflected_across(curve.start)
    return segments


def subpaths(segments: list[Any], samples: int) -> Iterator[Piece]:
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
