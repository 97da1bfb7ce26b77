"""Wu's (1994) error in the image space of planar quaternions, and its least-squares fit.

A pose is a point of the image space and a dyad is a quadric there. E adds up the squared normal
distances from the poses to the curve where two quadrics meet. The paper's equations 4-12 and
4-37 invert a singular matrix; this follows its program listings instead.

A design is ten numbers: for each dyad the fixed pivot (x, y), the moving pivot in the body's
frame (x, y), and the length. They are equivalent to the paper's ten.
"""

from collections.abc import Callable

import numpy as np

from ....kinematics.least_squares import minimise
from ....model import Floats, Points

_OFFSETS_AT_ONCE = 3000


def image_points(points: Points, angles: Floats) -> Floats:
    """The planar quaternion (X1, X2, X3, X4) of each pose."""
    half = np.exp(0.5j * angles)
    shift = points * half.conj() / 2
    return np.stack([shift.real, shift.imag, half.imag, half.real], -1)


def normal_offsets(image: Floats, designs: Floats) -> Floats:
    """The paper's Δ for every pose, in one row for each design.

    Δ is square to the unit circle of X3 and X4, so it has three components, not four.
    """
    shift, half = image[:, 0] + 1j * image[:, 1], image[:, 3] + 1j * image[:, 2]
    sides = []
    for dyad in (designs[..., :5, None], designs[..., 5:, None]):
        fixed_x, fixed_y, moving_x, moving_y, length = np.moveaxis(dyad, -2, 0)
        fixed, moving = (fixed_x + 1j * fixed_y) * half.conj(), (moving_x + 1j * moving_y) * half
        arm = 2 * shift + moving - fixed
        quadric = (arm.real**2 + arm.imag**2 - length**2) / 4
        twist = (arm * (moving + fixed).conj()).imag / 2
        sides.append((quadric, np.stack([arm.real, arm.imag, twist])))
    (miss1, first), (miss2, second) = sides
    own1, own2, shared = (first**2).sum(0), (second**2).sum(0), (first * second).sum(0)
    offsets = (shared * miss2 - own2 * miss1) * first + (shared * miss1 - own1 * miss2) * second
    offsets /= own1 * own2 - shared**2 + 1e-14 * own1 * own2 + 1e-300
    return np.concatenate(list(offsets), -1)


def image_error(image: Floats, designs: Floats) -> Floats:
    """E of each design."""
    return np.asarray((normal_offsets(image, designs) ** 2).sum(-1))


def descend(image: Floats, designs: Floats, steps: int, check: Callable[[], None]) -> Floats:
    """Each design moved towards its nearest minimum of E."""
    unit = max(float(abs(image[:, :2]).max()), 1e-9)

    def offsets(scaled: Floats) -> Floats:
        # Δ is mostly a shift where the poses are small, and mostly a turn where they are large.
        return normal_offsets(image, unit * scaled) / min(unit, 1)

    batches = np.array_split(designs / unit, len(designs) * len(image) // _OFFSETS_AT_ONCE + 1)
    return unit * np.vstack([minimise(offsets, b, steps, check, gain=1e-8)[0] for b in batches])
