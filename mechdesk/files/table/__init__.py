"""Tables of points, poses and angles, as people really save them.

Text becomes a sheet of cells (`cells`, `workbook`), the sheet becomes named columns of numbers
(`columns`, `headings`, `numerals`), and the columns become a target (`targets`).
"""

from ...model import Target
from ..text import plain
from .cells import split_text
from .clean import target_to_csv
from .targets import read_sheet

__all__ = ["parse_target", "target_to_csv"]


def parse_target(text: str, closed: bool | None = None, *, header: str = "") -> Target:
    """The target in a pasted table. It may be too short to solve: its `check` tells.

    `header`, such as "x,y,angle_deg", names the columns if the text does not and has as many.
    """
    opened = read_sheet(split_text(plain(text)), closed, header=header, unfinished=True)
    assert opened.design.target is not None
    return opened.design.target
