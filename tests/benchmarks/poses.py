"""Rigid-body guidance: the papers' figures beside ours, success rates, and CPU times.

python -m tests.benchmarks.poses [martin] [wu] [success] [speed] [--tasks N]
"""

import argparse
import time
from dataclasses import replace

import numpy as np

from mechdesk.model import Limits, Options
from mechdesk.synthesis import prepare, solve, warm_up
from tests.synthesis.poses.papers import MARTIN, NO_LIMITS, WU, sampled_task


def timed(target, limits=None, options=None):
    start = time.process_time()
    found = solve(target, limits or Limits(), options or Options(ideal=True, max_links=6))
    return found, time.process_time() - start


def martin(_):
    print("example  published  best known  ours    transmission  max error  CPU s")
    for name, (target, limits, published, known) in MARTIN.items():
        found, seconds = timed(target, limits, Options(method="burmester"))
        best = min((c.report for c in found if c.report.sound), key=lambda r: r.perimeter)
        print(
            f"{name:7}  {published:9.4f}  {known:10.4f}  {best.perimeter:.4f}"
            f"  {best.min_transmission_deg:11.1f}°  {best.max:9.5f}  {seconds:5.2f}"
        )


def wu(_):
    print("poses  optimiser      lowest E  its defect  lowest sound E  its errors     CPU s")
    runs = [(count, "least-squares") for count in WU] + [(6, "annealing"), (6, "evolution")]
    for count, optimiser in runs:
        options = Options(method="image-space", refine=False, raw_coordinates=True)
        found, seconds = timed(WU[count], NO_LIMITS, replace(options, optimiser=optimiser))
        found = sorted(found, key=lambda c: (max(c.notes["E"], 1e-18), not c.report.sound))
        defect = ", ".join(problem.code for problem in found[0].report.problems) or "none"
        sound = next(c for c in found if c.report.sound)
        print(
            f"{count:5}  {optimiser:13}  {found[0].notes['E']:8.2e}  {defect:10}"
            f"  {sound.notes['E']:14.3e}  {sound.report.max:.3f}, {sound.report.max_deg:5.2f}°"
            f"  {seconds:5.2f}"
        )


def success(tasks):
    print("poses  sound within 0.01 % and 0.01°  median CPU s  slowest  failed seeds")
    for count in (3, 4, 5, 8):
        results = [timed(sampled_task(count, seed)) for seed in range(tasks)]
        reports = [found[0].report for found, _ in results]
        failed = [
            seed
            for seed, report in enumerate(reports)
            if not (report.sound and report.max_pct <= 0.01 and report.max_deg <= 0.01)
        ]
        seconds = [seconds for _, seconds in results]
        print(
            f"{count:5}  {tasks - len(failed):22} of {tasks:<3}  {np.median(seconds):12.3f}"
            f"  {max(seconds):7.3f}  {failed}"
        )


def speed(_):
    rng = np.random.default_rng(0)

    def roughened(target):
        noise = 0.004 * target.size * (rng.normal(size=(len(target), 2)) @ [1, 1j])
        return replace(target, points=target.points + noise)

    tasks = {
        "Martin's four poses": [MARTIN["4.1"][0]] * 5,
        "ten poses near a four-bar's": [roughened(sampled_task(10, seed)) for seed in range(9)],
        "Wu's ten poses, which need six-bars": [WU[10]] * 3,
    }
    for name, targets in tasks.items():
        results = [timed(target) for target in targets]
        score = np.median([found[0].report.score for found, _ in results])
        seconds = np.median([seconds for _, seconds in results])
        print(f"{name:36} median {seconds:.3f} CPU s, error {score:.3f} %")


def main():
    parts = {part.__name__: part for part in (martin, wu, success, speed)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--tasks", type=int, default=100)
    arguments = parser.parse_args()
    prepare()
    warm_up(WU[10], Options())
    for name in arguments.parts or parts:
        parts[name](arguments.tasks)


if __name__ == "__main__":
    main()
