"""Seeds with two links fewer: what a dyad carried goes to the link that it moves most like."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...kinematics import Motion, freedoms, simulate
from ...kinematics.order import PinDyad, has_group, solve_order
from ...model import GROUND, Linkage, Locks

SAMPLES = 37


def simpler(linkage: Linkage, locks: Locks, keeps_output: bool) -> Iterator[Linkage]:
    """One for each dyad that can go. With `keeps_output`, the tracer stays on its own link."""
    motion, placed = simulate(linkage, SAMPLES), [GROUND]
    tied = {link for gear in linkage.gears for link in gear.links}
    tied |= {slider.link for slider in linkage.sliders} | {linkage.tracer.link * keeps_output}
    locked = locks.joints | {joint for pair in locks.lengths for joint in pair}
    for step in solve_order(linkage):
        if isinstance(step, PinDyad) and not tied & set(step.links):
            smaller = _without(motion, step, placed)
            if smaller and locked <= set(smaller.joints):
                yield smaller
        placed += step.links


def _without(motion: Motion, dyad: PinDyad, hosts: list[str]) -> Linkage | None:
    linkage = motion.linkage
    links = {name: held for name, held in linkage.links.items() if name not in dyad.links}
    joints, tracer = dict(linkage.joints), linkage.tracer
    needed = {tracer.joint, *(slider.joint for slider in linkage.sliders)}
    carried = [j for link in dyad.links for j in linkage.links[link] if j not in dyad.anchors]
    for joint in dict.fromkeys(carried):
        riders = [name for name in links if joint in links[name]]
        if not riders and joint not in needed:
            continue
        # A dyad with both ends on one link would be rigid.
        mates = _mates(linkage, riders, joint)
        tracks = {host: _seen_from(motion, host, joint) for host in hosts if host not in mates}
        if not tracks:
            return None
        host = min(tracks, key=lambda name: float(tracks[name].std()))
        joints[joint], links[host] = complex(tracks[host].mean()), (*links[host], joint)
        if joint == tracer.joint:
            tracer = replace(tracer, link=host)
    for joint in dyad.anchors:
        if joint not in needed and sum(joint in held for held in links.values()) < 2:
            links = {name: tuple(j for j in held if j != joint) for name, held in links.items()}
    kept = {joint for held in links.values() for joint in held}
    joints = {name: place for name, place in joints.items() if name in kept}
    smaller = replace(linkage, joints=joints, links=links, tracer=tracer)
    guides = {GROUND, *(slider.link for slider in linkage.sliders)}
    if any(len(held) < 2 for name, held in links.items() if name not in guides):
        return None
    moves = tracer.link not in (GROUND, linkage.drive.link) and freedoms(smaller) == 1
    return smaller if moves and has_group(smaller) <= has_group(linkage) else None


def _mates(linkage: Linkage, riders: list[str], joint: str) -> set[str]:
    """The links that hold the far ends of the dyads that hang from a joint."""
    return {
        owner
        for step in solve_order(linkage)
        if isinstance(step, PinDyad) and joint in step.anchors and set(step.links) & set(riders)
        for anchor in step.anchors
        if anchor != joint
        for owner in linkage.owners[anchor]
    }


def _seen_from(motion: Motion, link: str, joint: str) -> np.ndarray:
    """The track of a joint over a link that is held still in its stored position."""
    if link == GROUND:
        return motion.joints[joint]
    anchor = motion.linkage.links[link][0]
    offset = motion.joints[joint] - motion.joints[anchor]
    return np.asarray(motion.linkage.joints[anchor] + offset * np.exp(-1j * motion.turns[link]))
