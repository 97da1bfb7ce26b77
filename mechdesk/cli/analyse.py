"""`mechdesk analyse`."""

from argparse import Namespace
from dataclasses import replace

from ..files.design import measured
from ..files.export.names import printable
from ..files.mechanism import to_json
from ..kinematics import freedoms
from ..model import Linkage
from ..report.figures import dimension_rows, figure_rows, report_fields, target_fields
from ..report.verdicts import sentences
from .arguments import overridden, stocked
from .console import print_json, print_table
from .inputs import chosen_in, open_with_target


def run(arguments: Namespace) -> int:
    design = stocked(open_with_target(arguments.mechanism, arguments), arguments)
    design = measured(replace(design, limits=overridden(design.limits, arguments)))
    chosen = chosen_in(design, arguments.mechanism)
    mechanism, report = chosen.mechanism, chosen.report
    if arguments.json:
        answer = {
            "family": mechanism.family,
            "units": mechanism.units,
            "sweep_deg": mechanism.drive.sweep_deg,
            "target": None if design.target is None else target_fields(design.target),
        } | report_fields(chosen)
        if isinstance(mechanism, Linkage):
            answer["drive"] = to_json(mechanism)["drive"]
            answer["freedoms"] = freedoms(mechanism)
            answer["lengths"] = [
                {"link": link, "joints": ends, "length": mechanism.length(*ends)}
                for link, *ends in mechanism.spans()
            ]
        print_json(answer)
    else:
        print(mechanism.title, end="\n\n")
        print_table([*figure_rows(chosen), ("", ""), *dimension_rows(mechanism)])
        print("", *map(printable, sentences(report)), sep="\n")
    return 0 if report.sound else 1
