"""Spherical and spatial designs in the window: the 3D view, the pose tables and the cards."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from .... import spatial
from ....model import Candidate, Design, SpatialLinkage, SpatialTarget, Target
from ....spatial.loop import own_length
from ...tables import Figures
from ...wording import decimals_for, figure
from .editing import PoseSelection, first_pose, poses_of
from .page import PosePage
from .picture import paint_mechanism
from .view import SpaceView

if TYPE_CHECKING:
    from ...window import MainWindow

Rows = list[tuple[str, str]]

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
        window.commands.add(
            "File/New", text, partial(_start, window, kind), tip, icon=kind, order=70
        )

    _add_figures(window, "Dimensions", _dimension_rows, folded=False)
    _add_figures(window, "Joints at the start", _joint_rows, folded=True)


def _add_figures(
    window: "MainWindow", title: str, rows_of: Callable[[SpatialLinkage], Rows], folded: bool
) -> None:
    def show(design: Design) -> None:
        if linkage := _linkage_of(design):
            figures.set_rows(rows_of(linkage))

    figures = Figures()
    window.results.add_section(title, figures, lambda d: _linkage_of(d) is not None, folded)
    window.document.watch(show, "chosen")


def _linkage_of(design: Design) -> SpatialLinkage | None:
    mechanism = design.chosen.mechanism if design.chosen else None
    return mechanism if isinstance(mechanism, SpatialLinkage) else None


def _in_space(design: Design) -> bool:
    return (poses_of(design) if design.target is not None else _linkage_of(design)) is not None


def _start(window: "MainWindow", kind: str) -> None:
    window.files.new(Design(target=first_pose(kind), units=window.document.design.units))


def _dimension_rows(linkage: SpatialLinkage) -> Rows:
    return [
        (label, f"{value:.2f}°" if unit == "°" else f"{figure(value, 5)} {unit}")
        for label, value, unit in spatial.dimensions(linkage)
    ]


def _joint_rows(linkage: SpatialLinkage) -> Rows:
    rows = []
    decimals = decimals_for(own_length(linkage))
    for name, joint in linkage.joints.items():
        if not linkage.spherical:
            place = ", ".join(f"{x:z.{decimals}f}" for x in joint.point)
            rows.append((f"{name} ({joint.kind}) at", place))
        if joint.kind != "S":
            rows.append((f"{name} axis", ", ".join(f"{x:z.4f}" for x in joint.axis)))
    return rows


def _paint_thumbnail(
    painter: QPainter, area: QRectF, candidate: Candidate, target: Target | None
) -> None:
    assert isinstance(candidate.mechanism, SpatialLinkage)
    poses = target if isinstance(target, SpatialTarget) else None
    paint_mechanism(painter, area, candidate.mechanism, poses)
