"""Well-known linkages, placed by plain trigonometry."""

import cmath
import math

from mechdesk.model import GROUND, Drive, Gear, Linkage, Slider, Tracer, four_bar


def meet(a, b, from_a, from_b, side=1):
    """The point at those distances, left of the ray from a to b if `side` is 1."""
    base = abs(b - a)
    corner = math.acos((from_a**2 + base**2 - from_b**2) / (2 * from_a * base))
    return a + cmath.rect(from_a, cmath.phase(b - a) + side * corner)


def bars(ground, crank, coupler, rocker, crank_deg=60, side=1, tracer=0.5 + 0.5j, sweep_deg=360):
    a = cmath.rect(crank, math.radians(crank_deg))
    b = meet(a, ground, coupler, rocker, side)
    return four_bar(0, a, b, ground, a + tracer * (b - a), sweep_deg)


def slider_crank(crank=20, rod=70, crank_deg=0):
    a = cmath.rect(crank, math.radians(crank_deg))
    return Linkage(
        {"A0": 0j, "A": a, "B": complex(a.real + math.sqrt(rod**2 - a.imag**2))},
        {GROUND: ("A0",), "crank": ("A0", "A"), "rod": ("A", "B")},
        Drive("crank"),
        Tracer("B", "rod"),
        sliders=(Slider("B", GROUND),),
        family="slider-crank",
    )


def swinging_slot():
    return Linkage(
        {"A0": 0j, "A": 20j, "B": 60 + 0j, "P": 50 + 40j},
        {GROUND: ("A0", "B"), "crank": ("A0", "A"), "rod": ("A", "P")},
        Drive("crank"),
        Tracer("P", "rod"),
        sliders=(Slider("B", "rod", -10),),
        family="inverted-slider-crank",
    )


def geared_five_bar():
    return Linkage(
        {"A0": 0j, "A": 12j, "B": 30 + 60j, "C": 70 + 5j, "C0": 60 + 0j},
        {
            GROUND: ("A0", "C0"),
            "crank": ("A0", "A"),
            "left": ("A", "B"),
            "right": ("B", "C"),
            "crank2": ("C0", "C"),
        },
        Drive("crank"),
        Tracer("B", "left"),
        gears=(Gear(("crank", "crank2"), -1),),
        family="geared-five-bar",
    )


def jansen_joints(crank_deg=90):
    """Theo Jansen's thirteen numbers."""
    pivot, pin = -38 - 7.8j, cmath.rect(15, math.radians(crank_deg))
    top, low = meet(pivot, pin, 41.5, 50), meet(pivot, pin, 39.3, 61.9, -1)
    hip = meet(pivot, top, 40.1, 55.8)
    knee = meet(hip, low, 39.4, 36.7, -1)
    foot = meet(knee, low, 65.7, 49, -1)
    return dict(zip("OZABCDEF", (0j, pivot, pin, top, low, hip, knee, foot), strict=True))


def jansen():
    links = {
        GROUND: "OZ",
        "crank": "OA",
        "upper rod": "AB",
        "lower rod": "AC",
        "hip": "ZBD",
        "rocker": "ZC",
        "thigh": "DE",
        "foot": "CEF",
    }
    held = {link: tuple(joints) for link, joints in links.items()}
    return Linkage(jansen_joints(), held, Drive("crank"), Tracer("F", "foot"))
