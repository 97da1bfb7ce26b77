"""The torque that the drive needs, by virtual work: slow motion, no friction, weightless links."""

import math
from dataclasses import dataclass

import numpy as np

from ..model import MILLIMETRES, Floats, InputError
from . import Motion


@dataclass(frozen=True)
class Load:
    """What acts at the tracer, in newtons and newton-metres."""

    force: complex = 0j
    """Keeps its direction, as a weight does."""
    drag: float = 0.0
    """Always opposes the tracer's motion, as cutting does."""
    moment: float = 0.0
    """Acts counter-clockwise on the tracer's link."""

    def __post_init__(self) -> None:
        if not math.isfinite(abs(self.force) + self.drag + self.moment) or self.drag < 0:
            raise InputError("A load must be a finite number, and drag cannot be negative.")


def drive_torque(motion: Motion, load: Load) -> Floats:
    """In newton-metres, at each sample. It is positive where the motor does work."""
    tracer = motion.linkage.tracer
    if not tracer.joint:
        raise InputError("Choose a tracer: the load acts there.")
    velocity = motion.velocities[tracer.joint] * MILLIMETRES[motion.linkage.units] / 1000
    forward = np.where(np.gradient(motion.drive) < 0, -1, 1)
    power = (velocity * load.force.conjugate()).real + load.moment * motion.spins[tracer.link]
    return np.asarray(load.drag * abs(velocity) - forward * power)
