"""What the user can set for an export."""

import math
from dataclasses import dataclass

from ...model import InputError

PIXELS = range(200, 4001)


@dataclass(frozen=True)
class Settings:
    """Lengths are in the mechanism's units. None picks a value that suits the mechanism."""

    link_width: float | None = None
    hole: float | None = None
    pixels: int | None = None

    def __post_init__(self) -> None:
        for what, value in ("link width", self.link_width), ("hole diameter", self.hole):
            if value is not None and not 1e-9 < value < 1e12:
                raise InputError(f"The {what} must be a length above zero.")
        if (self.hole or 0) >= (self.link_width or math.inf):
            raise InputError("The holes must be narrower than the links.")
        if self.pixels is not None and self.pixels not in PIXELS:
            raise InputError(f"A picture is from {PIXELS[0]} to {PIXELS[-1]} pixels wide.")
