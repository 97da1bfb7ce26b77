"""The widths and layers that a candidate is drawn with."""

from dataclasses import dataclass

from ...model import GROUND, Candidate, Linkage, Sizes, Stack, Target
from ...parts.sizes import sizes_of


@dataclass(frozen=True)
class Looks:
    sizes: Sizes
    stack: Stack

    @classmethod
    def of(
        cls, candidate: Candidate, target: Target | None, before: "Looks | None" = None
    ) -> "Looks":
        """While it is being measured it keeps the layers of `before`, and so its colours."""
        linkage, report = candidate.linkage, candidate.report
        moving = [link for link in linkage.links if link != GROUND]
        stack = report.stack
        if stack is None and before and set(before.stack.layer) == set(moving):
            stack = before.stack
        stack = stack or Stack({link: layer for layer, link in enumerate(moving, 1)})
        return cls(report.sizes or sizes_of(linkage, target), stack)

    def layer(self, link: str) -> int:
        return self.stack.layer.get(link, 1)

    def from_the_base(self, linkage: Linkage) -> list[str]:
        """The moving links that have a shape."""
        return sorted(
            (n for n, held in linkage.links.items() if n != GROUND and held), key=self.layer
        )
