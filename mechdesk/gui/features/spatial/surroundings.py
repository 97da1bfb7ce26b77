"""What surrounds a mechanism: the sphere or the floor, the target frames, and the framing."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtGui import QBrush, QPen, QRadialGradient

from ....model import Floats, SpatialFunction, SpatialPoses, SpatialTarget, SphericalPath
from ....model.arrays import evenly
from ....model.geometry import round_step
from ....spatial import Stance, figures
from ....spatial.algebra import UP, norm, rotate, unit
from ...theme import Colours, faded
from .camera import DISTANCE, Camera
from .scene import BEHIND, Scene, circle, mixed, paint_disc, point_of

SHELL = 1.02
"""Bodies and paths lie just outside the sphere, clear of its glass."""
MOST_FRAMES = 60
"""Of a longer target only some poses are drawn as frames."""

_WINGS = np.array([[1.0, 0, 0], [-0.6, 0.62, 0], [-0.35, 0, 0], [-0.6, -0.62, 0]])
_FIN = np.array([[0.45, 0, 0], [-0.55, 0, 0.62], [-0.35, 0, 0]])


@dataclass(frozen=True)
class Surroundings:
    """The ball that holds everything worth seeing. Only a spatial stage has a floor."""

    centre: Floats
    radius: float
    floor: float | None
    front: Floats | None
    """The side of the sphere on which things happen."""
    footprint: Floats | None = None
    """How far things spread in x and in y."""

    @classmethod
    def around(cls, target: SpatialTarget | None, stance: Stance | None) -> "Surroundings":
        spherical = stance.linkage.spherical if stance else target is None or target.spherical
        parts = []
        if isinstance(target, SpatialFunction):
            parts = [] if stance else [_shafts(target)[:, 0]]
        elif isinstance(target, SphericalPath):
            parts = [target.directions] if target else []
        elif target:
            parts = [anchors(target.quaternions, target.positions)]
        if stance:
            positions = None if spherical else stance.positions
            parts.append(anchors(stance.quaternions, positions))
            parts += [end for leg in stance.legs for end in figures.bearings(leg)]
        parts = [part.reshape(-1, 3) for part in parts]
        if spherical:
            front = sum((part.mean(axis=0) for part in parts), 0.3 * Camera().axes[2])
            return cls(np.zeros(3), 1.36, None, front + (parts[0].mean(axis=0) if parts else 0))
        points = np.vstack(parts or [np.zeros(3)])
        low, high = points.min(axis=0), points.max(axis=0)
        reach = float(norm(points - (low + high) / 2).max()) or 80.0
        floor = float(low[2]) - 0.25 * reach
        return cls((low + high) / 2 - 0.2 * reach * UP, 1.28 * reach, floor, None, (high - low)[:2])

    def framed(self, camera: Camera, turn: bool = True) -> Camera:
        camera = replace(camera, centre=tuple(self.centre), radius=self.radius, zoom=1.0, pan=0j)
        return camera.facing(self.front) if turn and self.front is not None else camera

    @property
    def frame_size(self) -> float:
        return 0.085 * self.radius

    @property
    def grid_step(self) -> float:
        return round_step(self.radius / 12)


def anchors(quaternions: Floats, positions: Floats | None) -> Floats:
    """Where a body is drawn: at its origin, or where its z axis pierces the sphere."""
    return rotate(quaternions, SHELL * UP) if positions is None else positions


def axis_colours(scheme: Colours) -> tuple[str, str, str]:
    return scheme.bad, scheme.good, scheme.accent


def add_surroundings(scene: Scene, stage: Surroundings) -> None:
    if stage.footprint is None:
        _add_sphere(scene)
        return
    step = stage.grid_step * (2 if scene.small else 1)
    half = np.maximum(stage.footprint / 2 + 0.15 * stage.radius, 0.45 * stage.radius)
    low, high = (stage.centre[:2] - half) / step, (stage.centre[:2] + half) / step
    xs, ys = (step * np.arange(np.floor(a), np.ceil(b) + 1) for a, b in zip(low, high, strict=True))
    grid = np.stack(np.broadcast_arrays(xs[:, None], ys, stage.floor or 0.0), axis=-1)
    scene.patch(grid[[0, 0, -1, -1], [0, -1, -1, 0]], faded(scene.colours.link, 0.07), BEHIND)
    for ends in [*grid[:, [0, -1]], *grid[[0, -1]].swapaxes(0, 1)]:
        scene.curve(ends, faded(scene.colours.link, 0.25), 1, layer=BEHIND)


def _add_sphere(scene: Scene) -> None:
    """Frosted glass: painted between the far half and the near half, it veils what is behind."""
    scheme, camera = scene.colours, scene.camera
    distance = DISTANCE * camera.radius
    radius = camera.scale * distance / math.sqrt(distance**2 - 1)
    glass = QRadialGradient(point_of(camera.middle - (0.3 + 0.38j) * radius), 1.5 * radius)
    pale, dark = sorted(
        (mixed(scheme.canvas, scheme.link, share) for share in (0.0, 0.36)),
        key=lambda colour: -colour.lightness(),
    )
    glass.setStops([(0, faded(pale.name(), 0.62)), (1, faded(dark.name(), 0.66))])
    rim = QPen(faded(scheme.link, 0.5), 1)
    horizon = 1 / (distance * camera.radius)
    scene.add(horizon, partial(paint_disc, camera.middle, radius, rim, QBrush(glass)))

    step = math.radians(60 if scene.small else 30)
    heights = np.sin(np.arange(-2 * math.pi / 6, 1.1, step))
    rings = [circle(height * UP, UP, math.sqrt(1 - height**2), 73) for height in heights]
    turns = np.arange(0, math.pi - 0.1, step)
    rings += [circle(np.zeros(3), np.array([math.cos(t), math.sin(t), 0]), 1, 73) for t in turns]
    for ring in rings:
        near = ring @ camera.eye > 1
        starts = [0, *(np.flatnonzero(np.diff(near)) + 1)]
        for start, end in zip(starts, [*starts[1:], len(ring)], strict=True):
            layer = horizon if near[start] else BEHIND
            scene.curve(ring[start : end + 1], faded(scheme.link, 0.26), 1, layer=layer)


def add_body(
    scene: Scene, quaternion: Floats, place: Floats, size: float, colour: str, opacity: float
) -> None:
    """A dart that points along the body's x axis, with its fin along z."""
    wings, fin = (place + size * rotate(quaternion, shape) for shape in (_WINGS, _FIN))
    for corners in (wings[:3], wings[[0, 2, 3]], fin):
        scene.face(corners, colour, opacity, edge=0.5 if scene.small else 1.0)


def add_targets(
    scene: Scene, stage: Surroundings, target: SpatialTarget, chosen: Collection[int] = ()
) -> None:
    if isinstance(target, SpatialPoses):
        _add_poses(scene, stage, target, chosen)
    elif isinstance(target, SphericalPath):
        add_path(scene, target.directions, target.closed, chosen)
    elif not scene.small:
        for (foot, axis), name in zip(_shafts(target), ("input", "output"), strict=True):
            middle = foot + ((stage.centre - foot) @ axis) * axis
            start, end = middle - 0.5 * stage.radius * axis, middle + 0.55 * stage.radius * axis
            scene.curve(np.linspace(start, end, 9), faded(scene.colours.target, 0.7), 1, run=2)
            scene.arrow(0.1 * start + 0.9 * end, end, scene.colours.target, 1.4)
            scene.label(end, name, scene.colours.target, -14j)


def _shafts(target: SpatialFunction) -> Floats:
    """A point and the direction of each, shaped (2, 2, 3)."""
    tilt = math.radians(target.shaft_angle_deg)
    return np.array([[0 * UP, UP], [(target.size, 0, 0), (0, math.sin(tilt), math.cos(tilt))]])


def add_path(
    scene: Scene, directions: Floats, closed: bool, chosen: Collection[int] = (), dots: bool = True
) -> None:
    """On the tracer's shell, with the first point largest."""
    colour, count = scene.colours.target, len(directions)
    if count > 1:
        line = directions[evenly(count, 400)]
        line = np.vstack([line, line[: int(closed)]])
        arcs = unit(np.linspace(line[:-1], line[1:], 200 // len(line) + 1, False, axis=1))
        scene.curve(SHELL * np.vstack([*arcs, line[-1]]), faded(colour, 0.85), 2.4)
    pixel = 1 / scene.camera.scale
    for i in (
        () if scene.small or not dots else sorted({*shown(count), *list(chosen)[:MOST_FRAMES]})
    ):
        radius = 6.5 if i in chosen else 5 if i == 0 else 3.2
        scene.ball(SHELL * directions[i], radius * pixel, colour)
        if i == 0 or i in chosen:
            scene.label(SHELL * directions[i], str(i + 1), colour, -14 - 12j)


def _add_poses(
    scene: Scene, stage: Surroundings, target: SpatialPoses, chosen: Collection[int]
) -> None:
    scheme, places = scene.colours, anchors(target.quaternions, target.positions)
    size = stage.frame_size * (1.6 if scene.small else 1)
    for i in sorted({*shown(len(target)), *list(chosen)[:MOST_FRAMES]}):
        quaternion, place = target.quaternions[i], places[i]
        add_body(scene, quaternion, place, size, scheme.target, 1.0 if i in chosen else 0.7)
        if scene.small:
            continue
        for axis, colour in zip(rotate(quaternion, np.eye(3)), axis_colours(scheme), strict=True):
            scene.arrow(place, place + 1.35 * size * axis, colour, 1.1)
        if stage.floor is not None:
            foot = np.append(place[:2], stage.floor)
            scene.curve(
                np.array([foot, place]), faded(scheme.target, 0.55), 1, dashed=True, layer=BEHIND
            )
            scene.patch(circle(foot, UP, 0.16 * size, 13), faded(scheme.target, 0.6), BEHIND)
        tail = place - 1.25 * size * rotate(quaternion, unit(np.array([1.0, 0.5, 0])))
        scene.label(tail, str(i + 1), scheme.target, 0)


def shown(count: int) -> list[int]:
    return list(map(int, evenly(count, MOST_FRAMES)))
