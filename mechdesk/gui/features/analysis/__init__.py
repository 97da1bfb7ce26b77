"""Acceleration, drive torque and tolerance, in docks that are hidden until asked for."""

from ...host import Host, Session
from .dynamics import AccelerationPage, TorquePage
from .tolerance import TolerancePage


def install(session: Session, host: Host) -> None:
    for title, page, tip in [
        (
            "Acceleration",
            AccelerationPage(session, host),
            "Plot the tracer's and its link's acceleration",
        ),
        (
            "Torque",
            TorquePage(session, host),
            "Plot the crank torque that a load at the tracer needs",
        ),
        (
            "Tolerance",
            TolerancePage(session, host),
            "Show how far the path can wander in a real linkage",
        ),
    ]:
        host.docks.add(title, page, tip)
        host.results.add_action(host.commands[title])
