"""Wu's (1994) error in the image space of planar quaternions, and its least-squares fit.

A pose is a point of the image space and a dyad is a quadric there. E adds up the squared normal
distances from the poses to the curve where two quadrics meet. The paper's equations 4-12 and
4-37 invert a singular matrix; this follows its program listings instead.

A design is ten numbers: for each dyad the fixed pivot (x, y), the moving pivot in the body's
frame (x, y), and the length. They are equivalent to the paper's ten.
"""

from collections.abc import Callable

import numpy as np

from ...model import Floats, Points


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
    """Levenberg-Marquardt on all the designs at once; each stops when it has converged."""
    designs, errors = designs.copy(), image_error(image, designs)
    damping = np.full(len(designs), 1e-3)
    nudge = 1e-7 * max(float(abs(image[:, :2]).max()), 1e-9)
    batch = max(1, 3000 // len(image))
    for _ in range(steps):
        moving = np.flatnonzero((damping < 1e4) & (errors > 1e-26))
        for rows in (moving[i : i + batch] for i in range(0, len(moving), batch)):
            check()
            offsets = normal_offsets(image, designs[rows, None] + nudge * np.eye(11, 10, -1))
            slopes = (offsets[:, 1:] - offsets[:, :1]) / nudge
            normal = slopes @ slopes.swapaxes(1, 2)
            scale = np.trace(normal, axis1=1, axis2=2) / 10 + 1e-300
            # Three dampings at once, since a batch cannot wait for one design to retry.
            tried = (damping[rows] * np.array([[0.03], [1], [30]])).clip(1e-13)
            damped = normal + (tried * scale)[..., None, None] * np.eye(10)
            trials = (
                designs[rows] - np.linalg.solve(damped, slopes @ offsets[:, 0, :, None])[..., 0]
            )
            results = np.nan_to_num(image_error(image, trials), nan=np.inf)
            best = results.argmin(0), np.arange(len(rows))
            better = results[best] < errors[rows]
            stalled = better & (results[best] > errors[rows] * (1 - 1e-8))
            damping[rows] = np.where(stalled, np.inf, np.where(better, tried[best], tried[2] * 900))
            designs[rows[better]], errors[rows[better]] = (
                trials[best][better],
                results[best][better],
            )
    return designs
