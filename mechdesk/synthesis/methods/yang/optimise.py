"""From one guess, through one formulation, to an assembled linkage."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from ....kinematics import simulate
from ....model import (
    Floats,
    FunctionTarget,
    HoldTarget,
    InputError,
    Limits,
    Linkage,
    Locks,
    MotionError,
    PlanarTarget,
)
from .chain import Chain, Layout, Position
from .formulation import Formulation, closures
from .guesses import Guess
from .least_squares import Rows, minimise, satisfy
from .rows import stack
from .stations import Stations
from .tree import spanning_tree

SMOOTHING = (0.03, 0.003)
"""The stations are first kept together on one branch, and then let go."""


@dataclass(frozen=True)
class Outcome:
    linkage: Linkage
    """Assembled at the first target point."""
    notes: dict[str, float | str]


@dataclass(frozen=True)
class Optimisation:
    target: PlanarTarget
    limits: Limits
    locks: Locks
    steps: int
    check: Callable[[], None]
    must_run: bool = False
    """Whether the result goes to the refiner, which can only begin from a linkage that runs."""

    def stations(self, guess: Guess) -> Stations:
        target = self.target
        opens = isinstance(target, HoldTarget) and target.opening_deg > 0
        goes_round = target.closed or opens or self.limits.needs_full_turn(target.closed)
        return Stations.along(target, guess.crank, goes_round)

    def formulate(
        self, linkage: Linkage, position: Position, stations: Stations, cuts: Collection[str] | None
    ) -> tuple[Formulation, Floats]:
        """`cuts` None cuts what the tree leaves over, and no cuts is the direct formulation."""
        placed = (cuts is None or bool(cuts)) and not isinstance(self.target, FunctionTarget)
        tree = spanning_tree(linkage, cuts, linkage.tracer.link if placed else "")
        chain = Chain(linkage, tree, len(stations))
        x = chain.pack(position)
        return Formulation(chain, stations, self.target, self.limits, self.locks, x), x

    def place(self, formulation: Formulation, x: Floats) -> tuple[Floats, bool]:
        """Meet the equations without changing the dimensions, if that can be done."""
        free = formulation.free
        formulation.free = free * (np.arange(len(free)) >= formulation.chain.reading)
        result = satisfy(formulation, x, self.check)
        formulation.free = free
        return result


def solve_direct(task: Optimisation, guess: Guess) -> Outcome:
    stations = task.stations(guess)
    formulation, x = task.formulate(guess.linkage, guess.position(stations.crank), stations, ())
    x, assembles = task.place(formulation, x)
    if not assembles:
        where = "a full turn" if stations.lap else "the stroke"
        raise InputError(
            f"The starting design does not assemble through {where}, as the direct method needs. "
            "Try the broken-joint method."
        )
    return _outcome(task, formulation, x, minimise(formulation, x, task.steps, task.check))


def solve_broken(task: Optimisation, guess: Guess, cuts: Collection[str] = ()) -> Outcome:
    stations = task.stations(guess)
    position = guess.position(stations.crank)
    formulation, x = task.formulate(guess.linkage, position, stations, cuts or None)
    x, holds = task.place(formulation, x)
    if not holds and cuts:
        # The loops that stay closed do not reach yet: bring them near with everything cut.
        opened, x = task.formulate(guess.linkage, position, stations, None)
        x = _close_gaps(task, opened, satisfy(opened, x, task.check)[0])
        formulation, x = task.formulate(*opened.chain.unpack(x), stations, cuts)
    if not holds:
        x, holds = satisfy(formulation, x, task.check)
    if not holds:
        raise InputError(
            f"With only {', '.join(cuts)} cut, the rest of the linkage cannot follow the target. "
            "Cut more joints, or let the method choose."
            if cuts
            else "The locks keep the linkage from taking up the target. Unlock a joint."
        )
    best = _close_gaps(task, formulation, x)
    outcome = _outcome(task, formulation, x, best)
    if task.must_run and not _runs(outcome.linkage, stations):
        # Small gaps can still jam it. Close them fully, at the cost of the task, and back off.
        whole, x = task.formulate(*formulation.chain.unpack(best), stations, ())
        x, holds = satisfy(whole, x, task.check)
        if holds:
            mended = _outcome(task, whole, x, minimise(whole, x, task.steps // 2, task.check))
            return replace(outcome, linkage=mended.linkage)
    return outcome


def _runs(linkage: Linkage, stations: Stations) -> bool:
    whole = linkage.with_sweep(math.degrees(stations.lap)) if stations.lap else linkage
    try:
        return simulate(whole, 73).complete
    except MotionError:
        return False


def _close_gaps(task: Optimisation, formulation: Formulation, x: Floats) -> Floats:
    for smoothing in SMOOTHING:
        formulation.smoothing = smoothing
        x = minimise(formulation, x, task.steps // 4, task.check, 1e-3)
    formulation.smoothing = 0.0
    return minimise(formulation, x, task.steps, task.check)


def _outcome(task: Optimisation, formulation: Formulation, before: Floats, x: Floats) -> Outcome:
    chain, stations = formulation.chain, formulation.stations
    resized, position = chain.unpack(x)
    crank = position.turns[resized.drive.link][stations.tasks]
    sweep = stations.lap if task.target.closed else float(crank[-1] - crank[0])
    linkage = _assembled(resized, position, task.check).with_sweep(round(math.degrees(sweep), 9))
    if isinstance(task.target, FunctionTarget):
        # Angles were compared within one turn, and the verifier counts whole turns too.
        first, tracer = float(task.target.output_deg[0]), linkage.tracer
        reading = first + math.remainder(tracer.angle_deg - first, 360)
        linkage = replace(linkage, tracer=replace(tracer, angle_deg=reading))
    name = "error_sum" if formulation.direct else "gap_sum"
    notes: dict[str, float | str] = {
        f"start_{name}": float(formulation.misses(before).sum()),
        name: float(formulation.misses(x).sum()),
    }
    if not formulation.direct:
        notes["cuts"] = ", ".join(chain.tree.cut_joints)
    return Outcome(linkage, notes)


def _assembled(linkage: Linkage, position: Position, check: Callable[[], None]) -> Linkage:
    """Mend the cuts at the first station, holding the crank if the linkage can reach there."""
    chain = Chain(linkage, spanning_tree(linkage, ()), 1)
    joints = {name: places[:1] for name, places in position.joints.items()}
    x = chain.pack(Position(joints, {link: turn[:1] for link, turn in position.turns.items()}))
    free = 1.0 * (np.arange(chain.size) >= chain.dimensions)

    def system(at: Floats, slopes: bool) -> tuple[Rows, Rows]:
        layout = Layout(chain, at, free if slopes else None)
        return Rows(np.zeros(0)), stack(chain, at, slopes, list(closures(layout)))

    for crank_is_free in (False, True):
        free[chain.turn[linkage.drive.link]] = crank_is_free
        x, closed = satisfy(system, x, check)
        if closed:
            return chain.unpack(x)[1].of(linkage)
    return linkage
