"""A catalogue: many mechanisms of one variant, with the descriptors of their curves."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import Flags, Floats, Linkage, Points
from .descriptors import LOOP_SAMPLES, STROKE_SAMPLES, describe, split
from .families import Variant
from .sampling import draw, spans, usable

RETURN_SAMPLES = 20
BATCH = 2000


@dataclass(frozen=True)
class Catalogue:
    """Rows are mechanisms. Loops go once round; strokes start at the stored position."""

    variant: Variant
    closed: bool
    joints: Points
    slider_angles: Floats
    sweep: Floats
    turns_fully: Flags
    least_sine: Floats
    longest: Floats
    untimed: Points
    timed: Points

    def __len__(self) -> int:
        return len(self.joints)

    def arrays(self) -> dict[str, NDArray[Any]]:
        return {field.name: getattr(self, field.name) for field in fields(self)[2:]}

    def linkage(self, index: int) -> Linkage:
        template = self.variant.template
        sweep_deg = 360.0 if self.closed else math.degrees(self.sweep[index])
        sliders = zip(template.sliders, np.degrees(self.slider_angles[index]).tolist(), strict=True)
        return replace(
            template.with_sweep(None if self.variant.rocks else sweep_deg),
            joints=dict(zip(template.joints, self.joints[index].tolist(), strict=True)),
            sliders=tuple(replace(slider, angle_deg=angle) for slider, angle in sliders),
        )

    @cached_property
    def untimed_profile(self) -> tuple[Floats, Floats]:
        return _profile(self.untimed, self.longest, self.closed)

    @cached_property
    def timed_profile(self) -> tuple[Floats, Floats]:
        return _profile(self.timed, self.longest, self.closed)


def _profile(descriptors: Points, longest: Floats, closed: bool) -> tuple[Floats, Floats]:
    """The terms' magnitudes, and the longest span, for a curve of unit norm."""
    magnitudes = abs(split(descriptors, closed)[1])
    norm = np.linalg.norm(magnitudes, axis=1)
    return np.ascontiguousarray((magnitudes / norm[:, None]).T), longest / norm


def generate(
    variant: Variant,
    closed: bool,
    count: int,
    seed: int = 0,
    on_batch: Callable[[float], None] | None = None,
) -> Catalogue:
    """The same arguments always give the same catalogue."""
    rng = np.random.default_rng([seed, closed, zlib.crc32(variant.name.encode())])
    batches: list[Catalogue] = []
    while (made := sum(map(len, batches))) < count:
        if on_batch is not None:
            on_batch(made / count)
        batches.append(_batch(variant, closed, rng))
    parts = [batch.arrays() for batch in batches]
    whole = {name: np.concatenate([part[name] for part in parts])[:count] for name in parts[0]}
    return Catalogue(variant, closed, **whole)


def _batch(variant: Variant, closed: bool, rng: np.random.Generator) -> Catalogue:
    least = np.radians(rng.choice([30, 30, 24, 10], BATCH))
    if closed:
        samples, sweep, turns = LOOP_SAMPLES, np.full(BATCH, 2 * np.pi), np.ones(BATCH, bool)
        drive = np.linspace(0, 2 * np.pi, samples, endpoint=False)[None]
    else:
        samples, sweep = STROKE_SAMPLES, np.radians(rng.uniform(30, 330, BATCH))
        turns = (rng.random(BATCH) < 0.4) | (variant.family == "stephenson-2")
        rest = turns * (2 * np.pi - sweep)
        back = sweep[:, None] + np.outer(rest, np.linspace(0, 1, RETURN_SAMPLES))
        drive = np.concatenate([np.outer(sweep, np.linspace(0, 1, samples)), back], 1)
    drawn = draw(variant, drive, least, rng)
    kept = usable(variant, drawn, samples)
    joints = {name: drawn.at[name][kept, 0] for name in variant.template.joints}
    curves = drawn.at["P"][kept, :samples].astype(np.complex64)
    lowest = [sine[kept].min(1) for sine in drawn.sines] or [np.zeros(len(curves))]
    angles = np.array(drawn.slider_angles, np.float32).reshape(-1, BATCH).T
    return Catalogue(
        variant,
        closed,
        joints=np.column_stack(list(joints.values())).astype(np.complex64),
        slider_angles=angles[kept],
        sweep=sweep[kept].astype(np.float32),
        turns_fully=turns[kept] & (not variant.rocks),
        least_sine=np.min(lowest, 0).astype(np.float32),
        longest=spans(variant, joints)[0].astype(np.float32),
        untimed=describe(curves, closed),
        timed=describe(curves, closed, np.linspace(0, 1, samples, endpoint=not closed)),
    )
