"""Circuit, branch and order defects: poses that a linkage can take, but not in one stroke."""

import numpy as np

from ...kinematics import Motion, close_dyad, four_bar_joints
from ...model import Flags, Problem
from ...model.arrays import evenly
from .matching import Wanted

ORDER = Problem("order", "Order defect: it reaches the poses, but not in their order.")
BRANCH = Problem("branch", "Branch defect: it must pass a dead point between the poses.")
CIRCUIT = Problem("circuit", "Circuit defect: it must be taken apart between the poses.")

NOTICEABLE = 1e-3
"""An RMS error below this share of the size is no defect."""
MUCH_BETTER = 3
NEARLY_AS_GOOD = 1.5


def pose_defect(motion: Motion, wanted: Wanted, error: float, unordered: float) -> list[Problem]:
    """The defect, if the poses are met much better out of order or in another assembly."""
    if error < NOTICEABLE:
        return []
    if MUCH_BETTER * unordered < error:
        return [ORDER]
    linkage = motion.linkage
    names = four_bar_joints(linkage)
    if names is None or not set(names[1:3]) <= set(linkage.links[linkage.tracer.link]):
        return []
    pivot, pin, joint, other = (linkage.joints[name] for name in names)
    ground, crank = abs(other - pivot), abs(pin - pivot)
    coupler, rocker = abs(joint - pin), abs(joint - other)
    if not ground or not coupler:
        return []
    inputs = np.tile(np.linspace(-np.pi, np.pi, 1440, endpoint=False), 2)
    assemblies = np.repeat([1, -1], 1440)
    pins = pivot + crank * (other - pivot) / ground * np.exp(1j * inputs)
    rotations = (close_dyad(pins, other, coupler, rocker, assemblies) - pins) / (joint - pin)
    closes = np.isfinite(rotations)
    if not closes.any():
        return []
    trace = pins + (linkage.joints[linkage.tracer.joint] - pin) * rotations
    sample = wanted[evenly(len(wanted.points), 100)]
    cost = sample.cost(trace[None, closes], np.angle(rotations[None, closes]))
    passes_zero = abs(ground - crank) >= abs(coupler - rocker)
    passes_half = ground + crank <= coupler + rocker
    same_assembly = assemblies == np.sign(((joint - pin) / (other - pin)).imag)
    same_circuit = np.ones(len(inputs), bool)
    if passes_zero and passes_half:
        same_circuit = same_assembly
    elif not passes_zero and not passes_half:
        same_circuit = np.sign(inputs) == np.sign(((pin - pivot) / (other - pivot)).imag)

    def error_within(allowed: Flags) -> float:
        return float(np.sqrt(cost[:, allowed[closes]].min(1, initial=np.inf).mean()))

    least = error_within(closes)
    if MUCH_BETTER * least > error:
        return []
    # The mildest defect that explains the poses: one beside a dead point suits either assembly.
    enough = max(NEARLY_AS_GOOD * least, NOTICEABLE)
    if error_within(same_circuit & same_assembly) <= enough:
        return [ORDER]
    return [BRANCH if error_within(same_circuit) <= enough else CIRCUIT]
