"""Every speed figure of docs/performance.md: `python -m tests.benchmarks`, on a quiet machine."""

import os
import subprocess
import sys
from pathlib import Path


def processor_ticks():
    """Time spent working, and time that a virtual machine's host gave to others instead."""
    user, nice, system, *_, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return user + nice + system, stolen


for part in (["speed"], ["poses", "speed"], ["window"]):
    command = [sys.executable, "-m", f"tests.benchmarks.{part[0]}", *part[1:]]
    before = processor_ticks()
    # One BLAS thread, as the program itself sets.
    subprocess.run(command, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}, check=True)
    worked, stolen = (now - then for now, then in zip(processor_ticks(), before, strict=True))
    print(f"Processor time taken by the host meanwhile: {stolen / (worked + stolen):.0%}\n")
