"""Random mechanisms of a variant, thousands at a time, with their motion.

Dyads are built to fit: given how its anchors move, a dyad's lengths are drawn from the range
that keeps its transmission angle. So few draws are wasted, even for six-bars.
"""

import itertools
from dataclasses import dataclass, field

import numpy as np

from ..kinematics import close_dyad
from ..kinematics.order import Crank, PinDyad, SliderDyad, solve_order
from ..model import Flags, Floats, Points
from .descriptors import interpolate_rows
from .families import Variant

LONGEST = 4.5
SHORTEST = 0.035
"""Bounds on the spans kept, as multiples of the curve's size; wider than the default limits."""


@dataclass
class Draw:
    """Rows are mechanisms, columns are drive angles, and the first column is the stored one."""

    rng: np.random.Generator
    least: Floats
    """The transmission angle that each is built to keep."""
    at: dict[str, Points] = field(default_factory=dict)
    slider_angles: list[Floats] = field(default_factory=list)
    sines: list[Floats] = field(default_factory=list)

    def uniform(self, low: float, high: float) -> Floats:
        return self.rng.uniform(low, high, self.least.shape).astype(np.float32)

    def spread(self, low: float, high: float) -> Floats:
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def heading(self) -> Points:
        return _unit(self.uniform(-np.pi, np.pi))

    def sign(self) -> Floats:
        return np.sign(self.uniform(-1, 1))

    def carried(self, start: Points, end: Points) -> Points:
        """A random point of the link that holds two moving joints."""
        offset = self.uniform(0, 1) + self.spread(0.15, 3.5) * self.heading()
        return np.asarray(start + offset * (end - start))

    def dyad(self, a: Points, b: Points, equal: bool = False) -> tuple[Points, Floats]:
        """The joint of a random dyad between two moving anchors, and its transmission sine."""
        apart = abs(b - a)
        ratio = np.ones_like(self.least) if equal else self.spread(0.6, 1.7) * self.spread(0.4, 2.5)
        swing = 2 * ratio * np.cos(self.least)
        low = apart.max(1, keepdims=True) / np.sqrt(1 + ratio**2 + swing)
        high = apart.min(1, keepdims=True) / np.sqrt(1 + ratio**2 - swing)
        length = np.where(low < high, low * (high / low) ** self.uniform(0, 1), np.nan)
        joint = close_dyad(a, b, ratio * length, length, self.sign())
        return joint, abs(((joint - a) * (joint - b).conj()).imag) / (ratio * length**2)


def _unit(angle: Floats) -> Points:
    return np.asarray(np.cos(angle) + 1j * np.sin(angle))


def draw(variant: Variant, drive: Floats, least: Floats, rng: np.random.Generator) -> Draw:
    """One mechanism for each row of drive angles. Those that failed hold NaN."""
    result = Draw(rng, least.astype(np.float32)[:, None])
    with np.errstate(invalid="ignore", divide="ignore"):
        if variant.family == "stephenson-2":
            _stephenson_2(result, variant, drive.astype(np.float32))
        elif variant.rocks:
            _rocking_four_bar(result, drive.astype(np.float32))
        else:
            _by_dyads(result, variant, drive.astype(np.float32))
    return result


def spans(variant: Variant, joints: dict[str, Points]) -> tuple[Floats, Floats]:
    """The longest span of each mechanism, and its shortest between pins."""
    template = variant.template
    lengths = {(a, b): abs(joints[a] - joints[b]) for _, a, b in template.spans()}
    between = [length for pair, length in lengths.items() if set(pair) <= template.pins]
    return np.max(list(lengths.values()), 0), np.min(between, 0)


def usable(variant: Variant, drawn: Draw, samples: int) -> Flags:
    """Which assemble, have sensible proportions, and move smoothly enough to be sampled."""
    trace = drawn.at["P"][:, :samples]
    size = np.hypot(np.ptp(trace.real, axis=1), np.ptp(trace.imag, axis=1))
    longest, shortest = spans(variant, {name: z[:, 0] for name, z in drawn.at.items()})
    good = (longest < LONGEST * size) & (shortest > SHORTEST * size)
    good &= abs(np.diff(trace)).max(1) < 0.3 * size
    for sine in drawn.sines:
        good &= sine.min(1) >= 0.999 * np.sin(drawn.least[:, 0])
    return np.asarray(good)


def _by_dyads(d: Draw, variant: Variant, drive: Floats) -> None:
    template, at = variant.template, d.at
    for index, pivot in enumerate(template.pivots):
        at[pivot] = d.heading() * (d.spread(0.4, 4) if index > 1 else np.float32(index))
    radius = np.where(d.uniform(0, 1) < 0.7, d.spread(0.08, 0.9), d.spread(1.1, 5))
    if template.gears:
        radius = d.spread(0.08, 3)
    for step in solve_order(template):
        if isinstance(step, Crank):
            if step.link != template.drive.link and not variant.symmetric:
                radius = radius * d.spread(0.15, 3)
            joint = template.links[step.link][1]
            at[joint] = at[step.anchor] + radius * d.heading() * _unit(step.ratio * drive)
            ends = [(at[step.anchor], at[joint])]
        elif isinstance(step, PinDyad):
            at[step.joint], sine = d.dyad(
                at[step.anchors[0]], at[step.anchors[1]], variant.symmetric
            )
            d.sines.append(sine)
            ends = [(at[anchor], at[step.joint]) for anchor in step.anchors]
        else:
            assert isinstance(step, SliderDyad)
            ends = [_slider(d, step, template.sliders[step.slider].joint)]
        for link, (start, end) in zip(step.links, ends, strict=True):
            for joint in template.links[link]:
                if joint not in at:
                    at[joint] = d.carried(start, end)


def _slider(d: Draw, step: SliderDyad, joint: str) -> tuple[Points, Points]:
    """A slider on the ground, or a swivel. Returns two points of the dyad's link."""
    anchor = d.at[step.anchor]
    if step.swivel:
        reach = d.at[joint] - anchor
        across = abs(reach).min(1, keepdims=True) * np.cos(d.least) * d.uniform(-1, 1)
        ahead = np.sqrt(abs(reach) ** 2 - across**2)
        along = reach / (ahead + 1j * across)
        d.slider_angles.append(np.angle(along[:, 0]))
        d.sines.append(ahead / abs(reach))
        return anchor, anchor + along * abs(reach).mean(1, keepdims=True)
    across = abs(anchor[:, :1]) * d.uniform(-2, 2) - anchor.imag
    length = abs(across).max(1, keepdims=True) / np.cos(d.least) * d.spread(1, 4)
    ahead = np.sqrt(length**2 - across**2)
    d.at[joint] = anchor + ahead + 1j * across
    d.slider_angles.append(np.zeros(len(anchor)))
    d.sines.append(ahead / length)
    return anchor, d.at[joint]


def _rocking_four_bar(d: Draw, phase: Floats) -> None:
    """The input swings between its dead points, and the assembly changes at each."""
    crank, coupler, rocker = (d.spread(0.25, 3) for _ in range(3))
    folded, stretched = (
        (1 + crank**2 - (coupler + way * rocker) ** 2) / (2 * crank) for way in (-1, 1)
    )
    low, high = np.arccos(folded), np.arccos(stretched)
    low, high = np.where(folded > 1, -high, low), np.where(stretched < -1, 2 * np.pi - low, high)
    pin = crank * _unit((high + low) / 2 + 0.9999 * (high - low) / 2 * np.sin(phase))
    joint = close_dyad(pin, np.float32(1), coupler, rocker, np.sign(np.cos(phase)))
    d.at.update(A0=0 * pin[:, :1], B0=0 * pin[:, :1] + 1, A=pin, B=joint, P=d.carried(pin, joint))


def _stephenson_2(d: Draw, variant: Variant, drive: Floats) -> None:
    """By inversion: move the inner four-bar with the rocker held, then fit a crank to that.

    The crank only has to vary the distance from A to the rocker's pivot, here the origin.
    """
    c, rocker_d = d.heading(), d.spread(0.4, 2.5) * d.heading()
    swing = d.uniform(0.3, 2.2) * np.linspace(0, 1, 33, dtype=np.float32)
    e = c + d.spread(0.3, 3) * d.heading() * _unit(swing)
    f = d.dyad(e, rocker_d)[0]
    inner = {"E": e, "F": f, "A": d.carried(e, f)}
    inner["P"] = d.carried(*((e, f) if variant.template.tracer.link == "coupler" else (c, e)))
    apart = abs(inner["A"])
    growing = np.sign(apart[:, -1:] - apart[:, :1])
    steady = (growing * np.diff(apart) > 0).all(1, keepdims=True)
    shares = np.where(steady, (apart - apart[:, :1]) / (apart[:, -1:] - apart[:, :1]), 0)
    middle, half = (apart[:, -1:] + apart[:, :1]) / 2, abs(apart[:, -1:] - apart[:, :1]) / 2
    crank_is_short = d.uniform(0, 1) < 0.75
    crank, ground = np.where(crank_is_short, half, middle), np.where(crank_is_short, middle, half)
    reach = crank * d.heading() * _unit(drive) - ground
    wanted = np.nan_to_num((abs(reach) - apart[:, :1]) / (apart[:, -1:] - apart[:, :1]))
    now = {name: interpolate_rows(wanted, shares, z) for name, z in inner.items()}
    rotation = np.where(steady, _unit(np.angle(reach / now["A"])), np.nan)
    now |= {"C": c, "D": rocker_d}
    at = d.at
    at.update({name: ground + rotation * z for name, z in now.items()}, A0=0 * c, B0=ground + 0 * c)

    def moment(link: str, pivot: str) -> Floats:
        return np.asarray(((at[link[1]] - at[link[0]]) * (at[link[0]] - at[pivot]).conj()).imag)

    determinant = moment("CE", "B0") * moment("DF", "A") - moment("CE", "A") * moment("DF", "B0")
    for joints in (["C", "E"], ["D", "F"], ["A", "E", "F"], ["B0", "C", "D"]):
        pairs = itertools.combinations(joints, 2)
        determinant /= np.max([abs(at[a][:, :1] - at[b][:, :1]) for a, b in pairs], 0)
    d.sines.append(np.sqrt(abs(determinant)))
