"""The motion as CSV, a row for each sample."""

import numpy as np

from ... import spatial
from ...kinematics import simulate
from ...model import GROUND, Floats, Linkage, Mechanism
from .table import to_csv


def to_motion_csv(mechanism: Mechanism) -> bytes:
    return to_csv(
        _columns(mechanism) if isinstance(mechanism, Linkage) else spatial.motion_table(mechanism)
    )


def _columns(linkage: Linkage) -> dict[str, Floats]:
    motion, units = simulate(linkage), linkage.units
    shown, per = (units, units) if linkage.drive.linear else ("deg", "rad")
    columns = {f"drive_{shown}": linkage.drive.scale * motion.drive}
    for joint, path in motion.joints.items():
        columns |= {f"x_{joint}_{units}": path.real, f"y_{joint}_{units}": path.imag}
    for link, turn in motion.turns.items():
        if link != GROUND:
            columns[f"turn_{link}_deg"] = np.degrees(turn)
    if tracer := linkage.tracer.joint:
        columns[f"speed_{units}_per_{per}"] = motion.speed
        columns[f"acceleration_{units}_per_{per}2"] = abs(motion.accelerations[tracer])
    for label, angle in motion.transmission.items():
        columns[f"transmission_{label}_deg"] = np.degrees(angle)
    return columns
