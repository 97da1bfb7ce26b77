"""Starting linkages for function generation, sampled in bulk.

A link that joins a known moving point to the output arm must keep its length. That condition is
linear in the arm, as in Freudenstein's equation, so every sample gets its best output dyad from a
small least-squares fit. The shafts stand at 0 and 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..kinematics import close_dyad
from ..model import GROUND, Drive, Floats, FunctionTarget, Indices, Limits, Linkage, Points, Tracer
from ..model.geometry import first_apart

FAMILIES = ("four-bar", "watt-2", "stephenson-3")
MOST_POINTS = 19
RETURN_POINTS = 8
ROUNDS = 3
PARENTS = 60
APART = 0.15
"""Seeds differ by at least this much in some joint."""

_FOUR_BAR: dict[str, tuple[str, ...]] = {
    "crank": ("A0", "A"),
    "coupler": ("A", "B"),
    "rocker": ("B0", "B"),
}
_OUTPUT_DYAD = {"connector": ("C", "D"), "output": ("D0", "D")}
_SIX_BAR = {GROUND: ("A0", "B0", "D0"), **_FOUR_BAR, **_OUTPUT_DYAD}
_LINKS: dict[str, dict[str, tuple[str, ...]]] = {
    "four-bar": {GROUND: ("A0", "B0"), **_FOUR_BAR},
    "watt-2": _SIX_BAR | {"rocker": ("B0", "B", "C")},
    "stephenson-3": _SIX_BAR | {"coupler": ("A", "B", "C")},
}


@dataclass(frozen=True)
class _Samples:
    joints: dict[str, Points]
    cost: Floats


class Sampler:
    def __init__(self, target: FunctionTarget, limits: Limits) -> None:
        self.target, self.limits = target, limits
        given = np.radians(target.input_deg - target.input_deg[0])
        sweep = float(given[-1])
        # Equal steps, so that a sparse table still shows how the linkage gets between its rows.
        crank = np.linspace(0, sweep, MOST_POINTS)
        output = np.radians(np.interp(abs(crank), abs(given), target.running_deg))
        self.output = output - output[0]
        self._turned = np.exp(1j * self.output)
        if limits.needs_full_turn(False):
            rest = np.linspace(sweep, math.copysign(math.tau, sweep), RETURN_POINTS + 1)
            crank = np.append(crank, rest[1:])
        self.crank = np.exp(1j * crank)
        self.starts = np.exp(1j * np.radians([target.input_deg[0], target.output_deg[0]]))

    def freudenstein(self, count: int) -> list[Linkage]:
        """Four-bars that fit K1·cos ψ - K2·cos φ + K3 = cos(φ - ψ), over the starting angles."""
        grid = np.exp(1j * np.radians(np.arange(0, 180, 3)))
        starts = self.starts[:, None] if self.target.fixed_start else np.meshgrid(grid, grid)
        crank, rocker = (np.ravel(start) for start in starts)
        phi, psi = np.outer(crank, self.crank[:MOST_POINTS]), np.outer(rocker, self._turned)
        ratios = _fit([psi.real, -phi.real], (phi * psi.conj()).real)
        with np.errstate(all="ignore"):
            pin, arm = crank / ratios[0], rocker / ratios[1]
            batch = self._finish("four-bar", {"A": pin}, np.outer(pin, self.crank), arm, 1.0)
        return self._best("four-bar", batch, count)

    def sampled(
        self, family: str, samples: int, count: int, rng: np.random.Generator
    ) -> list[Linkage]:
        """Random samples, and then a few rounds of new ones near the best."""
        longest = min(self.limits.max_size, 3.0)

        def arms() -> Points:
            lengths = longest * np.exp(rng.uniform(math.log(0.04), 0, samples))
            return np.asarray(lengths * np.exp(1j * rng.uniform(0, math.tau, samples)))

        joints = {"A": 0.6 * arms()}
        if family != "four-bar":
            joints["B0"] = arms()
            joints["B"] = joints["B0"] + arms()
            joints["C"] = joints["B0" if family == "watt-2" else "B"] + arms()
        batches = [self._score(family, joints)]
        for spread in 0.3 * 0.5 ** np.arange(ROUNDS):
            known = _joined(batches)
            if not len(known.cost):
                break
            parents = np.resize(_distinct(known, PARENTS), samples // ROUNDS)
            step = spread * abs(known.joints["A"][parents])
            nudges = rng.normal(size=(len(joints), len(parents), 2)) @ [1, 1j] * step
            near = {n: known.joints[n][parents] + d for n, d in zip(joints, nudges, strict=True)}
            batches.append(self._score(family, near))
        return self._best(family, _joined(batches), count)

    def _score(self, family: str, joints: dict[str, Points]) -> _Samples:
        if self.target.fixed_start:
            joints = joints | {"A": abs(joints["A"]) * self.starts[0]}
        moving = np.outer(joints["A"], self.crank)
        sine: Floats = np.ones(len(moving))
        with np.errstate(all="ignore"):
            if family != "four-bar":
                a, b, c, pivot = (joints[name][:, None] for name in ("A", "B", "C", "B0"))
                pin, sine = _follow(moving, pivot, b)
                if family == "watt-2":
                    moving = pivot + (pin - pivot) * ((c - pivot) / (b - pivot))
                else:
                    moving = moving + (pin - moving) * ((c - a) / (b - a))
                runs = sine > 0
                joints = {name: places[runs] for name, places in joints.items()}
                moving, sine = moving[runs], sine[runs]
            reach = moving[:, :MOST_POINTS] - 1
            seen = 2 * reach * self._turned.conj()
            if self.target.fixed_start:
                arm = self.starts[1] * _fit([(seen / self.starts[1]).real], abs(reach) ** 2)[0]
            else:
                arm = np.array([1, 1j]) @ _fit([seen.real, seen.imag], abs(reach) ** 2)
            return self._finish(family, joints, moving, arm, sine)

    def _finish(
        self,
        family: str,
        joints: dict[str, Points],
        moving: Points,
        arm: Points,
        sine: Floats | float,
    ) -> _Samples:
        """Add the output dyad, and cost the true error and the broken limits."""
        letter = "B" if family == "four-bar" else "D"
        length = abs(moving[:, :MOST_POINTS] - 1 - np.outer(arm, self._turned)).mean(1)
        side = np.sign(((1 + arm - moving[:, 0]) / (1 - moving[:, 0])).imag)
        first = close_dyad(moving[:, 0], 1, length, abs(arm), side)
        pin, output_sine = _follow(moving, 1, first[:, None])
        misses = np.angle((pin[:, :MOST_POINTS] - 1) / np.outer(arm, self._turned))
        joints = {"A0": 0 * arm, **joints, letter: first, f"{letter}0": 0 * arm + 1}
        spans = np.array([abs(joints[a] - joints[b]) for _, a, b in _shape(family).spans()])
        limits = self.limits
        excess = (
            (
                math.sin(math.radians(limits.min_transmission_deg)) - np.minimum(sine, output_sine)
            ).clip(0)
            + (spans.max(0) / limits.max_size - 1).clip(0)
            + (1 - spans.min(0) / max(limits.min_spacing, 1e-3)).clip(0)
        )
        if self.target.fixed_start:
            excess += (joints["A"] / self.starts[0]).real < 0
            excess += (arm / self.starts[1]).real < 0
        error = np.sqrt((misses**2).mean(1)) / np.ptp(self.output).clip(1e-9)
        cost = error * (1 + 10 * excess) + 0.1 * excess
        usable = np.isfinite(cost)
        return _Samples({name: places[usable] for name, places in joints.items()}, cost[usable])

    def _best(self, family: str, batch: _Samples, count: int) -> list[Linkage]:
        target, seeds = self.target, []
        pin, link = ("B", "rocker") if family == "four-bar" else ("D", "output")
        for index in _distinct(batch, count):
            joints = {name: target.ground * complex(z[index]) for name, z in batch.joints.items()}
            reading = float(target.output_deg[0])
            if target.fixed_start:
                reading += float(np.angle((joints[pin] - target.ground) / self.starts[1], deg=True))
            drive = Drive("crank", float(target.input_deg[-1] - target.input_deg[0]))
            tracer = Tracer(pin, link, reading)
            seeds.append(Linkage(joints, _LINKS[family], drive, tracer, family=family))
        return seeds


def _shape(family: str) -> Linkage:
    return Linkage({}, _LINKS[family])


def _fit(columns: list[Floats], wanted: Floats) -> Floats:
    """For each row, the multiples of the columns that, with a constant, best give `wanted`."""
    basis = np.stack(columns, 1)
    basis -= basis.mean(2, keepdims=True)
    normal = basis @ basis.mT + 1e-12 * np.eye(len(columns))
    return np.asarray(np.linalg.solve(normal, basis @ wanted[..., None])[..., 0].T)


def _follow(moving: Points, pivot: Points | complex, first: Points) -> tuple[Points, Floats]:
    """The middle joint of a dyad that starts at `first`, and its worst transmission sine."""
    start = moving[:, :1]
    side = np.sign(((first - start) / (pivot - start)).imag)
    lengths = abs(first - start), abs(first - pivot)
    pin = close_dyad(moving, pivot, *lengths, side)
    area = abs(((pin - moving) * (pin - pivot).conj()).imag)
    return pin, area.min(1) / (lengths[0] * lengths[1])[:, 0]


def _joined(batches: list[_Samples]) -> _Samples:
    joints = {n: np.concatenate([b.joints[n] for b in batches]) for n in batches[0].joints}
    return _Samples(joints, np.concatenate([batch.cost for batch in batches]))


def _distinct(batch: _Samples, count: int) -> Indices:
    """The cheapest samples that are not near a cheaper one."""
    order = np.argsort(batch.cost)[: 40 * count]
    places = np.array([z[order] for z in batch.joints.values()])
    return order[first_apart(places, count, APART)]
