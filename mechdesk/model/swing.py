"""The timing of an output that goes to and fro while a motor turns."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..errors import InputError
from .arrays import Floats

MOST_TIME_RATIO = 20
LEAST_MOVING_DEG = 20


@dataclass(frozen=True)
class Swing:
    """A turn is a dwell at the near end, the way out, a dwell at the far end and the way back.

    The way out takes `time_ratio` times as long as the way back. Dwells are in degrees of the
    motor.
    """

    time_ratio: float = 1.0
    dwells_deg: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "dwells_deg", tuple(map(float, self.dwells_deg)))
        if not 1 <= self.time_ratio <= MOST_TIME_RATIO:
            raise InputError(
                "The time ratio is the slow way's time over the quick way's: "
                f"from 1 to {MOST_TIME_RATIO}."
            )
        if len(self.dwells_deg) != 2 or not all(dwell >= 0 for dwell in self.dwells_deg):
            raise InputError("There are two dwells, one at each end, and neither is negative.")
        if sum(self.dwells_deg) > 360 - LEAST_MOVING_DEG:
            raise InputError(f"The dwells must leave {LEAST_MOVING_DEG}° of the turn for moving.")

    @property
    def stages_deg(self) -> Floats:
        """(5,): the motor's angle as each of the four stages begins, and 360."""
        near, far = self.dwells_deg
        out = (360 - near - far) * self.time_ratio / (1 + self.time_ratio)
        return np.array([0, near, near + out, near + out + far, 360])

    def rows(self) -> tuple[Floats, Floats]:
        """The motor's angles, and the output from 0 to 1, harmonic between the ends."""
        stages = self.stages_deg
        angles = [
            np.linspace(start, end, max(math.ceil((end - start) / 10), 6) + 1)
            for start, end in pairwise(stages)
        ]
        input_deg = np.unique(np.concatenate(angles))
        along = np.minimum(
            np.interp(input_deg, stages[1:3], [0, 1]), np.interp(input_deg, stages[3:], [1, 0])
        )
        return input_deg, (1 - np.cos(np.pi * along)) / 2
