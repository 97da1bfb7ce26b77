"""The curve of a DXF spline, however its writer laid out a closed one."""

from typing import Any

import numpy as np

from ...model import Flags, Floats

_MOST_STEPS = 100
_HIGHEST_DEGREE = 11
"""The highest that AutoCAD takes."""


class BadSpline(Exception):
    """Says what is wrong with it."""


def traced_spline(entity: Any, samples: int) -> tuple[Floats, Flags]:
    """Rows (x, y, z) along it, and which of them are knots."""
    from ezdxf.math import closed_uniform_bspline

    steps, degree = min(samples, _MOST_STEPS), entity.dxf.degree
    controls = np.array(entity.control_points, float).reshape(-1, 3)
    if not len(controls):
        fits = np.array(entity.fit_points, float).reshape(-1, 3)
        fits = fits[np.diff(fits, axis=0, prepend=np.inf).any(axis=1)]  # a double click
        if len(fits) < 2:
            raise BadSpline("it has fewer than two points")
        if entity.closed and len(fits) > 2:
            return _loop_through(fits, steps)
        entity.fit_points = fits.tolist()
    elif not 1 <= degree <= min(_HIGHEST_DEGREE, len(controls) - 1):
        raise BadSpline(f"it has degree {degree} and {len(controls)} control points")
    elif len(entity.knots) not in (0, needed := len(controls) + degree + 1):
        raise BadSpline(f"it has {len(entity.knots)} knots, and needs {needed}")
    rows, knots = _sampled(entity.construction_tool(), steps)
    if entity.closed and len(controls) and not _ends_meet(rows):
        # LibreCAD writes the knots of an open spline, and draws a uniform loop from the controls.
        count = len(controls) - degree * np.array_equal(controls[:degree], controls[-degree:])
        weights = list(entity.weights)[:count] or None
        return _sampled(closed_uniform_bspline(controls[:count], degree + 1, weights), steps)
    return rows, knots


def _ends_meet(rows: Floats) -> bool:
    return bool(abs(rows[-1] - rows[0]).max() <= 1e-4 * np.ptp(rows, axis=0).max())


def _sampled(spline: Any, steps: int) -> tuple[Floats, Flags]:
    places, knots = _places(np.unique(spline.knots()[spline.degree : spline.count + 1]), steps)
    return np.array([point.xyz for point in spline.points(places.tolist())]), knots


def _loop_through(fits: Floats, steps: int) -> tuple[Floats, Flags]:
    from scipy.interpolate import CubicSpline

    fits = np.vstack([fits[:-1] if _ends_meet(fits) else fits, fits[0]])
    chords = np.append(0, np.linalg.norm(np.diff(fits, axis=0), axis=1).cumsum())
    places, knots = _places(chords, steps)
    return np.asarray(CubicSpline(chords, fits, bc_type="periodic")(places), float), knots


def _places(breaks: Floats, steps: int) -> tuple[Floats, Flags]:
    counts = np.arange((len(breaks) - 1) * steps + 1)
    return np.interp(counts / steps, np.arange(len(breaks)), breaks), counts % steps == 0
