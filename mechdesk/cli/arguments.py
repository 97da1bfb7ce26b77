"""The flags. One that sets a field of a model value is stored under that field's name."""

import argparse
import math
from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from ..limits import ROWS, Unit
from ..model import (
    EFFORTS,
    FAMILY_TITLES,
    METHODS,
    MILLIMETRES,
    OPTIMISERS,
    SORTS,
    SPATIAL_FAMILY_TITLES,
    Design,
    InputError,
    Limits,
    Options,
    Polygon,
    Stock,
)
from ..model.geometry import rectangle
from ..model.stock import STOCK_CHOICES
from ..model.targets import INPUT_KINDS, OUTPUT_KINDS
from ..version import __version__

COMMANDS = {
    "solve": "find linkages for a target or a design",
    "analyse": "measure a mechanism and check its limits",
    "convert": "write a file in another format",
    "catalogue": "list, build, add to and search catalogues",
}

Settings = TypeVar("Settings", Limits, Options)


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parse(argv: Sequence[str]) -> Namespace:
    name = argv[0] if argv else ""
    if name not in COMMANDS:
        if len(argv) > 1 and not any(word.startswith("-") for word in argv[:2]):
            raise InputError(f"Unknown command {name!r}: choose from {', '.join(COMMANDS)}.")
        return _window_parser().parse_args(argv, Namespace(command="window"))
    parser = _Parser(prog=f"mechdesk {name}", description=f"{COMMANDS[name].capitalize()}.")
    flags = {"solve": _solve, "analyse": _analyse, "convert": _convert, "catalogue": _catalogue}
    flags[name](parser)
    return parser.parse_args(argv[1:], Namespace(command=name))


def overridden(settings: Settings, arguments: Namespace) -> Settings:
    """`settings` with every field that has a flag on this command line replaced."""
    names = {field.name for field in fields(settings)}
    given: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value
        for name, value in vars(arguments).items()
        if name in names
    }
    return replace(settings, **given)


def stocked(design: Design, arguments: Namespace) -> Design:
    """With the stock flags on this command line applied."""
    names = {field.name for field in fields(Stock)} & set(vars(arguments))
    return design.with_stock(design.stock.changed(**{n: getattr(arguments, n) for n in names}))


def number(text: str) -> float:
    value = float(text)
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def number_or_any(text: str) -> float | None:
    return None if text == "any" else number(text)


def point(text: str) -> complex:
    x, y = text.split(",")
    return complex(number(x), number(y))


def dwells(text: str) -> tuple[float, float]:
    near, far = (text if "," in text else f"{text},0").split(",")
    return number(near), number(far)


def area(text: str) -> Polygon:
    corners = tuple(point(word) for word in text.split())
    return rectangle(*corners) if len(corners) == 2 else corners


def _window_parser() -> _Parser:
    commands = "\n".join(f"  {name:10} {text}" for name, text in COMMANDS.items())
    parser = _Parser(
        prog="mechdesk",
        usage="%(prog)s [FILE]\n       %(prog)s COMMAND ...",
        description="Draw a path or place poses, and get a linkage that works.",
        epilog=f"commands, which need no display (mechdesk COMMAND --help):\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help="a design, mechanism or target to open")
    add("--version", action="version", version=f"mechdesk {__version__}")
    return parser


def _solve(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "a target, or a design with its own settings; none with --swing or --stroke"
    add("target", nargs="?", type=Path, metavar="TARGET", help=text)
    add("--start", type=Path, metavar="MECHANISM", help="fit this linkage to the target")
    add("--out", type=Path, metavar="DIR", help="write each candidate and its picture here")
    add("--json", action="store_true", help="print JSON")
    _target_flags(parser)
    _stock_flags(parser)
    _limit_flags(parser)
    _search_flags(parser)
    parser.epilog = "Exit status: 0 a sound candidate, 1 none, 2 bad input."


def _analyse(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("mechanism", type=Path, metavar="MECHANISM", help="a mechanism or a design")
    _choice_flags(parser)
    add("--json", action="store_true", help="print JSON")
    _target_flags(parser)
    _stock_flags(parser)
    _speed_flags(parser)
    _limit_flags(parser)
    parser.epilog = "Exit status: 0 sound, 1 it has problems, 2 bad input."


def _convert(parser: ArgumentParser) -> None:
    from ..files.export import FORMATS

    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="a design, mechanism or target")
    add("destination", metavar="OUT", help='its ending picks the format; "-" prints CSV')
    add("--to", choices=FORMATS, metavar="FORMAT", help="whatever the ending of OUT")
    _choice_flags(parser)
    add("--pixels", type=int, metavar="N", help="the width of a PNG or GIF")
    _target_flags(parser)
    _stock_flags(parser)
    _kit_flags(parser)
    _speed_flags(parser)
    rows = (f"  {key:11} {form.ending:16} {form.title}" for key, form in FORMATS.items())
    parser.epilog = "\n".join(["formats and their endings:", *rows])
    parser.formatter_class = argparse.RawDescriptionHelpFormatter


def _catalogue(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")

    def action(name: str, text: str) -> ArgumentParser:
        return actions.add_parser(name, help=text, description=f"{text.capitalize()}.")

    add = action("list", "show the catalogues, or what one of yours holds").add_argument
    add("name", nargs="?", metavar="NAME")

    add = action("build", "build the built-in catalogues now, or larger ones").add_argument
    add("--entries", type=int, metavar="N", help="rebuild with N loops and N strokes a family")
    add("--family", action="append", default=[], metavar="NAME", help="only this; repeatable")

    add = action("add", "put mechanisms in a catalogue of your own").add_argument
    add("name", metavar="NAME", help="made if it does not exist")
    add("paths", nargs="+", type=Path, metavar="FILE", help="mechanisms, designs or folders")
    add("--variations", type=int, default=0, metavar="N", help="random neighbours of each")
    add("--spread", type=number, default=0.15, metavar="X", help="how far they stray (0.15)")
    add("--seed", type=int, default=0, metavar="N")

    add = action("remove", "delete a catalogue of yours, or one mechanism in it").add_argument
    add("name", metavar="NAME")
    add("label", nargs="?", metavar="MECHANISM")

    add = action("rename", "rename a catalogue of yours").add_argument
    add("name", metavar="NAME")
    add("new_name", metavar="NEW")

    search = action("search", "find the nearest entries to a path, without refining them")
    search.add_argument("catalogues", nargs=1, metavar="NAME")
    _solve(search)
    search.set_defaults(command="solve", method="catalogue")


def _choice_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--target", type=Path, metavar="TARGET", help="measure the mechanism against this")
    add("--candidate", type=int, metavar="N", help="of a design (default: the chosen one)")
    add("--make-equal", action="store_true", help="first equalise lengths that rounding has spoilt")
    add("--fit-stroke", action="store_true", help="first fit the stroke's ends to the target")


def _target_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("target")
    either = group.add_mutually_exclusive_group().add_argument
    either("--open", dest="closed", action="store_false", default=None, help="a stroke")
    either("--closed", action="store_true", default=None, help="a loop (default: guess)")
    add = group.add_argument
    add("--timed", action="store_true", help="by the table's times, or else at equal crank steps")
    add("--period", type=number, metavar="TIME", help="of one turn, in the table's unit of time")
    add("--exact", type=int, action="append", metavar="N", help="pose N must be met; repeatable")
    add("--fixed-start", action="store_true", help="a function's angles are the links' directions")
    add("--ground", type=number, metavar="LENGTH", help="between a function's shafts; its size")
    add("--input", choices=INPUT_KINDS, help="what a function's first column is of")
    add("--output", choices=OUTPUT_KINDS, help="and its second")
    add("--shaft-angle", type=number, metavar="DEG", help="between them, for an RSSR")
    add("--pick", type=int, metavar="N", help="which outline of a drawing, or sheet of a workbook")
    add("--units", choices=MILLIMETRES, help="what the numbers in the file mean")
    group = parser.add_argument_group("a swing or a stroke from a motor, in place of a target file")
    either, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    either("--swing", type=number, metavar="DEG", help="of an output shaft, to and fro")
    either("--stroke", type=number, metavar="LENGTH", help="of a slider, to and fro")
    add("--time-ratio", type=number, metavar="RATIO", help="the slow way over the quick (1)")
    add("--dwell", type=dwells, metavar="DEG[,DEG]", help="before the slow way, and after it")


def _speed_flags(parser: ArgumentParser) -> None:
    title = "the drive's speed, for forces (default: the design's, or else static)"
    add = parser.add_argument_group(title).add_argument
    add("--rpm", type=number, metavar="X", help="of a crank")
    add("--speed", type=number, metavar="LENGTH", help="of a slider or a cylinder, each second")


def _stock_flags(parser: ArgumentParser) -> None:
    title = "stock, in the design's units (default: to suit the target)"
    add = parser.add_argument_group(title, argument_default=SUPPRESS).add_argument
    for flag, text in [
        ("--link-width", "across a link"),
        ("--hole", "the diameter of the pins"),
        ("--thickness", "of the sheet"),
        ("--tolerance", "how far each pin is typically off: cutting error and play together"),
    ]:
        add(flag, type=number, metavar="LENGTH", help=text)


def _kit_flags(parser: ArgumentParser) -> None:
    from ..files.export.settings import PAPERS

    add = parser.add_argument_group("the kit").add_argument
    stored = partial(add, default=SUPPRESS)  # these override the design's stock
    for name, choices in STOCK_CHOICES.items():
        stored(f"--{name}", choices=choices, help=f"default: {getattr(Stock, name)}")
    for flag, text in [
        ("--kerf", "the width of the cut; default: none"),
        ("--fit", "how much wider than its pin a hole is; default: none"),
        ("--sheet-width", "of the sheet or the printer's bed"),
        ("--sheet-height", "of the same"),
    ]:
        stored(flag, type=number, metavar="LENGTH", help=text)
    stored("--windows", action=BooleanOptionalAction, help="in large plates; default: on")
    stored("--rollers", action=BooleanOptionalAction, help="in slots; default: off")
    add("--no-notes", dest="notes", action="store_false", help="keep notes off the cutting file")
    add("--test-piece", action="store_true", help="write the test piece in place of the parts")
    add("--paper", choices=PAPERS, help="of the template and the instructions")


def _limit_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("limits", argument_default=SUPPRESS)
    readers: dict[Unit, Any] = {Unit.CLASSES: str, Unit.AREAS: area, Unit.POINTS: point}
    for name, row in ROWS.items():
        usual, add = getattr(Limits, name), partial(group.add_argument, row.flag, dest=name)
        if row.unit is Unit.SWITCH:
            add(action=BooleanOptionalAction, help=row.tip)
        elif row.unit is Unit.POINT:
            add(type=point, metavar="X,Y", help=row.tip)
        elif row.unit.numeric:
            text = f"{row.tip} Default: {'any' if usual is None else format(usual, 'g')}."
            add(type=number_or_any if usual is None else number, metavar=row.unit.value, help=text)
        else:
            text = row.tip + ' Give "x,y x,y ..."; two make a box.' * (row.unit is Unit.AREAS)
            text += " Repeatable."
            add(type=readers[row.unit], action="append", metavar=row.unit.value, help=text)


def _search_flags(parser: ArgumentParser) -> None:
    usual = Options()
    add = parser.add_argument_group("search", argument_default=SUPPRESS).add_argument
    families = [name for name in (*FAMILY_TITLES, *SPATIAL_FAMILY_TITLES) if name != "custom"]
    for flag, field, text in [
        ("--family", "families", ", ".join(families)),
        ("--catalogue", "catalogues", "search your own catalogue"),
        ("--cut", "cuts", "a joint for the broken-joint method to cut"),
    ]:
        add(flag, dest=field, action="append", metavar="NAME", help=f"{text}; repeatable")
    add("--method", metavar="NAME", help=", ".join(METHODS))
    add("--effort", choices=EFFORTS, help=f"(default {usual.effort})")
    add("--count", type=int, metavar="N", help=f"the most candidates (default {usual.count})")
    add("--max-links", type=int, metavar="N", help="ground included (default: 10, if needed)")
    add("--sort", choices=SORTS, help="(default best: the simplest that is good enough first)")
    add("--seed", type=int, metavar="N", help="the same seed gives the same answer")
    for flag, text in [
        ("--ideal", "on paper: no tolerance or footprint, and links may pass through pins"),
        ("--refine", "or give a published method's own answer"),
        ("--alpha-sweep", "fourier: try many parametrisations"),
        ("--raw-coordinates", "image-space: do not centre and scale"),
    ]:
        add(flag, action=BooleanOptionalAction, help=text)
    add("--harmonics", type=int, metavar="N", help="catalogue and fourier: 1 to 5")
    add("--alpha", type=number, metavar="X", help="fourier: the parametrisation, 0 to 1")
    add("--optimiser", choices=OPTIMISERS, help="image-space")
