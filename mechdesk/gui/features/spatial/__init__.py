"""Spherical and spatial designs in the window: the 3D view, the pose tables and the cards."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from .... import spatial
from ....model import Candidate, Design, SpatialLinkage, SpatialTarget, Target
from ....report.numbers import decimals_for, figure
from ....spatial.loop import own_length
from ...host import Host, Session
from ...widgets.tables import Figures
from .editing import PoseSelection, first_pose, poses_of
from .page import PosePage
from .picture import paint_mechanism
from .view import SpaceView

Rows = list[tuple[str, str]]

_NEW = {
    "spherical": ("Spherical orientations", "Guide a body that turns about one point"),
    "spatial": ("Spatial poses", "Guide a body through positions and orientations in space"),
}


def install(session: Session, host: Host) -> None:
    selection = PoseSelection(session.document)
    session.player.simulators[SpatialLinkage] = spatial.simulate
    host.thumbnails.painters[SpatialLinkage] = _paint_thumbnail
    host.add_view(SpaceView(session, host, selection), _in_space)
    host.setup.add_page(PosePage(session, host, selection), *_NEW)
    for kind, (text, tip) in _NEW.items():
        host.commands.add(
            "File/New", text, partial(_start, session, host, kind), tip, icon=kind, order=70
        )

    _add_figures(session, host, "Dimensions", _dimension_rows, folded=False)
    _add_figures(session, host, "Joints at the start", _joint_rows, folded=True)


def _add_figures(
    session: Session,
    host: Host,
    title: str,
    rows_of: Callable[[SpatialLinkage], Rows],
    folded: bool,
) -> None:
    def show(design: Design) -> None:
        if linkage := _linkage_of(design):
            figures.set_rows(rows_of(linkage))

    figures = Figures()
    host.results.add_section(title, figures, lambda d: _linkage_of(d) is not None, folded)
    session.document.watch(show, "chosen")


def _linkage_of(design: Design) -> SpatialLinkage | None:
    mechanism = design.chosen.mechanism if design.chosen else None
    return mechanism if isinstance(mechanism, SpatialLinkage) else None


def _in_space(design: Design) -> bool:
    return (poses_of(design) if design.target is not None else _linkage_of(design)) is not None


def _start(session: Session, host: Host, kind: str) -> None:
    host.files.new(Design(target=first_pose(kind), units=session.document.design.units))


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
