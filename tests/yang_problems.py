"""The four problems of Yang (1984), with his starting designs. Lengths are in inches."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import fsolve

from mechdesk.kinematics import close_dyad
from mechdesk.model import (
    Drive,
    FunctionTarget,
    HoldTarget,
    Limits,
    Linkage,
    Locks,
    Options,
    PathTarget,
    PlanarTarget,
    Slider,
    Tracer,
    four_bar,
)
from mechdesk.model.formula import source, tabulate
from mechdesk.synthesis import solve


@dataclass(frozen=True)
class Problem:
    name: str
    target: PlanarTarget
    limits: Limits
    start: Linkage
    locks: Locks

    def solve(self, options):
        return solve(
            self.target, self.limits, options, start=self.start, locks=self.locks, units="in"
        )


def polar(length, angle_deg):
    return cmath.rect(length, math.radians(angle_deg))


def generator(crank, coupler, rocker):
    a = polar(crank, 150)
    b = complex(close_dyad(a, 1, coupler, rocker, 1))
    return Linkage(
        {"A0": 0j, "A": a, "B": b, "B0": 1 + 0j},
        {
            "ground": ("A0", "B0"),
            "crank": ("A0", "A"),
            "coupler": ("A", "B"),
            "rocker": ("B0", "B"),
        },
        Drive("crank", -90),
        Tracer("B", "rocker", math.degrees(cmath.phase(b - 1))),
        family="four-bar",
        units="in",
    )


def recorder(crank, ground, rod):
    a = 1j * crank
    line = (ground - a) / abs(ground - a)
    return Linkage(
        {"A0": 0j, "A": a, "B0": complex(ground), "P": a + rod * line},
        {"ground": ("A0", "B0"), "crank": ("A0", "A"), "coupler": ("A", "P")},
        Drive("crank", 90),
        Tracer("P", "coupler"),
        (Slider("B0", "coupler", math.degrees(cmath.phase(line))),),
        family="inverted-slider-crank",
        units="in",
    )


def advancer(crank, coupler, extension, offset, rocker, crank_deg=21.59, sweep_deg=90.01):
    a = 3j + polar(crank, crank_deg)
    b = complex(close_dyad(a, 4.5, coupler, rocker, 1))
    claw = a + (coupler + extension - 1j * offset) * (b - a) / coupler
    return replace(four_bar(3j, a, b, 4.5, claw, sweep_deg), units="in")


def gripper(x, crank_bend_deg, plate_bend_deg, crank_deg, plate_deg, sweep_deg):
    """Assembled at `crank_deg`, near the first station. The stations lie on the x axis."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12 = x
    pivot = 1j * (x5 - x6)
    k1, k2 = pivot + polar(x1, crank_deg), pivot + polar(x2, crank_deg + crank_bend_deg)

    def plate(slide, turn_deg):
        g = complex(slide - x7)
        return g, g + polar(x9, turn_deg), g + polar(x10, turn_deg + plate_bend_deg)

    def gaps(unknowns):
        _, b, d = plate(*unknowns)
        return abs(b - k1) - x3, abs(d - k2) - x4

    g, b, d = plate(*fsolve(gaps, [x12, plate_deg], xtol=1e-13))
    s = g + x7
    h = complex(close_dyad(s, b, x8, x11, 1))
    return Linkage(
        {"O": pivot, "K1": k1, "K2": k2, "B": b, "D": d, "G": g, "S": s, "H": h},
        {
            "ground": ("O",),
            "crank": ("O", "K1", "K2"),
            "link3": ("K1", "B"),
            "link4": ("K2", "D"),
            "plate": ("G", "B", "D"),
            "link11": ("B", "H"),
            "jaw": ("S", "H"),
            "slider": ("G", "S"),
        },
        Drive("crank", sweep_deg),
        Tracer("S", "jaw", math.degrees(cmath.phase(h - s)) % 360 - 225),
        (Slider("G", "ground"), Slider("S", "ground")),
        units="in",
    )


def function_generator(fixed_start=True):
    angles = tabulate("x^1.8", (1, 5), (150, 60), (90, 0), 11)
    return Problem(
        "Yang's function generator" + ("" if fixed_start else ", free angles"),
        FunctionTarget(
            *angles, fixed_start=fixed_start, ground=1.0, formula=source("x^1.8", (1, 5))
        ),
        Limits(min_transmission_deg=20, max_size=5),
        generator(1, 1, 1),
        Locks(),
    )


def pen_recorder(lowest_deg=0):
    theta_deg = np.arange(90, lowest_deg - 1, -10)
    return Problem(
        "Yang's pen recorder",
        PathTarget(9 - 8j * theta_deg / 180, crank_deg=180 - theta_deg),
        Limits(),
        recorder(1, 2, 8),
        Locks(joints=frozenset({"A0"})),
    )


def film_advancer():
    return Problem(
        "Yang's film advancer",
        PathTarget(np.linspace(11.5, 9.5, 10) + 0.8j),
        Limits(min_transmission_deg=40, max_size=6, full_turn=True),
        advancer(1.5, 5, 5.5, 0.5, 3.5),
        Locks(joints=frozenset({"A0", "B0"})),
    )


def eight_bar_gripper():
    """As restated: lengths from 0.3 to 3, a crank that turns fully, and a jaw that opens 15°.

    The stations stand still and the crank's pivot moves, so his bounds on x6 and x12 are an area.
    """
    stations = 3 - np.arange(10) * 2 / 15 + 0j
    area = (-1 - 2j, 2.7 - 2j, 2.7 + 0.7j, -1 + 0.7j)
    guide = (-3 - 0.01j, 5 - 0.01j, 5 + 0.01j, -3 + 0.01j)  # he does not bound the slider's run
    return Problem(
        "Yang's eight-bar gripper",
        HoldTarget(stations, relative_to="slider", opening_deg=15, angle_deg=225),
        Limits(max_size=2.5, min_spacing=0.25, full_turn=True, pivot_areas=(area, guide)),
        gripper([1] * 10 + [2, 3], 60, 50, 347.8, 157, 162.2),
        Locks(joints=frozenset({"G", "S"})),
    )


def pen_recorder_in_his_dimensions(options):
    """His three dimensions alone: a stroke mirrored in the x axis leaves the others at zero."""
    linkage = pen_recorder(lowest_deg=-90).solve(options)[0].linkage
    return recorder(*(linkage.length(*pair) for pair in (("A0", "A"), ("A0", "B0"), ("A", "P"))))


DIRECT, BROKEN = Options(method="direct"), Options(method="broken-joint")
GOALS = [
    (function_generator(), DIRECT, "rms_deg", 1.09),
    (function_generator(), BROKEN, "rms_deg", 1.09),
    (function_generator(fixed_start=False), DIRECT, "rms_deg", 0.03),
    (function_generator(fixed_start=False), BROKEN, "rms_deg", 0.03),
    (pen_recorder(), DIRECT, "rms", 0.019),
    (pen_recorder(), BROKEN, "rms", 0.019),
    (film_advancer(), DIRECT, "rms", 0.002),
    (film_advancer(), replace(BROKEN, cuts=("B",)), "rms", 0.002),
    (film_advancer(), replace(BROKEN, cuts=("A", "B")), "rms", 0.002),
    (eight_bar_gripper(), BROKEN, "max_deg", 0.05),
]
"""Each problem and method, with the figure of the report that must reach its goal."""
