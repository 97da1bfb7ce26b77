"""`mechdesk catalogue`. Its `search` is `solve` with the catalogue method."""

from argparse import Namespace

from ..catalogue import store, user
from ..files.library import add_files
from ..synthesis.job import Watch
from .console import Progress, note, print_table


def run(arguments: Namespace) -> int:
    match arguments.action:
        case "list" if arguments.name is None:
            _list_all()
        case "list":
            groups = user.load(arguments.name).groups
            rows = [(group.label, group.linkage.title, str(len(group))) for group in groups]
            print_table([("Mechanism", "Family", "Entries"), *rows])
        case "build":
            store.build(Progress(), arguments.entries, arguments.family)
            _list_built_in()
        case "add":
            return _add(arguments)
        case "remove":
            user.remove(arguments.name, arguments.label)
        case "rename":
            user.rename(arguments.name, arguments.new_name)
    return 0


def _list_built_in() -> None:
    rows = [
        (name, f"{loops:,}", f"{strokes:,}") for name, (loops, strokes) in store.sizes().items()
    ]
    print_table([("Built in", "Loops", "Strokes"), *rows])


def _list_all() -> None:
    _list_built_in()
    print()
    rows = [
        (found.name, str(found.entries), found.fault or ", ".join(found.families))
        for found in user.summaries()
    ]
    if rows:
        print_table([("Your catalogue", "Entries", "Families"), *rows])
    else:
        print("You have no catalogue of your own. `mechdesk catalogue add` makes one.")


def _add(arguments: Namespace) -> int:
    added = add_files(
        arguments.name,
        arguments.paths,
        arguments.variations,
        arguments.spread,
        arguments.seed,
        Watch(on_progress=Progress()),
    )
    for sentence in added.skipped:
        note(sentence)
    print(added.sentence)
    return 0
