"""The sheet of parts to cut. Red is cut, blue is engraved, and the notes are for the builder."""

import itertools
import math
import textwrap
from dataclasses import dataclass, field, replace

import numpy as np

from ...model import GROUND, Gear, Linkage, Stack
from ...model.geometry import depth_inside, distance_to_segments
from ...parts.gears import wheels_of
from ...parts.kit import Kit, Part
from ...report.numbers import quantity
from .drawing import LETTER_WIDTH, Drawing, Label, Shape, Style, bounds, decimal, plate_shapes

CUT = Style("#ff0000", weight=1.2)
ENGRAVED, NOTE, WARNING = "#0000ff", "#1f2733", "#b45309"
_TIE = "\N{NO-BREAK SPACE}"


@dataclass
class _Layers:
    cut: list[Shape] = field(default_factory=list)
    engrave: list[Shape] = field(default_factory=list)
    notes: list[Shape] = field(default_factory=list)


def parts_sheet(kit: Kit, title: str, faults: list[str]) -> Drawing:
    linkage, stacked = kit.linkage, kit.stack
    numbered = [
        (stacked.layer.get(link, 0), _laid_flat(kit.parts[link]))
        for link in (GROUND, *stacked.order)
        if link in kit.parts
    ]
    sizes = [high - low for low, high in (_box(kit, part) for _, part in numbered)]
    area = sum((size.real + kit.link_width) * (size.imag + 2 * kit.link_width) for size in sizes)
    width = max(1.6 * math.sqrt(area), *(size.real for size in sizes))
    letter = width / 75
    gap = max(kit.link_width / 2, letter)

    captions = [Label(f"{level} {part.title}", 0, letter) for level, part in numbered]
    cells = [
        complex(max(size.real, caption.width) + gap, size.imag + 2.2 * letter + gap)
        for size, caption in zip(sizes, captions, strict=True)
    ]
    corners, height = _packed(cells, max(width + gap, *(cell.real for cell in cells)))
    layers = _Layers()
    for (_, part), size, caption, top_left in zip(numbered, sizes, captions, corners, strict=True):
        corner = top_left - 1j * size.imag
        placed = part.moved(1, corner - _box(kit, part)[0])
        # Openings first: a cutter that follows the file must not free the part before them.
        layers.cut += plate_shapes(kit, placed, CUT, CUT)
        layers.engrave += _engraving(kit, placed, caption.text)
        layers.notes.append(replace(caption, at=corner - 1.8j * letter))

    gears = [_gear_instruction(linkage, gear) for gear in linkage.gears]
    warnings = (*faults, *kit.warnings, *gears)
    paragraphs = [(text, NOTE) for text in _building_notes(kit, stacked, title)]
    paragraphs += [(f"Warning: {text}", WARNING) for text in warnings]
    baseline = -height
    for text, colour in paragraphs:
        for line in textwrap.wrap(text, int(width / (LETTER_WIDTH * letter))):
            baseline -= 1.8 * letter
            layers.notes.append(Label(line.replace(_TIE, " "), 1j * baseline, letter, colour))
        baseline -= 0.7 * letter
    drawn = {name: shapes for name, shapes in vars(layers).items() if shapes}
    return Drawing(drawn, linkage.units, f"{title}: parts to cut", warnings)


def _building_notes(kit: Kit, stacked: Stack, title: str) -> list[str]:
    units = kit.linkage.units
    levels = (f"{stacked.layer[link]}{_TIE}{link}" for link in stacked.order)
    pins = (f"{pin}{_TIE}({low}–{high})" for pin, (low, high) in stacked.pins.items())
    return [
        f"{title}, full size. Links {decimal(kit.link_width, 5)} {units} wide, "
        f"holes {decimal(kit.hole, 5)} {units} across, with no allowance for the kerf.",
        f"Stack, engraved side up: 0 base plate, {', '.join(levels)}.",
        f"Pins and their layers: {', '.join(pins)}. Keep their ends flush, or leave room for "
        "the heads, and put a spacer where a pin skips a layer.",
    ]


def _gear_instruction(linkage: Linkage, gear: Gear) -> str:
    """Teeth are not drawn: gears are bought, or cut to a standard."""
    task = f"The {gear.links[1]} must turn {gear.ratio:g} times as far as the {gear.links[0]}"
    wheels = wheels_of(linkage, gear)
    if not wheels or any(wheel.axle not in linkage.pivots for wheel in wheels):
        return f"{task}. That drive is not drawn, and is yours to design."
    sizes = " and ".join(f"{quantity(2 * w.radius, linkage.units)} at {w.axle}" for w in wheels)
    means = (
        "spur gears of pitch diameter" if gear.ratio < 0 else "a toothed belt, on pulleys such as"
    )
    return (
        f"{task}: fit {means} {sizes}, and mesh them in the position of the assembly drawing. "
        "They are not among these parts, nor in the stack."
    )


def _packed(cells: list[complex], width: float) -> tuple[list[complex], float]:
    """The top left corner of each cell, and the total height. The tallest are placed first."""
    corners, height = [0j] * len(cells), 0.0
    free = [(0.0, 0.0, width, math.inf)]  # rectangles: depth, left, width and height
    for i in sorted(range(len(cells)), key=lambda i: -cells[i].imag):
        across, down = cells[i].real, cells[i].imag
        room = min(each for each in free if across <= each[2] and down <= each[3])
        depth, left, wide, high = room
        free.remove(room)
        free += [
            (depth, left + across, wide - across, down),
            (depth + down, left, wide, high - down),
        ]
        corners[i], height = complex(left, -depth), max(height, depth + down)
    return corners, height


def _laid_flat(part: Part) -> Part:
    """Turned, never mirrored, to lie on the side that makes it lowest."""
    if part.link == GROUND or len(part.core) == 1:
        return part
    sides = [end - start for start, end in itertools.pairwise((*part.core, part.core[0]))]
    turns = [abs(side) / side for side in sides]
    return part.moved(min(turns, key=lambda t: np.ptp((t * np.array(part.core)).imag)), 0)


def _box(kit: Kit, part: Part) -> tuple[complex, complex]:
    return bounds(plate_shapes(kit, part, CUT, CUT))


def _engraving(kit: Kit, part: Part, name: str) -> list[Label]:
    """The name of each opening beside it, then the part's own where there is room for it."""
    web = (kit.link_width - kit.hole) / 2
    core = np.array(part.core)
    labels: list[Label] = []
    for joint, (start, end) in part.openings():
        around = (kit.hole + web) / 2 * np.array([1j, -1j, 1, -1])
        labels += _fitted(kit, part, joint, (start + end) / 2 + around, 0.55 * web, labels)
    spots = (core[:, None] + core).ravel() / 2
    spots = np.concatenate([[core.mean()], (spots + core.mean()) / 2, spots])
    for text in name, name.split()[0]:
        if found := _fitted(kit, part, text, spots, 0.4 * kit.link_width, labels):
            return labels + found
    return labels


def _fitted(
    kit: Kit, part: Part, text: str, spots: np.ndarray, height: float, others: list[Label]
) -> list[Label]:
    """The largest label, centred on one of the spots, that lies wholly on free metal."""
    across, up = np.meshgrid(np.linspace(-0.5, 0.5, 4 * len(text) + 1), [-0.5, 0, 0.5])
    for size, spot in itertools.product(height * np.array([1, 0.8, 0.6, 0.45]), spots):
        label = Label(text, complex(spot - 0.5j * size), float(size), ENGRAVED, centred=True)
        covered = (spot + across * label.width + 1j * up * size).ravel()
        inside = depth_inside(covered, part.core).min() > -kit.link_width / 2
        clear = all(
            distance_to_segments(covered, np.array(start), np.array(end)).min() > kit.hole / 2
            for _, (start, end) in part.openings()
        )
        if inside and clear and not any(_overlap(label, other) for other in others):
            return [label]
    return []


def _overlap(first: Label, second: Label) -> bool:
    (low, high), (other_low, other_high) = first.extremes(), second.extremes()
    return bool(
        min((high - other_low).real, (other_high - low).real) > 0
        and min((high - other_low).imag, (other_high - low).imag) > 0
    )
