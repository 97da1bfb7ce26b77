"""Transmission angles: 90° is ideal, and 0° or 180° is a dead point."""

import itertools
from collections.abc import Mapping

import numpy as np

from ..model import Floats, Linkage, Points
from .fitting import Fitting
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
    fitting = Fitting(linkage)
    places, turned = [at[j] for j in fitting.joints], [turns[link] for link in fitting.links]
    jacobian = fitting.jacobian(fitting.state(np.stack(places, -1), np.stack(turned, -1)))
    rows, columns = fitting.part(group, placed)
    # A gear or the drive holds a link's turn itself, and no lever enters for that link.
    geared = [linkage.gears[index].links for index in group.gears] + [(linkage.drive.link,)]
    held = {inside[-1] for pair in geared if (inside := [n for n in pair if n in group.links])}
    determinant = abs(np.linalg.det(jacobian[:, rows][..., columns]))
    for link in set(group.links) - held:
        span = max((linkage.length(*pair) for pair in bearing_pairs(linkage, link)), default=0)
        determinant *= fitting.size / (span or 1)
    return np.asarray(determinant ** (1 / max(1, len(group.links) // 2)))
