"""Formats that are known, and not read."""

_AS_DRAWING = "Export the curve as DXF or SVG."
_AS_TABLE = "Save the table as XLSX or CSV."
_AS_YAML = "In Pyslvs, set the project format to YAML and save it again."

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": ("An old or locked Office file", "Save it as XLSX or CSV."),
    b"%PDF": ("A PDF", "Save the drawing as SVG or DXF, or the page as a picture."),
    b"%!PS": ("A PostScript drawing", _AS_DRAWING),
    b"AC10": ("A DWG drawing", "Save it as DXF."),
    b"ISO-10303-21": ("A STEP model", _AS_DRAWING),
    b"\xb1\xb2\xb3SolveSpace": ("A SolveSpace model", _AS_DRAWING),
    b"MATLAB 5.0 MAT": ("A MATLAB data file", _AS_TABLE),
    b"MATLAB 7.3 MAT": ("A MATLAB data file", _AS_TABLE),
    b"\x93NUMPY": ("A NumPy array", _AS_TABLE),
}
_ENDINGS = {
    # Unpickling a file runs whatever code it names.
    ".pyslvs": ("A Pyslvs project saved as a pickle or as HDF5", _AS_YAML),
    ".motiongen": ("A MotionGen project", _AS_TABLE),
    ".sam": ("A SAM project", _AS_DRAWING),
    ".wm2d": ("A Working Model project", _AS_DRAWING),
    ".phz": ("An Algodoo scene", _AS_DRAWING),
    ".ron": ("A four-bar-rs project", "Export its curve as CSV."),
    ".ggb": ("A GeoGebra file", _AS_DRAWING),
    ".fcstd": ("A FreeCAD model", _AS_DRAWING),
    ".f3d .f3z": ("A Fusion model", _AS_DRAWING),
    ".sldprt .sldasm .slddrw": ("A SolidWorks file", _AS_DRAWING),
    ".ipt .iam .idw": ("An Inventor file", _AS_DRAWING),
    ".igs .iges": ("An IGES model", _AS_DRAWING),
    ".stl .3mf": ("An STL or 3MF mesh", _AS_DRAWING),
    ".cdr": ("A CorelDRAW drawing", _AS_DRAWING),
    ".ods": ("An OpenDocument spreadsheet", _AS_TABLE),
    ".numbers": ("A Numbers spreadsheet", _AS_TABLE),
    ".xlsb": ("A binary Excel workbook", _AS_TABLE),
}


def is_unread(content: bytes) -> bool:
    return content.startswith(tuple(_SIGNATURES))


def refusal(content: bytes, suffix: str) -> str:
    """For a file that could not be read: what it is and what to do, or "" if that is not known."""
    if suffix == ".pyslvs" and not content.startswith((b"\x80", b"\x89HDF")):
        return ""  # damaged YAML
    known = [
        *(kind for endings, kind in _ENDINGS.items() if suffix in endings.split()),
        *(kind for signature, kind in _SIGNATURES.items() if content.startswith(signature)),
    ]
    return "{} cannot be read. {}".format(*known[0]) if known else ""
