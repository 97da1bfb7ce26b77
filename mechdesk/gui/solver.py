"""Runs the searches, and puts what they find into the design."""

import gc
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from .. import synthesis
from ..model import (
    Candidate,
    Design,
    InputError,
    Linkage,
    Locks,
    Options,
    PathTarget,
    SpatialTarget,
    Target,
)
from ..synthesis.job import Watch
from ..synthesis.methods import STARTING_METHODS, suited
from ..synthesis.ranking import alike, merit
from .document import UNMEASURED, Document, survives, with_chosen
from .follower import Follower
from .outlines import simulate_ahead
from .tasks import Ranked, Task, Tasks

ROUGH = Options(families=("four-bar",), method="catalogue", count=3)
"""Needs no compiled refiner, so it gives something to see while that is being prepared."""
SHOWING_SECONDS = 0.03
"""A search rests this long after its first result, leaving the interpreter to the window."""


def merged(design: Design, ranked: Ranked, keep_chosen: bool) -> Design:
    """The design with a search's results in place of the candidates that do not survive it."""
    chosen = design.chosen if keep_chosen else None
    kept = [each for each in design.candidates if survives(each)]
    found = [new for new in ranked if not any(new.mechanism == old.mechanism for old in kept)]
    if chosen and not survives(chosen):
        found = [new for new in found if not alike(new.mechanism, chosen.mechanism)]
        found.insert(sum(merit(new) < merit(chosen) for new in found), chosen)
    candidates = (*kept, *found)
    wanted = (chosen or ranked[0]).mechanism if chosen or ranked else None
    index = next((i for i, each in enumerate(candidates) if each.mechanism == wanted), 0)
    return replace(design, candidates=candidates, chosen_index=index)


class Solver(QObject):
    changed = Signal()
    """A search began or ended, or `message` changed."""
    found = Signal()
    """A search put candidates on show."""
    finished = Signal()
    said = Signal(str)

    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self.live = True
        self.message = ""
        """Why the last search could not run."""
        self._document = document
        self._tasks = tasks
        self._search: Task | None = None
        self._preparation: Task | None = None
        self.prepared = True
        self._waiting = False
        self._keep_chosen = False
        self._offered: Candidate | None = None
        self._undo_text = ""
        self._follower = Follower(
            document, tasks, lambda target: self.live and self._ready_for(target)
        )
        self._follower.refitted.connect(self._note_refit)
        document.interrupted.connect(self._interrupt)
        document.task_changed.connect(self._after_edit)
        document.loaded.connect(self.solve_if_empty)
        tasks.changed.connect(self._note_endings)

    @property
    def searching(self) -> bool:
        return self._search is not None or self._waiting

    @property
    def idle(self) -> bool:
        return not self.searching and self._follower.idle

    def prepare(self) -> None:
        """Compile and load in the background. Searches asked for meanwhile wait for it."""

        def work(watch: Watch) -> None:
            synthesis.warm_up(watch=watch)

        def done(_: None) -> None:
            self.prepared = True
            # What has been loaded stays for good, and walking it would cost a frame each time.
            gc.freeze()

        if self._preparation is not None:
            return
        self.prepared = False
        title = "" if synthesis.is_prepared() else "Getting ready, this first time only…"
        self._preparation = self._tasks.run(title, work, done)

    def solve(self, start: Candidate | None = None) -> None:
        """Search now, as a step that can be undone. With `start`, improve that linkage."""
        self._keep_chosen = False
        self._begin("Solve", start)

    def solve_if_empty(self) -> None:
        design = self._document.design
        if self.live and design.target is not None and not design.candidates:
            self._keep_chosen = False
            self._begin()

    def refine(self) -> None:
        design = self._document.design
        chosen, target = design.chosen, design.target
        if chosen is None or target is None:
            return

        def done(better: Candidate) -> None:
            now = self._document.design
            index = next((i for i, c in enumerate(now.candidates) if c.mechanism is was), None)
            if index is not None:
                better = replace(better, pinned=now.candidates[index].pinned)
                self._document.edit("Refine", with_chosen(replace(now, chosen_index=index), better))
                self.said.emit(_refinement_news(chosen, better))

        was = chosen.mechanism
        self._interrupt()
        self._search = self._tasks.run(
            "Refining…", lambda watch: synthesis.polish(chosen, target, design.limits, watch), done
        )
        self._follower.restart()
        self.changed.emit()

    def _ready_for(self, target: Target) -> bool:
        return self.prepared or isinstance(target, SpatialTarget)  # which needs no compiler

    def _after_edit(self) -> None:
        if not self.live:
            return
        design = self._document.design
        self._keep_chosen = self._follower.following
        self._begin()
        if self.searching:
            self._document.amend(merged(design, (), keep_chosen=True))

    def _begin(self, undo_text: str = "", start: Candidate | None = None) -> None:
        if self._search:
            self._search.cancel()
        self._search, self._waiting, self.message = None, False, ""
        self._undo_text, self._offered = undo_text, None
        try:
            self._launch(self._document.design, start)
        except InputError as error:
            self.message = str(error)
            if undo_text:
                self._tasks.failed.emit(self.message)
        self.changed.emit()

    def _launch(self, design: Design, start: Candidate | None) -> None:
        target = design.target
        if target is None:
            raise InputError("Draw a path or place poses first.")
        target.check()
        options = suited(design.options, target)
        if not (start or self._ready_for(target)):
            self._waiting = True
            self.prepare()
            if self._preparation and not self._preparation.title:
                self._preparation.title = self._preparation.text = "Getting ready…"
            if not isinstance(target, PathTarget):
                return
            options = ROUGH
        if options.method in STARTING_METHODS or target.kind == "hold":
            start = start or design.chosen
        planar = start if start and isinstance(start.mechanism, Linkage) else None

        def work(watch: Watch) -> Ranked:
            rests = iter([SHOWING_SECONDS])

            def stream(ranked: Ranked) -> None:
                simulate_ahead(ranked)
                if watch.on_candidates:
                    watch.on_candidates(ranked)
                    watch.cancel.wait(next(rests, 0))

            return synthesis.solve(
                target,
                design.limits,
                options,
                start=planar.linkage if planar else None,
                locks=planar.locks if planar else Locks(),
                units=design.units,
                watch=Watch(watch.cancel, watch.on_progress, stream),
            )

        self._search = self._tasks.run(
            "Searching…", work, self._finish, failed=self._fail, found=self._show
        )

    def _show(self, ranked: Ranked) -> None:
        document = self._document
        chosen = document.design.chosen
        picked = bool(self._offered and chosen and chosen.mechanism is not self._offered.mechanism)
        followed = bool(chosen and (chosen.report.sound or chosen.report is UNMEASURED))
        design = merged(document.design, ranked, picked or (self._keep_chosen and followed))
        if not picked:
            self._offered = design.chosen
        if self._undo_text and design != document.design:
            # The edit must not interrupt the very search that makes it.
            search, self._search = self._search, None
            document.edit(self._undo_text, design)
            self._search, self._undo_text = search, ""
        else:
            document.amend(design)
        self.found.emit()

    def _finish(self, ranked: Ranked) -> None:
        self._show(ranked)
        self.finished.emit()
        if not ranked:
            self.message = "Nothing was found. Try more families, more effort or looser limits."

    def _fail(self, message: str) -> None:
        self.message = message
        self._keep_chosen = False

    def _interrupt(self) -> None:
        if self._search:
            self._search.cancel()
        self._search, self._waiting, self.message = None, False, ""
        self.changed.emit()

    def _note_endings(self) -> None:
        if self._preparation and self._preparation.over:
            self._preparation = None
            if self._waiting and self.prepared:
                self._begin(self._undo_text)
            self._waiting = False
            self.changed.emit()
        if self._search and self._search.over:
            self._search = None
            self.changed.emit()

    def _note_refit(self, fitted: Candidate) -> None:
        self._offered = self._offered and fitted


def _refinement_news(before: Candidate, after: Candidate) -> str:
    old, new = before.report, after.report
    if new.sound and not old.sound:
        return "Refined: it now meets every limit."
    if new.score < 0.995 * old.score:
        return f"Refined: the error fell by {100 * (1 - new.score / old.score):.0f} %."
    return "Refining found nothing better near this mechanism."
