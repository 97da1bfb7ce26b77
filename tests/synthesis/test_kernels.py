"""The kernels refuse what does not fit them, and stay inside their buffers on what does."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from mechdesk.kinematics import simulate
from mechdesk.model import InputError, Limits, PathTarget, PoseTarget, Sizes, Tracer, four_bar
from mechdesk.synthesis import verify
from mechdesk.synthesis.refiner import refine
from mechdesk.synthesis.refiner.kernels import layout
from tests.synthesis.test_refiner import YOKE

LOOSE = Limits(min_transmission_deg=5, max_size=30, min_spacing=0.001)


def chain(dyads):
    """Each dyad hangs from the rocker before it, and turns on a pivot of its own."""
    linkage = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)
    joints, links, last = dict(linkage.joints), dict(linkage.links), "B"
    for n in range(dyads):
        joints |= {f"J{n}": 62 + 35 * n + 26j, f"G{n}": 65 + 35 * n}
        links |= {f"rod{n}": (last, f"J{n}"), f"arm{n}": (f"G{n}", f"J{n}")}
        links["ground"], last = (*links["ground"], f"G{n}"), f"J{n}"
    return replace(linkage, joints=joints, links=links, tracer=Tracer("P", "coupler"))


def largest():
    linkage = chain(10)
    curve = simulate(linkage, layout.POINTS + 1).trace[:-1]
    boxes = tuple(tuple(40 * n + np.array([-40j, 9 - 40j, 9 - 12j, -12j])) for n in range(9))
    limits = replace(LOOSE, max_speed_ratio=4, max_total_length=5000, keep_out=boxes)
    limits = replace(limits, enclosures=((-50 - 50j, 430 - 50j, 430 + 60j, 90 + 35j, -50 + 60j),))
    target = PathTarget(curve + 0.02 * curve.real, closed=True)
    [found] = refine([linkage], target, limits, keep=1, steps=12, sizes=Sizes(2.5, 1, 1, 0.02))
    # The most links whose every stack is tried, and slots, a body and a group.
    stacked = refine([chain(5)], target, LOOSE, steps=2, sizes=Sizes(9, 4, 1, 0.02))
    motion = simulate(YOKE.with_sweep(90), 6)
    poses = PoseTarget(motion.trace, angle_deg=np.degrees(motion.turns["arm"]), body=(0, 1, 1j))
    limits = replace(LOOSE, keep_out=((1 - 1j, 2 - 1j, 2 - 3j),))
    slotted = refine([YOKE.with_sweep(90)], poses, limits, steps=2, sizes=Sizes(0.1, 0.04, 1, 1e-3))
    assert stacked and slotted
    return found.cost


def test_the_largest_problem_runs_with_every_index_checked(tmp_path):
    assert len(chain(10).links) == 24
    code = f"import runpy; print(runpy.run_path({__file__!r})['largest']())"
    switches = {"MECHDESK_CHECKED_KERNELS": "1", "NUMBA_OPT": "0", "MECHDESK_CACHE": str(tmp_path)}
    paths = {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | switches | paths, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    assert json.loads(done.stdout) == pytest.approx(largest(), rel=0.05)


def test_one_dyad_more_is_refused():
    with pytest.raises(InputError, match="too large"):
        refine([chain(11)], PathTarget(np.exp(1j * np.arange(9)), closed=True), LOOSE)


def test_limits_past_the_hundredth_row_still_hold():
    linkage = chain(3)
    target = PathTarget(simulate(linkage, 41).trace[:-1], closed=True)
    limits = replace(LOOSE, max_link_ratio=1.2 * 4)
    assert not verify(linkage, target, limits).sound
    [found] = refine([linkage], target, limits, keep=1)
    assert verify(found.linkage, target, limits).sound


def test_more_rows_than_there_is_room_for_are_refused():
    linkage = chain(10)
    target = PathTarget(simulate(linkage, 41).trace[:-1], closed=True)
    with pytest.raises(InputError, match="Too many limits"):
        refine([linkage], target, replace(LOOSE, max_link_ratio=1.01))
