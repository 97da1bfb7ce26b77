"""First-run work: compiling the refiner in a child process while the catalogues are built."""

import contextlib
import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np

from ..catalogue import store
from ..model import Limits, Options, PathTarget, PoseTarget, Target, four_bar
from .job import Watch
from .methods import runner
from .refiner import refine
from .refiner.kernels.cache import is_compiled, kernel_dir

COMPILE_FLAG = "--compile-kernels"
"""What a frozen program is started with to run `load_kernels` and nothing else."""
USUAL_SECONDS = 30

_lock = threading.Lock()
_loaded = threading.Event()


def is_prepared() -> bool:
    return (_loaded.is_set() or is_compiled()) and store.is_built()


def prepare(watch: Watch | None = None) -> None:
    """Do whatever first-run work is left. The compiler would hold up a window's thread."""
    watch = watch or Watch()
    while not _lock.acquire(timeout=0.05):
        watch.check()
    child = None
    try:
        if not (_loaded.is_set() or is_compiled()):
            child = _start_compiler()
        began = time.monotonic()

        def report(built: float) -> None:
            running = child is not None and child.poll() is None
            compiled = 1 - 0.1 ** ((time.monotonic() - began) / USUAL_SECONDS) if running else 1
            watch.progress(min(built, compiled), "Preparing the solver for its first use")

        store.build(lambda share, _: report(share))
        while child is not None and child.poll() is None:
            report(1)
            time.sleep(0.05)
    finally:
        if child is not None:
            child.kill()
            child.wait()
        _lock.release()


def _start_compiler() -> subprocess.Popen[bytes] | None:
    """If this fails, or the cache is not writable, the kernels compile when they are loaded."""
    code = f"import gc; gc.disable(); from {__name__} import load_kernels; load_kernels()"
    arguments = [COMPILE_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", code]
    path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    with contextlib.suppress(OSError):
        return subprocess.Popen(
            [sys.executable, *arguments],
            env={**os.environ, "PYTHONPATH": path},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    return None


def load_kernels() -> None:
    """Load the compiled refiner, compiling it afresh if its cache is missing or damaged."""
    if _loaded.is_set():
        return
    circle = PathTarget(np.exp(1j * np.arange(6)), closed=True)
    seeds = [four_bar(0, 1, 3 + 2j, 3, 1j)]
    try:
        refine(seeds, circle, Limits(), steps=1)
    except Exception:  # numba reports a damaged cache in many ways; a real fault will recur
        shutil.rmtree(kernel_dir(), ignore_errors=True)
        refine(seeds, circle, Limits(), steps=1)
    _loaded.set()


def warm_up(
    target: Target | None = None, options: Options | None = None, watch: Watch | None = None
) -> None:
    """Load what a solve will need, so that it then starts at once. By default, for any path."""
    options = options or Options()
    if target is not None:
        runner(target, options.method, has_start=False)
        if target.kind in ("spherical", "spatial"):
            return
    if options.method != "catalogue":  # which refines nothing
        if not is_prepared():
            prepare(watch)
        load_kernels()
    if target is None or isinstance(target, PathTarget | PoseTarget):
        for variant, closed in store.built_in():
            wanted = not options.families or variant.family in options.families
            if wanted and (target is None or closed == target.closed):
                (watch or Watch()).check()
                _ = store.load(variant, closed).untimed_profile
