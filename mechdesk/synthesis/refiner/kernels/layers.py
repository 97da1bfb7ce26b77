"""Choosing the order of the layers, and keeping links clear of the pins that cross theirs.

A pin's gap is measured as the link sees it: the link stands still, and the pin draws a track.
"""

import math

from .jit import kernel
from .layout import AT_MOST, GRID, STACKED, Task, Work
from .plane import HUGE, TINY, cross, dot
from .rows import add_probe, trough
from .shapes import MOST_TROUGHS, NEAR, push_mark, side_of

WEIGHT = 4.0
"""A pin in the middle of a link then counts about as much as a transmission angle of 20°."""
MOST_STIFFNESS = 300.0
"""Less than the limits end with: what cannot be built should still be sound."""
THROUGH = 0.05
"""What a pin costs more for being inside a link, where a small step will not free it."""
SLIGHT = 1e-3
BOUNDS = (1e-8, 3e-3, 0.04)
"""Stacks are sought among the clear ones, the nearly clear ones, and those with a clash or two."""


@kernel
def _seen(t: Task, w: Work, link: int, pin: int, k: int) -> complex:
    anchor = t.anchor[link]
    offset: complex = (w.at[pin, k] - w.at[anchor, k]) * w.rotation[link, k].conjugate()
    return offset + complex(w.stored[anchor])


@kernel
def _measure(t: Task, w: Work, link: int, pin: int) -> float:
    """Into `profile`: the squared distances from the link, negative inside. Gives the least."""
    track, profile, count = w.track, w.profile, w.hull_count[link]
    for k in range(w.samples):
        track[0, k], profile[k], w.lowest[k] = _seen(t, w, link, pin, GRID + k), HUGE, count - 2.5
    for side in range(count if count > 2 else 1):
        first, second = side_of(t, w, link, side)
        start, edge = w.mark[first], w.mark[second] - w.mark[first] + 1e-12
        length = math.sqrt(dot(edge, edge))
        back = edge.conjugate() * (1 / length)
        for k in range(w.samples):
            local = (track[0, k] - start) * back
            beyond = local.real - min(max(local.real, 0.0), length)
            profile[k] = min(profile[k], beyond * beyond + local.imag * local.imag)
            w.lowest[k] = min(w.lowest[k], local.imag)
    least = HUGE
    for k in range(w.samples):
        profile[k] = -profile[k] if w.lowest[k] > 0 else profile[k]
        least = min(least, profile[k])
    return least


@kernel
def _jump(t: Task, w: Work, link: int, k: int) -> tuple[float, int, complex]:
    """If the pin jumps across the link between two samples: how far into the step, the nearest
    corner that it should have gone round, and the way from there to where it crosses."""
    here, step = w.track[0, k], w.track[0, k + 1] - w.track[0, k]
    when, corner, way = -1.0, 0, complex(1e9)
    may_jump = 0 < w.profile[k] < dot(step, step) and w.profile[k + 1] > 0
    for side in range(w.hull_count[link] if may_jump else 0):
        first, second = side_of(t, w, link, side)
        start, edge = w.mark[first] - here, w.mark[second] - w.mark[first]
        if cross(step, start) * cross(step, start + edge) < 0:
            share = cross(start, edge) / cross(step, edge)
            for mark in (first, second):
                offset = here + share * step - w.mark[mark]
                if 0 <= share <= 1 and dot(offset, offset) < dot(way, way):
                    when, corner, way = share, mark, offset
    return when, corner, way


@kernel
def _nearest(t: Task, w: Work, link: int, point: complex) -> tuple[int, float, complex]:
    """The side nearest to a point, the share along it, and the way from there to the point."""
    best, best_share, way = 0, 0.0, complex(1e9)
    for side in range(w.hull_count[link]):
        first, second = side_of(t, w, link, side)
        edge, offset = w.mark[second] - w.mark[first], point - w.mark[first]
        share = min(max(dot(offset, edge) / (dot(edge, edge) + TINY), 0.0), 1.0)
        offset -= share * edge
        if dot(offset, offset) < dot(way, way):
            best, best_share, way = side, share, offset
    return best, best_share, way


@kernel
def add_clearance_rows(t: Task, w: Work) -> None:
    cyclic, near = w.samples > t.grid + 1, (t.pin_gap + NEAR) ** 2
    weight = WEIGHT * min(1.0, MOST_STIFFNESS / t.stiffness)
    w.pressed = 0
    for crossing in range(w.crossing_count):
        link, pin, rows = w.crossings[crossing, 0], w.crossings[crossing, 1], 0
        if _measure(t, w, link, pin) > 2 * near:
            continue
        jumped = -2
        for index in range(w.samples):
            if w.profile[index] > 2 * near or rows == MOST_TROUGHS:
                continue
            when, first, way = _jump(t, w, link, min(index, w.samples - 2))
            second, share, inside = first, 0.0, True
            if when >= 0 and index < w.samples - 1:
                row, jumped = add_probe(t, w, AT_MOST, index + when), index
                # The crossing slides along the link as the track moves square to itself.
                step = w.track[0, index + 1] - w.track[0, index]
                slant = cross(step, way)
                steep = slant * slant + 0.01 * dot(step, step) * dot(way, way) + TINY
                rising = 1j * step * (dot(way, way) * slant / steep)
            else:
                phase = trough(t, w, index, w.samples, cyclic)
                if phase < 0 or jumped == index - 1 or w.profile[index] > near:
                    continue
                row = add_probe(t, w, AT_MOST, phase)
                side, share, way = _nearest(t, w, link, _seen(t, w, link, pin, row))
                first, second = side_of(t, w, link, side)
                edge = w.mark[second] - w.mark[first]
                inside = w.hull_count[link] > 2 and 0 < share < 1 and cross(edge, way) > 0
                rising = way
            gap = math.sqrt(dot(way, way) + TINY) * (-1.0 if inside else 1.0)
            push = rising * (weight / gap)
            w.value[row], rows = weight * (t.pin_gap - gap), rows + 1
            w.pressed |= gap < t.pin_gap + SLIGHT
            w.force[pin, row] -= push * w.rotation[link, row]
            push_mark(t, w, row, link, first, push * (1 - share))
            push_mark(t, w, row, link, second, push * share)


@kernel
def add_slot_rows(t: Task, w: Work) -> None:
    """A pin in a slot keeps its distance from the holes of the slot's link."""
    weight = WEIGHT * min(1.0, MOST_STIFFNESS / t.stiffness)
    for run in range(t.run_count):
        pin, hole = t.runs[run, 0], t.runs[run, 1]
        for index in range(w.samples):
            apart = w.at[pin, GRID + index] - w.at[hole, GRID + index]
            w.profile[index] = dot(apart, apart)
        for index in range(w.samples):
            if w.profile[index] < (t.pitch + NEAR) ** 2:
                phase = trough(t, w, index, w.samples, w.samples > t.grid + 1)
                if phase >= 0:
                    row = add_probe(t, w, AT_MOST, phase)
                    apart = w.at[pin, row] - w.at[hole, row]
                    gap = math.sqrt(dot(apart, apart) + TINY)
                    w.value[row] = weight * (t.pitch - gap)
                    w.force[pin, row] -= apart * (weight / gap)
                    w.force[hole, row] += apart * (weight / gap)


@kernel
def _price_crossings(t: Task, w: Work) -> None:
    for link in range(1, t.motor):
        w.struck[link] = w.hung[link] = 0
        for axle in range(t.axle_count):
            w.clash[link, axle] = 0.0
            if t.axles[axle, 1] >> link & 1:
                w.hung[link] |= t.axles[axle, 2] << axle
                continue
            least = _measure(t, w, link, t.axles[axle, 0])
            gap = math.copysign(math.sqrt(abs(least)), least)
            for k in range(w.samples - 1 if 0 < gap < 2 * t.pin_gap else 0):
                when, _, way = _jump(t, w, link, k)
                gap = min(gap, -math.sqrt(dot(way, way))) if when >= 0 else gap
            if gap < t.pin_gap + SLIGHT:
                w.clash[link, axle] = (t.pin_gap + SLIGHT - gap + THROUGH * (gap < 0)) ** 2
                w.struck[link] |= 1 << axle


@kernel
def _hanging(t: Task, w: Work, axle: int, below: int) -> tuple[float, float]:
    """What a ground pin costs standing on the base, and hanging from the cover."""
    standing, hanging = 0.0, 1e-9
    for link in range(1, t.motor):
        if below >> link & 1:
            standing += w.clash[link, axle]
        else:
            hanging += w.clash[link, axle]
    return standing, hanging


@kernel
def _rising(t: Task, below: int) -> int:
    """The pins, as bits, that go on up from a set of links. The ground is the set's bit 0."""
    pins = 0
    for axle in range(t.axle_count):
        links = t.axles[axle, 1]
        pins |= ((links & below != 0) & (links & ~below != 0) & (t.axles[axle, 2] == 0)) << axle
    return pins


@kernel
def _placing(t: Task, w: Work, link: int, below: int, rising: int) -> float:
    """What it costs to put a link on top of a set of others."""
    cost, axle, pins = 0.0, 0, rising & w.struck[link] | w.hung[link]
    while pins:
        if pins & 1:
            if t.axles[axle, 2]:
                standing, hanging = _hanging(t, w, axle, below)
                cost += min(standing, hanging)
            else:
                cost += w.clash[link, axle]
        axle, pins = axle + 1, pins >> 1
    return cost


@kernel
def _order_layers(t: Task, w: Work) -> None:
    """Each set of links needs only its one best order. The hopeless are stacked greedily."""
    moving, below = t.motor - 1, 1
    every = (1 << min(moving, STACKED)) - 1
    for attempt in range(3 if moving <= STACKED else 0):
        bound = BOUNDS[attempt]
        for placed in range(every + 1):
            w.stack_cost[placed] = bound if placed else 0.0
        for placed in range(every):
            if w.stack_cost[placed] < bound:
                rising = _rising(t, 2 * placed + 1)
                for link in range(1, t.motor):
                    taller = placed | 1 << (link - 1)
                    if w.stack_cost[placed] < w.stack_cost[taller]:
                        cost = w.stack_cost[placed] + _placing(t, w, link, 2 * placed + 1, rising)
                        if cost < w.stack_cost[taller]:
                            w.stack_cost[taller], w.top[taller] = cost, link
        if w.stack_cost[every] < bound:
            for layer in range(moving - 1, -1, -1):
                w.order[layer] = w.top[every]
                every &= ~(1 << (w.top[every] - 1))
            return
    for layer in range(moving):
        least, rising = HUGE, _rising(t, below)
        for link in range(1, t.motor):
            cost = HUGE if below >> link & 1 else _placing(t, w, link, below, rising)
            if cost < least:
                w.order[layer], least = link, cost
        below |= 1 << w.order[layer]


@kernel
def choose_stack(t: Task, w: Work) -> None:
    """List the pins that cross each link's layer, in the order where they are least in the way."""
    _price_crossings(t, w)
    _order_layers(t, w)
    w.crossing_count = 0
    for axle in range(t.axle_count):
        links, below = t.axles[axle, 1], 1
        if t.axles[axle, 2]:
            for layer in range(t.motor - 1):
                if links >> w.order[layer] & 1:
                    standing, hanging = _hanging(t, w, axle, below)
                    links ^= (1 | 1 << t.motor) if hanging < standing else 0
                below |= 1 << w.order[layer]
        below = 1
        for layer in range(t.motor - 1):
            link = w.order[layer]
            if links & below and links & ~below and not links >> link & 1:
                w.crossings[w.crossing_count, 0] = link
                w.crossings[w.crossing_count, 1] = t.axles[axle, 0]
                w.crossing_count += 1
            below |= 1 << link
