"""Turning and moving a pose by hand: by rings and arrows on its axes, or by the body."""

import cmath
from dataclasses import dataclass

import numpy as np

from ....model import Floats, Points, SpatialPoses
from ....model.geometry import distance_to_segments
from ....spatial.algebra import UP, angle_between, cross, from_turn, multiply, rotate, unit
from ...theme import faded
from .camera import Camera
from .editing import placed
from .scene import IN_FRONT, Scene, circle
from .surroundings import anchors, axis_colours, shown

RING, ARROW, BODY, REACH = 50, 82, 20, 7
"""Pixels: the radius of the rings, the length of the arrows, and how near a press must be."""
SNAP = np.radians(5)


@dataclass(frozen=True)
class Handle:
    pose: int
    part: str = "body"
    """Or "ring" or "arrow", with the number of the body's axis; or "point", of a path."""
    axis: int = 0


def shapes(camera: Camera, target: SpatialPoses, pose: int) -> dict[Handle, Floats]:
    """The rings and arrows of one pose, as lines in the world."""
    place, axes = _frame(target, pose)
    pixel = 1 / float(camera.project(place)[2])
    found = {Handle(pose, "ring", i): circle(place, axes[i], RING * pixel) for i in range(3)}
    if target.positions is None:
        return {Handle(pose, "ring", 2): found[Handle(pose, "ring", 2)]}
    reach = pixel * np.array([[RING + 6], [ARROW]])
    return {Handle(pose, "arrow", i): place + reach * axes[i] for i in range(3)} | found


def add_handles(scene: Scene, target: SpatialPoses, pose: int, active: Handle | None) -> None:
    for handle, line in shapes(scene.camera, target, pose).items():
        colour, width = axis_colours(scene.colours)[handle.axis], 3.2 if handle == active else 1.8
        if handle.part == "arrow":
            scene.arrow(line[0], line[1], colour, width + 0.6, IN_FRONT)
            scene.label(line[1] + 0.45 * (line[1] - line[0]), "xyz"[handle.axis], colour, 0)
        else:
            scene.curve(line, faded(colour, 1 if handle == active else 0.8), width, layer=IN_FRONT)
            if target.positions is None:
                scene.arrow(line[-5], line[0], colour, 1.8, IN_FRONT)


def handle_at(
    camera: Camera, target: SpatialPoses, selected: tuple[int, ...], pixel: complex
) -> Handle | None:
    if not len(target):
        return None
    poses = np.array([*selected, *shown(len(target))])
    pixels, nearness, _ = camera.project(anchors(target.quaternions, target.positions)[poses])
    gaps = abs(pixels - pixel)
    if len(selected) == 1 and gaps[0] > BODY:
        lines = {
            h: camera.project(line)[0] for h, line in shapes(camera, target, selected[0]).items()
        }
        near = {
            h: distance_to_segments(np.array(pixel), z[:-1], z[1:]).min() for h, z in lines.items()
        }
        if min(near.values()) < REACH:
            return min(near, key=near.__getitem__)
    if gaps.min() > BODY:
        return None
    return Handle(int(poses[np.where(gaps <= BODY, gaps - 5 * nearness, np.inf).argmin()]))


def swung_to(quaternion: Floats, point: Floats) -> Floats:
    """Turned the shortest way, until the body's z axis passes through a point of the sphere."""
    now = rotate(quaternion, UP)
    return multiply(from_turn(unit(cross(now, point)) * angle_between(now, point)), quaternion)


def dragged(
    camera: Camera, target: SpatialPoses, handle: Handle, start: complex, end: complex, snap: bool
) -> SpatialPoses:
    """The target after a drag of the handle between two pixels."""
    place, axes = _frame(target, handle.pose)
    quaternion, axis = target.quaternions[handle.pose], axes[handle.axis]
    middle, _, scale = camera.project(place)
    # How a unit step along each of the body's axes looks on the screen.
    right, up, toward = camera.axes @ axes.T
    steps = (right - 1j * up) * scale
    if handle.part == "arrow":
        step = steps[handle.axis]
        along = ((end - start) * step.conjugate()).real / max(abs(step), 0.2 * scale) ** 2
        return placed(target, handle.pose, position=place + along * axis)
    if handle.part == "ring":
        plane = (handle.axis + np.array([1, 2])) % 3
        angle = _ring_turn(
            steps[plane] / scale, toward[plane], start - complex(middle), end - complex(middle)
        )
        turn = from_turn((SNAP * round(angle / SNAP) if snap else angle) * axis)
        return placed(target, handle.pose, multiply(turn, quaternion))
    if target.positions is not None:
        return placed(
            target, handle.pose, position=camera.unproject(complex(middle) + end - start, place)
        )
    surface = complex(camera.project(axes[2])[0])
    point = camera.on_sphere(surface + end - start, front=bool(axes[2] @ camera.eye > 1))
    return placed(target, handle.pose, swung_to(quaternion, point))


def _frame(target: SpatialPoses, pose: int) -> tuple[Floats, Floats]:
    quaternion = target.quaternions[pose]
    position = None if target.positions is None else target.positions[pose]
    return anchors(quaternion, position), rotate(quaternion, np.eye(3))


def _ring_turn(spans: Points, toward: Floats, start: complex, end: complex) -> float:
    """The turn of a ring, given its plane's two axes on the screen and towards the eye."""
    first, second = map(complex, spans)
    area = (first.conjugate() * second).imag

    def in_plane(pixel: complex) -> complex:
        return complex((pixel.conjugate() * second).imag, (first.conjugate() * pixel).imag) / area

    if abs(area) > 0.2:
        return cmath.phase(in_plane(end) * in_plane(start).conjugate())
    # Seen edge on, the ring is rolled like a wheel, by its near side: the tangent there.
    tangent = toward[0] * second - toward[1] * first
    return float(((end - start) * tangent.conjugate()).real / RING)
