from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.kinematics.loads import Load, drive_torque
from mechdesk.model import InputError, Tracer
from tests.classics import bars, jansen, slider_crank


@pytest.mark.parametrize("sweep_deg", [360, -360])
@pytest.mark.parametrize(("units", "metres"), [("mm", 1e-3), ("in", 0.0254)])
def test_a_piston_load_gives_the_textbook_torque(sweep_deg, units, metres):
    motion = simulate(replace(slider_crank(20, 70), units=units).with_sweep(sweep_deg))
    sine, cosine = np.sin(motion.travel), np.cos(motion.travel)
    lever = 20 * metres * sine * (1 + 20 * cosine / np.sqrt(70**2 - (20 * sine) ** 2))
    assert drive_torque(motion, Load(force=500)) == pytest.approx(500 * lever, abs=1e-7)
    assert drive_torque(motion, Load(drag=500)) == pytest.approx(500 * abs(lever), abs=1e-7)


def test_a_drag_link_passes_on_a_moment_without_loss():
    linkage = replace(bars(20, 60, 70, 65), tracer=Tracer("B", "rocker"))
    assert drive_torque(simulate(linkage), Load(moment=-3))[:-1].mean() == pytest.approx(3)


def test_a_weight_needs_the_work_that_lifts_it():
    motion = simulate(jansen().with_sweep(170), 1001)
    work = np.trapezoid(drive_torque(motion, Load(force=-100j)), motion.travel)
    assert work == pytest.approx(0.1 * (motion.trace[-1] - motion.trace[0]).imag, rel=1e-3)


def test_a_load_needs_a_tracer_and_a_size():
    with pytest.raises(InputError, match="tracer"):
        drive_torque(simulate(replace(jansen(), tracer=Tracer())), Load(force=1))
    with pytest.raises(InputError, match="finite"):
        Load(drag=np.nan)
