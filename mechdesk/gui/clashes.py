"""Marks where parts meet, and takes the animation to those moments."""

import math

import numpy as np

from ..model import Clash, Linkage
from ..model.geometry import depth_inside
from ..parts.shapes import core_of
from ..report.verdicts import name_of_clash
from .canvas import Depth, Drawing
from .canvas.machine import paint_glow
from .shell import Session, Shell
from .theme import faded

MOMENT = 0.03
"""The share of the motion for which a clash stays lit: long enough to be seen in playback."""


class ClashMarks:
    def __init__(self, session: Session, shell: Shell) -> None:
        self._player = session.player
        shell.canvas.add_layer(self._paint, Depth.MARKS)
        shell.commands.add(
            "View",
            "Go to the next clash",
            self._jump,
            "Stop the mechanism at the moment when two parts meet",
            icon="warning",
            shortcut="!",
            when=lambda design: bool(design.chosen and design.chosen.report.clashes),
            order=21,
        )

    def happening(self) -> list[Clash]:
        """The clashes that have just begun, and those whose pin is still in the link's way."""
        player = self._player
        linkage, looks = player.position, player.looks
        if linkage is None or looks is None:
            return []
        needed = looks.sizes.link_width / 2 + looks.sizes.pin_room
        return [
            clash
            for clash in player.clashes
            if -1e-9 <= player.travel - clash.travel <= MOMENT * player.end
            or (clash.pin and self._gap(linkage, clash) < needed)
        ]

    def _gap(self, linkage: Linkage, clash: Clash) -> float:
        core = core_of(linkage, clash.link, self._player.motion)
        return -float(depth_inside(np.array(linkage.joints[clash.pin]), core))

    def _jump(self) -> None:
        clashes, player = self._player.clashes, self._player
        now = -math.inf if player.playing else player.travel
        clash = next((each for each in clashes if each.travel > now + 1e-9), clashes[0])
        player.hold()
        player.seek(clash.travel)

    def _paint(self, drawing: Drawing) -> None:
        clashes, player = self._player.clashes, self._player
        linkage, looks, colour = player.position, player.looks, drawing.colours.bad
        if not clashes or linkage is None or looks is None:
            return
        now = self.happening()
        waiting = [clash.place for clash in clashes if clash not in now]
        drawing.dots(waiting, 8, faded(colour, 0.8), width=1, dashed=True)
        for link in {clash.link for clash in now}:
            paint_glow(drawing, linkage, link, looks, colour, player.motion)
        places = [linkage.joints[clash.pin] if clash.pin else clash.place for clash in now]
        radius = max(looks.sizes.pin_room * drawing.view.scale, 7)
        drawing.dots(places, radius, colour, faded(colour, 0.6), 2)
        if now:  # the latest alone is named, or the labels would cover each other
            latest = min(
                now, key=lambda clash: (clash.travel > player.travel + 1e-9, -clash.travel)
            )
            offset = complex(radius + 4, radius + 10)
            drawing.text(places[now.index(latest)], name_of_clash(latest), colour, offset)
