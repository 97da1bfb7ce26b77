"""Spherical and spatial designs in the window: the 3D view, the pose tables and the cards."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from .... import spatial
from ....model import Candidate, Design, SpatialLinkage, SpatialTarget, Target
from ....report.numbers import decimals_for
from ....spatial.loop import own_length
from ...host import Host, Session
from ...widgets.tables import Figures
from .dimensions import DimensionsForm
from .editing import PoseSelection, first_target, linkage_of
from .page import PosePage
from .path_page import PathPage
from .picture import paint_mechanism
from .view import SpaceView

Rows = list[tuple[str, str]]

_NEW = {
    "spherical": ("Spherical orientations", "Guide a body that turns about one point"),
    "spatial": ("Spatial poses", "Guide a body through positions and orientations in space"),
    "spherical-path": (
        "Path on a sphere",
        "Draw a path for a spherical four-bar, as of a wing tip",
    ),
    "spatial-function": (
        "Function across shafts (RSSR)",
        "Link two crossed shafts by a rod with ball ends, as from a servo to a horn",
    ),
}


def install(session: Session, host: Host) -> None:
    selection = PoseSelection(session.document)
    session.player.simulators[SpatialLinkage] = spatial.simulate
    host.thumbnails.painters[SpatialLinkage] = _paint_thumbnail
    host.add_view(SpaceView(session, host, selection), _in_space)
    host.setup.add_page(PosePage(session, host, selection), "spherical", "spatial")
    host.setup.add_page(PathPage(session, host, selection), "spherical-path")
    for kind, (text, tip) in _NEW.items():
        start, icon = partial(_start, session, host, kind), kind.partition("-")[0]
        host.commands.add("File/New", text, start, tip, icon=icon, order=70)

    def has_linkage(design: Design) -> bool:
        return linkage_of(design) is not None

    def show_joints(design: Design) -> None:
        if linkage := linkage_of(design):
            joints.set_rows(_joint_rows(linkage))

    joints = Figures()
    host.results.add_section("Dimensions", DimensionsForm(session, host), has_linkage, False)
    host.results.add_section("Joints at the start", joints, has_linkage, True)
    session.document.watch(show_joints, "chosen")


def _in_space(design: Design) -> bool:
    if linkage := linkage_of(design):
        return design.target is None or spatial.target_for(linkage, design.target) is not None
    return isinstance(design.target, SpatialTarget)


def _start(session: Session, host: Host, kind: str) -> None:
    units = session.document.design.units
    host.files.new(Design(target=first_target(kind, units), units=units))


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
    shown = target if isinstance(target, SpatialTarget) else None
    paint_mechanism(painter, area, candidate.mechanism, shown)
