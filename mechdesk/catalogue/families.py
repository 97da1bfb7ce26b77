"""The families of path generators, as data: each variant is a topology with its tracer."""

from dataclasses import dataclass

from ..model import Drive, Gear, Limits, Linkage, PathTarget, PoseTarget, Slider, Tracer


@dataclass(frozen=True)
class Variant:
    """`template` has no real dimensions. `entries` is the size of its standard catalogues."""

    name: str
    template: Linkage
    entries: int
    symmetric: bool = False

    @property
    def family(self) -> str:
        return self.template.family

    @property
    def rocks(self) -> bool:
        """Whether it goes round its circuit with a drive that reverses."""
        return self.template.drive.stroke is None


def _variant(
    family: str,
    kind: str,
    entries: int,
    links: dict[str, str],
    tracer_link: str,
    slider: Slider | None = None,
    ratio: int = 0,
) -> Variant:
    held = {link: tuple(joints.split()) for link, joints in links.items()}
    held[tracer_link] += ("P",)
    template = Linkage(
        joints=dict.fromkeys((joint for joints in held.values() for joint in joints), 0j),
        links=held,
        drive=Drive("crank", None if kind == "rocking" else 360.0),
        tracer=Tracer("P", tracer_link),
        sliders=(slider,) if slider else (),
        gears=(Gear(("crank", "crank2"), float(ratio)),) if ratio else (),
        family=family,
    )
    return Variant(f"{family}.{kind}" if kind else family, template, entries, "symmetric" in kind)


_FOUR_BAR = {"ground": "A0 B0", "crank": "A0 A", "coupler": "A B", "rocker": "B0 B"}
_SLIDER_CRANK = {"ground": "A0", "crank": "A0 A", "coupler": "A B"}
_INVERTED = {"ground": "A0 B", "crank": "A0 A", "coupler": "A"}
_FIVE_BAR = {**_FOUR_BAR, "crank2": "B0 C", "coupler2": "C B"}
del _FIVE_BAR["rocker"]
_DYAD = {"link5": "C E", "link6": "D E"}
_WATT_ON_ROCKER = {**_FOUR_BAR, "coupler": "A B C", "rocker": "B0 B D", **_DYAD}
_WATT_ON_CRANK = {**_FOUR_BAR, "coupler": "A B C", "crank": "A0 A D", **_DYAD}
_STEPHENSON_1 = {**_FOUR_BAR, "crank": "A0 A C", "rocker": "B0 B D", **_DYAD}
_STEPHENSON_3 = {**_FOUR_BAR, "ground": "A0 B0 D", "coupler": "A B C", **_DYAD}
_STEPHENSON_2 = {
    **_FOUR_BAR,
    "coupler": "A E F",
    "rocker": "B0 C D",
    "link5": "C E",
    "link6": "D F",
}

VARIANTS = (
    _variant("four-bar", "", 30_000, _FOUR_BAR, "coupler"),
    _variant("four-bar", "rocking", 10_000, _FOUR_BAR, "coupler"),
    _variant("slider-crank", "", 6_000, _SLIDER_CRANK, "coupler", Slider("B", "ground")),
    _variant("inverted-slider-crank", "", 6_000, _INVERTED, "coupler", Slider("B", "coupler")),
    *(
        _variant("geared-five-bar", f"symmetric{ratio:+}", 2_000, _FIVE_BAR, "coupler", ratio=ratio)
        for ratio in (1, -1, 2, -2)
    ),
    *(
        _variant("geared-five-bar", f"{link}{ratio:+}", 6_000, _FIVE_BAR, link, ratio=ratio)
        for ratio in (1, -1, 2, -2)
        for link in ("coupler", "coupler2")[: abs(ratio)]  # at ±1 the two sides are alike
    ),
    *(
        _variant("watt-1", f"{side}-{link}", 10_000, links, link)
        for side, links in (("rocker", _WATT_ON_ROCKER), ("crank", _WATT_ON_CRANK))
        for link in _DYAD
    ),
    *(_variant("stephenson-1", link, 12_000, _STEPHENSON_1, link) for link in _DYAD),
    *(_variant("stephenson-2", link, 6_000, _STEPHENSON_2, link) for link in ("coupler", "link5")),
    _variant("stephenson-3", "", 24_000, _STEPHENSON_3, "link5"),
)

FAMILIES = {
    family: tuple(variant for variant in VARIANTS if variant.family == family)
    for family in dict.fromkeys(variant.family for variant in VARIANTS)
}
LINK_COUNTS = {name: len(each[0].template.links) for name, each in FAMILIES.items()} | {"watt-2": 6}
FOUR_LINKS = frozenset({"four-bar", "slider-crank", "inverted-slider-crank"})


def variants_for(family: str, target: PathTarget | PoseTarget, limits: Limits) -> list[Variant]:
    may_rock = isinstance(target, PathTarget) and target.closed and not target.timed
    may_rock &= limits.full_turn is False
    return [variant for variant in FAMILIES.get(family, ()) if may_rock or not variant.rocks]
