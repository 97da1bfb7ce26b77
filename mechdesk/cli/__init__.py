"""The `mechdesk` command. Each subcommand is a module with `run(arguments) -> exit status`."""

import importlib
import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import nullcontext

BAD_INPUT, FAULT, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141

_BLAS_THREADS = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def main(argv: Sequence[str] | None = None) -> int:
    # The matrices are tiny and the cores are ours. This must come before numpy loads.
    for name in _BLAS_THREADS:
        os.environ.setdefault(name, "1")
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)
    except Exception as error:
        return _fail(f"unexpected {type(error).__name__}: {error}{_keep_traceback()}", FAULT)


def _run(argv: Sequence[str]) -> int:
    from ..files.originals import guarding
    from ..model import InputError
    from .arguments import parse

    try:
        arguments = parse(argv)
        arguments.guesses = []
        command = importlib.import_module(f"{__name__}.{arguments.command}")
        # The window saves what it has opened, and asks before it replaces anything else.
        with nullcontext() if arguments.command == "window" else guarding():
            status: int = command.run(arguments)
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    if sys.stdout:
        sys.stdout.flush()
    for guess in arguments.guesses:  # only now, so that bad input gets its one line alone
        print(guess, file=sys.stderr)
    return status


def _fail(message: str, status: int) -> int:
    print("mechdesk:", *message.split(), file=sys.stderr)
    return status


def _keep_traceback() -> str:
    from ..folders import data_dir

    log = data_dir() / "last-error.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(traceback.format_exc(), encoding="utf-8")
    except OSError:
        return ""
    return f" (details in {log})"
