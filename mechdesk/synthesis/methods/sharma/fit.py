"""The four-bar fit of Sharma, Purwar and Ge (2017), on many trials at once.

Only four variables are searched: the crank, coupler and rocker as multiples of the ground (held
as logarithms), and the crank's start angle. The other six follow by linear least squares.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....kinematics.least_squares import minimise
from ....model import Floats, Limits, Linkage, Points, four_bar
from .task_curve import TaskCurve, waves

_LOG_RANGE = np.log(12.0)
_MARGIN = 0.01  # the limits are penalties, which give a little
_STEPS = 15


@dataclass(frozen=True)
class Measure:
    """A linear comparison of samples taken at the task curve's angles.

    `rigid` finds the harmonics 0 and 1, which the crank alone can make, and `rest` what is left.
    """

    rigid: Points
    rest: Points

    @classmethod
    def of_descriptors(cls, curve: TaskCurve) -> "Measure":
        """The paper's: every descriptor counts alike, as over a whole turn."""
        root = np.sqrt(curve.weights)
        fit = np.linalg.pinv(root[:, None] * waves(curve.angles, curve.harmonics)) * root
        rigid = [curve.harmonics, curve.harmonics + 1]
        return cls(fit[rigid], np.delete(fit, rigid, 0))

    @classmethod
    def of_stroke(cls, curve: TaskCurve) -> "Measure":
        """The distance between the two series over the stroke alone.

        On a short stroke, descriptors that differ widely can describe nearly the same arc.
        """
        root = np.sqrt(curve.weights / curve.weights.sum())
        orders = np.arange(-curve.harmonics, curve.harmonics + 1)
        rigid_first = np.argsort(abs(orders - 0.4))
        basis = root[:, None] * waves(curve.angles, curve.harmonics)[:, rigid_first]
        orthogonal = np.linalg.qr(basis)[0]
        return cls(np.linalg.pinv(basis[:, :2]) * root, orthogonal[:, 2:].conj().T * root)


@dataclass(frozen=True)
class Fit:
    linkage: Linkage
    cost: float
    """Σ|w·G_k - T_k|² over the size squared, plus the penalties for broken limits."""


class FourBarFit:
    """Four-bars whose crank turns in `direction` (±1) as the tracer follows the task curve."""

    def __init__(
        self, curve: TaskCurve, direction: int, measure: Measure, limits: Limits, size: float
    ) -> None:
        self._curve, self._direction, self._limits, self._size = curve, direction, limits, size
        self._measure = measure
        # A clockwise crank is a counter-clockwise one in the mirror.
        points = curve.points if direction > 0 else curve.points.conj()
        self._rigid, self._rest = measure.rigid @ points, measure.rest @ points
        self._steps = np.exp(1j * curve.angles)
        self._stroke = 2 * np.pi * (1 if limits.full_turn else min(curve.span, 1))

    def linkage(self, variables: Floats, assembly: float) -> Linkage:
        """The whole four-bar, standing at the start of the stroke."""
        directions, _, arm, centre, crank = self._complete(variables[None], np.array([assembly]))
        lengths = np.exp(variables[:3])
        ground = crank[0] * np.exp(-1j * variables[3]) / lengths[0]
        pin = centre[0] + crank[0]
        linkage = four_bar(
            centre[0],
            pin,
            pin + ground * lengths[1] * directions[0, 0],
            centre[0] + ground,
            pin + arm[0] * directions[0, 0],
            360 * self._curve.span,
        )
        return linkage if self._direction > 0 else linkage.mirrored()

    def search(
        self, rng: np.random.Generator, trials: int, keep: int, check: Callable[[], None]
    ) -> list[Fit]:
        """Descend from the best of many random trials. Distinct fits, best first."""
        variables, assembly = self._trials(rng, trials), rng.choice([-1.0, 1.0], trials)
        best = np.argsort((self._residuals(variables, assembly) ** 2).sum(1))[: 4 * keep]
        variables, assembly = variables[best], assembly[best]
        variables, costs = self._descend(variables, assembly, check)
        chosen: list[int] = []
        for index in np.argsort(costs):
            gaps = variables[chosen] - variables[index]
            gaps[:, 3] = 2 * np.sin(gaps[:, 3] / 2)
            if not ((abs(gaps).max(1) < 0.15) & (assembly[chosen] == assembly[index])).any():
                chosen.append(index)
        return [
            Fit(self.linkage(variables[i], assembly[i]), float(costs[i])) for i in chosen[:keep]
        ]

    def _trials(self, rng: np.random.Generator, count: int) -> Floats:
        """Random four-bars that close over the whole stroke."""
        crank, start = rng.uniform(-1, 0.7, count) * _LOG_RANGE, rng.uniform(0, 2 * np.pi, count)
        nearest, farthest = self._reach(np.exp(crank), start)
        total = farthest * np.exp(rng.exponential(0.4, count))
        difference = nearest * rng.uniform(-1, 1, count)
        coupler, rocker = np.log((total + difference) / 2), np.log((total - difference) / 2)
        return np.column_stack([crank, coupler, rocker, start])

    def _reach(self, crank: Floats, start: Floats) -> tuple[Floats, Floats]:
        """The least and greatest distance from crank pin to rocker pivot over the whole stroke."""
        ends = np.cos([start, start + self._stroke])
        highest = np.where(-start % (2 * np.pi) <= self._stroke, 1, ends.max(0))
        lowest = np.where((np.pi - start) % (2 * np.pi) <= self._stroke, -1, ends.min(0))
        nearest, farthest = np.sqrt(abs(1 + crank**2 - 2 * crank * np.array([highest, lowest])))
        return nearest, farthest

    def _complete(
        self, variables: Floats, assembly: Floats
    ) -> tuple[Points, Points, Points, Points, Points]:
        """The coupler's directions, the misfit, the tracer arm w, the crank's pivot, the crank."""
        crank, coupler, rocker = np.exp(variables[:, :3].T)[..., None]
        diagonal = 1 - crank * np.exp(1j * variables[:, 3:]) * self._steps
        apart = np.maximum(abs(diagonal), 1e-12)
        # Where the loop cannot close it lies flat, which keeps the cost continuous.
        cosine = ((apart**2 + coupler**2 - rocker**2) / (2 * apart * coupler)).clip(-1, 1)
        directions = (cosine + 1j * assembly[:, None] * np.sqrt(1 - cosine**2)) * diagonal / apart
        rest = directions @ self._measure.rest.T
        arm = rest.conj() @ self._rest / np.maximum((abs(rest) ** 2).sum(1), 1e-24)
        centre, first = (self._rigid - arm[:, None] * (directions @ self._measure.rigid.T)).T
        return directions, arm[:, None] * rest - self._rest, arm, centre, first

    def _residuals(self, variables: Floats, assembly: Floats) -> Floats:
        _, misfit, arm, _, first = self._complete(variables, assembly)
        crank, coupler, rocker = np.exp(variables[:, :3].T)
        reach = np.array(self._reach(crank, variables[:, 3]))
        cosines = (coupler**2 + rocker**2 - reach**2) / (2 * coupler * rocker)
        ground = first * np.exp(-1j * variables[:, 3]) / crank
        bars = abs(ground) * np.array([np.ones_like(crank), crank, coupler, rocker]) / self._size
        arms = abs(np.array([arm, arm - ground * coupler])) / self._size
        limits = self._limits
        longest = np.maximum(np.maximum(bars.max(0), arms.max(0)), 1e-12)
        excess = [
            *(abs(cosines) - np.cos(np.radians(limits.min_transmission_deg) + _MARGIN)),
            np.log(longest / limits.max_size) + _MARGIN,
            limits.min_spacing * (1 + _MARGIN) - bars.min(0),
        ]
        misfit = misfit / self._size
        return np.column_stack([misfit.real, misfit.imag, 2 * np.maximum(excess, 0).T])

    def _descend(
        self, variables: Floats, assembly: Floats, check: Callable[[], None]
    ) -> tuple[Floats, Floats]:
        """The variables reached from each row, and their costs."""
        bounds = np.array([2 * _LOG_RANGE] * 3 + [np.inf])

        def residuals(rows: Floats) -> Floats:
            flat = rows.reshape(-1, 5)
            values = self._residuals(flat[:, 1:].clip(-bounds, bounds), flat[:, 0])
            return values.reshape(*rows.shape[:-1], -1)

        starts = np.column_stack([assembly, variables])
        rows, costs = minimise(residuals, starts, _STEPS, check, held=1)
        return rows[:, 1:].clip(-bounds, bounds), costs
