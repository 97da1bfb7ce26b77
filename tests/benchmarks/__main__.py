"""Every speed figure of docs/performance.md: `python -m tests.benchmarks`, on a quiet machine."""

import os
import subprocess
import sys

for part in (["speed"], ["poses", "speed"], ["window"]):
    command = [sys.executable, "-m", f"tests.benchmarks.{part[0]}", *part[1:]]
    # One BLAS thread, as the program itself sets.
    subprocess.run(command, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}, check=True)
