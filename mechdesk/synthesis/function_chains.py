"""The linkages that are searched for a function: an input, any middle dyad, and an output."""

from ..model import GROUND, Drive, FunctionTarget, Linkage, Slider, Tracer

SIX_BARS = ("watt-2", "stephenson-3")
SHORT_ARM = 0.2
"""Of the size. Left alone, a steering trapezoid grows arms longer than its axle."""


def arms_of(linkage: Linkage) -> list[tuple[str, str]]:
    """Each ground pivot, with each other joint of the links that turn on it."""
    turning = (
        (linkage.shaft(link), held) for link, held in linkage.links.items() if link != GROUND
    )
    return [(pivot, joint) for pivot, held in turning for joint in held if pivot not in ("", joint)]


def function_families(target: FunctionTarget, symmetric: bool = False) -> tuple[str, ...]:
    """The simplest first. A cylinder, a shock or a slider's block counts as links here."""
    if not target.has_length:
        return ("four-bar", "watt-2") if symmetric else ("four-bar", *SIX_BARS)
    if target.input_kind == "cylinder":
        return ("watt-2",) if target.linear_output else ("inverted-slider-crank", "watt-2")
    if target.output_kind == "shock":
        return SIX_BARS if target.linear_input else ("inverted-slider-crank", *SIX_BARS)
    return "slider-crank", *SIX_BARS


def chain(target: FunctionTarget, family: str) -> Linkage:
    """Without dimensions. The input moves A, and a middle dyad passes that on to C."""
    links: dict[str, tuple[str, ...]] = {GROUND: ("A0",), "crank": ("A0", "A")}
    drive, sliders, last = Drive("crank"), [], "A"
    if target.input_kind == "slider":
        links, drive, sliders = {GROUND: ()}, Drive(slider="A"), [Slider("A", GROUND)]
    elif target.input_kind == "cylinder":
        links, drive = {GROUND: ("G", "A0"), "boom": ("A0", "E")}, Drive(cylinder=("G", "E"))
        if family not in SIX_BARS:
            return Linkage({}, links, drive, Tracer("E", "boom"), family=family)
        links["boom"] += ("A",)
    rod, arm, pin = "coupler", "rocker", "B"
    if family in SIX_BARS and not drive.cylinder:
        links |= {GROUND: (*links[GROUND], "B0"), rod: ("A", "B"), arm: ("B0", "B")}
        links[arm if family == "watt-2" else rod] += ("C",)
        rod, arm, pin, last = "connector", "output", "D", "C"
    if target.output_kind == "shock":
        tracer = Tracer(last, next(link for link, held in links.items() if last in held))
        links |= {GROUND: (*links[GROUND], "S"), "shock": ("S",)}
        sliders.append(Slider(last, "shock"))
    elif target.output_kind == "slider":
        links[rod], tracer = (last, pin), Tracer(pin, rod)
        sliders.append(Slider(pin, GROUND))
    else:
        links |= {GROUND: (*links[GROUND], f"{pin}0"), rod: (last, pin), arm: (f"{pin}0", pin)}
        tracer = Tracer(pin, arm)
    if drive.slider and family == "slider-crank" and target.linear_output:
        family = "double-slider"
    return Linkage({}, links, drive, tracer, tuple(sliders), family=family)
