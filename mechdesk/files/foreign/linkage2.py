"""The .linkage2 files of David Rector's Linkage, as its published source reads and writes them."""

import math
from collections import Counter
from xml.etree.ElementTree import Element

from ...model import GROUND, Drive, Gear, InputError, Slider
from ..source import quoted
from .draft import Draft, direction_deg, listed

_PER_INCH = 96
"""Lengths are stored in this unit, whatever unit the program shows."""
_MECHANISM_LAYERS = ~0xF
_USUAL_RPM = 15.0
_TAGS = ("program", "connector", "Link", "element", "ratios", "selected")
_KNOWN = {
    *("id", "name", "x", "y", "anchor", "input", "rpm", "draw", "slider", "slideradius", "layer"),
    *("actuator", "throw", "cpm", "gear", "fasten", "fastenlink", "fastenconnector"),
    # These change how it looks or is edited, and not how it moves.
    *("selected", "color", "usercolor", "linesize", "solid", "locked", "drawcircle"),
    *("alwaysmanual", "measurementelement"),
}


def read_linkage2(root: Element) -> Draft:
    return _Reader(root).draft


def _number(element: Element, name: str, usual: float = 0.0) -> float:
    try:
        value = float(element.get(name) or usual)
    except ValueError:
        value = math.nan
    if not abs(value) < 1e12:
        which = quoted(element.get("id", ""))
        raise InputError(f"The {name} of the {element.tag.lower()} {which} is not a number.")
    return value


def _is(element: Element, name: str) -> bool:
    return element.get(name) == "true"


def _is_drawing(element: Element) -> bool:
    return not (int(_number(element, "layer")) or 16) & _MECHANISM_LAYERS


def _carrier(element: Element) -> str:
    return element.get("fastenlink") or element.get("fasten", "")


def _letters(number: int) -> str:
    """A, B, … Z, AA, AB, …"""
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


class _Reader:
    def __init__(self, root: Element) -> None:
        inches = any(each.get("units", "").startswith("Inch") for each in root.findall("program"))
        self.draft = draft = Draft(units="in" if inches else "mm")
        self._scale = (1 if inches else 25.4) / _PER_INCH
        self._joints: dict[str, str] = {}
        self._links: dict[str, str] = {}
        self._shafts: dict[str, str] = {}
        every = [*root.findall("connector"), *root.findall("Link"), *root.findall("element")]
        # A point of the drawing that is fastened to a link, and draws, is a tracer.
        parts = [e for e in every if not _is_drawing(e) or (_is(e, "draw") and _carrier(e))]
        connectors = [each for each in parts if each.tag == "connector"]
        links = [each for each in parts if each.tag != "connector"]
        for connector in connectors:
            self._add_connector(connector)
        motors = [each for each in connectors if _is(each, "input")]
        self._add_links(links, motors)
        for connector in connectors:
            if carrier := self._links.get(_carrier(connector)):
                held = draft.links[draft.body(carrier)]
                held += {self._joint(connector)} - set(held)
        self._add_motors(motors)
        for connector in connectors:
            if _is(connector, "slider"):
                self._add_slider(connector)
        for ratio in root.findall("ratios/ratio"):
            self._add_ratio(ratio)
        self._drop_slot_ends(connectors)
        if len(parts) < len(every):
            draft.lost.append("Left out the points and lines of the drawing layer.")
        unknown = Counter(
            name
            for each in parts
            for name, value in each.items()
            if name not in _KNOWN and value.strip("0.") not in ("", "false")
        )
        unknown.update(e.tag for e in root if e.tag not in _TAGS)
        if unknown:
            names = listed([quoted(name) for name in unknown])
            draft.lost.append(f"Left out the settings {names}, which may change how it moves.")

    def _joint(self, element: Element) -> str:
        if (key := element.get("id", "")) not in self._joints:
            raise InputError(f"The connector {quoted(key)} is used, but is not in the mechanism.")
        return self._joints[key]

    def _add_connector(self, connector: Element) -> None:
        draft, key = self.draft, connector.get("id", "")
        if key in self._joints:
            raise InputError(f"The connector {quoted(key)} is given twice.")
        place = self._scale * complex(_number(connector, "x"), _number(connector, "y"))
        name = connector.get("name") or _letters(abs(int(_number(connector, "id"))))
        self._joints[key] = name = draft.add_joint(name, place)
        draft.links[GROUND] += [name] * _is(connector, "anchor")
        draft.tracers += [name] * _is(connector, "draw")

    def _add_links(self, links: list[Element], motors: list[Element]) -> None:
        draft, driven = self.draft, bool(motors)
        for link in links:
            held = [self._joint(each) for each in link.findall("connector")]
            name = link.get("name") or f"link {_number(link, 'id') + 1:g}"
            if _is(link, "actuator") and len(held) == 2 and not driven:
                travel = math.copysign(_number(link, "throw"), _number(link, "cpm", 1))
                draft.drives.append(Drive(cylinder=tuple(held), travel=travel * self._scale))
                driven = True
            elif len(held) > 1 or (held and _is(link, "gear")):  # a lone connector has a link too
                self._links[link.get("id", "")] = name = draft.add_link(name, held)
                self._shafts[name] = held[0]
                if _is(link, "actuator"):
                    draft.lost.append(
                        f"A linkage has one drive, so the actuator {name} keeps its length."
                    )
        for link in links:
            name, carrier = (
                self._links.get(key, "") for key in (link.get("id", ""), _carrier(link))
            )
            if name and (carrier or link.get("fastenconnector")):
                draft.weld(name, carrier or GROUND)

    def _add_motors(self, motors: list[Element]) -> None:
        draft = self.draft
        for motor in motors:
            joint, rpm = self._joint(motor), _number(motor, "rpm", _USUAL_RPM)
            turned = [n for n, held in draft.links.items() if joint in held and n != GROUND]
            # A motor turns every link on its connector. One that stands still holds them.
            if turned:
                draft.weld(*turned, *[GROUND] * (not rpm))
            if turned and rpm:
                draft.drives.append(Drive(turned[0], -math.copysign(360, rpm)))
                draft.speeds[turned[0]] = rpm

    def _add_slider(self, connector: Element) -> None:
        draft, joint = self.draft, self._joint(connector)
        ends = [self._joint(each) for each in connector.findall("slidelimit")[:2]]
        link = draft.holding(*ends) if len(ends) == 2 else ""
        if not link or draft.joints[ends[0]] == draft.joints[ends[1]]:
            draft.lost.append(f"Left out the slot of {joint}, which is not on one rigid link.")
            return
        if not draft.holding(joint):
            draft.lost.append(f"Left out the slot of {joint}, which no link holds.")
            return
        start, end = (draft.joints[each] for each in ends)
        if radius := abs(_number(connector, "slideradius")) * self._scale:
            half = (end - start) / 2
            rise = 1j * half / abs(half) * math.sqrt(max(0, radius**2 - abs(half) ** 2))
            centres = start + half + rise, start + half - rise
            place = min(centres, key=lambda z: abs(abs(draft.joints[joint] - z) - abs(start - z)))
            draft.links[link].append(centre := draft.add_joint(f"{joint}0", place))
            draft.add_link(f"arc {joint}", [centre, joint])
            draft.lost.append(f"The curved slot of {joint} became a link from its centre.")
        else:
            draft.sliders.append(Slider(joint, link, direction_deg(end - start)))
        draft.lost.append(f"The slot of {joint} no longer has ends that stop it.")

    def _drop_slot_ends(self, connectors: list[Element]) -> None:
        """An anchor that only marks a slot would become a pivot, and stand in the slider's way."""
        draft = self.draft
        draft.weld_rigid()
        ends = {self._joints.get(e.get("id", "")) for c in connectors for e in c.iter("slidelimit")}
        used = {joint for name, held in draft.links.items() if name != GROUND for joint in held}
        used |= {joint for drive in draft.drives for joint in drive.cylinder}
        for joint in [each for each in draft.links[GROUND] if each in ends - used]:
            draft.links[GROUND].remove(joint)
            del draft.joints[joint]

    def _add_ratio(self, ratio: Element) -> None:
        draft, wheels = self.draft, ratio.findall("link")
        names = [self._links.get(wheel.get("id", ""), "") for wheel in wheels]
        sizes = [_number(wheel, "size") for wheel in wheels]
        if len(wheels) != 2 or not all(names) or min(sizes) <= 0:
            raise InputError("A gear ratio needs two gears, each with a size.")
        # As seen from the link that carries both shafts.
        factor = sizes[0] / sizes[1] * (-1 if ratio.get("type") == "gears" else 1)
        # A gear on the ground may have an anchor of its own, at the place of the carrier's.
        shafts = [draft.joints[self._shafts[name]] for name in names]
        slack = 1e-4 * draft.size
        carriers = (
            name
            for name, held in draft.links.items()
            if all(any(abs(draft.joints[j] - z) < slack for j in held) for z in shafts)
        )
        carrier = next(carriers, "")
        first, second = map(draft.body, names)
        if second == GROUND:
            first, second, factor = second, first, 1 / factor
        if carrier == GROUND:
            draft.gears.append(Gear((first, second), factor))
        elif carrier and first == GROUND:
            draft.gears.append(Gear((carrier, second), 1 - factor))
        else:
            draft.lost.append(
                f"Left out the mesh of {' and '.join(names)}: gears must turn on the ground, "
                "or one of them round a fixed one."
            )
