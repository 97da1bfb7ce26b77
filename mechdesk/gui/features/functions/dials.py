"""The input and output angles, shown at their shafts."""

import cmath

import numpy as np

from ....kinematics import Motion
from ....model import FunctionTarget, Points
from ....synthesis.verifier.accuracy import output_deg
from ...canvas import Drawing
from ...session.player import Player
from ...theme import faded

RADIUS = 34
"""Of a dial, in pixels."""


def readings(target: FunctionTarget | None, motion: Motion | None) -> Points:
    """The linkage's own function at each sample of its motion, as input + i·output."""
    if not target or motion is None or motion.linkage.tracer.link not in motion.turns:
        return np.empty(0, complex)
    turned = motion.linkage.drive.scale * (motion.drive - motion.drive[0])
    return np.asarray(target.input_deg[0] + turned + 1j * output_deg(motion, target))


def paint_dials(drawing: Drawing, target: FunctionTarget | None, player: Player) -> None:
    motion, scheme = player.motion, drawing.colours
    if motion is None or not len(angles := readings(target, motion)):
        return
    linkage, now = motion.linkage, np.interp(player.travel, motion.travel, angles)
    for link, text, colour in [
        (linkage.drive.link, f"in {now.real:z.1f}°", scheme.crank),
        (linkage.tracer.link, f"out {now.imag:z.1f}°", scheme.accent),
    ]:
        if pivot := linkage.shaft(link):
            centre, end = (linkage.joints[joint] for joint in linkage.arm(link, pivot))
            turns = cmath.phase(end - centre) + motion.turns[link]
            swept = np.linspace(turns.min(), turns.max(), 48)
            arc = centre + RADIUS / drawing.view.scale * np.exp(1j * swept)
            drawing.polygon([centre, *arc], None, faded(colour, 0.14))
            drawing.text(centre, text.replace("-", "−"), colour, -46j)
