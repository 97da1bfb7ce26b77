"""What each mass, load and spring puts on its link through a motion, in newtons and the
linkage's own lengths."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..model import Floats, Points
from ..model.loading import Load, Mass, Spring
from .forces import Wrench
from .measures import onward
from .motion import Carried, Motion


def inertia(motion: Motion, link: str, mass: Mass, rate: float) -> Wrench:
    """D'Alembert's force and moment, with the drive at a steady `rate` a second."""
    centre, metre = motion.carried(link, mass.centre), motion.linkage.metres
    force = centre.acceleration * complex(-mass.mass_kg * metre * rate**2)
    moment = -mass.inertia_kg_m2 * motion.spin_rates[link] * rate**2
    return Wrench(force, centre.place, moment / metre)


def outside(motion: Motion, masses: Mapping[str, Mass]) -> Iterator[tuple[str, Wrench]]:
    """The weights and the loads, each with its link."""
    loading = motion.linkage.loading
    for link, mass in masses.items():
        yield link, Wrench(mass.mass_kg * loading.gravity, motion.carried(link, mass.centre).place)
    for load in loading.loads:
        yield load.link, applied(motion, load)


def applied(motion: Motion, load: Load) -> Wrench:
    point, scale = motion.carried(load.link, load.at or 0j), motion.linkage.drive.scale
    on = load.acts(motion.drive * scale, motion.linkage.period * scale)
    force = load.force_n - load.drag_n * _heading(motion, point)
    return Wrench(np.where(on, force, 0), point.place, on * load.moment_nm / motion.linkage.metres)


def spring_force(motion: Motion, spring: Spring) -> Floats:
    """How hard it pushes its joints apart."""
    first, second = (motion.joints[joint] for joint in spring.joints)
    extension = abs(second - first) - motion.linkage.length(*spring.joints)
    force = spring.force_n - spring.rate_n_per_m * extension * motion.linkage.metres
    least, most = {"band": (None, 0), "strut": (0, None)}.get(spring.kind, (-np.inf, None))
    return np.asarray(np.clip(force, least, most))


def spring_ends(motion: Motion, spring: Spring) -> Iterator[tuple[str, Points]]:
    """Each of its two pins, and the force on it."""
    first, second = spring.joints
    force = np.sign(motion.joints[second] - motion.joints[first])
    force *= spring_force(motion, spring)
    yield from ((first, -force), (second, force))


def _heading(motion: Motion, point: Carried) -> Points:
    """The unit direction in which a point is going, or 0 where it stands still."""
    speed = abs(point.velocity)
    moving = speed > 1e-9 * np.median(speed)
    return np.asarray(np.sign(point.velocity) * onward(motion) * moving)
