"""McGarva's (1994) normal form of a closed curve: its shape, free of place, size and start.

A curve is z(t) = Σ a_m·exp(imt) for m = -5..5. The paper leaves a half turn undecided, which
negates the even harmonics. Here Re a_-2 ≥ 0 decides it, and a search tries both anyway.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from ..model import Flags, Floats, Indices, Points
from .descriptors import HARMONICS

HIGHEST = int(HARMONICS[-1])


@dataclass(frozen=True)
class NormalForm:
    """The forms of any number of curves, and the steps that led there.

    The curve was moved by `translation`, run `backwards`, turned by `rotation`, started later
    by `start_change`, scaled, and last `mirrored`, which also runs it backwards.
    """

    coefficients: Points
    translation: Points
    backwards: Flags
    rotation: Floats
    start_change: Floats
    scale: Floats
    mirrored: Flags

    def __getitem__(self, index: int) -> "NormalForm":
        return NormalForm(*(getattr(self, field.name)[index] for field in fields(self)))

    def twins(self) -> list["NormalForm"]:
        """This form, and the three that a slightly different curve might have fallen into."""
        turned = replace(
            self,
            coefficients=self.coefficients * -((-1.0) ** HARMONICS),
            rotation=self.rotation + np.pi,
            start_change=self.start_change + np.pi,
        )
        return [
            twin
            for form in (self, turned)
            for twin in (
                form,
                replace(form, coefficients=form.coefficients.conj(), mirrored=~form.mirrored),
            )
        ]


@dataclass(frozen=True)
class Placement:
    """Lays one curve on another: mirror it in the x axis if asked, then z → factor·z + shift.

    The other curve starts where this one is at t = `start`, and runs in `direction` (±1).
    """

    mirrored: bool
    factor: complex
    shift: complex
    start: float
    direction: int


def normal_form(descriptors: Points) -> NormalForm:
    """Normalise coefficients -5..5, given along the last axis."""
    backwards = abs(descriptors[..., HIGHEST + 1]) < abs(descriptors[..., HIGHEST - 1])
    ordered = np.where(backwards[..., None], descriptors[..., ::-1], descriptors) * (HARMONICS != 0)
    forward, reverse = np.angle(ordered[..., HIGHEST + 1]), np.angle(ordered[..., HIGHEST - 1])
    rotation, start_change = -(forward + reverse) / 2, -(forward - reverse) / 2
    second = ordered[..., HIGHEST - 2] * np.exp(1j * (rotation - 2 * start_change))
    half_turn = np.pi * (second.real < 0)
    rotation, start_change = rotation + half_turn, start_change + half_turn
    scale = 1 / np.maximum(abs(ordered[..., HIGHEST + 1]), 1e-30)
    turn = np.exp(1j * (rotation[..., None] + HARMONICS * start_change[..., None]))
    coefficients = ordered * turn * scale[..., None]
    mirrored = coefficients[..., HIGHEST - 2].imag < 0
    return NormalForm(
        np.where(mirrored[..., None], coefficients.conj(), coefficients),
        -descriptors[..., HIGHEST],
        backwards,
        rotation,
        start_change,
        scale,
        mirrored,
    )


def distances(entries: NormalForm, target: NormalForm, harmonics: int) -> tuple[Floats, Indices]:
    """Each entry's Σ|a_m - a'_m|² to the nearest of the target's twins, and which twin that is."""
    used = slice(HIGHEST - harmonics, HIGHEST + harmonics + 1)
    squares = np.array(
        [
            (abs(entries.coefficients[..., used] - twin.coefficients[used]) ** 2).sum(-1)
            for twin in target.twins()
        ]
    )
    return squares.min(0), squares.argmin(0)


def placement(entry: NormalForm, target: NormalForm) -> Placement:
    """Take the entry's steps to the normal form, and undo the target's."""
    mirrored = bool(entry.mirrored != target.mirrored)
    hand = -1 if mirrored else 1
    own_way, target_way = (-1 if form.backwards else 1 for form in (entry, target))
    factor = entry.scale / target.scale * np.exp(1j * (hand * entry.rotation - target.rotation))
    centred = entry.translation.conj() if mirrored else entry.translation
    return Placement(
        mirrored,
        complex(factor),
        complex(factor * centred - target.translation),
        float(own_way * (entry.start_change - hand * target.start_change) % (2 * np.pi)),
        own_way * hand * target_way,
    )
