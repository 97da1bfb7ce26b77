"""The acceleration and torque docks."""

import cmath
import math

import numpy as np

from ....kinematics import Motion
from ....kinematics.loads import Load, drive_torque
from ....model import MILLIMETRES
from ....model.editing import link_title
from ....report.numbers import figure
from ...charts import Chart, Series
from ...host import Host, Session
from ...widgets.fields import NumberEdit
from .page import Page, peak_chart


class AccelerationPage(Page):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(session, host)
        tip = "The machine's own speed, held constant. The animation keeps its pace."
        self.rpm = self.add_number("Crank speed", NumberEdit(" rpm"), 60, tip, least=0.001)
        self.add_chart("Tracer", self._tracer)
        self.add_chart("Output link", self._link)

    @property
    def _speed_squared(self) -> float:
        return ((self.rpm.value or 0) * math.tau / 60) ** 2

    def _tracer(self, motion: Motion) -> Chart:
        metres = MILLIMETRES[motion.linkage.units] / 1000
        values = abs(motion.accelerations[motion.linkage.tracer.joint])
        values = values * metres * self._speed_squared
        peak = f"peak {figure(float(values.max()), 3)} m/s²"
        return peak_chart(motion, "Tracer", peak, Series(np.degrees(motion.travel), values))

    def _link(self, motion: Motion) -> Chart:
        link = motion.linkage.tracer.link
        values = motion.spin_rates[link] * self._speed_squared
        peak = f"peak {figure(float(abs(values).max()), 3)} rad/s²"
        title = link_title(link)
        return peak_chart(motion, title, peak, Series(np.degrees(motion.travel), values))


class TorquePage(Page):
    def __init__(self, session: Session, host: Host) -> None:
        super().__init__(session, host)
        add = self.add_number
        self.force = add("Force", NumberEdit(" N"), 10, "A force on the tracer, such as a weight")
        tip = "Where the force points: 0° is to the right, and −90° down"
        self.direction = add("Direction", NumberEdit("°"), -90, tip)
        tip = "A force that always opposes the tracer's motion, as cutting does"
        self.drag = add("Drag", NumberEdit(" N"), 0, tip, least=0)
        tip = "A counter-clockwise moment on the tracer's link"
        self.moment = add("Moment", NumberEdit(" N·m"), 0, tip)
        self.add_chart("Crank torque", self._torque)

    def _torque(self, motion: Motion) -> Chart:
        force = cmath.rect(self.force.value or 0, math.radians(self.direction.value or 0))
        torque = drive_torque(motion, Load(force, self.drag.value or 0, self.moment.value or 0))
        mean = float(np.trapezoid(torque, motion.travel) / (motion.travel[-1] or 1))
        peak = f"peak {figure(float(abs(torque).max()), 3)} N·m, mean {figure(mean, 3)} N·m"
        return peak_chart(motion, "Crank torque", peak, Series(np.degrees(motion.travel), torque))
