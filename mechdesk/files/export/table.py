"""Columns of numbers as CSV."""

import csv
import io
from collections.abc import Mapping

import numpy as np

from ...model import Floats
from .drawing import decimal
from .names import distinct_names

# A heading starts with our own word, and holds nothing that any spreadsheet splits cells at,
# so no user's name can start a cell and be taken for a formula.
_SEPARATORS = r"[\s,;\"]"


def to_csv(columns: Mapping[str, Floats]) -> bytes:
    """What is not a finite number is left empty."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(distinct_names(columns, rf"{_SEPARATORS}|^[=+\-@]").values())
    for row in zip(*columns.values(), strict=True):
        writer.writerow(decimal(float(value), 9) if np.isfinite(value) else "" for value in row)
    return stream.getvalue().encode()
