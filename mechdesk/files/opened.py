"""What comes of opening a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from mechdesk.model import Design, InputError


@dataclass(frozen=True)
class Opened:
    design: Design
    notes: tuple[str, ...] = ()
    """Every guess that was made, as sentences for the user."""
    alternatives: tuple["Opened", ...] = ()
    """All the outlines or sheets of a file that has several. The first is this one."""
    title: str = ""
    """Which outline, sheet or reading of the file this is."""
    source: str = "table"
    """The kind of file: design, mechanism, table, drawing or picture."""


class Ambiguous(InputError):
    """A table that can be read in several ways. Someone who can be asked picks from `choices`."""

    def __init__(self, message: str, choices: Sequence[Opened]) -> None:
        super().__init__(message)
        self.choices = tuple(choices)
