"""Names for a grown linkage and for its parts."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...catalogue.families import VARIANTS
from ...kinematics.graph import chain_of, complexity
from ...kinematics.order import solve_order
from ...model import GROUND, Linkage

_LETTERS = "ABCDEFGHJKLMNQRSTUVWXYZ"
"""Without I and O, which read as digits, and P, which is the tracer."""
_NUMBERS = "four five six seven eight nine ten eleven twelve thirteen fourteen".split()  # noqa: SIM905


def _letters() -> Iterator[str]:
    return (letter + "'" * lap for lap in itertools.count() for letter in _LETTERS)


def fresh_joints(linkage: Linkage, count: int) -> tuple[str, ...]:
    return tuple(itertools.islice((n for n in _letters() if n not in linkage.joints), count))


def fresh_links(linkage: Linkage, count: int) -> tuple[str, ...]:
    names = (f"link {number}" for number in itertools.count(len(linkage.links) + 1))
    return tuple(itertools.islice((name for name in names if name not in linkage.links), count))


def labelled(linkage: Linkage) -> Linkage:
    """With the name of its family, or else its number of links. A slider's block counts as one."""
    chain, count = chain_of(linkage), complexity(linkage)[0]
    known = [
        v.family
        for v in VARIANTS
        if len(v.template.links) == len(linkage.links) and chain_of(v.template) == chain
    ]
    if len(set(known)) == 1:
        return replace(linkage, family=known[0])
    number = _NUMBERS[count - 4] if 4 <= count < 4 + len(_NUMBERS) else count
    geared, sliding = "geared " * bool(linkage.gears), " with slider" * bool(linkage.sliders)
    return replace(linkage, family=f"{geared}{number}-bar{sliding}")


def renamed(linkage: Linkage) -> Linkage:
    """Links by their part and joints by letter, both in the order that the drive moves them."""
    order = [link for step in solve_order(linkage) for link in step.links]
    cranks = {linkage.drive.link, *(link for gear in linkage.gears for link in gear.links)}
    parts = {
        n: "crank" if n in cranks else "rocker" if linkage.shaft(n) else "coupler" for n in order
    }
    parts[linkage.tracer.link] = "output" if linkage.shaft(linkage.tracer.link) else "arm"
    total, seen, link_names = Counter(parts.values()), Counter[str](), {GROUND: GROUND}
    for link, part in parts.items():
        seen[part] += 1
        link_names[link] = f"{part} {seen[part]}" if total[part] > 1 else part
    joints = list(dict.fromkeys(j for link in (*order, GROUND) for j in linkage.links[link]))
    moving = [j for j in joints if j not in linkage.pivots and j != linkage.tracer.joint]
    names = dict(zip(moving, _letters(), strict=False))
    names |= {j: f"O{n}" for n, j in enumerate((j for j in joints if j in linkage.pivots), 1)}
    names[linkage.tracer.joint] = "P"
    return replace(
        linkage,
        joints={names[joint]: linkage.joints[joint] for joint in joints},
        links={new: tuple(names[j] for j in linkage.links[old]) for old, new in link_names.items()},
        drive=replace(linkage.drive, link=link_names[linkage.drive.link]),
        tracer=replace(linkage.tracer, joint="P", link=link_names[linkage.tracer.link]),
        sliders=tuple(
            replace(s, joint=names[s.joint], link=link_names[s.link]) for s in linkage.sliders
        ),
        gears=tuple(
            replace(g, links=(link_names[g.links[0]], link_names[g.links[1]]))
            for g in linkage.gears
        ),
    )
