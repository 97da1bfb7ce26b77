"""Results go to standard output; notes and progress go to standard error."""

import json
import math
import sys
from collections.abc import Sequence
from typing import Any

from ..files.export.names import printable


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def print_json(value: Any) -> None:
    print(json.dumps(_finite(value), indent=2))


def _finite(value: Any) -> Any:
    """JSON has no infinity and no NaN."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if hasattr(value, "item"):  # a numpy scalar
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (printable(cell).ljust(width) for cell, width in zip(row, widths, strict=True))
        print("  ".join(cells).rstrip())


class Progress:
    """Reports long work, a line for each tenth, so that it reads well in a log too."""

    def __init__(self) -> None:
        self._tenths = -1

    def __call__(self, fraction: float, text: str) -> None:
        if (tenths := int(10 * fraction)) > self._tenths:
            self._tenths = tenths
            note(f"{tenths / 10:4.0%}  {text}")
