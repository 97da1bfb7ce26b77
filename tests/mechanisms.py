"""Seeded random mechanisms, and targets made from their own curves."""

from pathlib import Path

import numpy as np

from mechdesk.catalogue.entries import generate
from mechdesk.catalogue.families import FAMILIES
from mechdesk.files.mechanism import read_mechanism
from mechdesk.kinematics import simulate
from mechdesk.model import Limits, PathTarget
from mechdesk.model.geometry import resample
from mechdesk.synthesis import verify

CASES = Path(__file__).parent / "synthesis" / "cases"


def own_curve(linkage, points=48):
    closed = abs(linkage.drive.sweep_deg or 360) == 360
    trace = simulate(linkage, 1441).trace
    return PathTarget(resample(trace[:-1] if closed else trace, points, closed), closed)


def within_limits(family, count, seed=1, closed=True):
    """Mechanisms that are sound for their own curve. Seed 0 would be the built-in catalogue's."""
    variants = [variant for variant in FAMILIES[family] if not variant.rocks]
    catalogues = [generate(variant, closed, 6 * count + 20, seed) for variant in variants]
    rng, found = np.random.default_rng(seed), []
    for index in range(len(catalogues[0])):
        linkage = catalogues[rng.integers(len(catalogues))].linkage(index)
        if verify(linkage, own_curve(linkage), Limits()).sound:
            found.append(linkage)
        if len(found) == count:
            return found
    raise AssertionError(f"too few sound mechanisms of the {family} family")


def disguised(target, rng):
    """The target mirrored, turned, scaled, moved and, if closed, started somewhere else."""
    factor = rng.uniform(0.1, 100) * np.exp(2j * np.pi * rng.random())
    points = target.points.conj() * factor + complex(*rng.normal(0, 200, 2))
    return PathTarget(np.roll(points, rng.integers(len(points)) * target.closed), target.closed)


def case(name):
    """A linkage from a designer's task, by the name of its file."""
    return read_mechanism(CASES / f"{name}.mech.json")
