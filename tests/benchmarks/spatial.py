"""Wu's spherical examples, and how often poses sampled on a random linkage are met again.

python -m tests.benchmarks.spatial [--tasks N] [--seed FIRST] [--family NAME]
"""

import argparse
import time

import numpy as np

from mechdesk import spatial
from mechdesk.model import Limits, Options
from tests.spatial import tasks


def solved(target, family, limits=None):
    limits = limits or Limits()
    proposals = spatial.propose(target, limits, Options(families=(family,)))
    return [(m, spatial.verify(m, target, limits), notes) for m, notes in proposals]


def meets(linkage, report, target):
    """One unbroken motion, with every joint closed, passes the poses in order within 1e-6."""
    if {p.code for p in report.problems} & {"motion", "circuit", "branch", "order"}:
        return False
    in_order = (np.diff(report.travel_deg) > 0).all()
    closed = tasks.opening(spatial.simulate(linkage)) < 1e-9
    return in_order and closed and tasks.miss(linkage, report, target) < 1e-6


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--tasks", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--family", action="append", choices=spatial.EXACT_POSES)
    asked = parser.parse_args()
    count, first = asked.tasks, asked.seed
    for rows, closed in [(tasks.WU_FIVE, False), (tasks.WU_TEN, True)]:
        found = solved(tasks.orientations(rows, closed), "spherical-four-bar", tasks.WU_LIMITS)
        _, report, notes = min(found, key=lambda c: (not c[1].sound, c[1].score))
        print(
            f"Wu, {len(rows)} orientations: E {notes['E']:.3g}, error {report.max_deg:.2g}°, "
            f"transmission {report.min_transmission_deg:.1f}°, {report.grashof}, "
            f"problems {[p.code for p in report.problems]}"
        )
    print(f"\n{'family':20}poses  met    and sound  median CPU s  missed seeds")
    for family in asked.family or spatial.EXACT_POSES:
        for poses in (spatial.EXACT_POSES[family], 10):
            missed, sound, seconds = [], 0, []
            for seed in range(first, first + count):
                rng = np.random.default_rng([seed, poses])
                target = tasks.sampled_target(tasks.random_linkage(family, rng), poses, rng)
                start = time.process_time()
                found = solved(target, family)
                seconds.append(time.process_time() - start)
                met = [report for linkage, report, _ in found if meets(linkage, report, target)]
                missed += [] if met else [seed]
                sound += any(report.sound for report in met)
            print(
                f"{family:20}{poses:<7}{f'{count - len(missed)}/{count}':7}{sound:<11}"
                f"{np.median(seconds):<14.2f}{missed}",
                flush=True,
            )


if __name__ == "__main__":
    main()
