"""Offers the two other four-bars that trace the chosen one's curve."""

from dataclasses import replace

from ...kinematics.cognates import cognates, has_cognates
from ...model import Candidate, Design, Linkage, Mechanism
from ...synthesis.verifier import verify
from ..host import Host, Session


def _applies(design: Design) -> bool:
    # Cognates share the curve, but not the turning of the coupler or of the output link.
    linkage, target = design.linkage, design.target
    return (
        linkage is not None and has_cognates(linkage) and (target is None or target.kind == "path")
    )


def _same(cognate: Linkage, other: Mechanism) -> bool:
    """Whether the joints coincide, whichever link drives."""
    if not isinstance(other, Linkage) or len(other.joints) != len(cognate.joints):
        return False
    reach = 1e-6 * cognate.length("A0", "B0")
    return all(
        any(abs(here - there) < reach for there in other.joints.values())
        for here in cognate.joints.values()
    )


def add_cognates(session: Session, host: Host) -> None:
    design = session.document.design
    if design.chosen is None:
        return
    new = [
        Candidate(linkage, verify(linkage, design.target, design.limits), "cognate")
        for linkage in cognates(design.chosen.linkage)
        if not any(_same(linkage, each.mechanism) for each in design.candidates)
    ]
    if not new:
        host.say("Both cognates are in the list already.")
        return
    after = design.chosen_index + 1
    candidates = (*design.candidates[:after], *new, *design.candidates[after:])
    session.document.edit(
        "Add cognates", replace(design, candidates=candidates, chosen_index=after)
    )
    host.canvas.reveal()
    rocking = sum(each.linkage.drive.stroke is None for each in new)
    added = "both cognates" if len(new) == 2 else "the cognate that was not in the list"
    which = "It" if len(new) == 1 else "One" if rocking == 1 else "Each"
    caveat = f" {which} has no link that can drive it past its dead points." * bool(rocking)
    host.say(f"Added {added}: the same curve from other pivots.{caveat}")


def install(session: Session, host: Host) -> None:
    action = host.commands.add(
        "Linkage",
        "Add Roberts cognates",
        lambda: add_cognates(session, host),
        "List the two other four-bars that trace exactly the same curve",
        when=_applies,
        order=70,
    )
    host.results.add_action(action)
