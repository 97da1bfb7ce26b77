"""The continuous curve of states that a linkage follows from its stored position.

Clear of dead points, dyads are solved in closed form and groups by Newton's method. Everything
else is followed by pseudo-arclength continuation, which turns round at dead points and runs
straight through change points, so that the branch never jumps.
"""

import bisect
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model import Floats, MotionError
from .dyads import sweep_dyads
from .loops import Loops, solve_bordered
from .mobility import first_heading
from .order import has_group

STRIDE = 0.2
"""Radians. From this far, one Newton step finds a group that is clear of dead points."""
LONGEST_STEP = 0.15
"""Short enough for cubic interpolation between states to start Newton's method well."""
SHORTEST_STEP = 2e-5
"""Branches that pass closer than this are taken to cross, as at a change point."""
LEAP = 1e-3
"""A crossing is leapt from this far before it to this far beyond: nearer, rounding steers."""
MOST_STEPS = 6000
"""Enough for the longest stroke allowed, at the longest step."""

_Step = tuple[Floats, Floats, float]


@dataclass(frozen=True)
class Track:
    """States and their derivatives (n, size) at rising values of a smooth parameter, `arc` (n)."""

    loops: Loops
    arc: Floats
    states: Floats
    tangents: Floats
    complete: bool = True
    by_drive: bool = False
    """Whether `arc` is simply the angle that the drive has turned through."""

    def interpolate(self, arc: Floats) -> tuple[Floats, Floats]:
        """States and tangents by cubic Hermite interpolation."""
        index = (np.searchsorted(self.arc, arc) - 1).clip(0, len(self.arc) - 2)
        width = (self.arc[index + 1] - self.arc[index])[:, None]
        share = (arc - self.arc[index])[:, None] / width
        first, last = self.tangents[index], self.tangents[index + 1]
        chord = (self.states[index + 1] - self.states[index]) / width
        square, cube = 3 * chord - 2 * first - last, first + last - 2 * chord
        states = self.states[index] + width * share * (first + share * (square + share * cube))
        return states, first + share * (2 * square + 3 * share * cube)

    @cached_property
    def smooth(self) -> bool:
        """Whether interpolating is as good as exact: the joints close midway between states."""
        gaps = self.loops.gaps(self.interpolate((self.arc[1:] + self.arc[:-1]) / 2)[0])
        return bool(abs(gaps).max(initial=0) < 1e-8)

    def assemble(
        self, arc: Floats, drive: Floats | None = None, exact: bool = False
    ) -> tuple[Floats, Floats]:
        """States and tangents near `arc`, and at just `drive` if that is given.

        The joints close to 1e-8 of the linkage's size, or with `exact` to rounding.
        """
        states, tangents = self.interpolate(arc)
        border = tangents
        if drive is not None:
            column = self.loops.drive
            states[:, column] = drive
            border = np.eye(self.loops.size)[column]
        elif not exact and self.by_drive:
            if self.smooth:
                return states, tangents
            closer, rates = _newton(self.loops, states, self.tangents[0, self.loops.drive])
            if abs(closer - states).max(initial=0) < 1e-5:  # what is left is its square
                return closer, rates
        for _ in range(8):
            gaps, jacobian = self.loops.linearise(states)
            if abs(gaps).max(initial=0) < 1e-12:
                break
            states = states - solve_bordered(jacobian, border, gaps)
        drift = (jacobian @ tangents[..., None])[..., 0]
        return states, tangents - solve_bordered(jacobian, border, drift)


def follow(loops: Loops, samples: int) -> Track:
    """Follow the drive's stroke, or the whole circuit if it has none."""
    sweep = loops.linkage.drive.stroke
    track = _by_drive(loops, sweep or loops.linkage.period, samples)
    if track and track.complete and (sweep or np.allclose(loops.wrapped(track.states[-1]), 0)):
        return track
    return _by_continuation(loops, sweep, track)


def _by_drive(loops: Loops, sweep: float, samples: int) -> Track | None:
    """Equal steps of the drive, for as long as the linkage stays well clear of every dead point."""
    if loops.equations != loops.size - 1:
        return None
    per_sample = math.ceil(abs(sweep) / math.radians(1.0001) / (samples - 1))
    drive = np.linspace(0, sweep, per_sample * (samples - 1) + 1)
    if has_group(loops.linkage):
        try:
            return _by_newton(loops, drive)
        except np.linalg.LinAlgError:
            return None
    turns, clear, _ = sweep_dyads(loops.linkage, drive)
    if clear < 2:
        return None
    states = np.column_stack([turns[link] for link in loops.links[1:]])
    tangents = _newton(loops, states, sweep)[1]
    return Track(loops, abs(drive[:clear]), states, tangents, clear == len(drive), by_drive=True)


def _by_newton(loops: Loops, drive: Floats) -> Track | None:
    """Sketch the motion in long strides, correct all samples at once, and then check it."""
    way = float(drive[-1])
    arc = np.linspace(0, abs(way), math.ceil(abs(way) / STRIDE) + 1)
    states, tangents = np.zeros((2, len(arc), loops.size))
    tangents[0] = _newton(loops, states[0], way)[1]
    for k in range(1, len(arc)):
        guess = states[k - 1] + arc[1] * (1.5 * tangents[k - 1] - 0.5 * tangents[max(k - 2, 0)])
        states[k], tangents[k] = _newton(loops, guess, way)
        if not abs(states[k] - guess).max() < 0.3:
            return None
        if abs(states[k] - guess).max() > 0.01:
            states[k], tangents[k] = _newton(loops, states[k], way)
    return _corrected(Track(loops, arc, states, tangents), drive)


def _corrected(sketch: Track, drive: Floats) -> Track | None:
    loops, way = sketch.loops, float(drive[-1])
    column = loops.drive
    states = sketch.interpolate(abs(drive))[0]
    states[:, column] = drive
    for _ in range(6):
        guess = states
        states, tangents = _newton(loops, guess, way)
        if abs(states - guess).max() < 1e-7:
            track = Track(loops, abs(drive), states, tangents, by_drive=True)
            # A jump to a branch that passes nearby would change this determinant's sign.
            sides = np.linalg.det(np.delete(loops.linearise(states[::2])[1], column, -1))
            clear = (sides / sides[0]).min() > 0 and abs(sides).min() > 0.01 * abs(sides).max()
            return track if clear and abs(np.diff(states, axis=0)).max() < 0.2 else None
    return None


def _newton(loops: Loops, states: Floats, way: float) -> tuple[Floats, Floats]:
    """One correction with the drive held, and the rates per radian of its travel."""
    gaps, jacobian = loops.linearise(states)
    column = loops.drive
    others = np.arange(loops.size) != column
    sides = np.stack([gaps, jacobian[..., column]], -1)
    solved = np.linalg.solve(jacobian[..., others], sides)
    states, rates = states.copy(), np.ones_like(states)
    states[..., others] -= solved[..., 0]
    rates[..., others] = -solved[..., 1]
    return states, math.copysign(1, way) * rates


def _first_heading(loops: Loops, way: float) -> Floats:
    heading = first_heading(loops)
    if abs(heading[loops.drive]) >= 1e-7:
        return heading if heading[loops.drive] * way > 0 else -heading
    # At a dead point: see whether the drive can leave it.
    ahead = _advance(loops, np.zeros(loops.size), heading, 1e-3)
    if ahead is None or abs(ahead[1][loops.drive]) < 1e-9:
        link = loops.linkage.drive.link
        raise MotionError(f"The drive, {link}, is locked: it cannot turn.", (link,))
    return heading


def _by_continuation(loops: Loops, sweep: float | None, begun: Track | None) -> Track:
    """Carry on from the end of what has been `begun`, or else from the stored position."""
    drive, way = loops.drive, math.copysign(1, sweep or 1)
    states: list[Floats]
    if begun is None:
        arcs, states, tangents = [0.0], [np.zeros(loops.size)], [_first_heading(loops, way)]
    else:
        chords = np.linalg.norm(np.diff(begun.states, axis=0), axis=1)
        arcs, states = [0.0, *chords.cumsum().tolist()], list(begun.states)
        tangents = list(begun.tangents / np.linalg.norm(begun.tangents, axis=1, keepdims=True))
    state, heading = states[-1], tangents[-1]
    step, side, complete = LONGEST_STEP / 2, 0.0, False
    start = _advance(loops, state, heading, 0)
    if start is not None:
        side = start[2]

    def jams(ahead: _Step) -> bool:
        return sweep is not None and ahead[1][drive] * way < -1e-9

    for _ in range(MOST_STEPS):
        ahead = _advance(loops, state, heading, step)
        if ahead is None or jams(ahead) or ahead[2] * side < 0:
            if step >= SHORTEST_STEP:
                share = 0.5
                if ahead is not None and jams(ahead):  # aim just short of where the drive stops
                    share = max(0.97 * heading[drive] / (heading[drive] - ahead[1][drive]), 0.01)
                step *= min(share, 0.9)
                continue
            back = max(bisect.bisect(arcs, arcs[-1] - LEAP) - 1, 0)
            reach = float((state - states[back]) @ tangents[back]) + LEAP
            leap = _advance(loops, states[back], tangents[back], reach)
            if leap is not None and not jams(leap):
                del arcs[back + 1 :], states[back + 1 :], tangents[back + 1 :]
                ahead, state, step = leap, states[back], LONGEST_STEP / 4
            elif ahead is None and step > 1e-9:
                step /= 2
                continue
            elif ahead is None or jams(ahead):
                break
        home = None if sweep else _passes_home(loops, state, ahead[0], tangents[0])
        arrived = ahead[0] if home is None else home
        arcs.append(arcs[-1] + max(float(np.linalg.norm(arrived - state)), 1e-12))
        state, heading, side = arrived, ahead[1] if home is None else tangents[0], ahead[2]
        states.append(state)
        tangents.append(heading)
        step = min(LONGEST_STEP, 2 * step)
        if home is not None or (sweep and state[drive] * way >= abs(sweep) - 1e-9):
            complete = True
            break
    if len(states) == 1:
        arcs, states, tangents = [0.0, 1e-12], 2 * states, 2 * tangents
    return Track(loops, np.array(arcs), np.array(states), np.array(tangents), complete)


def _advance(loops: Loops, state: Floats, heading: Floats, step: float) -> _Step | None:
    """One step: the state, its tangent and its side. None if the step is too long to trust.

    The side is the sign of a determinant that flips only at a change point, or on a jump to a
    branch that passes nearby.
    """
    guess = state + step * heading
    new = guess
    for _ in range(10):
        gaps, jacobian = loops.linearise(new)
        if abs(gaps).max(initial=0) < 1e-12:
            break
        new = new - solve_bordered(jacobian, heading, gaps)
    else:
        return None
    tangent = heading - solve_bordered(jacobian, heading, jacobian @ heading)
    tangent /= np.linalg.norm(tangent)
    if tangent @ heading < 0.98 or np.linalg.norm(new - guess) > 0.2 * step + 1e-9:
        return None
    if loops.equations != loops.size - 1:
        return new, tangent, 0.0
    determinant = float(np.linalg.det(np.vstack([jacobian, tangent])))
    return new, tangent, math.copysign(abs(determinant) > 1e-13, determinant)


def _passes_home(loops: Loops, state: Floats, new: Floats, heading: Floats) -> Floats | None:
    """The stored position, with its whole turns, if the step from `state` to `new` passes it."""
    before = loops.wrapped(state)
    after = before + new - state
    if not before @ heading < 0 <= after @ heading:
        return None
    if np.linalg.norm(before) > 1.1 * np.linalg.norm(new - state):
        return None
    crossing = before + (after - before) * (before @ heading) / ((before - after) @ heading)
    for _ in range(6):
        gaps, jacobian = loops.linearise(crossing)
        crossing = crossing - solve_bordered(jacobian, heading, gaps)
    aligned = (after - before) @ heading > 0.95 * np.linalg.norm(after - before)
    return state - before if aligned and np.linalg.norm(crossing) < 2e-3 else None
