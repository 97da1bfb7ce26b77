"""Transmission angles: 90° is ideal, and 0° or 180° is a dead point."""

import itertools
from collections.abc import Mapping

import numpy as np

from ..model import Floats, Linkage, Points
from .order import Group, PinDyad, SliderDyad, solve_order


def transmission_angles(
    linkage: Linkage, at: Mapping[str, Points], turns: Mapping[str, Floats]
) -> dict[str, Floats]:
    """The angle of each dyad or group, under the name of the joint where it is measured."""
    angles: dict[str, Floats] = {}
    placed = set(linkage.pivots)
    for step in solve_order(linkage):
        if isinstance(step, PinDyad):
            first, second = (at[step.joint] - at[anchor] for anchor in step.anchors)
            angles[step.joint] = abs(np.angle(first * second.conj()))
        elif isinstance(step, SliderDyad):
            slider = linkage.sliders[step.slider]
            normal = 1j * slider.direction * np.exp(1j * turns[slider.link])
            label = f"{slider.joint} (slot)" if slider.joint in angles else slider.joint
            angles[label] = abs(np.angle((at[slider.joint] - at[step.anchor]) / normal))
        elif isinstance(step, Group) and step.determined:
            label = " + ".join(step.links)
            angles[label] = np.arcsin(_group_sine(linkage, step, placed, at, turns).clip(0, 1))
        placed.update(joint for link in step.links for joint in linkage.links[link])
    return angles


def bearing_pairs(linkage: Linkage, link: str) -> list[tuple[str, str]]:
    """The pairs of joints through which a link passes force."""
    bearings = [joint for joint in linkage.links[link] if joint in linkage.pins]
    bearings += [slider.joint for slider in linkage.sliders if slider.link == link]
    return list(itertools.combinations(dict.fromkeys(bearings), 2))


def _group_sine(
    linkage: Linkage,
    group: Group,
    placed: set[str],
    at: Mapping[str, Points],
    turns: Mapping[str, Floats],
) -> Floats:
    """The sine of the angle that equal dyads would need to be as near a dead point.

    A dyad's equations have the determinant length × length × sine. So take the determinant of
    the group's, divide by each link's longest span between bearings, and take the root that
    shares it among as many dyads as the links would make.
    """
    count = len(next(iter(turns.values())))
    unknowns = np.eye(3 * len(group.links))
    x, y, spin = ({n: unknowns[3 * i + k] for i, n in enumerate(group.links)} for k in range(3))
    span = {
        link: max((linkage.length(*pair) for pair in bearing_pairs(linkage, link)), default=0) or 1
        for link in group.links
    }

    def velocity(link: str | None, joint: str) -> Points:
        if link is None or link not in spin:
            return np.zeros((count, len(unknowns)), complex)
        arm = at[joint] - at[linkage.links[link][0]]
        return np.asarray(x[link] + 1j * y[link] + 1j * arm[:, None] * spin[link] / span[link])

    rows: list[Floats] = []
    holder: dict[str, str | None] = dict.fromkeys(placed)
    for link in group.links:
        for joint in linkage.links[link]:
            if holder.setdefault(joint, link) != link:
                gap = velocity(link, joint) - velocity(holder[joint], joint)
                rows += [gap.real, gap.imag]
    for slider in (linkage.sliders[index] for index in group.sliders):
        gap = velocity(holder[slider.joint], slider.joint) - velocity(slider.link, slider.joint)
        rows.append((gap / (slider.direction * np.exp(1j * turns[slider.link]))[:, None]).imag)
    shares = [{linkage.drive.link: 1.0}] if linkage.drive.link in spin else []
    for gear in (linkage.gears[index] for index in group.gears):
        shares.append({gear.links[0]: -gear.ratio, gear.links[1]: 1.0})
    for share in shares:
        inside = [link for link in share if link in spin]
        row = sum(share[link] * spin[link] * span[inside[-1]] / span[link] for link in inside)
        rows.append(np.tile(row, (count, 1)))
    determinant = abs(np.linalg.det(np.stack(rows, 1)))
    return np.asarray(determinant ** (1 / max(1, len(group.links) // 2)))
