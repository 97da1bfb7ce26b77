"""Any mechanism's curve as the target."""

from ....files.opening import open_file
from ....kinematics import simulate
from ....model import InputError, Linkage, PathTarget, is_solvable, unit_factor
from ...host import Host, Session
from ...sketch.state import start_path

MECHANISM_FILES = "Mechanisms and designs (*.mech.json *.mechdesk);;All files (*)"
POINTS_PER_TURN = 60


def curve_of(linkage: Linkage) -> PathTarget:
    """Points at equal steps of the drive, so that ticking Timed asks for the same timing."""
    if not linkage.tracer.joint:
        raise InputError("That mechanism has no tracer, so it draws no curve.")
    turns = linkage.drive.cycles
    motion = simulate(linkage, 1 + round(POINTS_PER_TURN * min(max(turns, 0.5), 6)))
    path = PathTarget(motion.trace[:-1] if motion.cyclic else motion.trace, motion.cyclic)
    if not is_solvable(path):
        raise InputError("That mechanism's tracer does not move.")
    return path


def use_curve(session: Session, host: Host, linkage: Linkage) -> None:
    factor = unit_factor(linkage.units, session.document.design.units)
    path = curve_of(linkage.transformed(factor))
    start_path(session.document, "Use a curve as the target", path)
    host.canvas.set_tool(host.sketch.select)
    host.canvas.fit()
    host.say("The curve is now the target. Tick Timed to ask for the same timing too.")


def use_curve_of_file(session: Session, host: Host) -> None:
    path = host.files.ask_open("Use a mechanism's curve as the target", MECHANISM_FILES)
    if path is None:
        return
    chosen = open_file(path).design.chosen
    if chosen is None or not isinstance(chosen.mechanism, Linkage):
        raise InputError(f"{path.name} holds no planar mechanism.")
    use_curve(session, host, chosen.linkage)
