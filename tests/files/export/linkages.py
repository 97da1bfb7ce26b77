"""Linkages for the export tests."""

from dataclasses import replace

from mechdesk.files.export import FORMATS, Settings
from mechdesk.model import (
    Candidate,
    Design,
    Drive,
    Gear,
    Limits,
    Linkage,
    Slider,
    Stock,
    Tracer,
    four_bar,
)
from mechdesk.synthesis import verify

FOUR_BAR = four_bar(0, 15 + 20j, 80 + 70j, 90, 30 + 90j)
SIX_BAR = Linkage(
    {**FOUR_BAR.joints, "C": 45 + 75j, "D": 130 + 120j, "D0": 160 + 20j, "P": 80 + 150j},
    {
        "ground": ("A0", "B0", "D0"),
        "crank": ("A0", "A"),
        "coupler": ("A", "B", "C"),
        "rocker": ("B0", "B"),
        "arm": ("C", "D", "P"),
        "lever": ("D0", "D"),
    },
    Drive("crank"),
    Tracer("P", "arm"),
    family="stephenson-3",
)
# The pin B runs from 50 to 110 along the x axis.
SLIDER_CRANK = Linkage(
    {"A0": 0j, "A": 30 + 0j, "B": 110 + 0j, "P": 60 + 40j},
    {"ground": ("A0",), "crank": ("A0", "A"), "coupler": ("A", "B", "P")},
    Drive("crank"),
    Tracer("P", "coupler"),
    sliders=(Slider("B", "ground", 0),),
    family="slider-crank",
)
INVERTED = replace(
    SLIDER_CRANK,
    links={"ground": ("A0", "B"), "crank": ("A0", "A"), "coupler": ("A", "P")},
    sliders=(Slider("B", "coupler", 0),),
    family="inverted-slider-crank",
)
GEARED = Linkage(
    {"A0": 0j, "A": 20j, "B": 45 + 90j, "C": 90 + 15j, "C0": 90 + 0j, "P": 10 + 110j},
    {
        "ground": ("A0", "C0"),
        "crank": ("A0", "A"),
        "coupler": ("A", "B", "P"),
        "link": ("B", "C"),
        "crank2": ("C0", "C"),
    },
    Drive("crank"),
    Tracer("P", "coupler"),
    gears=(Gear(("crank", "crank2"), -2),),
    family="geared-five-bar",
)
STEPHENSON_2 = Linkage(
    {"A0": 0j, "A": 10j, "B": 20 + 70j, "C": 40 + 15j, "D": 90 + 90j, "E": 95 + 40j, "F0": 130},
    {
        "ground": ("A0", "F0"),
        "crank": ("A0", "A"),
        "plate": ("A", "B", "C"),
        "upper": ("B", "D"),
        "lower": ("C", "E"),
        "rocker": ("F0", "D", "E"),
    },
    Drive("crank", 30),
    Tracer("B", "plate"),
    family="stephenson-2",
)
DRAG_LINK = four_bar(0, 60j, 70 + 50j, 20, 30 + 90j)
TANGLED = replace(
    SIX_BAR,
    joints={
        "A0": 110 + 90j,
        "A": 20 + 10j,
        "B": 60 + 100j,
        "B0": 100 + 60j,
        "P": 50 + 80j,
        "C": 100 + 30j,
        "D": 60 + 20j,
        "D0": 90 + 100j,
    },
)
"""Sound, but no stack gets it through a whole turn."""


def in_inches(linkage):
    return replace(linkage.transformed(1 / 25.4), units="in")


def renamed(linkage, links=(), joints=()):
    link, joint = (lambda n: dict(links).get(n, n)), (lambda n: dict(joints).get(n, n))
    return replace(
        linkage,
        joints={joint(name): z for name, z in linkage.joints.items()},
        links={link(name): tuple(map(joint, held)) for name, held in linkage.links.items()},
        drive=replace(linkage.drive, link=link(linkage.drive.link)),
        tracer=Tracer(joint(linkage.tracer.joint), link(linkage.tracer.link)),
    )


def design_of(linkage, target=None):
    chosen = Candidate(linkage, verify(linkage, target, Limits()), "auto")
    return Design(target, candidates=(chosen,), units=linkage.units)


def export(linkage, key, **stock):
    return FORMATS[key].write(design_of(replace(linkage, stock=Stock(**stock))), Settings())
