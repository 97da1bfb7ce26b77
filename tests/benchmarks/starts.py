"""How often a badly disturbed linkage is brought back to a task that the original does exactly."""

import argparse
import time
from collections import Counter
from dataclasses import replace

import numpy as np

from mechdesk.catalogue.entries import generate
from mechdesk.catalogue.families import FAMILIES
from mechdesk.kinematics import simulate
from mechdesk.model import InputError, Limits, Options, PathTarget, PoseTarget
from mechdesk.synthesis import solve, verify, warm_up

METHODS = ("direct", "broken-joint", "auto")
DISTURBANCE = 0.25
"""Each joint moves by about this share of the mean link length."""
RECOVERED_PCT = 0.5


def cases(rounds):
    rng = np.random.default_rng(0)
    for number in range(rounds * len(FAMILIES)):
        variants = list(FAMILIES.values())[number % len(FAMILIES)]
        linkage = generate(variants[0], True, 20, number).linkage(0)
        if number % 2:
            target = PathTarget(simulate(linkage, 25).trace[:-1], closed=True)
        else:
            motion = simulate(linkage.with_sweep(200), 8)
            target = PoseTarget(
                motion.trace, angle_deg=np.degrees(motion.turns[linkage.tracer.link])
            )
        own = verify(linkage, target)
        limits = Limits(15, 1.5 * own.longest / target.size, 0.5 * own.shortest / target.size, True)
        spread = DISTURBANCE * np.mean([linkage.length(a, b) for _, a, b in linkage.spans()])
        joints = {n: z + spread * rng.normal(size=2) @ [1, 1j] for n, z in linkage.joints.items()}
        yield replace(linkage, joints=joints), target, limits


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2, help="cases for each family")
    warm_up()
    tried, recovered, seconds = Counter(), Counter(), Counter()
    for start, target, limits in cases(parser.parse_args().rounds):
        runs = simulate(start).complete
        tried[runs] += 1
        for method in METHODS:
            began = time.process_time()
            try:
                report = solve(target, limits, Options(method=method), start=start)[0].report
                recovered[method, runs] += report.sound and report.score < RECOVERED_PCT
                outcome = f"{report.score:.2g} % {' '.join(p.code for p in report.problems)}"
            except InputError:
                outcome = "refused"
            seconds[method] += time.process_time() - began
            print(
                start.family, target.kind, "runs" if runs else "jams", method, outcome, flush=True
            )
    for method in METHODS:
        print(
            f"{method}: {recovered[method, True]} of {tried[True]} starts that run, "
            f"{recovered[method, False]} of {tried[False]} that jam, "
            f"{seconds[method] / tried.total():.1f} CPU s each"
        )


if __name__ == "__main__":
    main()
