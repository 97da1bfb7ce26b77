"""Points as a program's source lists them: in Python, JSON, MATLAB or Mathematica."""

import re

from ..source import check_count

_INNERMOST = re.compile(r"(?:\b(\w{1,40}) ?= ?(?:[\w.]{1,20}\()?)?[([{]([-+.,;\s\deE]*)[])}]")
_NAME = re.compile(r"\b[A-Za-z_][\w.]*")


def unlisted(text: str) -> str:
    """A line for each innermost list, if the text is nothing but lists; otherwise the text.

    Lists that follow one another on a line lose their line numbers, and only then.
    """
    code = re.sub(r"(?m)^[ \t]*(?:#|//|%).*", "", text[:10_000])
    if not re.match(r"\s*(\w+ ?:?= ?)?([\w.]+\()?[([{]\s*[-+.\d([{]", code):
        return text
    comments = re.findall(r"(?m)^[ \t]*(?:#|//|%).*", text[:10_000])
    code = re.sub(r"(?:#|//|%).*", "", text)
    code = re.sub(r"(?:np|numpy)\.\w+\d\d\(([-+.\de]+)\)", r"\1", code)  # np.float64(1.5)
    check_count(sum(map(code.count, "([{")) // 2)
    if re.search(r"\d", _NAME.sub("", _INNERMOST.sub("", code))):
        return text
    lists = _INNERMOST.findall(code)
    if len(lists) == 1:  # MATLAB ends a row with a semicolon or a new line
        lists = [("", row) for row in re.split(r"[;\n]", lists[0][1]) if row.strip()]
    elif len(lists) == len(re.findall(r"(?m)^\W*\d.*[])}]", code)) or ";" in lists[0][1]:
        return re.sub(r"^\s*\w+ ?:?= ?([\w.]+\()?", "", text)  # one to a line already
    rows = (" ".join([name, *numbers.replace(",", " ").split()]) for name, numbers in lists)
    return "\n".join([*comments, *rows])
