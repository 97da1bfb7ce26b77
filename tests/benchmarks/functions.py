"""Function generation without a start. `--write-example` renews the dwell example."""

import argparse
import time
from dataclasses import replace

import numpy as np

from mechdesk.files.design import write_design
from mechdesk.folders import resource_dir
from mechdesk.model import Design, FunctionTarget, Options
from mechdesk.model.formula import source, tabulate
from mechdesk.synthesis import families_for, solve, warm_up


def from_formula(formula, x_range, input_range_deg, output_range_deg, count=31):
    angles = tabulate(formula, x_range, input_range_deg, output_range_deg, count)
    return FunctionTarget(*angles, formula=source(formula, x_range))


POWER = from_formula("x^1.8", (1, 5), (150, 60), (90, 0), 11)
DWELL = from_formula("1 - cos(2pi max(x - 90, 0)/270)", (0, 360), (0, 360), (0, 40), 73)
STEPS = np.linspace(0, 180, 31)
TARGETS = {
    "x^1.8": POWER,
    "x^1.8, fixed angles": replace(POWER, fixed_start=True),
    "log10(x), 1 to 10": from_formula("log10(x)", (1, 10), (0, 90), (0, 90)),
    "x², -1 to 1": from_formula("x^2", (-1, 1), (0, 90), (60, 0)),
    "One period of a sine": from_formula("sin(x)", (0, 2 * np.pi), (0, 200), (0, 60)),
    "90° dwell in a full turn": DWELL,
    "Rise, dwell, rise": FunctionTarget(STEPS, np.interp(STEPS, STEPS[::10], [0, 20, 20, 40])),
    "Two dwells": from_formula("max(-.8, min(.8, cos(x)))", (0, 2 * np.pi), (0, 360), (0, 30), 37),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write-example", action="store_true")
    warm_up(DWELL)
    if parser.parse_args().write_example:
        options = Options(count=4, effort="thorough", ideal=True, max_links=6)
        design = Design(DWELL, candidates=solve(DWELL, options=options), name="Dwell")
        write_design(design, resource_dir() / "examples" / "functions" / "dwell.mechdesk")
        return
    print("| Target |", " | ".join(families_for(DWELL)), "| CPU s |")
    for name, target in TARGETS.items():
        began = time.process_time()
        found = [each for each in solve(target) if each.report.sound]
        seconds = time.process_time() - began
        best = [
            next(
                (f"{c.report.rms_deg:.2g}°" for c in found if c.mechanism.family == family), "none"
            )
            for family in families_for(target)
        ]
        print("|", name, "|", " | ".join(best), f"| {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
