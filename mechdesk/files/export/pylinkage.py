"""The JSON that pylinkage 1.3 reads with `mechanism_from_json`.

pylinkage places each joint from its first two neighbours, at whichever solution is nearer to the
last position, and accepts without complaint what it cannot move. So links go out as bars in
solving order, the step is made small enough for "nearer" to be right, and the rest is refused.
"""

import cmath
import json
import math
from typing import Any, NoReturn

import numpy as np

from ...kinematics import Motion, simulate
from ...kinematics.motion import at_start
from ...model import GROUND, InputError, Linkage
from ..foreign.finishing import OWN_ENTRIES
from ..foreign.pylinkage import OWN_KEY
from ..jsontree import pair
from ..mechanism import to_json

_STEPS = (360, 1440, 5760, 23040)
_CHANGE_POINT = math.radians(0.02)
"""Below this transmission angle, no step above tells a pin's two solutions apart."""

Parents = dict[str, tuple[str, ...]]
"""For each pin, in solving order, the joints that place it; one is enough for a pin in a slot."""


def to_pylinkage(linkage: Linkage) -> bytes:
    for gear in linkage.gears:
        _refuse(f"the gears of {' and '.join(gear.links)}")
    for slider in linkage.sliders:
        if slider.link != GROUND:
            _refuse(f"the slot for {slider.joint} on a moving link, {slider.link}")
    if linkage.drive.linear:
        _refuse(f"{linkage.drive.name} as a drive")
    linkage = at_start(linkage)
    motion = simulate(linkage)
    if motion.reverses or not motion.complete:
        _refuse("a drive that meets a dead point; give it a shorter stroke")
    pivot, crank_pin = _crank(linkage)
    parents = _parents(linkage, crank_pin)
    steps = _steps(linkage, parents)
    if motion.least_transmission < _CHANGE_POINT:
        _refuse("a linkage that passes a change point, where its links come in line")

    links: list[dict[str, Any]] = [
        {"id": GROUND, "type": "ground", "joints": list(linkage.pivots)},
        _driver(motion, pivot, crank_pin, steps),
    ]
    for joint, ends in parents.items():
        for end in ends:
            name = next(link for link in linkage.owners[joint] if end in linkage.links[link])
            bar = {"id": f"bar{len(links)}", "name": name, "type": "link", "joints": [end, joint]}
            links.append(bar)
    placed = [*linkage.pivots, crank_pin, *parents]
    joints = [_joint(linkage, name) for name in placed]
    joints += [_tracker(linkage, name, placed) for name in linkage.joints if name not in placed]
    tree = {"name": linkage.title, "joints": joints, "links": links, "ground": GROUND}
    own = {key: value for key, value in to_json(linkage).items() if key in OWN_ENTRIES}
    return json.dumps(tree | {OWN_KEY: own}, indent=2).encode() + b"\n"


def _refuse(what: str) -> NoReturn:
    raise InputError(f"pylinkage's JSON cannot hold {what}.")


def _crank(linkage: Linkage) -> tuple[str, str]:
    held = sorted(linkage.links[linkage.drive.link], key=lambda joint: joint not in linkage.pins)
    pivots = [joint for joint in held if joint in linkage.pivots]
    moving = [joint for joint in held if pivots and linkage.length(joint, pivots[0])]
    if not moving:
        _refuse(f"the drive {linkage.drive.link}, which is not a crank on the ground")
    return pivots[0], moving[0]


def _parents(linkage: Linkage, crank_pin: str) -> Parents:
    known = {*linkage.pivots, crank_pin}
    sliding = {slider.joint for slider in linkage.sliders}
    parents: Parents = {}
    while waiting := [joint for joint in linkage.joints if joint in linkage.pins - known]:
        for joint in waiting:
            holders = ([j for j in linkage.links[n] if j in known] for n in linkage.owners[joint])
            ends = tuple(dict.fromkeys(j for held in holders for j in held))
            needed = 1 if joint in sliding else 2
            if len(ends) >= needed:
                parents[joint] = ends[:needed]
                known.add(joint)
                break
        else:
            _refuse(f"the pins {', '.join(waiting)}, which can only be solved together")
    return parents


def _steps(linkage: Linkage, parents: Parents) -> int:
    """The fewest steps in a stroke with which no pin flips to its other solution."""
    guides = {slider.joint: slider.direction for slider in linkage.sliders}
    for steps in _STEPS:
        paths = simulate(linkage, steps + 1).joints
        for joint, ends in parents.items():
            # The two solutions mirror each other in this line through the first parent.
            start = paths[ends[0]]
            line = 1j * guides[joint] if joint in guides else paths[ends[1]] - start
            across = np.conj(line) / abs(line)
            height = ((paths[joint] - start) * across).imag
            before, after = (((np.roll(paths[joint], k) - start) * across).imag for k in (1, -1))
            if min((before * height)[1:].min(), (after * height)[:-1].min()) <= 0:
                break
        else:
            return steps
    _refuse(f"pin {joint}, which comes in line with {' and '.join(ends)}")


def _driver(motion: Motion, pivot: str, pin: str, steps: int) -> dict[str, Any]:
    linkage, sweep = motion.linkage, float(motion.drive[-1])
    start = cmath.phase(linkage.joints[pin] - linkage.joints[pivot])
    driver = {
        "id": "drive",
        "name": linkage.drive.link,
        "joints": [pivot, pin],
        "motor_joint": pivot,
        "initial_angle": start,
    }
    if abs(sweep) > math.tau - 1e-9:
        return driver | {"type": "driver", "angular_velocity": sweep / steps}
    low, high = sorted([start, start + sweep])
    arc = {"angular_velocity": abs(sweep) / steps, "arc_start": low, "arc_end": high}
    return driver | {"type": "arc_driver"} | arc


def _joint(linkage: Linkage, name: str) -> dict[str, Any]:
    position = pair(linkage.joints[name])
    kind = "ground" if name in linkage.pivots else "revolute"
    joint = {"id": name, "type": kind, "position": position}
    for slider in linkage.sliders:
        if slider.joint == name:
            joint |= {"type": "prismatic", "axis": pair(slider.direction), "line_point": position}
    return joint


def _tracker(linkage: Linkage, name: str, placed: list[str]) -> dict[str, Any]:
    """A point that a link carries. Unlike a pin, it may lie in line with the link's pins."""
    ends = [j for link in linkage.owners[name] for j in linkage.links[link] if j in placed]
    if len(ends) < 2:
        _refuse(f"the point {name}, as no link with two pins carries it")
    start, end = (linkage.joints[joint] for joint in ends[:2])
    arm = linkage.joints[name] - start
    return _joint(linkage, name) | {
        "type": "tracker",
        "ref_joint1_id": ends[0],
        "ref_joint2_id": ends[1],
        "distance": abs(arm),
        "angle": cmath.phase(arm / (end - start)),
    }
