"""What the user can set for an export."""

from dataclasses import dataclass

from ...model import InputError

PIXELS = range(200, 4001)
PAPERS = {"a4": 210 + 297j, "a3": 297 + 420j, "letter": 215.9 + 279.4j}
"""In millimetres."""


@dataclass(frozen=True)
class Settings:
    pixels: int | None = None
    notes: bool = True
    """Whether a cutting file has captions and notes."""
    test_piece: bool = False
    """The test piece, in place of the parts."""
    paper: str | None = None
    """Of the template and the instructions. Left open, Letter for inches and otherwise A4."""

    def __post_init__(self) -> None:
        if self.pixels is not None and self.pixels not in PIXELS:
            raise InputError(f"A picture is from {PIXELS[0]} to {PIXELS[-1]} pixels wide.")
        if self.paper is not None and self.paper not in PAPERS:
            raise InputError(f"Unknown paper {self.paper!r}: choose from {', '.join(PAPERS)}.")

    def paper_for(self, units: str) -> str:
        return self.paper or ("letter" if units == "in" else "a4")
