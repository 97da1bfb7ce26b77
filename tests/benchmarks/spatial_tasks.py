"""How often the path of a random spherical four-bar, or the function of an RSSR, is met again.

python -m tests.benchmarks.spatial_tasks [--tasks N] [--seed FIRST] [--kind path|function]
"""

import argparse
import time

import numpy as np

from mechdesk.synthesis import solve
from tests.spatial.generators import KINDS

MET_PCT = 0.1


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--tasks", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--kind", action="append", choices=KINDS)
    asked = parser.parse_args()
    print(f"{'kind':10}met    median %  worst %  median CPU s  missed seeds")
    for kind in asked.kind or KINDS:
        make, error_pct = KINDS[kind]
        errors, seconds = {}, []
        for seed in range(asked.seed, asked.seed + asked.tasks):
            _, target = make(seed)
            start = time.process_time()
            first = solve(target)[0]
            seconds.append(time.process_time() - start)
            worse = max(error_pct(first.mechanism, target), first.report.rms_pct)
            errors[seed] = worse if first.report.sound else np.inf
        missed = {seed: round(float(e), 3) for seed, e in errors.items() if e > MET_PCT}
        print(
            f"{kind:10}{f'{len(errors) - len(missed)}/{len(errors)}':7}"
            f"{np.median([*errors.values()]):<10.2g}{max(errors.values()):<9.2g}"
            f"{np.median(seconds):<14.2f}{missed}",
            flush=True,
        )


if __name__ == "__main__":
    main()
