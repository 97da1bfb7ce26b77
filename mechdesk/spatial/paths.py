"""A path on a sphere as the direct fit sees it, and spherical four-bars as rows of parameters."""

import math

import numpy as np

from ..model import Floats, Indices, MotionError, Points, SpatialLinkage, SphericalPath
from ..model.spatial import SPHERICAL
from . import algebra, figures
from .algebra import UP, cross, dot, norm, unit
from .building import linkage_of
from .manifolds import Ends
from .margins import Aims, squared_sines
from .matching import match_points
from .motion import simulate

_JOINTS = 10
_DRAWS, _TRACED = 500, 50
"""For each seed that is kept: random linkages, and the most of them that are traced."""
_SAMPLES = 32
_LEAST_STROKE = 0.3
"""Radians. A shorter stroke would hang the whole path on the play in the drive."""


class PathRows:
    """At most `most` of the points, on the unit sphere and turned to lie about its top.

    A linkage stands at the first point. Its row is A0, A, B0, B and the tracer, each as x and y on
    a map about the top in sizes of the path; and then the input's turn at each later point.
    """

    def __init__(self, target: SphericalPath, most: int) -> None:
        self.target, self.size = target, min(target.size / target.radius, 2.0)
        line = np.vstack([target.directions, target.directions[: int(target.closed)]])
        self._turn = algebra.tilt(_middle(line))
        self._line = algebra.rotate(algebra.conjugate(self._turn), line)
        self._chosen = _spread(_shares(line), len(target), most)
        self._points, self._shares = self._line[self._chosen], _shares(line)[self._chosen]

    def shape(self, rows: Floats) -> tuple[list[Ends], Floats, Floats, Floats]:
        """The legs at the start, the stroke, the spans to the tracer, and faults in the order."""
        *legs, tracer = self._parts(rows)
        steps = np.diff(rows[..., _JOINTS:], prepend=0)
        sweep = rows[..., -1:]
        faults = [-np.sign(sweep) * steps, abs(sweep) - math.tau, _LEAST_STROKE - abs(sweep)]
        spans = figures.body_spans(legs[:2], tracer.axis)[..., 0, :]
        return legs, sweep, spans, np.concatenate(faults, axis=-1)

    def misses(self, rows: Floats) -> Floats:
        """Their norm is the RMS error, as a share of the size."""
        turns = np.concatenate([0 * rows[..., :1], rows[..., _JOINTS:]], axis=-1)
        gaps = _moved(self._axes(rows), turns)[-1] - self._points
        scale = self.target.size / self.target.radius * math.sqrt(len(self._points))
        return np.asarray(gaps.reshape(*rows.shape[:-1], -1) / scale)

    def _axes(self, rows: Floats) -> Floats:
        """Shaped (5, ..., 1, 3), to broadcast against the turns."""
        places = np.ascontiguousarray(self.size * rows[..., None, :_JOINTS]).view(complex)
        return _from_map(np.moveaxis(places, -1, 0))

    def _parts(self, rows: Floats) -> list[Ends]:
        """The two legs by the ends of their axes that `linkage_of` keeps, and the tracer."""
        *axes, tracer = self._axes(rows)
        parts, near = [], tracer
        for fixed, moving in (axes[:2], axes[2:]):
            near = moving * np.copysign(1, dot(moving, near))[..., None]
            fixed = fixed * np.copysign(1, dot(fixed, near))[..., None]
            parts.append(Ends("RR", 0 * UP, fixed, 0 * UP, near))
        return [*parts, Ends("RR", 0 * UP, UP, 0 * UP, tracer)]

    def seeds(self, rng: np.random.Generator, count: int, aims: Aims) -> Floats:
        """Random linkages whose curves are most like the path, each turned and scaled onto it."""
        axes, sweeps = self._drawn(rng, count, aims)
        turns = sweeps[:, None] * np.linspace(0, 1, _SAMPLES + 1)
        traces = _moved(axes, turns)[-1]
        back = algebra.conjugate(algebra.tilt(_middle(traces)))[:, None]
        even = np.linspace(0, 1, _SAMPLES + 1)
        shares, places = _shares(traces), _to_map(algebra.rotate(back, traces))
        curves = _interpolated(even[:-1] if self.target.closed else even, shares, places)
        wanted = np.interp(even[: curves.shape[1]], _shares(self._line), _to_map(self._line))
        centres = curves.mean(axis=1, keepdims=True)
        curves, offsets = curves - centres, wanted - wanted.mean()

        # The best of each curve and its mirror image, from each start if it is a loop.
        both = np.stack([curves, curves.conj()], axis=1)
        starts = range(_SAMPLES if self.target.closed else 1)
        rolled = np.stack([np.roll(offsets, start) for start in starts], axis=1)
        overlaps = (both.conj() @ rolled).reshape(len(curves), -1)
        best = abs(overlaps).argmax(axis=1)
        power = (abs(curves) ** 2).sum(axis=1) + 1e-30
        factors = overlaps[np.arange(len(best)), best] / power
        unlike = 1 - abs(factors) ** 2 * power / (abs(offsets) ** 2).sum()
        # Scaling is exact only on a flat map, so it costs more the larger the path.
        cost = unlike + (0.05 * self.size * np.log(abs(factors) + 1e-30)) ** 2
        kept = np.argsort(np.nan_to_num(cost, nan=np.inf))[:count]
        mirrored, start = np.divmod(best[kept, None], len(starts))

        along = start / _SAMPLES + self._shares
        laps = np.floor(along - 1e-9).clip(min=0)
        met = _interpolated(along - laps, shares[kept], turns[kept]).real
        met += laps * sweeps[kept, None]
        joints = _to_map(algebra.rotate(back[kept], _moved(axes[:, kept], met[:, :1])))
        joints = joints - centres[kept]
        joints = factors[kept, None] * np.where(mirrored, joints.conj(), joints) + wanted.mean()
        return self._packed(joints[..., 0].T, np.where(mirrored, -met, met))

    def _drawn(self, rng: np.random.Generator, count: int, aims: Aims) -> tuple[Floats, Floats]:
        """Axes and strokes of linkages of about the right size, with fair transmission."""
        total = _DRAWS * count

        def scattered(spread: Floats) -> Points:
            return np.asarray(spread * rng.normal(size=(total, 2)).view(complex)[:, 0])

        reach = np.minimum(self.size * np.exp(rng.uniform(-0.8, 0.5, total)), 1.1)
        pivot = scattered(reach)
        crank = scattered(np.minimum(self.size * np.exp(rng.uniform(-1.8, -0.2, total)), 1.1))
        places = [pivot, pivot + crank, scattered(reach), scattered(reach), 0 * pivot]
        axes = _from_map(np.array(places))[:, :, None]
        sweeps = rng.choice([-1, 1], total) * (
            math.tau if self.target.closed else rng.uniform(0.7, 6, total)
        )
        legs = [Ends("RR", 0 * UP, axes[i], 0 * UP, axes[i + 1]) for i in (0, 2)]
        turns = np.linspace(0, 1, 9) * (math.tau if aims.full_turn else sweeps[:, None])
        worst = squared_sines(legs, turns, np.array(1.0)).min(axis=1)
        fair = math.sin(math.radians(min(max(aims.transmission_deg - 3, 10), 60))) ** 2
        kept = np.argsort(-worst.clip(max=fair), kind="stable")
        kept = kept[: min(max((worst >= fair).sum(), count), _TRACED * count)]
        return axes[:, kept], sweeps[kept]

    def _packed(self, joints: Points, turns: Floats) -> Floats:
        places = np.ascontiguousarray(joints / self.size).view(float)
        return np.concatenate([places, turns[..., 1:] - turns[..., :1]], axis=-1)

    def adopt(self, rows: Floats, other: object) -> Floats:
        """Rows that were fitted to fewer of the points."""
        assert isinstance(other, PathRows)
        known, turns = other._shares, np.column_stack([0 * rows[:, 0], rows[:, _JOINTS:]])
        if self.target.closed:
            known = np.append(known, 1)
            turns = np.column_stack([turns, np.copysign(math.tau, rows[:, -1])])
        more = [np.interp(self._shares[1:], known, each) for each in turns]
        return np.hstack([rows[:, :_JOINTS], more])

    def row_of(self, linkage: SpatialLinkage) -> Floats:
        motion, path = simulate(linkage), self.target
        if motion.reverses:
            raise MotionError("Give the linkage a stroke that passes no dead point first.")
        stance = motion.at(match_points(motion, SphericalPath(path.points[self._chosen], 1.0)))
        first = [v if v.ndim == 1 else v[0] for leg in stance.legs for v in leg[2::2]]
        axes = algebra.rotate(algebra.conjugate(self._turn), np.array([*first, stance.trace[0]]))
        way = linkage.drive.way
        steps = (way * np.diff(stance.drive) + 1e-9) % math.tau
        return self._packed(_to_map(axes), way * np.cumsum([0, *steps]))

    def linkage(self, row: Floats, aims: Aims) -> SpatialLinkage:
        *axes, tracer = algebra.rotate(self._turn, self._axes(row)[:, 0])
        legs = [Ends("RR", 0 * UP, axes[i], 0 * UP, axes[i + 1]) for i in (0, 2)]
        stroke = math.tau if self.target.closed else np.clip(abs(row[-1]), 0.01, math.tau)
        sweep_deg = math.copysign(math.degrees(stroke), row[-1])
        return linkage_of(SPHERICAL, legs, algebra.tilt(tracer), 0 * UP, sweep_deg)


def mapped(path: SphericalPath) -> Points:
    """The points on a flat map about the path's middle, seen from outside."""
    back = algebra.conjugate(algebra.tilt(_middle(path.directions)))
    return path.radius * _to_map(algebra.rotate(back, path.directions))


def _moved(axes: Floats, turns: Floats) -> Floats:
    """A0, A, B0, B and the tracer at each turn. Where the loop cannot close, it lies flat."""
    shaft, pin, pivot, joint, tracer = axes
    coupler, rocker = dot(pin, joint), dot(joint, pivot)
    now = algebra.turned(pin, shaft, turns)
    cosine = dot(now, pivot)
    spread = 1 - cosine**2 + 1e-18
    a, b = (coupler - rocker * cosine) / spread, (rocker - coupler * cosine) / spread
    c = np.sqrt((1 - a * coupler - b * rocker).clip(min=0) / spread)
    c = np.copysign(c, dot(cross(pin, pivot), joint))
    other = a[..., None] * now + b[..., None] * pivot + c[..., None] * cross(now, pivot)
    side, normal = unit(algebra.across(joint, pin)), unit(cross(pin, joint))
    ahead = unit(algebra.across(other, now))
    frame = zip((pin, side, normal), (now, ahead, cross(now, ahead)), strict=True)
    traced = sum(dot(tracer, before)[..., None] * after for before, after in frame)
    return np.stack(np.broadcast_arrays(shaft, now, pivot, other, traced))


def _to_map(directions: Floats) -> Points:
    """The map that keeps distances and bearings from the top of the sphere."""
    flat = directions[..., 0] + 1j * directions[..., 1]
    return np.asarray(np.exp(1j * np.angle(flat)) * np.arctan2(abs(flat), directions[..., 2]))


def _from_map(places: Points) -> Floats:
    flat = places * np.sinc(abs(places) / math.pi)
    return np.stack([flat.real, flat.imag, np.cos(abs(places))], axis=-1)


def _shares(line: Floats) -> Floats:
    """How far along a line each of its points is, from 0 to 1 and always rising."""
    lengths = np.cumsum(norm(np.diff(line, axis=-2, prepend=line[..., :1, :])) + 1e-12, axis=-1)
    return np.asarray((lengths - lengths[..., :1]) / (lengths[..., -1:] - lengths[..., :1]))


def _middle(line: Floats) -> Floats:
    """The middle of a line by its length. A great circle has none, and its axis serves."""
    starts, ends = line[..., :-1, :], line[..., 1:, :]
    mean = (np.diff(_shares(line))[..., None] * (starts + ends)).sum(axis=-2) / 2
    axis = cross(starts, ends).mean(axis=-2)
    return unit(mean + np.copysign(1, dot(axis, mean))[..., None] * 0.1 * axis + 1e-12 * UP)


def _spread(shares: Floats, count: int, most: int) -> Indices:
    """At most `most` of the first `count` points, by length and by number in equal parts."""
    if count <= most:
        return np.arange(count)
    places = shares[:count] + np.arange(count) / count
    return np.unique(
        np.interp(np.linspace(0, places[-1], most), places, range(count)).round()
    ).astype(int)


def _interpolated(at: Floats, shares: Floats, values: Points | Floats) -> Points:
    """As np.interp on each row; laid end to end, the rows need only one call."""
    apart = 2.0 * np.arange(len(shares))[:, None]
    return np.asarray(np.interp(at + apart, (shares + apart).ravel(), values.ravel()))
