"""Sparse Levenberg-Marquardt that keeps a set of equations satisfied at every step."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ....model import Floats, Indices

CLOSED = 1e-9
"""An equation that must hold is within this of zero."""


@dataclass(frozen=True)
class Rows:
    """Values, and their Jacobian when it was asked for."""

    values: Floats
    jacobian: sparse.csr_array | None = None


System = Callable[[Floats, bool], tuple[Rows, Rows]]
"""From the unknowns, and whether Jacobians are wanted, to the errors and the equations."""


def minimise(
    system: System, x: Floats, steps: int, check: Callable[[], None], tolerance: float = 1e-6
) -> Floats:
    """Least squares of the errors. The equations must hold at `x`, and hold at the result."""
    damping, count = 1e-2, len(x)
    for _ in range(steps):
        errors, equations = system(x, True)
        assert errors.jacobian is not None and equations.jacobian is not None
        cost = errors.values @ errors.values
        if cost < 1e-22:
            break
        matrix = _bordered(errors.jacobian, equations.jacobian)
        downhill = -np.concatenate([errors.values @ errors.jacobian, equations.values])
        # The small negative term lets equations repeat one another.
        slack = np.full(len(equations.values), -1e-11)
        while True:
            check()
            solve = splu(matrix(np.concatenate([np.full(count, damping), slack]))).solve
            trial, trial_cost = _settle(system, x + solve(downhill)[:count], solve)
            if trial_cost < cost:
                break
            damping *= 5
            if damping > 1e5:
                return x
        x, damping = trial, max(damping / 4, 1e-11)
        if cost - trial_cost < tolerance * cost and damping < 1e-3:
            break
    return x


def _bordered(
    jacobian: sparse.csr_array, held: sparse.csr_array
) -> Callable[[Floats], sparse.csc_array]:
    """[[JᵀJ, Cᵀ], [C, 0]], to which any diagonal can be added."""
    normal, border = (jacobian.T @ jacobian).tocoo(), held.tocoo()
    every, below = np.arange(sum(held.shape)), border.row + held.shape[1]
    rows: Indices = np.concatenate([normal.row, below, border.col, every])
    columns: Indices = np.concatenate([normal.col, border.col, below, every])
    entries = np.concatenate([normal.data, border.data, border.data])
    return lambda diagonal: sparse.csc_array((np.append(entries, diagonal), (rows, columns)))


def _settle(system: System, x: Floats, solve: Callable[[Floats], Floats]) -> tuple[Floats, float]:
    """Bring a step back onto the equations. Its cost is infinite where they cannot be met."""
    last = np.inf
    for _ in range(12):
        errors, equations = system(x, False)
        miss = abs(equations.values).max(initial=0)
        if miss < CLOSED:
            return x, float(errors.values @ errors.values)
        if not miss < 0.5 * last:
            break
        x, last = x - solve(np.concatenate([0 * x, equations.values]))[: len(x)], miss
    return x, np.inf


def satisfy(system: System, x: Floats, check: Callable[[], None]) -> tuple[Floats, bool]:
    """The nearby unknowns that best meet the equations, and whether they then hold."""
    none = Rows(np.zeros(0), sparse.csr_array((0, len(x))))
    x = minimise(lambda at, slopes: (system(at, slopes)[1], none), x, 60, check, 1e-4)
    return x, bool(abs(system(x, False)[1].values).max(initial=0) < CLOSED)
