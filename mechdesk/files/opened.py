"""What comes of opening a file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model import Design, InputError
from .clock import Clock


@dataclass(frozen=True)
class Opened:
    design: Design
    notes: tuple[str, ...] = ()
    """Every guess that was made, as sentences for the user."""
    alternatives: tuple["Opened", ...] = ()
    """All the outlines, sheets or tracks of a file that has several. The first is this one."""
    title: str = ""
    """Which outline, sheet or reading of the file this is."""
    source: str = "table"
    """The kind of file: design, mechanism, table, drawing or picture."""
    cautions: tuple[str, ...] = ()
    """The notes that call for a look at the result: more than open or closed, or the size."""
    has_unit: bool = True
    """False for bare numbers, which were taken as millimetres."""
    clock: Clock | None = None
    """A table's column of times. It times the target only if the designer asks."""

    def cautioned(self, *notes: str) -> "Opened":
        return replace(self, notes=(*notes, *self.notes), cautions=(*notes, *self.cautions))


def numbered(choices: Sequence[Opened]) -> str:
    """The first few titles, with the numbers that `--pick` takes."""
    listed = "; ".join(f"{i}: {each.title}" for i, each in enumerate(choices[:6], 1))
    return listed + "; …" * (len(choices) > 6)


class Ambiguous(InputError):
    """A table that can be read in several ways. Someone who can be asked picks from `choices`."""

    def __init__(self, doubt: str, cure: str, choices: Sequence[Opened]) -> None:
        super().__init__(f"{doubt} {cure} Or choose with --pick ({numbered(choices)}).")
        self.question = f"{doubt} Pick the reading that you mean."
        self.choices = tuple(choices)
