"""Yang's four problems from his starting designs. `--write-examples` renews the examples."""

import argparse
import time
from dataclasses import replace

from mechdesk.files.design import write_design
from mechdesk.folders import resource_dir
from mechdesk.model import Candidate, Design, Options
from mechdesk.synthesis import verify, warm_up
from tests import yang_problems as problems

EXAMPLES = {
    "functions/yang-function-generator": problems.function_generator,
    "linkages/yang-pen-recorder": problems.pen_recorder,
    "linkages/yang-film-advancer": problems.film_advancer,
    "linkages/yang-eight-bar-gripper": problems.eight_bar_gripper,
}


def write_examples():
    for name, make in EXAMPLES.items():
        problem, options = make(), Options(method="broken-joint")
        report = verify(problem.start, problem.target, problem.limits)
        start = Candidate(problem.start, report, "file", pinned=True, locks=problem.locks)
        candidates = start, problem.solve(options)[0]
        design = Design(problem.target, problem.limits, options, candidates, 0, "in", problem.name)
        path = resource_dir() / "examples" / f"{name}.mechdesk"
        path.parent.mkdir(parents=True, exist_ok=True)
        write_design(design, path)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write-examples", action="store_true")
    if parser.parse_args().write_examples:
        write_examples()
        return
    warm_up(None, Options())
    print("| Problem | Method | Unrefined | Refined | Goal | Transmission | CPU s |")
    for problem, options, figure, goal in problems.GOALS:
        raw = problem.solve(replace(options, refine=False, effort="quick"))[0].report
        began = time.process_time()
        report = problem.solve(options)[0].report
        seconds = time.process_time() - began
        cells = [
            problem.name,
            " ".join([options.method, *options.cuts]),
            *(
                " ".join([f"{getattr(each, figure):.4g}", *(p.code for p in each.problems)])
                for each in (raw, report)
            ),
            f"{figure} ≤ {goal}",
            f"{report.min_transmission_deg:.0f}°",
            f"{seconds:.1f}",
        ]
        print("|", " | ".join(cells), "|", flush=True)
    for options in (problems.DIRECT, problems.BROKEN):
        linkage = problems.pen_recorder_in_his_dimensions(options)
        rms = verify(linkage, problems.pen_recorder().target).rms
        print(f"Pen recorder in his three dimensions, {options.method}: {rms:.4f}")


if __name__ == "__main__":
    main()
