"""The lines, arcs, polylines and splines of a DXF drawing, read with ezdxf."""

import io
import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ...model import Flags, Floats, InputError
from ..source import MAX_POINTS, check_count, check_depth, quoted
from .joining import Piece, fineness
from .pieces import Drawing
from .splines import BadSpline, traced_spline

BINARY = b"AutoCAD Binary DXF"

_UNITS = {
    1: ("in", 1.0),
    2: ("in", 12.0),
    4: ("mm", 1.0),
    5: ("cm", 1.0),
    6: ("m", 1.0),
    7: ("m", 1000.0),
    8: ("in", 1e-6),
    9: ("in", 1e-3),
    10: ("in", 36.0),
    13: ("mm", 1e-3),
    14: ("cm", 10.0),
}
"""The design's unit for each code of $INSUNITS, and the factor that leads there."""
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")


def read_dxf(content: str | bytes) -> Drawing:
    """`content` is the text of the file, or the bytes of a binary one."""
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.const import DXFError
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)  # its remarks are not for designers
    try:
        if isinstance(content, bytes):
            document = Document.load(binary_tags_loader(content))
        else:
            _check_text(content)
            document = Document.read(io.StringIO(content.lstrip().replace(" \n", "\n")))
        # ezdxf supplies metres when a file has no header at all.
        declared = "$INSUNITS" in content if isinstance(content, str) else b"$INSUNITS" in content
        code = document.header.get("$INSUNITS", 0) if declared else 0
        units, scale = _UNITS.get(code, ("mm", 1.0))
        hidden = {x.dxf.name.lower() for x in document.layers if x.is_off() or x.is_frozen()}
        walk, notes = _walked(document.modelspace(), hidden, scale), []
        if not (walk.pieces or walk.tilted or walk.damaged):
            paper = [e for layout in document.layouts if layout.is_any_paperspace for e in layout]
            if (on_paper := _walked(paper, hidden, scale)).pieces:
                walk, notes = on_paper, ["Model space has no curves, so paper space was read."]
    except InputError:
        raise
    except DXFError as error:
        raise InputError(f"The drawing is damaged: {quoted(str(error))}.") from None
    except Exception:  # ezdxf lets out whatever a bad value happens to raise
        raise InputError("The drawing is damaged.") from None
    if walk.tilted and not walk.pieces:
        raise InputError("The drawing does not lie in the x-y plane. Export it as seen from above.")
    if walk.damaged and not walk.pieces:
        raise InputError(f"The drawing is damaged: {walk.damaged[0]}.")
    if walk.damaged:
        more = f", and {len(walk.damaged) - 1:,} more" * (len(walk.damaged) > 1)
        notes.append(f"Left out what is damaged: {walk.damaged[0]}{more}.")
    notes += ["The drawing declares no unit, so millimetres were taken."] * (code not in _UNITS)
    notes += [f"Left out {walk.tilted:,} curves that leave the x-y plane."] * bool(walk.tilted)
    if walk.others:
        kinds = ", ".join(quoted(kind)[1:-1] for kind, _ in walk.others.most_common(5))
        notes.append(f"Left out what is not a line or curve: {kinds}.")
    return Drawing(walk.pieces, units, tuple(notes))


def _walked(entities: Iterable[Any], hidden: set[str], scale: float) -> "_Walk":
    points, curves = _counts(entities, {}, 1)
    check_count(points)
    walk = _Walk(hidden, fineness(curves))
    with np.errstate(all="ignore"):
        walk.add(entities, np.diag([scale, scale, scale, 1.0]), "0")
    return walk


def _check_text(text: str) -> None:
    if "SECTION" not in text[:100_000]:
        raise InputError("This is not a DXF drawing.")
    if "EOF" not in text[-1000:]:
        raise InputError("The drawing is cut short: it has no end mark.")
    if text.count("\n 10\n") + text.count("\n10\n") > 2 * MAX_POINTS:  # the code of an x
        check_count(2 * MAX_POINTS)


def _counts(entities: Iterable[Any], blocks: dict[str, Any], depth: int) -> tuple[int, int]:
    """The points and the curves that there will be once every block is spelled out."""
    check_depth(depth, "blocks")
    points = curves = 0
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            if entity.block() is None:
                raise InputError(f"The block {quoted(entity.dxf.name)} is missing.")
            key = f"{depth} {entity.dxf.name}"
            if key not in blocks:
                blocks[key] = _counts(entity.block(), blocks, depth + 1)
            copies = max(1, entity.dxf.row_count) * max(1, entity.dxf.column_count)
            points += copies * max(1, blocks[key][0])
            curves += copies * blocks[key][1]
        else:
            count = len(entity) if kind.endswith("POLYLINE") else 1
            count += len(entity.control_points) + len(entity.fit_points) if kind == "SPLINE" else 0
            points += count
            curves += count * (kind != "LINE")
    return points, curves


@dataclass
class _Walk:
    hidden: set[str]
    samples: int
    pieces: list[Piece] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)
    tilted: int = 0
    damaged: list[str] = field(default_factory=list)

    def add(self, entities: Iterable[Any], matrix: Floats, outer_layer: str) -> None:
        """`matrix` takes rows (x, y, z, 1) of these entities to the world."""
        for entity in entities:
            kind = entity.dxftype()
            if kind not in (*_CURVES, "INSERT") or _is_mesh(entity):
                self.others[kind] += 1
                continue
            layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            if layer.lower() in self.hidden or entity.dxf.invisible:
                continue
            if kind == "INSERT":
                for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    inner = np.array(list(copy.matrix44().rows()))
                    self.add(entity.block(), inner @ matrix, layer)
                continue
            try:
                rows, knots = _traced(entity, self.samples)
            except Exception as error:  # ezdxf lets out whatever a bad value happens to raise
                cause = f" ({error})" if isinstance(error, BadSpline) else ""
                self.damaged.append(f"{_described(entity)} on layer {quoted(layer)}{cause}")
                continue
            if len(rows) < 2:
                continue
            x, y, z = (rows @ matrix[:3, :3] + matrix[3, :3]).T
            if z.any() and np.ptp(z) > 1e-4 * math.hypot(np.ptp(x), np.ptp(y)):
                self.tilted += 1
            else:
                self.pieces.append(Piece(x + 1j * y, knots, "" if layer == "0" else layer))


def _described(entity: Any) -> str:
    kind = entity.dxftype()
    points = [*entity.control_points, *entity.fit_points] if kind == "SPLINE" else []
    return f"the {kind.lower()}" + "".join(f" from {p[0]:g}, {p[1]:g}" for p in points[:1])


def _is_mesh(entity: Any) -> bool:
    return entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)


def _traced(entity: Any, samples: int) -> tuple[Floats, Flags]:
    """Rows (x, y, z) along an entity, and which of them are its own vertices."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return np.array([dxf.start.xyz, dxf.end.xyz]), np.ones(2, bool)
    if kind == "SPLINE":
        return traced_spline(entity, samples)
    if kind == "ELLIPSE":
        piece = _arc(0, 1, dxf.start_param, dxf.end_param, samples)
        return _spanned(piece, dxf.center, dxf.major_axis, entity.minor_axis)
    if kind == "POLYLINE" and entity.is_3d_polyline:
        rows = np.array([point.xyz for point in entity.points()]).reshape(-1, 3)
        rows = np.concatenate([rows, rows[: int(entity.is_closed)]])
        return rows, np.ones(len(rows), bool)

    # These lie in a plane of their own, which is upside down for anything mirrored.
    if kind in ("ARC", "CIRCLE"):
        angles_deg = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        start, end = map(math.radians, angles_deg)
        piece = _arc(complex(dxf.center.x, dxf.center.y), dxf.radius, start, end, samples)
        height = dxf.center.z
    elif kind == "LWPOLYLINE":
        vertices = [(complex(x, y), bulge) for x, y, _, _, bulge in entity]
        piece, height = _bulged(vertices, entity.closed, samples), dxf.elevation
    else:
        drawn = [v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
        vertices = [(complex(v.location.x, v.location.y), v.bulge) for v in drawn]
        piece, height = _bulged(vertices, entity.is_closed, samples), dxf.elevation.z
    plane = entity.ocs()
    return _spanned(piece, plane.uz * height, plane.ux, plane.uy)


def _spanned(piece: Piece, origin: Any, across: Any, up: Any) -> tuple[Floats, Flags]:
    rows = np.outer(piece.points.real, across.xyz) + np.outer(piece.points.imag, up.xyz)
    return rows + origin.xyz, piece.knots


def _arc(centre: complex, radius: float, start: float, end: float, samples: int) -> Piece:
    sweep = (end - start) % math.tau
    sweep = math.tau if sweep < 1e-9 and abs(end - start) > 1 else sweep
    return Piece.curved(centre + radius * np.exp(1j * np.linspace(start, start + sweep, samples)))


def _bulged(vertices: list[tuple[complex, float]], closed: bool, samples: int) -> Piece:
    """A bulge is the tangent of a quarter of the angle that the next segment turns through."""

    def segments() -> Iterator[Piece]:
        for (start, bulge), (end, _) in pairwise(vertices):
            if abs(bulge) < 1e-9:
                yield Piece.straight([start, end])
            else:
                turned = np.expm1(4j * math.atan(bulge) * np.linspace(0, 1, samples))
                yield Piece.curved(start + (end - start) * turned / turned[-1])

    vertices = vertices + vertices[: int(closed)]
    if not any(bulge for _, bulge in vertices[:-1]):
        return Piece.straight([point for point, _ in vertices])
    return Piece.chain(list(segments()))
