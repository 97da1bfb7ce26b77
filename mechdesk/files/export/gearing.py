"""What a gear pair needs. Teeth are not drawn: gears are bought, or cut to a standard."""

from dataclasses import dataclass

from ...model import GROUND, Gear, Linkage
from .summary import figure


@dataclass(frozen=True)
class Gearing:
    wheels: tuple[tuple[str, float], ...]
    """The pivot and the pitch radius of each wheel; empty if the links do not fix them."""
    instruction: str


def gearing(linkage: Linkage, gear: Gear) -> Gearing:
    first, second = gear.links
    task = f"The {second} must turn {gear.ratio:g} times as far as the {first}"
    pivots = [j for link in gear.links for j in linkage.links[link] if GROUND in linkage.owners[j]]
    if len(pivots) != 2 or not gear.ratio or not (distance := linkage.length(*pivots)):
        return Gearing((), f"{task}. That drive is not drawn, and is yours to design.")
    meshing, radii = gear.ratio < 0, gear.pitch_radii(distance)
    sizes = " and ".join(
        f"{figure(2 * radius, ' ' + linkage.units)} at {pivot}"
        for pivot, radius in zip(pivots, radii, strict=True)
    )
    means = "spur gears of pitch diameter" if meshing else "a toothed belt, on pulleys such as"
    return Gearing(
        tuple(zip(pivots, radii, strict=True)),
        f"{task}: fit {means} {sizes}, and mesh them in the position of the assembly drawing. "
        "They are not among these parts, nor in the stack.",
    )
