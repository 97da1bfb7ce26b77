"""The open design, and its history as snapshots."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypedDict, Unpack

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...files.source import digest_of
from ...model import UNMEASURED, Backdrop, Candidate, Design, Limits, Options, Stock, Target

OWN_METHODS = ("edited", "file")
"""Candidates from these sources are the designer's own work, which no solve throws away."""


class Changes(TypedDict, total=False):
    target: Target | None
    limits: Limits
    options: Options
    candidates: tuple[Candidate, ...]
    chosen_index: int
    units: str
    name: str
    backdrop: Backdrop | None
    stock: Stock


def with_chosen(design: Design, candidate: Candidate) -> Design:
    """The design with its chosen candidate replaced, or with a first one."""
    if design.chosen is None:
        return with_added(design, [candidate])
    candidates = list(design.candidates)
    candidates[design.chosen_index] = candidate
    return replace(design, candidates=tuple(candidates))


def with_added(design: Design, candidates: Sequence[Candidate]) -> Design:
    """The design with more candidates at the top of its list, the first of them chosen."""
    return replace(design, candidates=(*candidates, *design.candidates), chosen_index=0)


def survives(candidate: Candidate) -> bool:
    """Whether it stays when the next solve brings its results."""
    return candidate.pinned or candidate.method in OWN_METHODS


class Document(QObject):
    changed = Signal()
    """The design is different, for whatever reason."""
    task_changed = Signal()
    """An edit changed the target, limits, options or stock, and brought no candidates."""
    interrupted = Signal()
    """Work that began on an earlier design is no longer wanted."""
    loaded = Signal()
    saved = Signal()
    history_changed = Signal()
    _changed_calmly = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.design = Design()
        self.path: Path | None = None
        self.digest = ""
        """Of the file at `path`, as it was read or last saved."""
        self.history = QUndoStack(self)
        self.history.setUndoLimit(200)
        self.history.indexChanged.connect(self.history_changed)
        self._before_preview: Design | None = None
        self._brings_candidates = False
        self._amended = False
        self._calm = QTimer(self, singleShot=True, interval=130)
        self._calm.timeout.connect(self._changed_calmly)

    @property
    def modified(self) -> bool:
        return self._amended or not self.history.isClean()

    @property
    def previewing(self) -> bool:
        return self._before_preview is not None

    @property
    def settled(self) -> Design:
        """The design without the drag that is under way."""
        return self._before_preview or self.design

    def watch(self, show: Callable[[Design], object], *fields: str, calm: bool = False) -> None:
        """Call `show` now, and whenever one of the design's fields (or `chosen`) is replaced.

        A `calm` watcher sees only a few of the steps of a drag, leaving the time to the canvas.
        """
        seen = [getattr(self.design, field) for field in fields]

        def check() -> None:
            now = [getattr(self.design, field) for field in fields]
            if not fields or any(a is not b for a, b in zip(seen, now, strict=True)):
                seen[:] = now
                show(self.design)

        (self._changed_calmly if calm else self.changed).connect(check)
        show(self.design)

    def edit(self, text: str, design: Design | None = None, /, **changes: Unpack[Changes]) -> None:
        """Make one undoable change. It includes the previews that led up to it."""
        before = self.settled
        after = self._changed(design, changes)
        brings_candidates = self._brings_candidates
        self._before_preview, self._brings_candidates = None, False
        if after == before:
            self._show(before)
            return
        remeasure = (after.target, after.limits) != (before.target, before.limits)
        search = replace(after.options, sort=before.options.sort)  # an order needs no new search
        new_task = remeasure or (search, after.stock) != (before.options, before.stock)
        if remeasure and not brings_candidates:
            stale = tuple(replace(each, report=UNMEASURED) for each in after.candidates)
            after = replace(after, candidates=stale)
        if new_task or _mechanisms(after) != _mechanisms(before):
            self.interrupted.emit()
        self.history.push(_Snapshot(self, text, before))
        self._show(after)
        if new_task and not brings_candidates:
            self.task_changed.emit()

    def preview(self, design: Design | None = None, /, **changes: Unpack[Changes]) -> None:
        """Show a step of a drag. End with `edit` to keep it, or `revert`."""
        if self._before_preview is None:
            self._before_preview = self.design
            self.interrupted.emit()
        self._show(self._changed(design, changes))

    def revert(self) -> None:
        if self.previewing:
            before, self._before_preview, self._brings_candidates = self.settled, None, False
            self.interrupted.emit()
            self._show(before)

    def amend(self, design: Design, needs_saving: bool = True) -> None:
        """Add results to the last edit, without a step of their own in the history."""
        self._amended |= needs_saving and self.history.isClean() and not self.previewing
        self._show(design)

    def choose(self, index: int) -> None:
        if index != self.design.chosen_index:
            self._show(replace(self.design, chosen_index=index))

    def load(
        self, design: Design, path: Path | None = None, modified: bool = False, digest: str = ""
    ) -> None:
        """Start again from this design. `path` is where Save writes."""
        self.interrupted.emit()
        self._before_preview, self._brings_candidates = None, False
        self.path, self._amended = path, modified
        self.digest = digest or digest_of(path)
        self.history.clear()
        self._show(design)
        self.loaded.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._amended = path, False
        self.digest = digest_of(path)
        self.history.setClean()
        self.saved.emit()

    def swap(self, design: Design) -> Design:
        """Step through the history: show this design and hand back the one that was shown."""
        self.revert()
        self.interrupted.emit()
        shown = self.design
        self._show(design)
        return shown

    def _changed(self, design: Design | None, changes: Changes) -> Design:
        after = replace(design or self.design, **changes)
        known = {id(each) for each in (*self.design.candidates, *self.settled.candidates)}
        self._brings_candidates |= any(id(each) not in known for each in after.candidates)
        return after.with_stock(after.stock)

    def _show(self, design: Design) -> None:
        self.design = design
        self.changed.emit()
        if not self.previewing:
            self._calm.stop()
            self._changed_calmly.emit()
        elif not self._calm.isActive():
            self._calm.start()


def _mechanisms(design: Design) -> list[object]:
    return [(each.mechanism, each.locks) for each in design.candidates]


class _Snapshot(QUndoCommand):
    """Holds whichever of the two designs is not shown, so results added later are kept too."""

    def __init__(self, document: Document, text: str, before: Design) -> None:
        super().__init__(text)
        self._document = document
        self._other = before
        self._undone = False

    def undo(self) -> None:
        self._undone = True
        self._other = self._document.swap(self._other)

    def redo(self) -> None:
        if self._undone:
            self._other = self._document.swap(self._other)
