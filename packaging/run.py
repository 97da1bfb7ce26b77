"""Run mechdesk from a checkout, in an environment of its own. It needs only Python.

python3 packaging/run.py [ARGUMENTS]          the program
python3 packaging/run.py --test [ARGUMENTS]   its tests; the arguments go to pytest
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv-mechdesk"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments):
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("mechdesk needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    if arguments[:1] == ["--test"]:
        install("test")
        return test(arguments[1:])
    install("")
    return run("-P", "-m", "mechdesk", *arguments)


def install(extra):
    """Make the environment, unless it is there for this checkout and these dependencies."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + sys.version.encode()
    stamp = ENVIRONMENT / f"installed-{extra}-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    say(f"Installing the libraries in {ENVIRONMENT}. This happens once.")
    if not succeeds(PYTHON, "-m", "pip", "--version") and not succeeds(
        sys.executable, "-m", "venv", "--clear", ENVIRONMENT
    ):
        sys.exit(
            f"Python could not make an environment in {ENVIRONMENT}. The folder must be writable; "
            "on Debian and Ubuntu, also run: sudo apt install python3-venv"
        )
    project = f".[{extra}]" if extra else "."
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not sys.dont_write_bytecode:
        pip.append("--no-compile")  # most modules are never imported, and this saves a minute
    # Standard output stays clear for --json.
    if subprocess.call([*pip, "--editable", project], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed: see pip's message above.")
    stamp.touch()


def test(arguments):
    workers = [] if arguments else ["--numprocesses", str(min(os.cpu_count() or 1, 4))]
    if succeeds(PYTHON, "-c", "import PySide6.QtWidgets, PySide6.QtTest"):
        return run("-m", "pytest", *workers, *arguments, cwd=ROOT)
    without_qt = ["-p", "no:pytest-qt", "--ignore", "tests/gui"]
    status = run("-m", "pytest", *without_qt, *workers, *arguments, cwd=ROOT)
    say("The tests of the window were NOT run: Qt lacks system libraries. See docs/install.md.")
    return status


def run(*arguments, cwd=None):
    with subprocess.Popen([PYTHON, *arguments], cwd=cwd) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the child too
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        return child.wait()


def succeeds(*command):
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def say(text):
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
