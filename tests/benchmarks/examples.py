"""Solve the shipped examples again, in place: `python -m tests.benchmarks.examples [WORD ...]`.

Each file holds its own target, limits, stock and options, so Solve in the window gives the same
list. Words pick files by name. Those of the published methods keep their papers' figures.
"""

import sys
from dataclasses import replace

from mechdesk.files.design import read_design, write_design
from mechdesk.folders import resource_dir
from mechdesk.report.summary import headline
from mechdesk.report.verdicts import passes, verdict
from mechdesk.synthesis import solve

FOLDER = resource_dir() / "examples"
_OTHERS = [f"poses/{name}" for name in ("cabinet-door", "timed-scoop")] + [
    f"functions/{name}" for name in ("wiper", "shaper", "lift-a-boom", "suspension", "steering")
]
SEARCHED = [*sorted(FOLDER.glob("paths/*.mechdesk")), *(FOLDER / f"{n}.mechdesk" for n in _OTHERS)]


def main(words):
    failed = []
    for path in SEARCHED:
        design = read_design(path)
        if design.options.method != "auto" or (words and not any(w in path.name for w in words)):
            continue
        found = solve(
            design.target, design.limits, design.options, units=design.units, stock=design.stock
        )
        print(f"{path.stem}: {headline(found[0])}: {verdict(found[0].report)}", flush=True)
        if passes(found[0].report):
            write_design(replace(design, candidates=found, chosen_index=0), path)
        else:
            failed.append(path.stem)
    if failed:
        sys.exit(f"Left as they were, since the first candidate earns no tick: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
