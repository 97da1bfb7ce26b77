"""Scraps of plane arithmetic that the kernels share."""

import math

from .jit import kernel

HUGE = 1e30
TINY = 1e-30


@kernel
def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@kernel
def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


@kernel
def unit(a: complex) -> complex:
    """Its direction, and +x for nothing. Dividing a complex number by zero would raise."""
    square = dot(a, a)
    return a * (1 / math.sqrt(square)) if square > TINY else 1 + 0j


@kernel
def small_turn(angle: float) -> complex:
    """exp(i·angle) by its series: good to 1e-12 up to a quarter of a radian."""
    s = angle * angle
    cosine = 1 - s * (1 / 2 - s * (1 / 24 - s * (1 / 720 - s * (1 / 40320))))
    sine = 1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880))))
    return complex(cosine, angle * sine)
