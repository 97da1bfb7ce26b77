"""The path being sketched, and which of its points are selected."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from ...model import Design, Indices, PathTarget, Target
from ..document import Document, survives


def path_of(design: Design) -> PathTarget | None:
    target = design.target
    return target if isinstance(target, PathTarget) and len(target) else None


def has_path(design: Design) -> bool:
    return path_of(design) is not None


def start_path(document: Document, text: str, path: Target | None) -> None:
    """Replace the target. What was found for the old one goes, unless it was to be kept."""
    design = document.design
    kept = tuple(each for each in design.candidates if survives(each))
    document.edit(text, replace(design, target=path, candidates=kept, chosen_index=0))


class Selection(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.indices: Indices = np.empty(0, int)
        """Rising indices into the path's points."""
        self._count = 0
        document.watch(self._follow, "target")
        document.loaded.connect(self.clear)

    def __len__(self) -> int:
        return len(self.indices)

    def set(self, indices: Indices) -> None:
        indices = np.flatnonzero(np.bincount(np.asarray(indices, int)))
        if not np.array_equal(indices, self.indices):
            self.indices = indices
            self.changed.emit()

    def clear(self) -> None:
        self.set(np.empty(0, int))

    def _follow(self, design: Design) -> None:
        count = len(path_of(design) or ())
        if count != self._count:
            self._count = count
            self.clear()
