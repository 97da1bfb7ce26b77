"""The mechanism expression of Pyslvs."""

from ...model import GROUND, InputError, Linkage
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
    return f"M[\n{''.join(joints)}]\n".encode()
