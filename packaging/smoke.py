"""Check an installed or frozen mechdesk, from an empty folder and with empty caches.

python3 packaging/smoke.py PROGRAM

Setting MECHDESK_CACHE lets a second run skip the compiling.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
SIGNATURES = {
    "parts.dxf": b"LWPOLYLINE",
    "svg": b"<svg",
    "pdf": b"%PDF",
    "png": b"PNG",
    "gif": b"GIF89a",
    "csv": b"drive_deg",
}
WINDOW_SECONDS = 8


def require(holds, what):
    print("ok    " if holds else "FAILED", what, flush=True)
    if not holds:
        sys.exit(1)


def check(program, folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment.setdefault("MECHDESK_CACHE", str(folder / "cache"))
    environment["MECHDESK_DATA"] = str(folder / "data")
    where = {"cwd": folder, "env": environment, "text": True}

    def run(*words):
        return subprocess.check_output([program, *words], **where)

    home = program.parent.parent if program.parent.name in ("bin", "Scripts") else program.parent
    shipped = next(home.rglob("mechdesk/resources"), folder)
    files = [path.relative_to(RESOURCES) for path in RESOURCES.rglob("*.*")]
    require(files and all((shipped / name).is_file() for name in files), "examples and icons ship")
    example = min((shipped / "examples" / "paths").glob("*.mechdesk"))
    require(not json.loads(run("analyse", example, "--json"))["problems"], "an example is sound")

    turns = [math.tau * i / 36 for i in range(36)]
    rows = [f"{50 * math.cos(t)},{20 * math.sin(t) + 6 * math.cos(2 * t)}" for t in turns]
    (folder / "loop.csv").write_text("\n".join(["x,y", *rows]))
    best = json.loads(run("solve", "loop.csv", "--out", "out", "--json"))["candidates"][0]
    require(best["rms_pct"] < 1 and not best["problems"], f"solves to {best['rms_pct']:.2f} %")

    def cached():
        files = Path(environment["MECHDESK_CACHE"]).rglob("*.*")
        return {path: path.stat().st_mtime_ns for path in files}

    first = cached()
    run("solve", "loop.csv", "--effort", "quick", "--count", "1")
    require(first and cached() == first, "a second start builds nothing again")

    for ending, signature in SIGNATURES.items():
        run("convert", f"out/{best['file']}", f"best.{ending}")
        require(signature in (folder / f"best.{ending}").read_bytes(), f"writes {ending}")
    for name in "loop.svg", "loop.dxf":
        run("convert", "loop.csv", name)
        require(len(run("convert", name, "-").split()) > len(rows), f"reads {name}")

    environment.setdefault("QT_QPA_PLATFORM", "offscreen")
    with subprocess.Popen([program, example], stderr=subprocess.PIPE, **where) as window:
        try:
            complaints, running = window.communicate(timeout=WINDOW_SECONDS)[1], False
        except subprocess.TimeoutExpired:
            window.kill()
            complaints, running = window.communicate()[1], True
    logs = "".join(log.read_text() for log in (folder / "data").rglob("*.log"))
    print(complaints, logs, sep="", end="")
    require(running and "Traceback" not in complaints + logs, "the window opens an example")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(sys.argv[1]).absolute(), Path(scratch))
