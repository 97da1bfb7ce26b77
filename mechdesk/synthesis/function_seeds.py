"""Starting linkages for function generation, sampled in bulk.

A link that joins a known moving point to the output arm or slider must keep its length. That
condition is linear in the output's pin, as in Freudenstein's equation, so every sample gets its
best output dyad from a small least-squares fit. Lengths are in sizes; shafts stand at 0 and 1.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..kinematics import close_dyad
from ..model import Floats, FunctionTarget, Indices, Limits, Linkage, Points
from ..model.geometry import first_apart
from .function_chains import arms_of, chain

MOST_POINTS = 19
RETURN_POINTS = 8
ROUNDS = 3
PARENTS = 60
APART = 0.15
"""Seeds differ by at least this much in some joint."""
WAY = "way"
"""Among the joints of a sample, the direction of its output's slot."""

Joints = dict[str, Points]


@dataclass(frozen=True)
class _Samples:
    joints: Joints
    cost: Floats


class Sampler:
    def __init__(
        self, target: FunctionTarget, limits: Limits, longest_arm: float = math.inf
    ) -> None:
        self.target, self.limits, self.longest_arm = target, limits, longest_arm
        scales = [
            1 / target.size if linear else math.radians(1)
            for linear in (target.linear_input, target.linear_output)
        ]
        given = scales[0] * (target.input_deg - target.input_deg[0])
        sweep = float(given[-1])
        # Equal steps, so that a sparse table still shows how the linkage gets between its rows.
        self.travel = np.linspace(0, sweep, MOST_POINTS)
        output = scales[1] * np.interp(abs(self.travel), abs(given), target.running_deg)
        self.output = output - output[0]
        self._turned = np.exp(1j * self.output)
        if limits.needs_full_turn(False) and not target.linear_input:
            rest = np.linspace(sweep, math.copysign(math.tau, sweep), RETURN_POINTS + 1)
            self.travel = np.append(self.travel, rest[1:])
        self.crank = np.exp(1j * self.travel)
        self.starts = np.exp(1j * np.radians([target.input_deg[0], target.output_deg[0]]))
        self.fixed = target.fixed_start and not target.has_length

    def freudenstein(self, count: int) -> list[Linkage]:
        """Four-bars that fit K1·cos ψ - K2·cos φ + K3 = cos(φ - ψ), over the starting angles."""
        grid = np.exp(1j * np.radians(np.arange(0, 180, 3)))
        starts = self.starts[:, None] if self.fixed else np.meshgrid(grid, grid)
        crank, rocker = (np.ravel(start) for start in starts)
        phi, psi = np.outer(crank, self.crank[:MOST_POINTS]), np.outer(rocker, self._turned)
        ratios = _fit([psi.real, -phi.real], (phi * psi.conj()).real)
        shape = chain(self.target, "four-bar")
        with np.errstate(all="ignore"):
            pin, arm = crank / ratios[0], rocker / ratios[1]
            batch = self._with_arm(shape, {"A": pin}, np.outer(pin, self.crank), arm, 1.0)
        return self._best(shape, batch, count)

    def sampled(
        self, family: str, samples: int, count: int, rng: np.random.Generator
    ) -> list[Linkage]:
        """Random samples, and then a few rounds of new ones near the best."""
        longest, shape = (
            min(self.limits.max_size, self.longest_arm, 3.0),
            chain(self.target, family),
        )
        names = {joint for held in shape.links.values() for joint in held}

        def arms() -> Points:
            lengths = longest * np.exp(rng.uniform(math.log(0.04), 0, samples))
            return np.asarray(lengths * np.exp(1j * rng.uniform(0, math.tau, samples)))

        joints = {"A": 0.6 * arms() + bool(shape.drive.slider)}
        if "C" in names:
            joints["B0"] = arms() + (joints["A"] if shape.drive.slider else 0)
            joints["B"] = joints["B0"] + arms()
            joints["C"] = joints["B0" if family == "watt-2" else "B"] + arms()
        joints |= {name: arms() for name in ("E", "G", "S") if name in names}
        if shape.drive.slider and self.target.output_kind == "slider":
            joints[WAY] = arms()
        score = self._score_mirrored if self.limits.symmetric else self._score
        with np.errstate(all="ignore"):
            batches = [score(shape, joints)]
            for spread in 0.3 * 0.5 ** np.arange(ROUNDS):
                known = _joined(batches)
                if not len(known.cost):
                    break
                parents = np.resize(_distinct(known, PARENTS), samples // ROUNDS)
                step = spread * (0.5 if shape.drive.linear else abs(known.joints["A"][parents]))
                nudges = rng.normal(size=(len(joints), len(parents), 2)) @ [1, 1j] * step
                near = {
                    n: known.joints[n][parents] + d for n, d in zip(joints, nudges, strict=True)
                }
                batches.append(score(shape, near))
        return self._best(shape, _joined(batches), count)

    def _driven(self, joints: Joints) -> tuple[Joints, Points, Floats]:
        """The joints as the input needs them, the track of A, and the worst sine so far."""
        target, ones = self.target, np.ones(len(joints["A"]))
        if target.input_kind == "slider":
            return joints, joints["A"][:, None] + self.travel, ones
        if target.input_kind == "angle":
            pin = abs(joints["A"]) * self.starts[0] if self.fixed else joints["A"]
            return joints | {"A": pin}, np.outer(pin, self.crank), ones
        base, rod = joints["G"][:, None], joints["E"][:, None]
        if target.fixed_start:
            base = rod + np.sign(base - rod) * target.input_deg[0] / target.size
        lengths = abs(rod - base) + self.travel
        track = close_dyad(0, base, abs(rod), lengths, np.sign((rod / base).imag))
        sine = abs((np.sign(track) * np.sign(track - base).conj()).imag).min(1)
        sine -= (1 - lengths.min(1) / np.ptp(self.travel)).clip(0)  # no room for the rod
        return joints | {"G": base[:, 0]}, joints["A"][:, None] * track / rod, sine

    def _score(self, shape: Linkage, joints: Joints) -> _Samples:
        joints, moving, sine = self._driven(joints)
        if "C" in joints:
            a, b, c, pivot = (joints[name][:, None] for name in ("A", "B", "C", "B0"))
            pin, sine = _follow(moving, pivot, b)
            root, first = (pivot, pivot) if shape.family == "watt-2" else (moving, a)
            moving[:] = root + (pin - root) * ((c - first) / (b - first))
        runs = sine > 0
        joints = {name: places[runs] for name, places in joints.items()}
        moving, sine = moving[runs], sine[runs]
        if self.target.output_kind == "shock":
            shock = joints["S"][:, None] - moving[:, :MOST_POINTS]
            sine -= (1 - abs(shock).min(1) / np.ptp(self.output)).clip(0)
            joints[WAY] = np.sign(shock[:, 0])
            return self._costed(shape, joints, _centred(abs(shock) + self.output), sine)
        if self.target.output_kind == "slider":
            return self._with_slider(shape, joints, moving, sine)
        if shape.tracer.link == "boom":
            level = np.sign(-joints["G"]).conj()  # so that the ground lies along x
            joints = {name: places * level for name, places in joints.items()}
            misses = np.unwrap(np.angle(moving / moving[:, :1])) - self.output
            return self._costed(shape, joints | {"A": joints["E"]}, _centred(misses), sine)
        reach = moving[:, :MOST_POINTS] - 1
        seen = 2 * reach * self._turned.conj()
        if self.fixed:
            arm = self.starts[1] * _fit([(seen / self.starts[1]).real], abs(reach) ** 2)[0]
        else:
            arm = np.array([1, 1j]) @ _fit([seen.real, seen.imag], abs(reach) ** 2)
        return self._with_arm(shape, joints, moving, arm, sine)

    def _with_arm(
        self, shape: Linkage, joints: Joints, moving: Points, arm: Points, sine: Floats | float
    ) -> _Samples:
        letter = shape.tracer.joint
        length = abs(moving[:, :MOST_POINTS] - 1 - np.outer(arm, self._turned)).mean(1)
        side = np.sign(((1 + arm - moving[:, 0]) / (1 - moving[:, 0])).imag)
        first = close_dyad(moving[:, 0], 1, length, abs(arm), side)
        pin, output_sine = _follow(moving, 1, first[:, None])
        misses = np.angle((pin[:, :MOST_POINTS] - 1) / np.outer(arm, self._turned))
        sine = np.minimum(sine, output_sine)
        if self.fixed:
            sine -= (joints["A"] / self.starts[0]).real < 0
            sine -= (arm / self.starts[1]).real < 0
        return self._costed(
            shape, joints | {letter: first, f"{letter}0": 0 * arm + 1}, misses, sine
        )

    def _with_slider(
        self, shape: Linkage, joints: Joints, moving: Points, sine: Floats
    ) -> _Samples:
        """The slot runs along x, unless the input's does."""
        way = np.sign(joints.get(WAY, 1 + 0 * joints["A"]))
        moving = np.asarray(moving / way[:, None])
        seen = moving[:, :MOST_POINTS] - self.output
        start = (np.array([1, 1j]) @ _fit([2 * seen.real, 2 * seen.imag], abs(seen) ** 2))[:, None]
        length = abs(seen - start).mean(1, keepdims=True)
        ahead = np.sqrt(length**2 - (moving - start).imag ** 2)
        pin = moving.real + np.copysign(ahead, (start - moving[:, :1]).real) + 1j * start.imag
        joints = joints | {shape.tracer.joint: pin[:, 0] * way, WAY: way}
        misses = _centred(pin[:, :MOST_POINTS].real - self.output)
        return self._costed(shape, joints, misses, np.minimum(sine, (ahead / length).min(1)))

    def _score_mirrored(self, shape: Linkage, joints: Joints) -> _Samples:
        """The left half and its image, put where they are symmetric and then run from the start."""
        middle = np.exp(1j * self.target.middle * self.travel[MOST_POINTS - 1])
        joints, moving, sine = self._driven(joints)
        moving = np.column_stack([joints["A"] * middle, moving])
        last = 1 - moving[:, :1].conj()
        if "C" in joints:
            pivot = 0.5 + 1j * joints["B0"].imag[:, None]
            b = pivot + (joints["B"] - joints["B0"])[:, None]
            pin, sine = _follow(moving, pivot, b)
            moving = pivot + (pin - pivot) * ((1 - b.conj() - pivot) / (b - pivot))
            joints = joints | {"B0": pivot[:, 0], "B": pin[:, 1], "C": moving[:, 1]}
        pin, output_sine = _follow(moving, 1, last)
        misses = np.unwrap(np.angle((pin[:, 1 : MOST_POINTS + 1] - 1) / (pin[:, 1:2] - 1)))
        joints = joints | {
            shape.tracer.joint: pin[:, 1],
            f"{shape.tracer.joint}0": 0 * last[:, 0] + 1,
        }
        return self._costed(
            shape, joints, _centred(misses - self.output), np.minimum(sine, output_sine)
        )

    def _costed(self, shape: Linkage, joints: Joints, misses: Floats, sine: Floats) -> _Samples:
        """By the true error and the broken limits."""
        joints, limits = {"A0": 0 * joints["A"], **joints}, self.limits
        spans = np.array([abs(joints[a] - joints[b]) for _, a, b in shape.spans()])
        excess = (
            (math.sin(math.radians(limits.min_transmission_deg)) - sine).clip(0)
            + (spans.max(0) / limits.max_size - 1).clip(0)
            + (1 - spans.min(0) / max(limits.min_spacing, 1e-3)).clip(0)
        )
        error = np.sqrt((misses**2).mean(1)) / np.ptp(self.output).clip(1e-9)
        cost = error * (1 + 10 * excess) + 0.1 * excess
        usable = np.isfinite(cost)
        for first, second in arms_of(shape):
            usable &= abs(joints[first] - joints[second]) <= self.longest_arm
        return _Samples({name: places[usable] for name, places in joints.items()}, cost[usable])

    def _best(self, shape: Linkage, batch: _Samples, count: int) -> list[Linkage]:
        target, seeds = self.target, []
        names = {joint for held in shape.links.values() for joint in held}
        for index in _distinct(batch, count):
            places = {name: target.size * complex(z[index]) for name, z in batch.joints.items()}
            reading = 0.0 if target.linear_output else float(target.output_deg[0])
            if self.fixed:
                arm = places[shape.tracer.joint] - target.size
                reading += float(np.angle(arm / self.starts[1], deg=True))
            way_deg = float(np.angle(places.get(WAY, 1), deg=True))
            seed = replace(
                shape.with_stroke(target.stroke),
                joints={name: place for name, place in places.items() if name in names},
                tracer=replace(shape.tracer, angle_deg=reading),
                sliders=tuple(
                    replace(slider, angle_deg=way_deg * (slider.joint != shape.drive.slider))
                    for slider in shape.sliders
                ),
            )
            shift = (self.limits.drive_pivot or 0) - places[seed.drive_mount]
            seeds.append(seed.transformed(1, shift))
        return seeds


def _centred(misses: Floats) -> Floats:
    return np.asarray(misses - misses.mean(1, keepdims=True))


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
