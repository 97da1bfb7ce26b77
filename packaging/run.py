"""Run mechdesk from a checkout, in an environment of its own. It needs only Python.

python3 packaging/run.py [ARGUMENTS]          the program
python3 packaging/run.py --test [ARGUMENTS]   its tests; the arguments go to pytest
"""

import hashlib
import os
import platform
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

# Where the libraries have wheels: the oldest and newest Python, and the oldest macOS or glibc.
WHEELS = {
    ("Windows", "x86-64"): ((3, 11), (3, 15), None),
    ("Windows", "Arm"): ((3, 12), (3, 14), None),
    ("macOS", "x86-64"): ((3, 11), (3, 13), (13,)),
    ("macOS", "Arm"): ((3, 11), (3, 15), (13,)),
    ("Linux", "x86-64"): ((3, 11), (3, 15), (2, 34)),
    ("Linux", "Arm"): ((3, 11), (3, 15), (2, 39)),
}
SYSTEMS = {"win32": "Windows", "darwin": "macOS", "linux": "Linux"}
PROCESSORS = {"amd64": "x86-64", "x86_64": "x86-64", "arm64": "Arm", "aarch64": "Arm"}
ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv-mechdesk"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments):
    if need := unmet_need():
        sys.exit(f"mechdesk cannot be installed here: it needs {need}. See docs/install.md.")
    if arguments[:1] == ["--test"]:
        install("test")
        return test(arguments[1:])
    install("")
    return run("-P", "-m", "mechdesk", *arguments)


def unmet_need():
    """What this machine or this Python lacks; pip would only fail to build some library."""
    system = SYSTEMS.get(sys.platform)
    # Windows on Arm also runs an x86-64 Python, and it is the Python that counts.
    machine = sysconfig.get_platform()[4:] if system == "Windows" else platform.machine()
    processor = PROCESSORS.get(machine.lower())
    if sys.maxsize < 2**32:
        return "a 64-bit Python, and this one is 32-bit"
    if (system, processor) not in WHEELS:
        return f"Windows, macOS or Linux on x86-64 or Arm, and this is {sys.platform} on {machine}"
    if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "the usual Python, not PyPy or a free-threaded build"
    oldest, newest, oldest_system = WHEELS[system, processor]
    where = f"for {system} on {processor}"
    if system == "macOS":
        found = platform.mac_ver()[0]
        # A Python that was built long ago is told 10.16 by every newer macOS.
        if found not in ("", "10.16") and numbers(found) < oldest_system:
            return f"macOS {dotted(oldest_system)} or later, and this is {found}"
    if system == "Linux":
        library, found = platform.libc_ver()
        if library != "glibc" or numbers(found) < oldest_system:
            has = f"glibc {found}" if library == "glibc" else "another C library"
            return f"glibc {dotted(oldest_system)} or later {where}, and this system has {has}"
    version = tuple(sys.version_info[:2])
    if not oldest <= version <= newest:
        wanted = f"{dotted(oldest)} to {dotted(newest)}"
        return f"Python {wanted} {where}, and this is {dotted(version)}"
    return ""


def numbers(version):
    return tuple(int(part) for part in version.split(".")[:2])


def dotted(version):
    return ".".join(map(str, version))


def digest(*parts):
    return hashlib.sha256(os.fsencode("\0".join(map(str, parts)))).hexdigest()[:16]


def make_environment():
    """Make it anew unless this very Python made it. Another's pip would run, and fail again."""
    maker = ENVIRONMENT / f"python-{interpreter()}"
    if maker.exists() and succeeds(PYTHON, "-m", "pip", "--version"):
        return
    # This may be the Python inside the environment that is about to be cleared.
    python = getattr(sys, "_base_executable", sys.executable)
    if not succeeds(python, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(
            f"Python could not make an environment in {ENVIRONMENT}. The folder must be writable; "
            "on Debian and Ubuntu, also run: sudo apt install python3-venv"
        )
    maker.touch()


def interpreter():
    return digest(sys.version, os.path.realpath(sys.base_prefix), platform.machine())


def install(extra):
    """Install the libraries, unless they are there for this Python, checkout and dependencies."""
    recipe = digest((ROOT / "pyproject.toml").read_bytes(), ROOT, interpreter())
    stamp = ENVIRONMENT / f"installed-{extra}-{recipe}"
    if stamp.exists() and PYTHON.exists():
        return
    say(f"Installing the libraries in {ENVIRONMENT}. This happens once.")
    make_environment()
    for earlier in ENVIRONMENT.glob("installed-*"):
        if not earlier.name.endswith(recipe):
            earlier.unlink()
    project = f".[{extra}]" if extra else "."
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip.append("--prefer-binary")  # an older wheel will do where the newest must be compiled
    if not sys.dont_write_bytecode:
        pip.append("--no-compile")  # most modules are never imported, and this saves a minute
    # Standard output stays clear for --json.
    if subprocess.call([*pip, "--editable", project], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed: see pip's message, and docs/install.md.")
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
