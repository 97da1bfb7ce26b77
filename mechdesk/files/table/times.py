"""Finding a table's column of times."""

import re
from contextlib import suppress
from dataclasses import replace

from ...model import InputError, PathTarget, PoseTarget
from ..clock import Clock
from ..opened import Opened
from .columns import Column
from .headings import ASIDE_ROLES
from .numerals import read_numbers
from .units import folded

_UNITS = {
    "%": r"%|per ?cent|pct|prozent|phase|cycle",
    "frames": r"frame|sample",
    "ms": r"(?<![a-z])(ms|msec|millisec)",
}
_SUFFIX = re.compile(r"\s*(%|m?s)$")


def clock_in(columns: list[Column], semicolons: bool) -> Clock | None:
    """Per cent of the cycle tell most, and frames least."""
    clocks = []
    for column in (c for c in columns[:200] if c.heading.role in ASIDE_ROLES):
        suffix = _SUFFIX.search(column.cells[-1])
        text = folded(f"{column.heading.text} {suffix[1] if suffix else ''}")
        unit = next((unit for unit, words in _UNITS.items() if re.search(words, text)), "s")
        if unit != "%" and column.heading.role != "time":
            continue
        with suppress(InputError):  # dates, say
            cells = [_SUFFIX.sub("", cell) for cell in column.cells]
            [times], _, _ = read_numbers([cells], lambda *_: "", semicolons=semicolons)
            if len(times) > 1 and times.max() > times[0]:
                fraction = unit == "%" and times.max() <= 1
                clocks.append(Clock(times * (100 if fraction else 1), unit, column.label))
    return min(clocks, key=lambda c: (c.unit != "%", c.unit == "frames"), default=None)


def with_clock(opened: Opened, clock: Clock | None) -> Opened:
    """If the target is made of the same rows, and has no crank angles of its own."""
    target = opened.design.target
    if clock is None or not isinstance(target, PathTarget | PoseTarget) or target.timed:
        return opened
    return replace(opened, clock=clock) if 0 <= len(clock.times) - len(target) <= 1 else opened
