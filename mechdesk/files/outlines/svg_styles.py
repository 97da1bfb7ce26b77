"""How an SVG element looks, once its attributes, the style sheets and its own style are weighed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from ...model import InputError

Style = Mapping[str, str]

INHERITED = ("fill", "fill-opacity", "stroke", "stroke-opacity", "visibility")

_MOST_MATCHES = 20_000_000
"""Selectors times elements: about a minute's work, and far beyond any real drawing."""


class Styles:
    def __init__(self, root: Element) -> None:
        import cssselect2

        self._matched: dict[Element, list[tuple[str, str, bool]]] = {}
        sheets = [e.text or "" for e in root.iter() if e.tag.rpartition("}")[2] == "style"]
        matcher, searching = cssselect2.Matcher(), 0
        for selectors, block in _rules("\n".join(sheets)):
            with suppress(cssselect2.SelectorError):  # a renderer passes over such a rule too
                for selector in cssselect2.compile_selector_list(selectors):
                    matcher.add_selector(selector, _declarations(block))
                    searching += not (selector.id or selector.class_name)
        if searching * sum(1 for _ in root.iter()) > _MOST_MATCHES:
            raise InputError("The drawing has too many style rules for its size.")
        if matcher.order:
            for each in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
                blocks = (block for _, _, pseudo, block in matcher.match(each) if not pseudo)
                self._matched[each.etree_element] = [line for block in blocks for line in block]

    def of(self, element: Element, parent: Style) -> dict[str, str]:
        """Its attributes and properties, with those that it inherits."""
        lines = [*self._matched.get(element, ()), *_declarations(element.get("style", ""))]
        own = element.attrib | {name: value for name, value, _ in sorted(lines, key=lambda d: d[2])}
        inherited = {name: parent[name] for name in INHERITED if name in parent}
        return inherited | {n: value.strip() for n, value in own.items() if value != "inherit"}


def is_hidden(style: Style) -> bool:
    """Then nothing inside it is drawn either."""
    return style.get("display", "").lower() == "none" or _is_zero(style.get("opacity", "1"))


def paint(style: Style, kind: str) -> str:
    """The "fill" or the "stroke" as "" for none, "white", or "ink" for anything else."""
    # A stroke of no width counts: cutting programs take it for a hairline.
    colour = style.get(kind, "black" if kind == "fill" else "none")
    return "" if _is_zero(style.get(f"{kind}-opacity", "1")) else _shade(colour)


@lru_cache(maxsize=256)
def _shade(colour: str) -> str:
    from tinycss2.color3 import parse_color

    rgba = parse_color(colour)
    if not isinstance(rgba, tuple):
        return "" if colour.lower() == "none" else "ink"
    return "" if not rgba[3] else "white" if min(rgba[:3]) > 0.99 else "ink"


def _is_zero(share: str) -> bool:
    try:
        return float(share.removesuffix("%")) <= 0
    except ValueError:
        return False


def _rules(sheet: str | list[Any]) -> Iterator[tuple[list[Any], str]]:
    import tinycss2

    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            yield rule.prelude, tinycss2.serialize(rule.content)
        elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            media = {word.strip() for word in tinycss2.serialize(rule.prelude).lower().split(",")}
            if media & {"all", "screen"}:
                yield from _rules(rule.content)


@lru_cache(maxsize=1024)
def _declarations(block: str) -> tuple[tuple[str, str, bool], ...]:
    """Each property's name and value, and whether it is important."""
    import tinycss2

    return tuple(
        (line.lower_name, tinycss2.serialize(line.value).strip(), line.important)
        for line in tinycss2.parse_declaration_list(block, skip_comments=True)
        if line.type == "declaration"
    )
