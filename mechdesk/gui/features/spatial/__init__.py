"""Spherical and spatial designs in the window: the 3D view, the pose tables and the cards."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from .... import spatial
from ....model import Candidate, Design, SpatialLinkage, SpatialTarget, Target
from ...tables import Figures
from .editing import PoseSelection, first_pose, poses_of
from .page import PosePage
from .picture import paint_mechanism
from .view import SpaceView

if TYPE_CHECKING:
    from ...window import MainWindow

_NEW = {
    "spherical": ("Spherical orientations", "Guide a body that turns about one point"),
    "spatial": ("Spatial poses", "Guide a body through positions and orientations in space"),
}


def install(window: "MainWindow") -> None:
    selection = PoseSelection(window.document)
    window.player.simulators[SpatialLinkage] = spatial.simulate
    window.thumbnails.painters[SpatialLinkage] = _paint_thumbnail
    window.add_view(SpaceView(window, selection), _in_space)
    window.setup.add_page(PosePage(window, selection), *_NEW)
    for kind, (text, tip) in _NEW.items():
        window.commands.add("File/New", text, partial(_start, window, kind), tip, order=70)

    dimensions = Figures()
    window.results.add_section("Dimensions", dimensions, lambda d: _linkage_of(d) is not None)
    window.document.watch(lambda design: dimensions.set_rows(_dimension_rows(design)), "chosen")


def _linkage_of(design: Design) -> SpatialLinkage | None:
    mechanism = design.chosen.mechanism if design.chosen else None
    return mechanism if isinstance(mechanism, SpatialLinkage) else None


def _in_space(design: Design) -> bool:
    return (poses_of(design) if design.target is not None else _linkage_of(design)) is not None


def _start(window: "MainWindow", kind: str) -> None:
    window.files.new(Design(target=first_pose(kind), units=window.document.design.units))


def _dimension_rows(design: Design) -> list[tuple[str, str]]:
    linkage = _linkage_of(design)
    return [
        (label, f"{value:.2f}°" if unit == "°" else f"{value:.5g} {unit}")
        for label, value, unit in (spatial.dimensions(linkage) if linkage else [])
    ]


def _paint_thumbnail(
    painter: QPainter, area: QRectF, candidate: Candidate, target: Target | None
) -> None:
    assert isinstance(candidate.mechanism, SpatialLinkage)
    poses = target if isinstance(target, SpatialTarget) else None
    paint_mechanism(painter, area, candidate.mechanism, poses)
