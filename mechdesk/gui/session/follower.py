"""Keeps the listed candidates true while the design changes: re-fits and re-measures them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ... import synthesis
from ...model import UNMEASURED, Candidate, Design, InputError, Report, Target
from ...synthesis.job import Watch
from .document import Document, with_chosen
from .motions import simulate_ahead
from .tasks import BackgroundTask, Tasks

FITTED_AT_ONCE = 400
"""Up to so many points, a re-fit takes less than a frame, and a thread would only slow it."""


class Follower(QObject):
    refitted = Signal(object)
    """The chosen candidate, as it is after a step of a drag."""

    def __init__(
        self, document: Document, tasks: Tasks, may_refit: Callable[[Target], bool]
    ) -> None:
        super().__init__(document)
        self._document, self._tasks, self._may_refit = document, tasks, may_refit
        self._task: BackgroundTask | None = None
        self._fitted: tuple[object, object] | None = None
        self._catch_up = QTimer(self, singleShot=True, interval=0)
        self._catch_up.timeout.connect(self._keep_up)
        document.interrupted.connect(self._interrupt)
        document.changed.connect(self._catch_up.start)
        # Queued calls come before painting, so a step of a drag is drawn once, already fitted.
        document.changed.connect(self._follow_drag, Qt.ConnectionType.QueuedConnection)
        tasks.changed.connect(self._note_ending)

    @property
    def idle(self) -> bool:
        return not (self._task or self._catch_up.isActive())

    @property
    def following(self) -> bool:
        """Whether the chosen candidate has been fitted to the drag that is under way or ending."""
        return self._fitted is not None

    def restart(self) -> None:
        """Drop the work in hand, and see what needs doing now."""
        self._interrupt()
        self._catch_up.start()

    def _interrupt(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _note_ending(self) -> None:
        if self._task and self._task.over:
            self._task = None

    def _follow_drag(self) -> None:
        if self._document.previewing:
            self._keep_up()

    def _keep_up(self) -> None:
        """Follow a drag or measure what an edit left unmeasured, one small job at a time."""
        document, design = self._document, self._document.design
        if self._task:
            return
        task = design.target, design.limits
        if document.previewing:
            settled = document.settled.target, document.settled.limits
            if task != (self._fitted or settled):
                self._refit(design)
        elif self._fitted is not None:
            # The drag has ended: one last fit, unless it was called off.
            if design.chosen and design.chosen.report is UNMEASURED:
                self._refit(design)
            self._fitted = None
        if not self._task and any(each.report is UNMEASURED for each in design.candidates):
            self._measure(design)

    def _refit(self, design: Design) -> None:
        chosen, target = design.chosen, design.target
        if not (chosen and target and self._may_refit(target)) or chosen.pinned:
            return

        def fit() -> Candidate:
            try:
                fitted = synthesis.refit(chosen, target, design.limits, design.options.on_paper)
                simulate_ahead([fitted])
                return fitted
            except InputError:
                return chosen  # a drag may pass through shapes that cannot be solved

        def done(fitted: Candidate) -> None:
            now = self._document.design
            if now.chosen and now.chosen.mechanism is chosen.mechanism:
                self._document.amend(with_chosen(now, replace(fitted, pinned=now.chosen.pinned)))
                self.refitted.emit(fitted)
            self._catch_up.start()

        self._fitted = target, design.limits
        small = design.linkage is not None and len(design.linkage.links) <= 6
        if small and len(target) <= FITTED_AT_ONCE:
            done(fit())
        else:
            self._task = self._tasks.run("", lambda _: fit(), done)

    def _measure(self, design: Design) -> None:
        """One candidate at a time, the chosen one first."""
        waiting = [design.chosen, *design.candidates]
        mechanism = next(each.mechanism for each in waiting if each and each.report is UNMEASURED)

        def work(watch: Watch) -> Report:
            return synthesis.verify(mechanism, design.target, design.limits)

        def done(report: Report) -> None:
            now = self._document.design
            candidates = tuple(
                replace(each, report=report) if each.mechanism is mechanism else each
                for each in now.candidates
            )
            self._document.amend(replace(now, candidates=candidates), needs_saving=False)

        self._task = self._tasks.run("", work, done)
