"""What the user can set for an export."""

from dataclasses import dataclass

from ...model import InputError, Stock

PIXELS = range(200, 4001)


@dataclass(frozen=True)
class Settings(Stock):
    pixels: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pixels is not None and self.pixels not in PIXELS:
            raise InputError(f"A picture is from {PIXELS[0]} to {PIXELS[-1]} pixels wide.")
