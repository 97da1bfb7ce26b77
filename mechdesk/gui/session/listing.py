"""Where candidates go in the list."""

from dataclasses import replace

from ...model import Design
from ...synthesis.ranking import alike, order
from .document import survives
from .tasks import Ranked


def merged(design: Design, ranked: Ranked, keep_chosen: bool) -> Design:
    """The design with a search's results in place of the candidates that do not survive it."""
    chosen = design.chosen if keep_chosen else None
    kept = [each for each in design.candidates if survives(each)]
    found = [new for new in ranked if not any(new.mechanism == old.mechanism for old in kept)]
    if chosen and not survives(chosen):
        found = [new for new in found if not alike(new.mechanism, chosen.mechanism)]
        found.insert(
            sum(order(new, design.options) < order(chosen, design.options) for new in found), chosen
        )
    candidates = (*kept, *found)
    wanted = (chosen or ranked[0]).mechanism if chosen or ranked else None
    index = next((i for i, each in enumerate(candidates) if each.mechanism == wanted), 0)
    return replace(design, candidates=candidates, chosen_index=index)


def reordered(design: Design, sort: str) -> Design:
    """The same candidates in another order. The chosen one stays chosen."""
    options = replace(design.options, sort=sort)
    listed = tuple(sorted(design.candidates, key=lambda each: order(each, options)))
    index = next((i for i, each in enumerate(listed) if each is design.chosen), 0)
    return replace(design, options=options, candidates=listed, chosen_index=index)
