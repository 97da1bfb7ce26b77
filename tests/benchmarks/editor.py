"""Processor time of the editor's steps, without painting."""

import statistics
import time
from contextlib import suppress

import numpy as np

from mechdesk.kinematics import simulate
from mechdesk.kinematics.dragging import move_joint
from mechdesk.kinematics.resize import set_length
from mechdesk.kinematics.tolerance import tolerance_band
from mechdesk.model import MotionError, PathTarget
from mechdesk.synthesis import verify
from tests.classics import bars, jansen


def milliseconds(work, repeats=15):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * statistics.median(times)


def measure(linkage):
    motion = simulate(linkage)
    target = PathTarget(simulate(linkage, 49).trace[:-1], closed=True)
    rng = np.random.default_rng(0)

    def drag():
        moved = move_joint(linkage, "B", linkage.joints["B"] + complex(*rng.normal(0, 0.3, 2)))
        verify(moved.linkage, target)
        simulate(moved.linkage)

    def refuse():
        with suppress(MotionError):
            set_length(linkage, "A", "B", 10 * linkage.length("A", "B"))

    return {
        "refused length": milliseconds(refuse, 5),
        "drag step": milliseconds(drag),
        "typed length": milliseconds(
            lambda: set_length(linkage, "A", "B", 1.02 * linkage.length("A", "B"))
        ),
        "tolerance band": milliseconds(lambda: tolerance_band(motion, 0.1), 5),
    }


def main():
    for name, linkage in ("four-bar", bars(100, 30, 90, 70)), ("Jansen leg", jansen()):
        print(name, *(f"| {step} {ms:.0f} ms" for step, ms in measure(linkage).items()))


if __name__ == "__main__":
    main()
