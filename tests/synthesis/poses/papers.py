"""The tasks of Martin (2007) and Wu (1994), and tasks sampled from random four-bars."""

import numpy as np

from mechdesk.model import Limits, PoseTarget


def poses(rows, **fields):
    x, y, angle = np.array(rows, float).T
    return PoseTarget(x + 1j * y, angle_deg=angle, **fields)


MARTIN_FOUR = poses(
    [
        [1.4159, 1.9161, 0],
        [1.6345, 1.7778, 3.6292],
        [1.6356, 1.6369, 13.5386],
        [0.8147, 1.4919, 51.89],
    ]
)
MARTIN_DRAG_LINK = poses(
    [
        [2.1949, 2.9022, 0.0],
        [1.5406, 3.0443, 4.81],
        [0.8728, 3.0498, 10.1338],
        [0.2208, 2.9234, 16.0919],
        [-0.3897, 2.6754, 22.7946],
    ]
)
MARTIN_DOUBLE_ROCKER = poses(
    [
        [0.5728, 1.4741, 0.0],
        [0.4085, 1.4473, -1.1491],
        [0.2504, 1.3891, -2.432],
        [0.1046, 1.2989, -4.0113],
        [-0.0217, 1.1749, -6.2624],
    ]
)

# Example: (task, limits, published perimeter, least defect-free perimeter known)
MARTIN = {
    "4.1": (MARTIN_FOUR, Limits(40, full_turn=True, grashof=("crank-rocker",)), 6.5007, 2.4796),
    "4.2": (
        MARTIN_DRAG_LINK,
        Limits(
            40, full_turn=True, grashof=("drag-link",), max_link_ratio=5, min_grashof_margin=0.01
        ),
        8.3348,
        7.4927,
    ),
    "4.3": (
        MARTIN_DOUBLE_ROCKER,
        Limits(0, grashof=("double-rocker",), max_link_ratio=5, min_grashof_margin=0.01),
        2.3475,
        2.2963,
    ),
    "4.4": (MARTIN_FOUR, Limits(40, grashof=("triple-rocker",)), 1.1857, 3.2818),
}

_WU = [
    [-19.21, -1.68, 0],
    [-15.34, 11.38, -27.3],
    [-12.58, 14.28, -37],
    [-4.83, 18.28, -58.1],
    [7.88, 17.09, -94.9],
]
_WU_MORE = [
    [18.78, 7.91, 212],
    [21.8, -0.06, 171.8],
    [12.55, -8.07, 92],
    [-3.47, -12.76, 20],
    [-18.33, -5.79, 6],
]
WU = {5: poses(_WU), 6: poses([*_WU, [8.78, 7.91, 200]]), 10: poses(_WU + _WU_MORE)}

NO_LIMITS = Limits(min_transmission_deg=0, max_size=100, min_spacing=0)


def sampled_task(count, seed):
    """Poses along a random stroke of a random four-bar that keeps the default limits.

    Uses none of the product's kinematics.
    """
    rng = np.random.default_rng([count, seed])
    while True:
        ground, crank, coupler, rocker = rng.uniform(0.2, 2, 4)
        sweep = rng.choice([-1, 1]) * np.radians(rng.uniform(40, 330))
        pin = crank * np.exp(1j * (rng.uniform(0, 2 * np.pi) + sweep * np.linspace(0, 1, 721)))
        gap = abs(ground - pin)
        if abs((coupler**2 + rocker**2 - gap**2) / (2 * coupler * rocker)).max() > np.cos(
            np.pi / 6
        ):
            continue
        opening = np.arccos((coupler**2 + gap**2 - rocker**2) / (2 * coupler * gap))
        facing = (ground - pin) / gap * np.exp(1j * rng.choice([-1, 1]) * opening)
        arm = complex(*rng.uniform(-1.5, 1.5, 2))
        stops = np.cumsum([0, *rng.uniform(0.3, 1, count - 1)])
        stops = np.round(720 * stops / stops[-1]).astype(int)
        placing = 10 ** rng.uniform(0, 2.5) * np.exp(2j * np.pi * rng.random())
        points = placing * ((pin + arm * facing)[stops] + complex(*rng.uniform(-3, 3, 2)))
        angles = np.angle(facing[stops] * np.exp(2j * np.pi * rng.random()), deg=True)
        target = PoseTarget(points, angle_deg=angles)
        lengths = abs(placing) / target.size * np.array([ground, crank, coupler, rocker])
        arms = abs(placing) / target.size * abs(np.array([arm, arm - coupler]))
        if lengths.min() >= 0.05 and max(*lengths, *arms) <= 3:
            return target
