"""The input and output shown at their shafts or sliders."""

import cmath

import numpy as np

from ....kinematics import Motion
from ....model import FunctionTarget, Points
from ....report.numbers import decimals_for
from ....synthesis.verifier import functions
from ...canvas import Drawing
from ...session.player import Player
from ...theme import faded

RADIUS = 34
"""Of a dial, in pixels."""


def readings(target: FunctionTarget | None, motion: Motion | None) -> Points:
    """The linkage's own function at each sample of its motion, as input + i·output."""
    if not target or motion is None or motion.linkage.tracer.link not in motion.turns:
        return np.empty(0, complex)
    if functions.mismatch(motion.linkage, target):
        return np.empty(0, complex)
    inputs, outputs = functions.readings(motion, target)
    return np.asarray(inputs + 1j * outputs)


def paint_dials(drawing: Drawing, target: FunctionTarget | None, player: Player) -> None:
    motion, scheme = player.motion, drawing.colours
    if target is None or motion is None or not len(angles := readings(target, motion)):
        return
    linkage, now = motion.linkage, np.interp(player.travel, motion.travel, angles)
    drive, tracer = linkage.drive, linkage.tracer
    for name, value, link, ends, colour in [
        ("in", now.real, drive.link, drive.cylinder or [drive.slider] * drive.linear, scheme.crank),
        ("out", now.imag, tracer.link, [tracer.joint] * target.linear_output, scheme.accent),
    ]:
        length = f"{value:z.{decimals_for(target.size)}f} {linkage.units}"
        text = f"{name} {length if ends else f'{value:z.1f}°'}".replace("-", "−")
        if ends:
            place = np.mean([motion.joints[end] for end in ends], 0)
            drawing.text(
                complex(np.interp(player.travel, motion.travel, place)), text, colour, -34j
            )
        elif pivot := linkage.shaft(link):
            centre, end = (linkage.joints[joint] for joint in linkage.arm(link, pivot))
            turns = cmath.phase(end - centre) + motion.turns[link]
            swept = np.linspace(turns.min(), turns.max(), 48)
            arc = centre + RADIUS / drawing.view.scale * np.exp(1j * swept)
            drawing.polygon([centre, *arc], None, faded(colour, 0.14))
            drawing.text(centre, text, colour, -46j)
