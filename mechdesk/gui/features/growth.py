"""Add two links to the chosen linkage, or take two away."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ... import synthesis
from ...model import Candidate, Design, PlanarTarget, SpatialTarget
from ...model.options import MOST_LINKS
from ...report.verdicts import change_of_error
from ...synthesis.job import Watch
from ..host import Host, Session
from ..session.document import survives

FEWEST_LINKS = 3
"""A slider-crank's. No linkage moves with fewer."""


def _may_have(more: int, design: Design) -> bool:
    linkage, target = design.linkage, design.target
    if linkage is None or target is None or isinstance(target, SpatialTarget):
        return False
    return FEWEST_LINKS <= len(linkage.links) + more <= MOST_LINKS


def _change(session: Session, host: Host, text: str, make: Callable[..., Candidate]) -> None:
    """The new linkage is listed above its parent, which stays for comparison."""
    design = session.document.design
    parent, target = design.chosen, design.target
    assert parent is not None and isinstance(target, PlanarTarget)

    def work(watch: Watch) -> Candidate:
        return make(parent, target, design.limits, design.options, watch)

    def done(child: Candidate, now: Design) -> None:
        index, listed = now.chosen_index, now.candidates
        child = replace(child, pinned=survives(listed[index]))
        session.document.edit(text, now, candidates=(*listed[:index], child, *listed[index:]))
        host.canvas.reveal()
        host.say(f"{child.mechanism.title}. {change_of_error(parent, child)}")

    session.solver.rework(f"{text}…", work, done)


def install(session: Session, host: Host) -> None:
    for text, more, make, tip in [
        ("Add two links", 2, synthesis.add_links, "Grow the chosen linkage, for a closer fit"),
        ("Simplify", -2, synthesis.remove_links, "Take away the two links that matter least"),
    ]:
        run, when = partial(_change, session, host, text, make), partial(_may_have, more)
        host.results.add_action(host.commands.add("Solve", text, run, tip, when=when, order=20))
