"""The mechanism expression of Pyslvs."""

import json
from dataclasses import replace

from ...model import GROUND, InputError, Linkage
from ..foreign.finishing import OWN_ENTRIES, opened_from
from ..foreign.pyslvs import OWN_MARK, read_expression
from ..mechanism import to_json
from .drawing import decimal
from .names import distinct_names


def to_pyslvs(linkage: Linkage) -> bytes:
    if linkage.gears:
        first, second = linkage.gears[0].links
        raise InputError(f"A Pyslvs expression cannot hold the gears of {first} and {second}.")
    if linkage.drive.cylinder:
        raise InputError(f"A Pyslvs expression cannot hold {linkage.drive.name}.")
    names = distinct_names([GROUND, *linkage.links], r"[^A-Za-z0-9_]|^(?=\d)")
    joints = []
    for joint, z in linkage.joints.items():
        guides = [slider for slider in linkage.sliders if slider.joint == joint]
        if len(guides) > 1:
            raise InputError(f"A Pyslvs expression cannot hold {joint}, which runs in two slots.")
        # The first link of a pin in a slot is the one with the slot.
        links = ", ".join(names[n] for n in (*(s.link for s in guides), *linkage.owners[joint]))
        kind = f"RP, A[{decimal(guides[0].angle_deg % 180, 9)}]" if guides else "R"
        place = f"{decimal(z.real, 9)}, {decimal(z.imag, 9)}"
        joints.append(f"    J[{kind}, color[Green], P[{place}], L[{links}]],\n")
    expression = f"M[\n{''.join(joints)}]\n"
    return (expression + _comment(linkage, names, expression)).encode()


def _comment(linkage: Linkage, names: dict[str, str], expression: str) -> str:
    """Whatever of the unit, the drive and the tracer our own reader would not guess."""
    names = {"": "", **names}
    points = {"": ""} | {joint: f"P{index}" for index, joint in enumerate(linkage.joints)}
    drive, tracer = linkage.drive, linkage.tracer
    if any(s.joint == drive.slider and s.angle_deg % 360 >= 180 for s in linkage.sliders):
        drive = drive.scaled(-1)  # its slot was written the other way round
    wanted = to_json(
        replace(
            linkage,
            drive=replace(drive, link=names[drive.link], slider=points[drive.slider]),
            tracer=replace(tracer, joint=points[tracer.joint], link=names[tracer.link]),
        )
    )
    try:
        guessed = to_json(opened_from([read_expression(expression)]).design.candidates[0].mechanism)
    except InputError:  # nothing in it moves yet
        return ""
    own = {key: wanted[key] for key in OWN_ENTRIES if wanted[key] != guessed[key]}
    return f"{OWN_MARK}{json.dumps(own)}\n" if own else ""
