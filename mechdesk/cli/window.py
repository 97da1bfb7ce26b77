"""`mechdesk [FILE]`."""

from argparse import Namespace

from ..model import InputError
from .arguments import COMMANDS


def run(arguments: Namespace) -> int:
    path = arguments.file
    if path is not None and not path.exists():
        raise InputError(f"{path} is neither a file nor a command ({', '.join(COMMANDS)}).")

    from ..gui.launch import main

    return main(path)
