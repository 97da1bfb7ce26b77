"""How often each family finds its own curves again, to 0.1 % of their size.

python -m tests.benchmarks.recovery [FAMILY ...] [--tasks N]
"""

import argparse
import time

import numpy as np

from mechdesk.catalogue.families import FAMILIES
from mechdesk.model import Options
from mechdesk.synthesis import solve, warm_up
from tests.mechanisms import disguised, own_curve, within_limits


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES))
    parser.add_argument("--tasks", type=int, default=50)
    args = parser.parse_args()
    warm_up()
    print("family                 matched  median %   worst %  median s")
    for family in args.families:
        rng, errors, seconds = np.random.default_rng(1), [], []
        for linkage in within_limits(family, args.tasks):
            target = disguised(own_curve(linkage), rng)
            start = time.perf_counter()
            found = solve(target, options=Options(families=(family,), count=1, ideal=True))
            seconds.append(time.perf_counter() - start)
            errors.append(min((c.report.rms_pct for c in found if c.report.sound), default=np.inf))
        matched = sum(error <= 0.1 for error in errors)
        print(
            f"{family:22} {matched:3}/{args.tasks:<3} {np.median(errors):9.4f} {max(errors):9.4f}"
            f" {np.median(seconds):9.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
