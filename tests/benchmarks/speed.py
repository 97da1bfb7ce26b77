"""The solver's speed, beside pylinkage's, on the example targets.

python -m tests.benchmarks.speed [PART...], where the parts are those of `PARTS`.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import numpy as np

from mechdesk.catalogue import store
from mechdesk.catalogue.entries import Catalogue
from mechdesk.catalogue.families import FAMILIES
from mechdesk.catalogue.search import Query, search
from mechdesk.files.design import read_design
from mechdesk.folders import resource_dir
from mechdesk.model import EFFORTS, Limits, Options, PathTarget, four_bar
from mechdesk.model.geometry import resample
from mechdesk.synthesis import refit, solve, warm_up

EXAMPLES = sorted((resource_dir() / "examples" / "paths").glob("[1-8]-*.mechdesk"))


def targets():
    for path in EXAMPLES:
        target = read_design(path).target
        yield path.stem[2:], PathTarget(target.points, target.closed)


def timed(work, repeats=1):
    """The median seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


def error(candidates):
    return min(c.report.rms_pct for c in candidates if c.report.sound)


def built(candidates):
    return min(c.report.built_pct for c in candidates if c.report.sound and c.report.buildable)


def geometric_mean(values):
    return float(np.exp(np.mean(np.log(values))))


def shapes():
    """A star, a square, a heart and a zigzag, which six links cannot draw."""
    turn = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    heart = 16 * np.sin(turn) ** 3 + 1j * (np.cos(np.outer(turn, [1, 2, 3, 4])) @ [13, -5, -2, -1])
    star = np.tile([60, 26], 5) * 1j ** (np.arange(10) * 0.4)
    loops = [star, np.array([0, 80, 80 + 80j, 80j]), 3 * heart]
    yield from (PathTarget(resample(each, 80, True), closed=True) for each in loops)
    yield PathTarget(resample(np.array([0, 25 + 60j, 50, 75 + 60j, 100]), 81))


def rival():
    from tests.benchmarks.rival import evolve

    print("One four-bar, quick   ours ms   RMS %   pylinkage s   RMS %   times faster")
    options, ratios = Options(families=("four-bar",), effort="quick", count=1, ideal=True), []
    for name, target in targets():
        ours, found = timed(lambda target=target: solve(target, options=options), 7)
        theirs, their_error = evolve(target)
        ratios.append(theirs / ours)
        print(
            f"{name:20} {1000 * ours:8.0f} {error(found):7.3f} {theirs:13.1f} {their_error:7.3f}"
            f" {ratios[-1]:14.0f}",
            flush=True,
        )
    print(f"Median: {np.median(ratios):.0f} times faster")


def positions():
    from mechdesk.synthesis.refiner import enter_seeds
    from mechdesk.synthesis.refiner.kernels import layout
    from mechdesk.synthesis.refiner.kernels.jit import entry
    from mechdesk.synthesis.refiner.kernels.memory import as_task, as_work
    from mechdesk.synthesis.refiner.kernels.positions import place_grid
    from mechdesk.synthesis.refiner.race import Race
    from tests.benchmarks.rival import positions_per_second

    @entry
    def cycles(task, work, x, count):
        for _ in range(count):
            place_grid(as_task(task), as_work(work), x)

    race = Race(PathTarget([0, 1, 1j], closed=True), Limits())
    (field,) = enter_seeds(race, [four_bar(0, 1, 3 + 2.5j, 3, 1 + 2j)])
    field.task["grid"] = layout.FINEST_GRID
    task, work = field.task.view(np.uint8), np.zeros(1, layout.WORK).view(np.uint8)
    seconds = min(timed(lambda: cycles(task, work, field.x[0], 2000))[0] for _ in range(20))
    ours, theirs = 2000 * layout.FINEST_GRID / seconds, positions_per_second()
    print(
        f"Four-bar positions a second, one core: {ours / 1e6:.0f} million,"
        f" pylinkage {theirs / 1e6:.1f} million, {ours / theirs:.0f} times"
    )


def efforts():
    for effort in EFFORTS:
        runs = [
            timed(lambda t=t, e=effort: solve(t, options=Options(effort=e, max_links=6)))
            for _, t in targets()
        ]
        seconds = [run[0] for run in runs]
        mean = geometric_mean([built(run[1]) for run in runs])
        print(
            f"All families, {effort}: median {np.median(seconds):.2f} s,"
            f" longest {max(seconds):.2f} s,"
            f" geometric mean as built {mean:.3f} %",
            flush=True,
        )


def links():
    for name, chosen in ("Examples", [t for _, t in targets()]), ("Shapes", list(shapes())):
        for most, ideal in (6, True), (6, False), (8, False), (10, False), (12, False):
            options = Options(max_links=most, ideal=ideal)
            runs = [timed(lambda t=t, o=options: solve(t, options=o)) for t in chosen]
            mean = "on paper" if ideal else f"{geometric_mean([built(r[1]) for r in runs]):.3f} %"
            print(
                f"{name}, {most} links: {np.median([r[0] for r in runs]):.2f} s, {mean}", flush=True
            )
    print(f"Most memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def refit_():
    target = next(targets())[1]
    found = [
        solve(target, options=Options(families=(family,), effort="quick"))[0]
        for family in ("four-bar", "watt-1", "stephenson-2")
    ]
    grown = solve(target, options=Options(max_links=10, effort="quick"))
    for candidate in (*found, max(grown, key=lambda each: len(each.mechanism.links))):
        family = candidate.mechanism.family
        times = []
        for step in range(40):
            moved = replace(
                target, points=target.points + 0.2j * step * (np.arange(len(target)) == 9)
            )
            seconds, candidate = timed(lambda c=candidate, t=moved: refit(c, t, Limits()))
            times.append(seconds)
        print(f"Re-fit and verify a {family}: median {1000 * np.median(times):.1f} ms")


def search_():
    """The entries repeat, which costs the search the same as different ones."""
    for closed in (True, False):
        query = Query.of(next(target for _, target in targets() if target.closed == closed))
        base, figures = store.load(FAMILIES["four-bar"][0], closed), []
        for count in (100_000, 1_000_000, 2_000_000):
            rows = np.arange(count) % len(base)
            large = Catalogue(
                base.variant, closed, **{k: v[rows] for k, v in base.arrays().items()}
            )
            seconds = timed(lambda c=large, q=query: search(c, q, Limits(), 200), 5)[0]
            figures.append(f"{count:,} in {1000 * seconds:.0f} ms")
        print(f"Searching {'loops' if closed else 'strokes'}: {', '.join(figures)}")


def first_start():
    command = [sys.executable, "-m", "mechdesk", "solve", str(EXAMPLES[0]), "--effort", "quick"]
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "MECHDESK_CACHE": cache}
        seconds = timed(
            lambda: subprocess.run(command, env=environment, check=True, capture_output=True)
        )
    print(f"First start to a first result, with nothing cached: {seconds[0]:.1f} s")


PARTS = {
    "rival": rival,
    "positions": positions,
    "efforts": efforts,
    "links": links,
    "refit": refit_,
    "search": search_,
    "first-start": first_start,
}


def main(names=()):
    warm_up()
    for name in names or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
