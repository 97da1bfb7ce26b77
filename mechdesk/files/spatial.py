"""Spherical and spatial mechanisms and targets, as JSON and as the columns of a table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..model import (
    GROUND,
    Drive,
    Floats,
    FunctionTarget,
    SpatialFunction,
    SpatialLinkage,
    SpatialPoses,
    SpatialTarget,
    SphericalPath,
)
from ..model.spatial import FAMILY_LEGS, RSSR, SPHERICAL, SpatialJoint, Vector
from ..model.spatial_targets import unit_rows
from ..model.targets import LARGEST_COORDINATE
from ..spatial import algebra
from ..spatial.notations import NOTATIONS, from_quaternions, to_quaternions
from .jsontree import Json, Node
from .records import record_from_json, record_to_json

KINDS = ("spherical", "spatial", SphericalPath.kind, SpatialFunction.kind)
POSITION = ("x", "y", "z")
HEADERS = (*NOTATIONS.values(), *(POSITION + columns for columns in NOTATIONS.values()))

_ENTRIES = ("format", "version", "space", "family", "units", "joints", "links", "drive", "tracer")


def target_from_columns(columns: Mapping[str, Floats], closed: bool = False) -> SpatialPoses:
    """The columns are those of one of the HEADERS."""
    notation = next(name for name, needed in NOTATIONS.items() if set(needed) <= set(columns))
    rows = np.column_stack([columns[name] for name in NOTATIONS[notation]])
    positions = np.column_stack([columns[name] for name in POSITION]) if "x" in columns else None
    return SpatialPoses(to_quaternions(notation, rows), positions, closed)


def target_to_columns(target: SpatialTarget) -> dict[str, Floats]:
    if isinstance(target, SpatialFunction):
        return {"input_deg": target.function.input_deg, "output_deg": target.function.output_deg}
    if isinstance(target, SphericalPath):
        return dict(zip(POSITION, target.points.T, strict=True))
    rows = from_quaternions("axis-angle", target.quaternions)
    columns = dict(zip(NOTATIONS["axis-angle"], rows.T, strict=True))
    if target.positions is None:
        return columns
    return dict(zip(POSITION, target.positions.T, strict=True)) | columns


def target_to_json(target: SpatialTarget) -> Json:
    tree: Json = {"kind": target.kind}
    if isinstance(target, SpatialFunction):
        function, angle_deg = record_to_json(target.function, 5), float(target.shaft_angle_deg)
        return tree | function | {"shaft_angle_deg": angle_deg}
    tree["closed"] = target.closed
    if isinstance(target, SphericalPath):
        return tree | {"radius": float(target.radius), "points": target.points.tolist()}
    tree["quaternions"] = target.quaternions.tolist()
    return tree if target.positions is None else tree | {"positions": target.positions.tolist()}


def target_from_json(node: Node) -> SpatialTarget:
    kind, closed = node["kind"].text(), node.get("closed")
    is_closed = closed.flag() if closed else False
    if kind == SpatialFunction.kind:
        function = record_from_json(FunctionTarget, node, besides=("kind", "shaft_angle_deg"))
        angle_deg = node["shaft_angle_deg"].number()
        with node.blamed():
            return SpatialFunction(function, angle_deg)
    if kind == SphericalPath.kind:
        node.only("kind", "closed", "radius", "points", extensible=True)
        points, radius = node["points"].array(3), node["radius"].number()
        with node.blamed():
            return SphericalPath(points, radius, is_closed)
    node.only("kind", "closed", "quaternions", "positions", extensible=True)
    quaternions = node["quaternions"].array(4)
    positions = node["positions"].array(3) if kind == "spatial" else None
    with node.blamed():
        return SpatialPoses(quaternions, positions, is_closed)


def mechanism_to_json(linkage: SpatialLinkage) -> Json:
    links = {name: list(held) for name, held in linkage.links.items()}
    drive: Json = {"link": linkage.drive.link}
    if linkage.drive.sweep_deg is not None:
        drive["sweep_deg"] = float(linkage.drive.sweep_deg)
    if linkage.slide:
        drive["slide"] = [list(waypoint) for waypoint in linkage.slide]
    tracer: Json = {"link": linkage.carrier, "quaternion": list(linkage.quaternion)}
    joints: Json
    if linkage.spherical:
        joints = {name: list(joint.axis) for name, joint in linkage.joints.items()}
        # The body's z axis is the tracer, for readers that know only joints and links.
        name, quaternion = "P", np.array(linkage.quaternion)
        while name in joints:
            name += "'"
        axis = algebra.rotate(quaternion, algebra.UP)
        spin = algebra.turn_between(algebra.tilt(axis), quaternion) @ axis
        joints[name] = axis.tolist()
        links[linkage.coupler].append(name)
        tracer = {"joint": name, "angle_deg": math.degrees(spin)} | tracer
    else:
        joints = {
            name: {"kind": joint.kind, "point": list(joint.point)}
            | ({} if joint.kind == "S" else {"axis": list(joint.axis)})
            for name, joint in linkage.joints.items()
        }
        tracer["position"] = list(linkage.position)
    return {
        "space": "spherical" if linkage.spherical else "spatial",
        "family": linkage.family,
        "units": linkage.units,
        "joints": joints,
        "links": links,
        "drive": drive,
        "tracer": tracer,
    }


def mechanism_from_json(node: Node) -> SpatialLinkage:
    node.only(*_ENTRIES, "sliders", "gears", extensible=True)
    for part in filter(None, map(node.get, ("sliders", "gears"))):
        if part.items():
            raise part.error("Only a planar linkage can have these.")
    spherical = node["space"].text() == "spherical"
    spatial_families = [family for family in FAMILY_LEGS if family != SPHERICAL]
    family = SPHERICAL if spherical else node["family"].choice(spatial_families, "spatial families")
    joints = {
        name: SpatialJoint("R", axis=_direction(entry, 3)) if spherical else _joint(entry)
        for name, entry in node["joints"].entries().items()
    }
    links = {
        name: [item.choice(joints, "joints") for item in held.items()]
        for name, held in node["links"].entries().items()
    }
    if GROUND not in links:
        raise node["links"].error(f"One link must be the frame, named “{GROUND}”.")
    named = [name for held in links.values() for name in held]
    pins = {name: joint for name, joint in joints.items() if named.count(name) > 1}
    drive = _drive(node["drive"], links)
    slide, units, tracer = node["drive"].get("slide"), node.get("units"), node.get("tracer")
    if slide and family != "4c":
        raise slide.error("Only the input of a 4C slides.")
    pose: tuple[Vector, Vector] = (0.0, 0.0, 0.0, 1.0), (0.0, 0.0, 0.0)
    if spherical or tracer or family != RSSR:
        pose = _spherical_body(tracer, joints) if spherical else _body(node["tracer"])
    waypoints = _waypoints(slide) if slide else ()
    length_unit = units.unit() if units else "mm"
    bodies = {link: tuple(name for name in held if name in pins) for link, held in links.items()}
    with node["links"].blamed():
        linkage = SpatialLinkage(family, pins, bodies, drive, *pose, waypoints, length_unit)
    carrier = tracer.get("link") if tracer else None
    if carrier and carrier.text() != linkage.carrier:
        role = "coupler" if linkage.carrier == linkage.coupler else "output"
        raise carrier.error(f"The body must ride on the {role}, “{linkage.carrier}”.")
    if family == RSSR and not tracer:
        return replace(linkage, position=pins[linkage.legs[1].moving].point)
    return linkage


def _direction(node: Node, count: int) -> Vector:
    values = np.array(node.numbers(count))
    if not values.any():
        raise node.error("The numbers cannot all be zero: they give a direction.")
    return tuple(unit_rows(values).tolist())


def _point(node: Node) -> Vector:
    point = node.numbers(3)
    if math.hypot(*point) > 100 * LARGEST_COORDINATE:
        raise node.error(f"The point lies beyond {100 * LARGEST_COORDINATE:g}.")
    return point


def _joint(node: Node) -> SpatialJoint:
    kind = node.only("kind", "point", "axis")["kind"].choice(("R", "C", "S"), "kinds of joint")
    if kind == "S":
        return SpatialJoint(kind, _point(node["point"]))
    return SpatialJoint(kind, _point(node["point"]), _direction(node["axis"], 3))


def _drive(node: Node, links: Mapping[str, list[str]]) -> Drive:
    sweep = node.only("link", "sweep_deg", "slide").get("sweep_deg")
    if sweep and abs(sweep.number()) > 360:
        raise sweep.error("The stroke cannot be longer than one turn.")
    return Drive(node["link"].choice(links, "links"), sweep.number() if sweep else None)


def _waypoints(node: Node) -> tuple[tuple[float, float], ...]:
    waypoints = tuple((turn_deg, slide) for turn_deg, slide in node.array(2).tolist())
    steps = np.array([second[0] - first[0] for first, second in pairwise(waypoints)])
    if waypoints[:1] != ((0, 0),) or not ((steps > 0).all() or (steps < 0).all()):
        raise node.error("The list starts at [0, 0], and its turns keep rising or keep falling.")
    return waypoints


def _body(node: Node) -> tuple[Vector, Vector]:
    node.only("link", "quaternion", "position")
    return _direction(node["quaternion"], 4), _point(node["position"])


def _spherical_body(node: Node | None, joints: Mapping[str, SpatialJoint]) -> tuple[Vector, Vector]:
    """Without a quaternion, the body's z axis is the tracer, and `angle_deg` its spin about it."""
    axis, angle = algebra.UP, 0.0
    if node:
        node.only("joint", "link", "angle_deg", "quaternion")
        if quaternion := node.get("quaternion"):
            return _direction(quaternion, 4), (0.0, 0.0, 0.0)
        if joint := node.get("joint"):
            axis = np.array(joints[joint.choice(joints, "joints")].axis)
        if angle_deg := node.get("angle_deg"):
            angle = math.radians(angle_deg.number())
    orientation = algebra.multiply(algebra.from_turn(angle * axis), algebra.tilt(axis))
    return tuple(orientation.tolist()), (0.0, 0.0, 0.0)
