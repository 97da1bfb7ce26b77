import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from mechdesk.catalogue import store
from mechdesk.catalogue.entries import generate
from mechdesk.catalogue.families import FAMILIES

# Each copy stops with its draft written, so that the two writes are sure to overlap.
COPY = """
import os, sys
from dataclasses import replace
from pathlib import Path
from mechdesk.catalogue import store
from mechdesk.catalogue.families import FAMILIES

store.cache_dir = lambda: Path(sys.argv[1])
os.fsync = lambda _: input("writing\\n")
print(len(store.load(replace(FAMILIES["slider-crank"][0], entries=300), True)))
"""


def test_two_copies_build_one_catalogue_at_once(tmp_path):
    command, root = [sys.executable, "-c", COPY, tmp_path], Path(__file__).parents[2]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": root}
    with subprocess.Popen(command, **pipes) as first, subprocess.Popen(command, **pipes) as second:
        copies = first, second
        assert [copy.stdout.readline() for copy in copies] == ["writing\n"] * 2
        assert [path.suffix for path in tmp_path.glob("*/*")] == [".part"] * 2
        assert [copy.communicate("\n")[0] for copy in copies] == ["300\n"] * 2

    [path] = tmp_path.glob("*/*")
    variant = replace(FAMILIES["slider-crank"][0], entries=300)
    cached = store._read(path, variant, True)
    np.testing.assert_array_equal(cached.untimed, generate(variant, True, 300).untimed)
