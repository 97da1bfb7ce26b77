"""A few numbers that stand for a curve's shape, and how well two shapes can be overlaid.

A loop is described by its Fourier coefficients for harmonics -5..5 (McGarva 1994), and an open
stroke by the first terms of its cosine series. Rows are curves. The parameter is distance along
the curve, or for a timed curve the crank angle.
"""

from dataclasses import dataclass

import numpy as np

from ..model import Flags, Floats, Points

HARMONICS = np.arange(-5, 6)
COSINES = np.arange(9)
LOOP_SAMPLES = 48
STROKE_SAMPLES = 24
_SHIFTS = np.linspace(0, 2 * np.pi, 16, endpoint=False)


def interpolate_rows(wanted: Floats, shares: Floats, values: Points) -> Points:
    """`np.interp` on each row, where the rows of `shares` rise from 0 to 1."""
    lift = 2.0 * np.arange(len(values))[:, None]
    flat = np.interp((wanted.clip(0, 1) + lift).ravel(), (shares + lift).ravel(), values.ravel())
    return np.asarray(flat.reshape(len(values), -1), values.dtype)


def describe(curves: Points, closed: bool, shares: Floats | None = None) -> Points:
    """Descriptors of polylines; a loop does not repeat its first point.

    `shares` is the parameter at each point, from 0 to 1; without it, the distance along.
    """
    if closed:
        curves = np.concatenate([curves, curves[:, :1]], 1)
    if shares is None:
        along = abs(np.diff(curves, prepend=curves[:, :1])).cumsum(1)
        shares = along / along[:, -1:]
    elif closed:
        shares = np.append(shares, 1)
    count = LOOP_SAMPLES if closed else STROKE_SAMPLES
    even = np.linspace(0, 1, count, endpoint=not closed)
    points = interpolate_rows(even, shares, curves)
    if closed:
        basis = np.exp(-2j * np.pi * np.outer(even, HARMONICS))
    else:
        angles = np.pi * np.outer(np.arange(count) + 0.5, COSINES) / count
        basis = np.cos(angles) * np.where(COSINES, np.sqrt(2), 1)
    return np.asarray(points @ (basis / count).astype(points.dtype))


def split(descriptors: Points, closed: bool) -> tuple[Points, Points]:
    """The centres, and the remaining terms."""
    middle = 5 if closed else 0
    return descriptors[..., middle], np.delete(descriptors, middle, -1)


@dataclass(frozen=True)
class Overlay:
    """How to lay each curve on a target: mirror it in the x axis, then z → factor·z + shift.

    It is then run from `start`, a share of its parameter in the direction of travel. `distance`
    is the squared difference that remains, over the target's own sum of squares.
    """

    distance: Floats
    factor: Points
    shift: Points
    mirrored: Flags
    reversed: Flags
    start: Floats


def overlay(descriptors: Points, target: Points, closed: bool) -> Overlay:
    """The best similarity, mirror, direction and starting point for each curve.

    Maximising the correlation avoids the ambiguities of a normal form.
    """
    centres, shapes = split(descriptors, closed)
    centre, wanted = split(target, closed)
    rows = np.arange(len(shapes))
    if closed:
        orders = HARMONICS[HARMONICS != 0]
        # Plain, reversed, mirrored and both, applied to the target in place of every curve.
        forms = np.array([wanted, wanted[::-1], wanted[::-1].conj(), wanted.conj()])
        shifted = forms[:, None] * np.exp(-1j * np.outer(_SHIFTS, orders))
        powers = np.array([orders**0, -1j * orders, -(orders**2)])[:, None, None] * shifted
        powers = powers.reshape(3, -1, len(orders)).astype(shapes.dtype)
        coarse = (shapes.conj() @ powers[0].T).reshape(len(shapes), len(forms), -1)
        steps = (coarse.real**2 + coarse.imag**2).argmax(2)
        # One Newton step on the shift of every form: nearly symmetric curves need it to choose.
        columns = steps + len(_SHIFTS) * np.arange(len(forms))
        value = np.take_along_axis(coarse.reshape(len(shapes), -1), columns, 1)
        slope, curve = (np.take_along_axis(shapes.conj() @ p.T, columns, 1) for p in powers[1:])
        bend = np.minimum((curve * value.conj()).real + abs(slope) ** 2, -1e-12)
        change = (-(slope * value.conj()).real / bend).clip(-0.2, 0.2)
        every = value + change * (slope + change * curve / 2)
        form = abs(every).argmax(1)
        correlation, phase = every[rows, form], (_SHIFTS[steps] + change)[rows, form]
        start = phase / (2 * np.pi) * np.where(form % 2, -1, 1) % 1
    else:
        backwards = wanted * (-1) ** COSINES[1:]
        forms = np.array([wanted, backwards, wanted.conj(), backwards.conj()], shapes.dtype)
        every = shapes.conj() @ forms.T
        form = abs(every).argmax(1)
        correlation, start = every[rows, form], form % 2 * 1.0
    mirrored = form >= 2
    power = (shapes.real**2 + shapes.imag**2).sum(1)
    factor = np.where(mirrored, correlation.conj(), correlation) / power
    distance = abs(1 - abs(correlation) ** 2 / power / (abs(wanted) ** 2).sum())
    shift = centre - factor * np.where(mirrored, centres.conj(), centres)
    return Overlay(distance, factor, shift, mirrored, form % 2 == 1, start)
