"""How the holes of each link must line up, as equations in which the holes may be moved.

The simulator moves given links. These equations answer the other question: what happens to the
assembly when the links themselves change. They hold for any topology, finished or not.
"""

import math
from functools import cached_property

import numpy as np

from ..model import GROUND, Flags, Floats, Indices, Linkage, MotionError, Points
from ..model.geometry import diagonal

CLOSED = 1e-12
"""The largest gap in an assembled linkage, as a share of its size."""
TOGGLE = 1e-7
"""A group whose margin is below this is at a toggle, and belongs to both assemblies."""


class Fitting:
    """Lengths are in units of the linkage's size, about its centre.

    A state holds the x of every joint and link centre, then their y, then each link's turn.
    The first rows of the equations are the x gaps at the holes, then the y gaps; the last row
    holds the drive still, if there is one.
    """

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage
        self.joints, self.links = list(linkage.joints), list(linkage.links)
        self.holes = [(link, joint) for link, held in linkage.links.items() for joint in held]
        places = linkage.places
        self.centre = complex(places.mean()) if len(places) else 0j
        self.size = diagonal(places) or 1.0
        self._points = len(self.joints) + len(self.links)
        self._joint = np.array([self.joints.index(j) for _, j in self.holes], int)
        self._link = np.array([self.links.index(n) for n, _ in self.holes], int)
        self.start = self.state(places, np.zeros(len(self.links)))

    def state(self, places: Points, turns: Floats) -> Floats:
        """From joints and link turns along the last axis."""
        joints = (places - self.centre) / self.size
        share = np.zeros((len(self.joints), len(self.links)))
        share[self._joint, self._link] = 1
        points = np.concatenate([joints, joints @ (share / share.sum(0).clip(1))], -1)
        return np.concatenate([points.real, points.imag, turns], -1)

    def columns(self, joint: str) -> list[int]:
        """Where a joint's x and y are in a state."""
        return [self.joints.index(joint), self._points + self.joints.index(joint)]

    def jacobian(self, state: Floats) -> Floats:
        """Of the gaps by the state. Leading axes are positions."""
        points, turns = self._split(state)
        count, first, y = len(self.holes), len(self.joints), self._points
        slots_end = 2 * count + len(self.linkage.sliders)
        height = slots_end + len(self._held) + self.linkage.drive.linear
        matrix = np.zeros((*state.shape[:-1], height, state.shape[-1]))
        rows = np.arange(count)
        arms = points[..., self._joint] - points[..., first + self._link]
        for row, column, lever in (rows, 0, arms.imag), (count + rows, y, -arms.real):
            matrix[..., row, column + self._joint] = 1
            matrix[..., row, column + first + self._link] = -1
            matrix[..., row, 2 * y + self._link] = lever
        lines = [(row, s, s.direction) for row, s in enumerate(self.linkage.sliders, 2 * count)]
        if pushed := self.linkage.driven_slider:  # held as if by a second slot, across the first
            lines.append((height - 1, pushed, -1j * pushed.direction))
        for slot, slider, direction in lines:
            joint, link = self.joints.index(slider.joint), self.links.index(slider.link)
            along = direction * np.exp(1j * turns[..., link])
            for point, sign in (joint, 1), (first + link, -1):
                matrix[..., slot, point] = -sign * along.imag
                matrix[..., slot, y + point] = sign * along.real
            arm = points[..., joint] - points[..., first + link]
            matrix[..., slot, 2 * y + link] = -(arm * along.conj()).real
        matrix[..., slots_end : slots_end + len(self._held), :] = self._held
        if ends := [self.joints.index(joint) for joint in self.linkage.drive.cylinder]:
            along = np.sign(points[..., ends] - points[..., ends[::-1]])
            matrix[..., -1, ends], matrix[..., -1, np.add(y, ends)] = along.real, along.imag
        return matrix

    @cached_property
    def groups(self) -> list[tuple[Indices, Indices]]:
        """Rows and columns of each Assur group: the parts that assemble one after the other.

        A linkage that its drive does not determine has none.
        """
        pattern = self.jacobian(np.random.default_rng(0).random(len(self.start))) != 0
        return _blocks(pattern) if pattern.shape[0] == pattern.shape[1] else []

    def margins(self, state: Floats) -> Floats:
        """How far each group is from a toggle. The sign tells its two assemblies apart."""
        matrix = self.jacobian(state)
        blocks = [matrix[np.ix_(*group)] for group in self.groups]
        return np.array([np.sign(np.linalg.det(b)) * np.linalg.norm(b, -2) for b in blocks])

    def assemble(self, shifts: Points, finest: float = 1e-3) -> Linkage:
        """The linkage with each hole moved in its link, on the same branch, the drive held.

        The holes move little by little, so that the assembly is followed and never guessed. It
        is given up when a move of `finest`, as a share of the size, fails.
        """
        margins = self.margins(self.start)
        sides = np.sign(margins) * (abs(margins) > TOGGLE)
        state, done, step = self.start, 0.0, 1.0
        reach = max(float(abs(shifts).max()) / self.size, 0.1)
        while done < 1:
            share = min(done + step, 1.0)
            closed = self._close(state, share * shifts / self.size)
            if closed is not None and (self.margins(closed) * sides > -TOGGLE).all():
                state, done, step = closed, share, 1.5 * step
            elif step * reach > finest:
                step /= 4
            else:
                joint = self.tightest(state)
                raise MotionError(f"The links would no longer meet at {joint}.", (joint,))
        return self._linkage(state)

    @cached_property
    def _held(self) -> Floats:
        """The linear equations: the ground and stray joints stay, gears mesh, the drive is held."""
        unit = np.eye(len(self.start))
        turn = dict(zip(self.links, unit[2 * self._points :], strict=True))
        ground = len(self.joints) + self.links.index(GROUND)
        rows = [unit[ground], unit[self._points + ground], turn[GROUND]]
        for joint, owners in self.linkage.owners.items():
            if not owners:
                rows.extend(unit[self.columns(joint)])
        rows += [turn[g.links[1]] - g.ratio * turn[g.links[0]] for g in self.linkage.gears]
        if self.linkage.drive.link:
            rows.append(turn[self.linkage.drive.link])
        return np.array(rows)

    def _split(self, state: Floats) -> tuple[Points, Floats]:
        y = self._points
        return state[..., :y] + 1j * state[..., y : 2 * y], state[..., 2 * y :]

    def _gaps(self, state: Floats, shifts: Points) -> Floats:
        (points, turns), (before, _) = self._split(state), self._split(self.start)
        spins, first = np.exp(1j * turns), len(self.joints)
        centres = first + self._link
        arms = before[self._joint] - before[centres] + shifts
        holes = points[self._joint] - points[centres] - spins[self._link] * arms
        slots, pushed = [], []
        for slider in self.linkage.sliders:
            joint, link = self.joints.index(slider.joint), self.links.index(slider.link)
            arm = (points[joint] - points[first + link]) / spins[link]
            slip = (arm - before[joint] + before[first + link]) / slider.direction
            slots.append(slip.imag)
            if slider is self.linkage.driven_slider:
                pushed.append(slip.real)
        if ends := [self.joints.index(joint) for joint in self.linkage.drive.cylinder]:
            pushed.extend(abs(np.diff(points[ends])) - abs(np.diff(before[ends])))
        held = self._held @ (state - self.start)
        return np.concatenate([holes.real, holes.imag, slots, held, pushed])

    def _close(self, state: Floats, shifts: Points) -> Floats | None:
        """Newton's method, given up as soon as it stops closing in."""
        longest = 0.5
        for _ in range(40):
            gaps = self._gaps(state, shifts)
            if abs(gaps).max() < CLOSED:
                return state
            # The shortest step, with a trace of damping for redundant links and toggles.
            matrix = self.jacobian(state)
            step = matrix.T @ np.linalg.solve(matrix @ matrix.T + 1e-14 * np.eye(len(gaps)), gaps)
            if not abs(step).max() < longest:
                return None
            state, longest = state - step, 0.75 * abs(step).max()
        return None

    def tightest(self, state: Floats) -> str:
        """The pin that is nearest to snapping through."""
        slack = np.linalg.svd(self.jacobian(state), full_matrices=False)[2][-1]
        pins = sorted(self.linkage.pins) or self.joints
        if self.groups:
            _, columns = self.groups[int(abs(self.margins(state)).argmin())]
            pins = [joint for joint in pins if self.columns(joint)[0] in columns] or pins
        return max(pins, key=lambda joint: float(np.hypot(*slack[self.columns(joint)])))

    def _linkage(self, state: Floats) -> Linkage:
        points, turns = self._split(state)
        old = self.linkage
        turns_deg = dict(zip(self.links, map(math.degrees, turns), strict=True)) | {GROUND: 0.0}
        moves = (points - self._split(self.start)[0])[: len(self.joints)]
        # Joints that stay keep their exact coordinates.
        moves = np.where(abs(moves) < 10 * CLOSED, 0, self.size * moves)
        joints = {j: old.joints[j] + complex(z) for j, z in zip(self.joints, moves, strict=True)}
        return old.moved(joints, turns_deg)


def _blocks(pattern: Flags) -> list[tuple[Indices, Indices]]:
    """The diagonal blocks of a square pattern's block triangular form, but for single entries.

    scipy has the parts for this, but loading it would stall the first drag.
    """
    entries = [np.flatnonzero(row).tolist() for row in pattern]
    rows = np.full(len(pattern), -1)

    def match(row: int, tried: set[int]) -> bool:
        for column in entries[row]:
            if column not in tried:
                tried.add(column)
                if rows[column] < 0 or match(int(rows[column]), tried):
                    rows[column] = row
                    return True
        return False

    if not all(match(row, set()) for row in range(len(pattern))):
        return []
    needs = pattern[rows].astype(float)
    for _ in range(len(pattern).bit_length()):
        needs = np.sign(needs @ needs)
    labels = (needs * needs.T).argmax(0)
    members = (np.flatnonzero(labels == label) for label in range(len(labels)))
    return [(rows[columns], columns) for columns in members if len(columns) > 1]
