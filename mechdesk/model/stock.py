"""What the links are made from."""

import math
from dataclasses import dataclass

from ..errors import InputError


@dataclass(frozen=True)
class Stock:
    """Lengths are in the design's units. None picks a value that suits the mechanism."""

    link_width: float | None = None
    hole: float | None = None

    def __post_init__(self) -> None:
        for what, value in ("link width", self.link_width), ("hole diameter", self.hole):
            if value is not None and not 1e-9 < value < 1e12:
                raise InputError(f"The {what} must be a length above zero.")
        if (self.hole or 0) >= (self.link_width or math.inf):
            raise InputError("The holes must be narrower than the links.")
