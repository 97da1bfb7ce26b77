"""Placing poses, and choosing among the linkages that carry a body through them."""

from ...host import Host, Session
from .curves import Curves
from .page import PosePage
from .pair_map import add_pair_map
from .results import add_driving_dyad, add_error_table, add_method_options
from .scene import PoseScene
from .state import PoseSelection
from .tools import add_tools


def install(session: Session, host: Host) -> None:
    selection = PoseSelection(session.document)
    PoseScene(session, host, selection)
    add_tools(session, host, selection)
    host.setup.add_page(PosePage(session, host, selection), "poses")
    add_error_table(session, host, selection)
    add_method_options(session, host)
    add_driving_dyad(session, host)
    add_pair_map(session, host, Curves(session, host))
