"""Pieces as exact solids in STEP, through Open CASCADE. That is large, so it is optional."""

import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...model import InputError
from ...parts.contour import Contour
from ...parts.pieces import Piece, Slab
from .meshes import full_name

MISSING = (
    'STEP needs Open CASCADE, which is not installed. Add it with: pip install "mechdesk[step]". '
    "Or use 3MF, or DXF."
)
_ONE_AT_A_TIME = threading.Lock()
"""Its writer keeps global state."""


def to_step(pieces: Sequence[Piece]) -> bytes:
    """A named solid for each piece, in millimetres, with true cylinders."""
    try:
        from OCP import IFSelect, Message, STEPCAFControl, TCollection, TDataStd, TDocStd, XCAFDoc
    except ImportError:
        raise InputError(MISSING) from None

    text = TCollection.TCollection_ExtendedString
    with _ONE_AT_A_TIME, tempfile.TemporaryDirectory() as folder:
        for printer in Message.Message.DefaultMessenger_s().Printers():
            printer.SetTraceLevel(Message.Message_Gravity.Message_Fail)  # it talks on stdout
        document = TDocStd.TDocStd_Document(text("XmlOcaf"))
        shapes = XCAFDoc.XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
        for piece in pieces:
            label = shapes.AddShape(_solid(piece), False)
            TDataStd.TDataStd_Name.Set_s(label, text(full_name(piece), True))
        writer, path = STEPCAFControl.STEPCAFControl_Writer(), Path(folder, "kit.step")
        done = IFSelect.IFSelect_ReturnStatus.IFSelect_RetDone
        if not writer.Transfer(document) or writer.Write(str(path)) != done:
            raise InputError("Open CASCADE could not write these parts as STEP.")
        return path.read_bytes()


def _solid(piece: Piece) -> Any:
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Fuse

    solid, *others = map(_prism, piece.slabs)
    for other in others:
        solid = BRepAlgoAPI_Fuse(solid, other).Shape()
    return solid


def _prism(slab: Slab) -> Any:
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
    from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
    from OCP.gp import gp_Vec

    face = _face(slab.outline, slab.low)
    for opening in slab.openings:  # cut, as two of them may run into each other
        face = BRepAlgoAPI_Cut(face, _face(opening, slab.low)).Shape()
    return BRepPrimAPI_MakePrism(face, gp_Vec(0, 0, slab.high - slab.low)).Shape()


def _face(contour: Contour, height: float) -> Any:
    from OCP import GC, BRepBuilderAPI, gp

    wire = BRepBuilderAPI.BRepBuilderAPI_MakeWire()
    for edge in contour.edges():
        places = edge.start, edge.middle, edge.end
        start, middle, end = (gp.gp_Pnt(z.real, z.imag, height) for z in places)
        curve = [GC.GC_MakeArcOfCircle(start, middle, end).Value()] if edge.turn else [start, end]
        wire.Add(BRepBuilderAPI.BRepBuilderAPI_MakeEdge(*curve).Edge())
    return BRepBuilderAPI.BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
