"""The figures of docs/methods/sharma.md and docs/methods/mcgarva.md, with CPU seconds."""

import json
import time
from pathlib import Path

from mechdesk.kinematics import simulate
from mechdesk.model import Limits, Options, PathTarget
from mechdesk.synthesis import solve
from tests.synthesis.test_mcgarva import PAPERS_FOUR_BAR

PAPER = json.loads((Path(__file__).parents[1] / "synthesis" / "sharma.json").read_text())


def show(title, target, options):
    start = time.process_time()
    best = solve(target, Limits(), options)[0]
    seconds, report = time.process_time() - start, best.report
    notes = ", ".join(f"{name} {value:.4g}" for name, value in best.notes.items())
    print(
        f"{title:28} {best.mechanism.title:16} RMS {report.rms:.4f} ({report.rms_pct:.2f} %)  "
        f"transmission {report.min_transmission_deg:.1f}°  sound {report.sound}  "
        f"{seconds:.2f} s  {notes}"
    )


def main():
    loop = simulate(PAPERS_FOUR_BAR, 49).trace[:-1]
    solve(PathTarget(loop, True), Limits(), Options(effort="quick"))  # loads kernels and catalogues
    solve(PathTarget(loop[:9]), Limits(), Options(method="catalogue"))
    for example in "234":
        for refine in (False, True):
            title = f"Sharma {example}, {'refined' if refine else 'unrefined'}"
            show(title, PathTarget(PAPER[example]["points"]), Options((), "fourier", refine=refine))
    for timed in (True, False):
        for harmonics in range(1, 6):
            title = f"McGarva {'timed' if timed else 'untimed'}, {harmonics}"
            show(
                title, PathTarget(loop, True, timed), Options((), "catalogue", harmonics=harmonics)
            )


if __name__ == "__main__":
    main()
