"""Points whose x, y and z all vary: a path on a sphere, if they lie on one."""

import numpy as np

from ...model import Floats, InputError, PathTarget, SphericalPath
from ...spatial.paths import mapped
from ..closing import settle_closing

_ON_SPHERE = 0.02
"""How far a point may be from the sphere, as a share of the path's size."""
_LEAST_TO_FIT = 6
"""Any four points lie on some sphere, so it takes a few more to show that one is meant."""
_FLATTEST = 20
"""A radius of more sizes than this belongs to a flat path, and its rounding."""


def about_origin(points: Floats) -> bool:
    """Whether bare numbers are so near to such a sphere that it is no chance."""
    return len(points) >= _LEAST_TO_FIT and _gap(points) <= 1e-3


def path_on_sphere(points: Floats, notes: list[str]) -> SphericalPath:
    """About the origin, unless another centre fits far better. Shaped (n, 3)."""
    middle, size = points.mean(axis=0), float(np.linalg.norm(np.ptp(points, axis=0)))
    offsets = (points - middle) / size
    terms = np.column_stack([2 * offsets, np.ones(len(points))])
    centre = middle + size * np.linalg.lstsq(terms, (offsets**2).sum(axis=1))[0][:3]
    thickness = np.linalg.svd(offsets, compute_uv=False)[-1] / np.sqrt(len(points))
    fitted, own = _gap(points - centre), _gap(points)
    known = len(points) >= _LEAST_TO_FIT and thickness > max(1e-3, 2 * fitted)
    if known and fitted <= _ON_SPHERE and own > min(max(4 * fitted, 1e-3), _ON_SPHERE):
        points = points - centre
        place = ", ".join(f"{x:zg}" for x in centre.round(3 - int(np.floor(np.log10(size)))))
        notes.append(f"The sphere's centre, at {place}, was moved to the origin.")
    elif own > _ON_SPHERE:
        raise InputError(
            "The points are not in one plane of the axes, since x, y and z all vary, and "
            + (
                "they are not on one sphere."
                if len(points) >= _LEAST_TO_FIT
                else f"not on a sphere about the origin; another takes {_LEAST_TO_FIT} points."
            )
            + " Remove a column, or for spatial poses give x,y,z,ux,uy,uz,angle_deg."
        )
    # The shortest number that the scatter of the points cannot tell from their mean.
    radii = np.linalg.norm(points, axis=1)
    rounded = (float(f"{radii.mean():.{digits}g}") for digits in range(1, 18))
    doubt = radii.std() / 2 + 1e-12 * radii.mean()
    radius = next(each for each in rounded if abs(each - radii.mean()) <= doubt)
    return SphericalPath(points, radius)


def settled(
    path: SphericalPath, closed: bool | None, name: str
) -> tuple[SphericalPath, tuple[str, ...]]:
    """Open or closed, as its map would be."""
    flat, notes = settle_closing(PathTarget(mapped(path)), closed, name)
    notes = (f"The points lie on a sphere of radius {path.radius:.4g}.", *notes)
    return SphericalPath(path.points[: len(flat)], path.radius, flat.closed), notes


def _gap(points: Floats) -> float:
    """The farthest from the best sphere about the origin, over the size."""
    radii, size = np.linalg.norm(points, axis=1), np.linalg.norm(np.ptp(points, axis=0))
    if not 0 < radii.mean() < _FLATTEST * size:
        return np.inf
    return float(abs(radii - radii.mean()).max() / size)
