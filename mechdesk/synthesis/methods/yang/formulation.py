"""The errors to minimise, and the equations to keep, for one linkage and one task.

Broken joint: the task is among the equations, and the gaps at the cuts are the errors.
Direct: every joint is among the equations, and the misses of the task are the errors.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ....kinematics.order import PinDyad, SliderDyad, solve_order
from ....model import (
    GROUND,
    LENGTH_PER_RADIAN,
    Floats,
    FunctionTarget,
    HoldTarget,
    Limits,
    Locks,
    PathTarget,
    PlanarTarget,
    PoseTarget,
)
from ....model.geometry import wrap
from .chain import Chain, Layout
from .dimensions import dimension_equations, free_unknowns, limit_errors, pins_first_station
from .dual import Dual
from .least_squares import Rows
from .rows import Block, Linear, stack
from .stations import Stations
from .tree import sliding_link

LEAST_ADVANCE = math.radians(0.2)
ORDER_WEIGHT = 10.0
OPENING_MARGIN = 1.1
TRANSMISSION_MARGIN_DEG = 0.5


class Formulation:
    def __init__(
        self,
        chain: Chain,
        stations: Stations,
        target: PlanarTarget,
        limits: Limits,
        locks: Locks,
        start: Floats,
    ) -> None:
        self.chain, self.stations, self.target = chain, stations, target
        self.limits, self.locks = limits, locks
        self.direct = not chain.tree.cut
        self.free = free_unknowns(chain, target, locks)
        self.smoothing = 0.0
        """The cost of a link's turn bending between stations, as at a change of branch."""
        self._steps = solve_order(chain.linkage)
        self._timing = self._on_turn(chain.linkage.drive.link, *stations.timing())
        self._advances = self._on_turn(chain.linkage.drive.link, *stations.advances())
        self._bends = Linear.joined(
            self._on_turn(link, *stations.bends(start[chain.columns[:, slot]]))
            for link, slot in chain.turn.items()
        )

    def _on_turn(self, link: str, matrix: sparse.csr_array, offset: Floats) -> Linear:
        columns = self.chain.columns[:, self.chain.turn[link]]
        spread = sparse.eye_array(self.chain.size, format="csr")[columns]
        return Linear(sparse.csr_array(matrix @ spread), offset)

    def __call__(self, x: Floats, slopes: bool) -> tuple[Rows, Rows]:
        chain = self.chain
        layout = Layout(chain, x, self.free if slopes else None)
        task = list(self._task(layout))
        errors = [Block(layout.gap(edge)) for edge in chain.tree.cut] or task
        errors += [*self._opening(layout), *self._transmission(layout)]
        errors += limit_errors(layout, self.limits, self.target.size)
        equations = [*closures(layout), *self._setting(layout), *([] if self.direct else task)]
        equations += dimension_equations(layout, self.locks)
        short = self._advances.at(x) < LEAST_ADVANCE
        order = Linear(self._advances.matrix, self._advances.offset + LEAST_ADVANCE)
        ordered = [] if self.stations.timed else [(order, -ORDER_WEIGHT * short)]
        smooth = [(self._bends, self.smoothing)] if self.smoothing else []
        return (
            stack(chain, x, slopes, errors, [*ordered, *smooth]),
            stack(chain, x, slopes, equations, [(self._timing, 1.0)]),
        )

    def misses(self, x: Floats) -> Floats:
        """The size of each gap at each station, or in the direct form of each miss of the task.

        Yang's objectives are the sums of these. Lengths are in the linkage's units.
        """
        layout, unit = Layout(self.chain, x), self.chain.unit
        gaps = [layout.gap(edge).value[self.stations.tasks] for edge in self.chain.tree.cut]
        if self.direct and isinstance(self.target, FunctionTarget):
            unit = 1.0
        parts = gaps or [block.values.value for block in self._task(layout)]
        return np.asarray(unit * abs(np.concatenate(parts)))

    def _task(self, layout: Layout) -> Iterator[Block]:
        chain, target, tracer = self.chain, self.target, self.chain.linkage.tracer
        at = self.stations.tasks
        points = self.stations.points[at]
        facing = layout.turn(tracer.link)[at] + layout.unknown(chain.reading)
        if isinstance(target, FunctionTarget):
            yield Block((facing - np.radians(target.output_deg[points])).wrapped(), at)
            return
        miss = layout.place(tracer.joint, tracer.link)[at] - chain.scaled(target.points[points])
        if isinstance(target, PathTarget):
            weights = target.point_weights[points]
            miss *= weights if self.direct else np.sign(weights)
        yield Block(miss, at)
        arm = LENGTH_PER_RADIAN * target.size / chain.unit
        if isinstance(target, PoseTarget):
            yield Block((facing - np.radians(target.angle_deg[points])).wrapped() * arm, at)
        elif isinstance(target, HoldTarget):
            yield Block(self._held(layout, target)[at].wrapped() * arm, at)

    def _held(self, layout: Layout, target: HoldTarget) -> Dual:
        relative = layout.turn(self.chain.linkage.tracer.link) - layout.turn(target.relative_to)
        return relative + layout.unknown(self.chain.reading)

    def _opening(self, layout: Layout) -> Iterator[Block]:
        """The station that is already the most open must open far enough."""
        target, last = self.target, self.stations.tasks[-1]
        if isinstance(target, HoldTarget) and target.opening_deg and last + 1 < self.chain.count:
            held = self._held(layout, target)
            at = last + 1 + abs(wrap(held.value[last + 1 :])).argmax(0, keepdims=True)
            opening = held[at].wrapped()
            wanted = OPENING_MARGIN * math.radians(target.opening_deg)
            yield Block((opening * -np.copysign(1, opening.value) + wanted).above_zero(), at)

    def _transmission(self, layout: Layout) -> Iterator[Block]:
        """Each dyad keeps clear of its dead points, on whichever side most stations are."""
        least = math.sin(math.radians(self.limits.min_transmission_deg + TRANSMISSION_MARGIN_DEG))
        for step in self._steps:
            if isinstance(step, PinDyad):
                first, second = (
                    layout.direction(anchor, step.joint) + layout.turn(link)
                    for link, anchor in zip(step.links, step.anchors, strict=True)
                )
                sine = (first - second).unit().imag
            elif isinstance(step, SliderDyad):
                slider = self.chain.linkage.sliders[step.slider]
                rider = layout.place(slider.joint, sliding_link(self.chain.linkage, slider))
                arm = (rider - layout.place(step.anchor, step.link)).angle()
                line = layout.unknown(self.chain.guide[slider]) + layout.turn(slider.link)
                sine = (arm - line).unit().real
            else:
                continue
            yield Block((sine * -math.copysign(1, sine.value.sum()) + least).above_zero())

    def _setting(self, layout: Layout) -> Iterator[Block]:
        """What ties the first station, and the tracer's reading, to the dimensions."""
        linkage, target, first = self.chain.linkage, self.target, np.array([0])
        tracer, crank = linkage.tracer, linkage.drive.link
        reading, direction = layout.unknown(self.chain.reading), layout.direction
        if pins_first_station(linkage, self.locks):
            yield from (Block(layout.turn(link)[first], first) for link in self.chain.turn)
        if isinstance(target, FunctionTarget) and target.fixed_start:
            pointing = direction(*linkage.arm(crank, linkage.shaft(crank)))
            miss = pointing + layout.turn(crank)[first] - math.radians(target.input_deg[0])
            yield Block(miss.wrapped(), first)
            miss = direction(linkage.shaft(tracer.link), tracer.joint) - reading
            yield Block(miss.wrapped(), first)
        if isinstance(target, HoldTarget) and target.angle_deg is not None:
            miss = direction(*linkage.arm(tracer.link, tracer.joint)) - reading
            if target.relative_to != GROUND:
                miss -= direction(*linkage.links[target.relative_to][:2])
            yield Block((miss - math.radians(target.angle_deg)).wrapped(), first)


def closures(layout: Layout) -> Iterator[Block]:
    """The joints and gears that stay engaged."""
    yield from (Block(layout.gap(edge)) for edge in layout.chain.tree.closed)
    for gear in layout.chain.linkage.gears:
        first, second = map(layout.turn, gear.links)
        yield Block(second - first * gear.ratio)
