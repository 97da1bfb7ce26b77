"""Text split into cells, by whichever separator it uses."""

import csv
import re
from dataclasses import dataclass, field

from ...model import InputError
from ..source import MAX_POINTS, check_count, check_values
from .lists import unlisted
from .numerals import numeral

SPARE_ROWS = 1000
"""Titles and headers, over and above the points."""

_SEPARATORS = ("\t", ";", "|", ",", " ")
# A spreadsheet's error values, such as #N/A, are not comments.
_COMMENT = re.compile(r"""["']?(?:#+(?!#|N/A|NV\b|[A-Z/0]{3,9}[!?])|//+|%+|!)""")
_END_COMMENT = re.compile(r"\s(?:#\s|#[a-z]|//).*")
_HASH_LABEL = re.compile(r"(?m)^[ \t]*#(?=\w+(?:[,;\t| ]+[-+.]*\d[\d.eE+-]*){2})")
_TUPLE = re.compile(r"[([{][([{\s]*[-+\d.][^][(){}]*[])}][])},;\s]*")


@dataclass
class Sheet:
    """The rows that are not empty, with their numbers in the file."""

    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    """Those above the first row of numbers, without their marks: one may be the header."""
    captions: dict[int, str] = field(default_factory=dict)
    """Comments anywhere, by their numbers in the file: one may name the rows below it."""
    notes: list[str] = field(default_factory=list)
    flaw: str = ""
    """What is wrong with some of the cells: the cause, if the table then cannot be read."""
    separator: str = ""
    row_word: str = "Line"

    def add(self, number: int, cells: list[str]) -> None:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.rows.append(cells)
            self.numbers.append(number)

    def place(self, row: int) -> str:
        return f"{self.row_word} {self.numbers[row]}"


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def count_numbers(cells: list[str]) -> int:
    return sum(numeral(cell) is not None for cell in cells)


def split_text(text: str) -> Sheet:
    if text.count("\n") > 4 * (MAX_POINTS + SPARE_ROWS):
        check_count(text.count("\n"))
    text = unlisted(text)
    if "#" in text and not re.search(r"(?m)^(?![ \t]*#).{0,200}\d[,;\t| ]+[-+.]*\d", text):
        text = _HASH_LABEL.sub("No.", text)  # with no other numbers, #1 and #2 label the rows
    sheet = Sheet()
    lines: dict[int, str] = {}
    started = False
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip().lstrip("\ufeff")
        if not bare[-1:].isdigit() and (not bare or _is_rule(bare)):
            continue
        if comment := _COMMENT.match(bare):
            sheet.captions[number] = bare[comment.end() :].strip(' "')
            if not started:
                sheet.comments.append(sheet.captions[number])
        elif not lines and re.fullmatch(r'"?sep=.?"?[,;]*', bare, re.IGNORECASE):
            continue  # Excel's hint; the rows themselves are the better witness
        else:
            if "#" in line or "//" in line:
                line = _END_COMMENT.sub("", line)
            if bare[0] in "([{" and _TUPLE.fullmatch(bare):
                line = bare.strip("()[]{},; ")
            lines[number] = line
            started = started or bare[0] in "+-.0123456789"
            if len(lines) > MAX_POINTS + SPARE_ROWS:
                check_count(len(lines))
    sheet.separator = _separator(list(lines.values()))
    check_values(text.count(sheet.separator) if sheet.separator != " " else len(text) // 20)
    pending = iter(lines.items())
    for number, line in pending:
        # A quoted cell may run over several lines.
        while '"' in line and _ends_in_quotes(line, sheet.separator):
            following = next(pending, None)
            if following is None or len(line) > 2000:
                raise InputError(f"Line {number}: A quotation mark is never closed.")
            line += " " + following[1]
        sheet.add(number, _split(line, sheet.separator))
    return sheet


def _is_rule(line: str) -> bool:
    """A line that only frames the table: a rule, a bracket, or a fence of Markdown."""
    ruled = not line.strip("-=_+|:* \t") and re.search("---|===|___|\\*{3}", line)
    return bool(ruled or not line.strip("[](){};, \t") or line.startswith("```"))


def _ends_in_quotes(line: str, separator: str) -> bool:
    if line.count('"') % 2 == 0:
        return False
    last = line.replace('""', "").rpartition('"')[0].rstrip(" " * (separator != " "))
    return not last or last.endswith(separator)


def _split(line: str, separator: str) -> list[str]:
    if '"' in line:
        line = line.strip().replace("\t", " ") if separator == " " else line
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [line]
        return [cell.strip().removeprefix("=").removeprefix('"') for cell in _unwrapped(cells)]
    return line.split() if separator == " " else [cell.strip() for cell in line.split(separator)]


def _unwrapped(cells: list[str]) -> list[str]:
    """Without the ="12" that keeps a spreadsheet from reformatting a number."""
    return [c[2:-1] if c.startswith('="') and c.endswith('"') else c for c in cells]


def _separator(lines: list[str]) -> str:
    """The separator that turns most of a sample of the lines into rows of numbers."""
    sample = [line[:2000] for line in lines[:: max(1, len(lines) // 60)]]

    def merit(separator: str) -> float:
        total = 0.0
        for line in sample:
            cells = [cell for cell in _split(line, separator) if cell]
            if (numbers := count_numbers(cells)) >= 2:
                # "1,5;2,5" split at commas has two numbers too, but leaves "5;2" between them.
                torn = any(re.fullmatch(r"[-+\d.,]+[\s;|][-+\d.,\s;|]+", c) for c in cells)
                total += 0.5 if torn and numbers < len(cells) else 1
        return total

    best = max(_SEPARATORS, key=merit)
    if merit(best):
        return best
    return next((s for s in _SEPARATORS if any(s in line for line in sample)), ",")
