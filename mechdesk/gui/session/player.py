"""The animation clock: where the chosen mechanism stands in its motion."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ...kinematics import Motion
from ...kinematics.motion import Playable
from ...model import UNMEASURED, Clash, Design, Drive, Linkage, Mechanism, MotionError
from ...model.speed import RPM
from .document import Document
from .looks import Looks
from .motions import cycle_of, motion_of

FRAME_MS = 16
PACE_RPM = 2, 300
"""The animation keeps within these: any slower seems stuck, and any faster is a blur."""


class Player(QObject):
    motion_changed = Signal()
    moved = Signal(float)
    """The new travel, in the drive's coordinate: radians, or a length."""
    playing_changed = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.simulators: dict[type, Callable[[Any], Playable]] = {Linkage: motion_of}
        """How to move each type of mechanism."""
        self.playable: Playable | None = None
        self.error: MotionError | None = None
        """Why the chosen mechanism does not move."""
        self.looks: Looks | None = None
        """What the chosen planar linkage is drawn with."""
        self.clashes: tuple[Clash, ...] = ()
        self.cycle: Motion | None = None
        """The whole turn of a drive that runs on round after an open stroke."""
        self.travel = 0.0
        self.autoplay = True
        self._document = document
        self._held = False
        self._mechanism: Mechanism | None = None
        self._position: Linkage | None = None
        self._direction = 1
        self._last_tick = 0.0
        self._timer = QTimer(self, interval=FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        document.watch(self._follow, "chosen")
        document.loaded.connect(self.restart)

    @property
    def motion(self) -> Motion | None:
        """The chosen mechanism's motion, if it is planar and moves."""
        return self.playable if isinstance(self.playable, Motion) else None

    @property
    def position(self) -> Linkage | None:
        """The chosen planar linkage as it stands now."""
        if self._position is None and isinstance(self._mechanism, Linkage):
            motion = self.cycle if self.travel > self.span else self.motion
            moved = motion is not None and (self.travel or motion.drive[0])
            self._position = motion.at(self.travel) if motion and moved else self._mechanism
        return self._position

    @property
    def drive(self) -> Drive:
        return self._mechanism.drive if self._mechanism else Drive()

    @property
    def rate(self) -> float:
        """The design's speed, as the drive's coordinate a second."""
        speed = self._document.design.speed.or_usual()
        return speed.rate(self._mechanism) if self._mechanism else (speed.rpm or 0) * RPM

    @property
    def unit(self) -> str:
        """What follows a travel that is shown, once it is multiplied by the drive's scale."""
        return self.drive.unit(self._mechanism.units if self._mechanism else "")

    @property
    def span(self) -> float:
        return float(self.playable.travel[-1]) if self.playable else 0.0

    @property
    def end(self) -> float:
        """How far playback runs: through the `span` of the stroke, and any way back."""
        return float(self.cycle.travel[-1]) if self.cycle else self.span

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_playing(self, playing: bool) -> None:
        playing = playing and self.span > 0
        if playing:
            self._last_tick = time.perf_counter()
            self._timer.start()
        else:
            self._timer.stop()
        self.playing_changed.emit(playing)

    def toggle(self) -> None:
        self._held = self.playing
        self.set_playing(not self.playing)

    def hold(self) -> None:
        """Pause, and stay paused when new candidates come."""
        self._held = True
        self.set_playing(False)

    def offer(self) -> None:
        """There is something new to see: play it, unless the user has paused."""
        if self.autoplay and not self._held and not self.playing:
            self.set_playing(True)

    def restart(self) -> None:
        self._held = False
        self.seek(0)
        self.offer()

    def seek(self, travel: float) -> None:
        self.travel = float(np.clip(travel, 0, self.end))
        self._position = None
        self.moved.emit(self.travel)

    def _follow(self, design: Design) -> None:
        chosen = design.chosen
        mechanism = chosen.mechanism if chosen else None
        changed = mechanism is not self._mechanism
        if changed:
            self._simulate(mechanism)
        planar = chosen if design.linkage else None
        self.looks = Looks.of(planar, design.target, self.looks) if planar else None
        self.clashes = chosen.report.clashes if chosen else ()
        if changed or not (chosen and chosen.report is UNMEASURED):
            self.cycle = cycle_of(design)
        self.travel, self._position = min(self.travel, self.end), None
        if self.playing and not self.span:
            self.set_playing(False)
        if changed:
            self.motion_changed.emit()
        self.moved.emit(self.travel)

    def _simulate(self, mechanism: Mechanism | None) -> None:
        self._mechanism, self.playable, self.error = mechanism, None, None
        if mechanism is not None and type(mechanism) in self.simulators:
            try:
                self.playable = self.simulators[type(mechanism)](mechanism)
            except MotionError as error:
                self.error = error

    def _tick(self) -> None:
        now = time.perf_counter()
        # A linear drive's stroke is paced as half a turn.
        radian = self.span / math.pi if self.drive.linear else 1.0
        pace = np.clip(self.rate / radian / RPM, *PACE_RPM) * RPM * radian
        step = min(now - self._last_tick, 0.1) * float(pace)
        self._last_tick = now
        if self.cycle or (self.playable and self.playable.cyclic):
            self.seek((self.travel + step) % self.end)
            return
        step *= min(1.0, self.span / radian / 2)  # a short swing at motor speed would be a blur
        travel = self.travel + self._direction * step
        if not 0 < travel < self.span:
            self._direction = 1 if travel <= 0 else -1
        self.seek(travel)
