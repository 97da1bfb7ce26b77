"""The motion as CSV, a row for each sample."""

import csv
import io

import numpy as np

from ... import spatial
from ...kinematics import simulate
from ...model import GROUND, Floats, Linkage, Mechanism
from .drawing import decimal
from .names import distinct_names

# A heading starts with our own word, and holds nothing that any spreadsheet splits cells at,
# so no user's name can start a cell and be taken for a formula.
_SEPARATORS = r"[\s,;\"]"


def to_motion_csv(mechanism: Mechanism) -> bytes:
    if isinstance(mechanism, Linkage):
        columns = _columns(mechanism)
    else:
        columns = spatial.motion_table(mechanism)
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(distinct_names(columns, rf"{_SEPARATORS}|^[=+\-@]").values())
    for row in zip(*columns.values(), strict=True):
        writer.writerow(decimal(float(value), 9) if np.isfinite(value) else "" for value in row)
    return stream.getvalue().encode()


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
