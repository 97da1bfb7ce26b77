"""Linkages that carry something."""

import cmath
import math

from mechdesk.model import GROUND, Drive, Linkage, Load, Loading, Mass, Slider, Spring, Tracer

LID = Linkage(
    {"O": 0j, "S": 150 + 0j, "F": 400 - 120j, "G": 300 + 0j},
    {GROUND: ("O", "F"), "lid": ("O", "S", "G")},
    Drive("lid", 70),
    Tracer("G", "lid"),
    loading=Loading(loads=(Load("lid", 300 + 0j, -100j),), springs=(Spring(("F", "S"), 400),)),
)
BOOM = Linkage(
    {"O": 0j, "G": 300 + 0j, "C": 400j},
    {GROUND: ("O", "G"), "boom": ("O", "C")},
    Drive(cylinder=("G", "C"), travel=100),
    Tracer("C", "boom"),
)
_ARM = cmath.rect(1000, math.radians(15))
_UP = 1j * _ARM.imag
SCISSOR_LIFT = Linkage(
    {"A": 0j, "B": _ARM - _UP, "M": _ARM / 2, "C": _ARM, "D": _UP, "N": _ARM / 2 + _UP}
    | {"E": 2 * _UP, "F": _ARM + _UP, "T": 1100 + 2 * _UP},
    {GROUND: "A", "a1": "AMC", "b1": "BMD", "a2": "DNF", "b2": "CNE", "deck": "ET"},
    Drive(slider="B", travel=-465.9),
    Tracer("T", "deck"),
    (Slider("B", GROUND), Slider("F", "deck")),
    loading=Loading(loads=(Load("deck", 250 + 2 * _UP, -1000j),)),
)


def burdened(linkage, rng):
    """With a random mass and load on every link, gravity askew, and a spring."""

    def vector(size):
        return complex(*rng.normal(0, size, 2))

    near = {n: linkage.joints[held[-1]] for n, held in linkage.links.items() if n != GROUND}
    far = max(
        linkage.joints,
        key=lambda j: (j not in linkage.pivots) * linkage.length(j, linkage.pivots[0]),
    )
    return linkage.loaded(
        masses={
            n: Mass(rng.uniform(0.5, 2), z + vector(20), rng.uniform(0, 0.01))
            for n, z in near.items()
        },
        gravity=vector(7),
        loads=tuple(Load(n, z + vector(20), vector(10), rng.normal()) for n, z in near.items()),
        springs=(Spring((linkage.pivots[0], far), rng.normal(0, 20), 200),),
    )
