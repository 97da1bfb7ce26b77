"""From pairs of dyads to linkages."""

import cmath
import math
from dataclasses import replace

import numpy as np

from ...model import GROUND, LENGTH_PER_RADIAN, Drive, Floats, Linkage, Slider, Tracer, four_bar
from .dyads import PIN, SLIDER, Dyads, reaches
from .pairs import TURN, Pairs, constraint_normals
from .task import Guidance


def settled(pairs: Pairs, lengths: tuple[Floats, Floats] | None = None) -> Pairs:
    """Moves the poses, for each pair, to the nearest that its linkage takes in any assembly.

    `lengths` are those of the two dyads; without them, each has its mean over the poses.
    """
    task, sides = pairs.task, (pairs.driver, pairs.follower)
    wanted = lengths or [task.mean(reaches(task, side)) for side in sides]
    for _ in range(8):
        miss1, miss2 = (reaches(task, s) - length for s, length in zip(sides, wanted, strict=True))
        (first, turn1), (second, turn2) = (constraint_normals(task, side) for side in sides)
        own1, own2 = 1 + turn1**2, 1 + turn2**2
        shared = (first * second.conj()).real + turn1 * turn2
        scale = own1 * own2 - shared**2 + 1e-12
        pull1, pull2 = (
            (own2 * miss1 - shared * miss2) / scale,
            (own1 * miss2 - shared * miss1) / scale,
        )
        turn = (pull1 * turn1 + pull2 * turn2) / LENGTH_PER_RADIAN
        damping = np.maximum(1, 2 * abs(turn))
        task = replace(
            task,
            points=task.points.reshape(len(task), -1) - (pull1 * first + pull2 * second) / damping,
            turns=task.turns.reshape(len(task), -1) * np.exp(-1j * turn / damping),
        )
    return Pairs(task, *sides)


def linkages(pairs: Pairs, lengths: tuple[Floats, Floats] | None = None) -> list[Linkage]:
    """Each pair as a linkage that stands at the first pose, with its stroke to the last.

    One that would jam on the way gets as far as it can, and the verifier names its defect.
    """
    if not len(pairs):
        return []
    near = settled(pairs, lengths)
    sweeps = near.free_sweep
    if pairs.task.full_turn:
        sweeps = np.where(near.turns_fully, np.copysign(TURN, sweeps), sweeps)
    return [
        _linkage(
            replace(near.task, points=near.task.points[:, i], turns=near.task.turns[:, i]),
            near.driver[i],
            near.follower[i],
            math.degrees(sweep) or 1.0,
        )
        for i, sweep in enumerate(sweeps)
    ]


def _linkage(task: Guidance, driver: Dyads, follower: Dyads, sweep_deg: float) -> Linkage:
    def on_body(point: np.ndarray) -> complex:
        return complex(task.to_world(task.carry(point)[0]))

    def on_ground(point: np.ndarray) -> complex:
        return complex(task.to_world(point))

    pivot, pin, tracer = on_ground(driver.fixed), on_body(driver.moving), on_body(np.zeros(()))
    body_deg = task.body_deg + math.degrees(cmath.phase(task.turns[0]))
    if follower.kind == PIN:
        far_pin, far_pivot = on_body(follower.moving), on_ground(follower.fixed)
        return four_bar(pivot, pin, far_pin, far_pivot, tracer, sweep_deg, body_deg)
    if follower.kind == SLIDER:
        block, guide, carrier = on_body(follower.moving), complex(follower.fixed), GROUND
        links = {GROUND: ("A0",), "crank": ("A0", "A"), "coupler": ("A", "B", "P")}
    else:
        block, guide = on_ground(follower.fixed), complex(follower.moving * task.turns[0])
        carrier = "coupler"
        links = {GROUND: ("A0", "B"), "crank": ("A0", "A"), "coupler": ("A", "P")}
    return Linkage(
        joints={"A0": pivot, "A": pin, "B": block, "P": tracer},
        links=links,
        drive=Drive("crank", sweep_deg),
        tracer=Tracer("P", "coupler", body_deg),
        sliders=(Slider("B", carrier, math.degrees(cmath.phase(guide))),),
        family=follower.kind,
    )
