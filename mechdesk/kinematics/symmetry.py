"""Whether a linkage is its own mirror image, about the line half way between its two shafts."""

import numpy as np

from ..model import Linkage


def mirror_images(linkage: Linkage) -> tuple[dict[str, str], float]:
    """The pin of the same sort that lies nearest to each pin's image, and the worst gap.

    Empty, with an infinite gap, unless that maps the links onto each other.
    """
    shafts = linkage.shaft(linkage.drive.link), linkage.shaft(linkage.tracer.link)
    if not all(shafts) or linkage.sliders or not linkage.length(*shafts):
        return {}, np.inf
    first, second = (linkage.joints[shaft] for shaft in shafts)
    pins = [joint for joint in linkage.joints if joint in linkage.pins]
    places = np.array([linkage.joints[pin] for pin in pins])
    images = second - (second - first) * ((places - first) / (second - first)).conj()
    held = {frozenset(linkage.pins.intersection(joints)) for joints in linkage.links.values()}
    # How far each pin lies from the drive's shaft, link by link, is its image's from the output's.
    steps = [
        _steps_from(shaft, held - {linkage.pins.intersection(linkage.pivots)}) for shaft in shafts
    ]
    sorts = [[(pin in linkage.pivots, each.get(pin)) for pin in pins] for each in steps]
    alike = np.array([[mine == theirs for theirs in sorts[1]] for mine in sorts[0]])
    gaps = np.where(alike, abs(images[:, None] - places), np.inf)
    partners = {pin: pins[index] for pin, index in zip(pins, gaps.argmin(1), strict=True)}
    if {frozenset(partners[pin] for pin in link) for link in held} != held:
        return {}, np.inf
    return partners, float(gaps.min(1).max())


def _steps_from(start: str, links: set[frozenset[str]]) -> dict[str, int]:
    steps = {start: 0}
    for count in range(1, len(links) + 1):
        reached = [pin for link in links if link & steps.keys() for pin in link]
        steps = dict.fromkeys(reached, count) | steps
    return steps
