"""Timing marks: at which crank angle the tracer should be where, and where it is."""

import numpy as np

from ...kinematics import Motion
from ...model import FREE, Design, Floats
from ..canvas import Depth, Drawing
from ..host import Host, Session
from ..sketch.edits import equal_steps
from ..sketch.state import path_of
from ..theme import faded

MOST_TICKS = 120
CURVE_STEP_DEG = 10
_LABEL_ROOM = 52
"""The least distance between two labels, in pixels."""


def crank_angles(design: Design) -> Floats | None:
    """The crank angle of each point of a timed path, if it is known yet."""
    path, chosen = path_of(design), design.chosen
    if path is None or not path.timed:
        return None
    if path.crank_deg is not None:
        return path.crank_deg
    if path.closed:
        return equal_steps(path, 360)
    travel_deg = chosen.report.travel_deg if chosen else None
    return travel_deg if travel_deg is not None and len(travel_deg) == len(path) else None


def paint_timing(drawing: Drawing, design: Design) -> None:
    path = path_of(design)
    if path is None or not path.timed or len(path) < 2:
        return
    points, scheme, scale = path.points, drawing.colours, drawing.view.scale
    way = np.roll(points, -1) - np.roll(points, 1) if path.closed else np.gradient(points)
    clockwise = ((points - points.mean()).conj() * way).imag.sum() < 0
    outward = np.exp(1j * np.angle(way)) * (1j if clockwise else -1j)
    angles = crank_angles(design)
    reached = design.chosen.report.reached if design.chosen else None
    unit = design.linkage.drive.unit(design.units) if design.linkage else "°"
    labelled: list[complex] = []
    for index in np.flatnonzero(path.point_weights > FREE)[:: len(path) // MOST_TICKS + 1]:
        point, out = complex(points[index]), complex(outward[index])
        drawing.line([point - 5 * out / scale, point + 8 * out / scale], scheme.target, 1.3)
        if reached is not None and len(reached) == len(path):
            drawing.line([point, reached[index]], faded(scheme.accent, 0.6), 1)
            drawing.dots([reached[index]], 2, None, scheme.accent)
        spot = point * scale + 24 * out
        if angles is not None and all(abs(spot - other) > _LABEL_ROOM for other in labelled):
            labelled.append(spot)
            text = f"{angles[index]:z.1f}".removesuffix(".0") + unit
            across = 9 * out.real if abs(out.real) > 0.4 else 0
            drawing.text(point, text, scheme.muted, complex(across, 20 * out.imag))


def paint_crank_steps(drawing: Drawing, motion: Motion | None) -> None:
    """Dots that crowd where the tracer is slow."""
    if motion is not None and motion.linkage.tracer.joint:
        end = float(motion.travel[-1]) + 1e-9
        step = (end - 1e-9) / 20 if motion.linkage.drive.linear else np.radians(CURVE_STEP_DEG)
        steps = np.arange(0, end, step or 1)[:720]
        drawing.dots(
            np.interp(steps, motion.travel, motion.trace), 2.6, None, drawing.colours.accent
        )


def install(session: Session, host: Host) -> None:
    refresh = host.canvas.refresh
    tip = "Show the crank angle at the points of a timed path"
    marks = host.commands.switch("View/Show", "Timing marks", tip, True, refresh, order=31)
    tip = f"Put a dot on the tracer's curve for every {CURVE_STEP_DEG}° of the crank"
    steps = host.commands.switch(
        "View/Show", "Crank steps on the curve", tip, False, refresh, order=31
    )

    def paint(drawing: Drawing) -> None:
        if marks.isChecked():
            paint_timing(drawing, session.document.design)
        if steps.isChecked():
            paint_crank_steps(drawing, session.player.motion)

    host.canvas.add_layer(paint, Depth.CURVES + 2)
