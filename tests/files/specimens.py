"""Designs that use every field, for the tests of the formats."""

import io
from dataclasses import replace

import numpy as np
from PIL import Image

from mechdesk.model import (
    Backdrop,
    Candidate,
    Design,
    FunctionTarget,
    HoldTarget,
    Limits,
    Locks,
    Options,
    PathTarget,
    PoseTarget,
    Report,
    SpatialPoses,
)
from tests import classics

LINKAGES = [
    classics.bars(60, 20, 55, 45),
    classics.bars(60, 20, 55, 45, side=-1, sweep_deg=-140.5),
    classics.bars(60, 40, 30, 35, crank_deg=40, sweep_deg=None),
    classics.slider_crank(),
    classics.swinging_slot(),
    classics.geared_five_bar(),
    classics.jansen(),
]
TRIANGLE = (0j, 90 + 0j, 40 + 70j)


def picture(kind="PNG", size=(8, 6), **options):
    stream = io.BytesIO()
    Image.linear_gradient("L").resize(size).convert("RGB").save(stream, kind, **options)
    return stream.getvalue()


def targets(rng):
    points = 50 * rng.normal(size=(5, 2))
    angles = np.sort(rng.uniform(0, 300, 5))
    return [
        PathTarget(points, True, crank_deg=angles, weights=[1, 0, 5, 1, 1]),
        PathTarget(points, timed=True),
        PoseTarget(points, angle_deg=angles, exact=frozenset({0, 4}), body=TRIANGLE),
        PoseTarget(points, True, angle_deg=angles, pivot_area=TRIANGLE),
        HoldTarget(points, relative_to="crank", opening_deg=15, angle_deg=45),
        FunctionTarget(angles, points[:, 0], True, 80.0, "log(x)"),
        SpatialPoses(rng.normal(size=(5, 4))),
        SpatialPoses(rng.normal(size=(5, 4)), rng.normal(size=(5, 3)), True),
        PathTarget(points[:0]),
        None,
    ]


def full_design(target, linkage=LINKAGES[0]):
    locks = Locks(frozenset({"A0"}), frozenset({("A0", "A")}))
    notes = {"E": 0.25, "cut": "B", "steps": 3}
    chosen = Candidate(linkage, Report(), "fourier", LINKAGES[1], notes, True, locks)
    return Design(
        target=target,
        limits=Limits(
            25, 4, 0.1, False, 1.1, 9, ("crank-rocker",), 0.5, 8, (TRIANGLE,), (1j,), (TRIANGLE,)
        ),
        options=Options(
            ("watt-1",), "fourier", "quick", 5, 7, False, 4, ("mine",), 0.5, True, "annealing"
        ),
        candidates=(Candidate(LINKAGES[3], Report(), "catalogue"), chosen),
        chosen_index=1,
        units="in",
        name="Fuß <b>“1”",
        backdrop=Backdrop(picture(), 3 - 4j, 0.25, 0.4),
    )


def unmeasured(design):
    return replace(design, candidates=tuple(replace(c, report=Report()) for c in design.candidates))
