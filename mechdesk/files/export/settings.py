"""What the user can set for an export."""

from dataclasses import dataclass

from ...model import InputError

PIXELS = range(200, 4001)


@dataclass(frozen=True)
class Settings:
    pixels: int | None = None

    def __post_init__(self) -> None:
        if self.pixels is not None and self.pixels not in PIXELS:
            raise InputError(f"A picture is from {PIXELS[0]} to {PIXELS[-1]} pixels wide.")
