"""The task curve of Sharma, Purwar and Ge (2017): a short Fourier series through the points.

The crank angle from one point to the next is in proportion to their distance to the power α.
The paper treats every path as open. Here a closed path takes exactly one turn, a timed path
keeps its own crank angles, and the weights of the points count.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....model import Floats, Limits, Options, PathTarget, Points
from ....model.arrays import evenly

SHORTEST_SPAN = 0.3
"""In turns. Below this the harmonics can hardly be told apart, and the descriptors blow up."""
SWEPT_ALPHAS = (0.0, 0.25, 0.5, 0.75, 1.0)

_MOST_POINTS = 64
_FREE_WEIGHT = 1e-4  # just enough to keep the curve from running away along a free stretch
_SPEED_PENALTY = 100.0


def waves(angles: Floats, harmonics: int) -> Points:
    """exp(ikθ) for k = -harmonics..harmonics, along a new last axis."""
    first = np.exp(1j * angles)[..., None]
    rising = np.cumprod(np.repeat(first, harmonics, -1), -1)
    return np.concatenate([rising[..., ::-1].conj(), np.ones_like(first), rising], -1)


@dataclass(frozen=True)
class TaskCurve:
    """z(θ) = Σ T_k·exp(ikθ) for θ from 0 to 2π·span, fitted to `points` at `angles`."""

    descriptors: Points
    alpha: float
    span: float
    points: Points
    angles: Floats
    weights: Floats

    @property
    def harmonics(self) -> int:
        return len(self.descriptors) // 2

    @property
    def residual(self) -> float:
        """Δ, the sum of the squared distances from the points."""
        return float(self.weights @ abs(self.at(self.angles) - self.points) ** 2)

    @property
    def length(self) -> float:
        return float(_length_and_ratio(self.descriptors, np.array(self.span), 1025)[0])

    @property
    def speed_ratio(self) -> float:
        return float(_length_and_ratio(self.descriptors, np.array(self.span), 1025)[1])

    def at(self, angles: Floats) -> Points:
        return waves(angles, self.harmonics) @ self.descriptors

    def outline(self, count: int = 241) -> Points:
        return self.at(np.linspace(0, 2 * np.pi * self.span, count))


class TaskFit:
    """The task curves of one path."""

    def __init__(self, target: PathTarget, harmonics: int | None = None) -> None:
        self._target = target
        self._kept = evenly(len(target), _MOST_POINTS)
        self._points = target.points[self._kept]
        self._weights = np.maximum(target.point_weights[self._kept], _FREE_WEIGHT)
        distinct = len(np.unique(self._points))
        usual = 5 if target.closed and distinct >= 16 else 3
        self._harmonics = max(1, min(harmonics or usual, (distinct - 1) // 2))
        self._interpolates = distinct <= 2 * self._harmonics + 1

    def curve(self, alpha: float, span: float | None = None) -> TaskCurve:
        """The curve for this α, with the best span unless one is given."""
        alpha = 0.0 if self._target.timed else alpha
        shares = self._shares(np.array([alpha]))
        spans = self._spans(shares) if span is None else np.array([span])
        angles = 2 * np.pi * spans[0] * shares[0]
        descriptors = self._fit(angles)[0]
        return TaskCurve(descriptors, alpha, float(spans[0]), self._points, angles, self._weights)

    def shortest(self, least_ratio: float | None, most_ratio: float | None) -> TaskCurve:
        """The shortest curve whose speed ratio is within the bounds, or as near as any α gets."""
        if self._target.timed:
            return self.curve(0.0)

        def cost(alphas: Floats) -> Floats:
            shares = self._shares(alphas[0])
            spans = self._spans(shares)
            descriptors = self._fit(2 * np.pi * spans[:, None] * shares)[0]
            length, ratio = _length_and_ratio(descriptors, spans)
            violation = np.log(ratio / ratio.clip(least_ratio or 1, most_ratio or np.inf))
            return np.asarray(length / self._target.size + _SPEED_PENALTY * violation**2)[None]

        return self.curve(float(_minimise(cost, 0.0, 1.0, count=11, zooms=4)[0]))

    def _shares(self, alphas: Floats) -> Floats:
        """For each α, the share of the span at which each point is reached."""
        target = self._target
        if target.crank_deg is not None:
            turned = abs(target.crank_deg - target.crank_deg[0])
            shares = turned / (360 if target.closed else turned[-1])
            return np.tile(shares[self._kept], (len(alphas), 1))
        line = np.append(target.points, target.points[0]) if target.closed else target.points
        chords = abs(np.diff(line))
        # A repeated point is a dwell only in a timed path.
        steps = chords ** alphas[:, None] * ((chords > 0) | target.timed)
        along = np.pad(steps.cumsum(1), [(0, 0), (1, 0)])
        return np.asarray(along[:, self._kept] / along[:, -1:])

    def _spans(self, shares: Floats) -> Floats:
        target = self._target
        if target.closed:
            return np.ones(len(shares))
        if target.crank_deg is not None:
            return np.full(len(shares), np.ptp(target.crank_deg) / 360)

        def cost(spans: Floats) -> Floats:
            descriptors, residual = self._fit(2 * np.pi * spans[..., None] * shares[:, None])
            # With as many descriptors as points every span fits, so the length has to decide.
            return _length_and_ratio(descriptors, spans)[0] if self._interpolates else residual

        return _minimise(cost, SHORTEST_SPAN, 0.999, count=29, zooms=5)

    def _fit(self, angles: Floats) -> tuple[Points, Floats]:
        """Descriptors and residual for each row of angles."""
        root = np.sqrt(self._weights)
        centre = self._points.mean()
        system = np.concatenate(
            [
                waves(angles, self._harmonics),
                np.broadcast_to(self._points - centre, angles.shape)[..., None],
            ],
            -1,
        )
        count = system.shape[-1] - 1
        # A trace of damping keeps the system regular where two points share an angle.
        damping = np.broadcast_to(1e-9 * np.eye(count + 1), (*angles.shape[:-1], *[count + 1] * 2))
        system = np.concatenate([root[:, None] * system, damping], -2)
        triangle = np.asarray(np.linalg.qr(system, mode="r"))
        descriptors = np.linalg.solve(triangle[..., :-1, :-1], triangle[..., :-1, -1:])[..., 0]
        descriptors[..., self._harmonics] += centre
        return descriptors, abs(triangle[..., -1, -1]) ** 2


def task_curves(target: PathTarget, limits: Limits, options: Options) -> list[TaskCurve]:
    """The curve that the options ask for, and after it those of the sweep."""
    fit = TaskFit(target, options.harmonics)
    if options.alpha is None:
        curves = [fit.shortest(limits.min_speed_ratio, limits.max_speed_ratio)]
    else:
        curves = [fit.curve(options.alpha)]
    for alpha in SWEPT_ALPHAS if options.alpha_sweep else ():
        curve = fit.curve(alpha)
        if all(abs(curve.angles - other.angles).max() > 0.01 for other in curves):
            curves.append(curve)
    return curves


def _length_and_ratio(
    descriptors: Points, spans: Floats, samples: int = 129
) -> tuple[Floats, Floats]:
    harmonics = descriptors.shape[-1] // 2
    angles = 2 * np.pi * spans[..., None] * np.linspace(0, 1, samples)
    rates = descriptors * np.arange(-harmonics, harmonics + 1)
    speed = abs(waves(angles, harmonics) @ rates[..., None])[..., 0]
    fastest = speed.max(-1)
    length = np.asarray(np.trapezoid(speed, angles))
    return length, fastest / np.maximum(speed.min(-1), 1e-9 * fastest)


def _minimise(
    cost: Callable[[Floats], Floats], low: float, high: float, count: int, zooms: int
) -> Floats:
    """The least point of each row of `cost`. There may be several dips, so scan, then zoom in."""
    trials = np.linspace(low, high, count)[None]
    step = (high - low) / (count - 1)
    for _ in range(zooms + 1):
        costs = cost(trials)
        best = np.take_along_axis(np.broadcast_to(trials, costs.shape), costs.argmin(1)[:, None], 1)
        step /= 3
        trials = (best + step * np.arange(-2, 3)).clip(low, high)
    return best[:, 0]
