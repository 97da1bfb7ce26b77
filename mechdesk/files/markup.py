"""XML, with errors that name the line."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..model import InputError

MAX_ELEMENTS = 250_000
"""In a drawing, with every copy that `use` makes."""


def parse_xml(text: str) -> Element:
    check_elements(text.count("<") // 2)
    try:
        # The text is decoded already, whatever its declaration says.
        return ElementTree.fromstring(re.sub(r"^\s*(<\?xml[^>]*>)?", "", text, count=1))
    except ElementTree.ParseError as error:
        cause = str(error).partition(":")[0].replace("no element found", "it ends too early")
        raise InputError(f"Line {error.position[0]}: The drawing is damaged ({cause}).") from None


def check_elements(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise InputError(f"The drawing has more elements than the limit of {MAX_ELEMENTS:,}.")
