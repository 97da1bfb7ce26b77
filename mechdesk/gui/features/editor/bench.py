"""The linkage being worked on: every edit goes through here into the document."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer

from .... import synthesis
from ....kinematics import freedoms, resize
from ....kinematics.resize import Dimension, dimensions, surviving_locks
from ....model import (
    GROUND,
    UNMEASURED,
    Candidate,
    Design,
    HoldTarget,
    InputError,
    Linkage,
    Locks,
    MotionError,
    SpatialTarget,
    editing,
    is_solvable,
)
from ....report.verdicts import rounding_news
from ....synthesis.rounding import Rounded, round_lengths
from ....synthesis.strokes import fit_stroke
from ...host import Host, Session
from ...session.document import with_added, with_chosen


def is_planar(design: Design) -> bool:
    return design.linkage is not None


class Bench:
    def __init__(self, session: Session, host: Host) -> None:
        self.session, self.host = session, host
        self.refusal: MotionError | None = None
        """Why the last change could not be assembled, for as long as the message shows."""
        self._expiry = QTimer(host.window(), singleShot=True, interval=9000)
        self._expiry.timeout.connect(self._forget)
        self.building = False
        self._document = session.document
        session.document.watch(lambda _: self._forget(), "chosen")

    @property
    def linkage(self) -> Linkage:
        """The chosen linkage in its stored position; an empty one if there is none."""
        design = self._document.design
        return design.linkage or editing.empty_linkage(design.units)

    @property
    def shown(self) -> Linkage:
        """The linkage as the animation has it now."""
        return self.session.player.position or self.linkage

    @property
    def locks(self) -> Locks:
        chosen = self._document.design.chosen
        return chosen.locks if chosen else Locks()

    def state(self) -> tuple[str, str]:
        """The degrees of freedom and what is still missing, with the role to show it in."""
        linkage, motion = self.linkage, self.session.player.motion
        if len(linkage.links) < 2:
            return "Place ground pivots, then join them with bars.", "muted"
        count = 1 if motion else freedoms(linkage)
        if count == 0:
            return "Locked: no degree of freedom.", "bad"
        if count > 1:
            return f"Loose: {count} degrees of freedom.", "warning"
        if not linkage.drive.name:
            return "1 degree of freedom. Choose the drive.", "warning"
        if motion is None or not motion.complete:
            return "1 degree of freedom, but it jams.", "warning"
        if not linkage.tracer.joint:
            return "1 degree of freedom. Choose the tracer.", "warning"
        return "1 degree of freedom", "good"

    def rewind(self) -> None:
        """Stand still in the stored position."""
        player = self.session.player
        player.hold()
        player.seek(player.motion.stored_travel if player.motion else 0)

    def fit_stroke(self) -> None:
        self.change("Fit stroke", lambda old: fit_stroke(old, self._document.design.target))

    def add(self, linkage: Linkage) -> None:
        candidate = self._candidate(linkage, Locks())
        self._document.edit("New linkage", with_added(self._document.design, [candidate]))

    def preview(self, linkage: Linkage) -> None:
        candidate = self._candidate(linkage, self.locks)
        self._document.preview(with_chosen(self._document.design, candidate))

    def commit(self, text: str, linkage: Linkage, locks: Locks | None = None) -> None:
        locks = self.locks if locks is None else locks
        if (linkage, locks) != (self.linkage, self.locks):
            candidate = self._candidate(linkage, locks)
            self._document.edit(text, with_chosen(self._document.design, candidate))

    def change(self, text: str, edit: Callable[[Linkage], Linkage]) -> None:
        """Make an edit as one undo step, or say why not and mark the place."""
        try:
            self.commit(text, edit(self.linkage))
        except InputError as error:
            self.refusal = error if isinstance(error, MotionError) else None
            self._expiry.start()
            self.host.complain(str(error))
            self.host.canvas.update()

    def round(self, step: float) -> None:
        """With a target, what is not yet round is refined to keep the fit."""
        design = self._document.design
        chosen, target = design.chosen, design.target
        if (
            chosen is None
            or target is None
            or isinstance(target, SpatialTarget)
            or not (is_solvable(target) and self.session.player.motion)
        ):
            self.change("Round lengths", lambda old: resize.round_lengths(old, step, self.locks))
            return

        def done(rounded: Rounded, now: Design) -> None:
            if rounded.candidate.mechanism != chosen.mechanism:
                own = replace(rounded.candidate, method="edited", pinned=True, seed=None, notes={})
                self._document.edit("Round lengths", with_chosen(now, own))
            tell = self.host.complain if rounded.left else self.host.say
            tell(rounding_news(chosen, rounded, step))

        ideal = design.options.on_paper
        self.session.solver.rework(
            "Rounding…",
            lambda watch: round_lengths(chosen, target, design.limits, step, watch, ideal),
            done,
        )

    def rename(self, old: str, new: str) -> None:
        new, design = " ".join(new.split()), self._document.design
        if new == old:
            return
        linkage = editing.rename(self.linkage, old, new)
        candidate = self._candidate(linkage, editing.renamed_locks(self.locks, old, new))
        if isinstance(design.target, HoldTarget) and design.target.relative_to == old:
            stale = tuple(replace(each, report=UNMEASURED) for each in design.candidates)
            design = replace(
                design, target=replace(design.target, relative_to=new), candidates=stale
            )
            candidate = replace(candidate, report=UNMEASURED)
        cuts = tuple(new if cut == old else cut for cut in design.options.cuts)
        design = replace(design, options=replace(design.options, cuts=cuts))
        self._document.edit("Rename", with_chosen(design, candidate))

    def set_locks(self, locks: Locks) -> None:
        freed = not (locks.joints >= self.locks.joints and locks.lengths >= self.locks.lengths)
        self.commit("Unlock" if freed else "Lock", self.linkage, locks)

    def toggle_joint(self, joint: str) -> None:
        self.set_locks(replace(self.locks, joints=self.locks.joints ^ {joint}))

    def toggle_length(self, dimension: Dimension) -> None:
        pair, lengths = dimension.pair, self.locks.lengths
        locked = dimension.is_locked(self.locks)
        lengths = lengths - {pair, pair[::-1]} if locked else lengths | {pair}
        self.set_locks(replace(self.locks, lengths=lengths))

    def lock_lengths(self) -> None:
        locks = self.locks
        free = {
            d.pair for d in dimensions(self.linkage) if d.link != GROUND and not d.is_locked(locks)
        }
        self.set_locks(replace(locks, lengths=locks.lengths | free))

    def _candidate(self, linkage: Linkage, locks: Locks) -> Candidate:
        design = self._document.design
        report = synthesis.verify(linkage, design.target, design.limits)
        return Candidate(
            linkage, report, "edited", pinned=True, locks=surviving_locks(linkage, locks)
        )

    def _forget(self) -> None:
        self.refusal = None
        self.host.canvas.update()
