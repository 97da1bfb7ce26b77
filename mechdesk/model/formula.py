"""Formulas in x, read as arithmetic and never executed."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import InputError
from .arrays import Floats

LONGEST = 400
DEEPEST = 40
MOST_POINTS = 3601

CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
FUNCTIONS: dict[str, np.ufunc] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "exp": np.exp,
    "ln": np.log,
    "log": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "abs": np.absolute,
    "rad": np.radians,
    "deg": np.degrees,
    "min": np.minimum,
    "max": np.maximum,
}

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[a-z_][a-z_0-9]*|\S")
_SPELLINGS = {"**": "^", "×": "*", "·": "*", "÷": "/", "−": "-", "²": "^2", "³": "^3"}


def evaluate(formula: str, x: Floats) -> Floats:
    """The formula's value at each x. The cost is linear in its length, which is bounded."""
    if len(formula) > LONGEST:
        raise InputError(f"The formula is longer than {LONGEST} characters.")
    text = re.sub(r"^\s*(y|f\(x\))\s*=", "", formula.lower())
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    if not text.strip():
        raise InputError("Type a formula in x, such as x^2.")
    with np.errstate(all="ignore"):
        values: Floats = np.zeros(x.shape) + _Reader(_TOKEN.findall(text), x).whole()
    missing = ~np.isfinite(values)
    if missing.any():
        raise InputError(f"The formula has no finite value at x = {x[missing][0]:g}.")
    return values


def tabulate(
    formula: str,
    x_range: tuple[float, float],
    input_range_deg: tuple[float, float],
    output_range_deg: tuple[float, float],
    count: int = 31,
) -> tuple[Floats, Floats]:
    """Input and output angles at equal steps of x.

    The ends of `x_range` map to the ends of the input range. The formula's lowest and highest
    values map to the ends of the output range, the one that comes first to the first.
    """
    if not 3 <= count <= MOST_POINTS:
        raise InputError(f"A formula needs from 3 to {MOST_POINTS} points.")
    ranges = {"x": x_range, "the input": input_range_deg, "the output": output_range_deg}
    for what, (first, last) in ranges.items():
        if not math.isfinite(last - first) or first == last:
            raise InputError(f"The range of {what} needs two different, finite ends.")
    y = evaluate(formula, np.linspace(*x_range, count))
    y = y / max(float(abs(y).max()), 1e-300)
    if np.ptp(y) < 1e-12:
        raise InputError("The formula's value never changes over this range.")
    start, end = y[sorted([y.argmin(), y.argmax()])]
    first, last = output_range_deg
    return np.linspace(*input_range_deg, count), first + (last - first) * (y - start) / (
        end - start
    )


def source(formula: str, x_range: tuple[float, float]) -> str:
    """How a target records the formula that it came from."""
    return f"{formula}, x from {x_range[0]:z.10g} to {x_range[1]:z.10g}"


def unsource(text: str) -> tuple[str, tuple[float, float]] | None:
    formula, _, ends = text.rpartition(", x from ")
    try:
        first, last = map(float, ends.split(" to "))
    except ValueError:
        return None
    return formula, (first, last)


class _Reader:
    """Recursive descent that computes as it reads."""

    def __init__(self, tokens: list[str], x: Floats) -> None:
        self.ahead = ["", *reversed(tokens)]
        self.names = {"x": x, **CONSTANTS}
        self.depth = 0

    def whole(self) -> Any:
        value = self.sum()
        if self.ahead[-1]:
            raise InputError(f"The formula has an unexpected “{self.ahead[-1]}”.")
        return value

    def take(self, *tokens: str) -> str:
        return self.ahead.pop() if self.ahead[-1] in tokens else ""

    def sum(self) -> Any:
        value = self.product()
        while sign := self.take("+", "-"):
            value = (np.add if sign == "+" else np.subtract)(value, self.product())
        return value

    def product(self) -> Any:
        value = self.signed()
        while True:
            if self.take("/"):
                value = np.divide(value, self.signed())
            elif self.take("*") or self.ahead[-1] == "(" or self.ahead[-1][:1].isalpha():
                value = np.multiply(value, self.signed())
            else:
                return value

    def signed(self) -> Any:
        if sign := self.take("+", "-"):
            return np.multiply(-1.0 if sign == "-" else 1.0, self.nested(self.signed))
        value = self.atom()
        return np.power(value, self.nested(self.signed)) if self.take("^") else value

    def nested(self, read: Callable[[], Any]) -> Any:
        self.depth += 1
        if self.depth > DEEPEST:
            raise InputError(f"The formula is nested more than {DEEPEST} deep.")
        value = read()
        self.depth -= 1
        return value

    def atom(self) -> Any:
        if self.ahead[-1] == "(":
            return self.bracketed(1, "A bracket")[0]
        token = self.ahead.pop()
        if not token:
            raise InputError("The formula ends too soon.")
        if token in self.names:
            return self.names[token]
        if token in FUNCTIONS:
            return FUNCTIONS[token](*self.bracketed(FUNCTIONS[token].nin, token))
        if re.match(r"\.?[0-9]", token):
            return float(token)
        if token.isidentifier():
            known = ", ".join(FUNCTIONS)
            raise InputError(f"The formula cannot use “{token}”. It knows x, pi, e and {known}.")
        raise InputError(f"The formula has an unexpected “{token}”.")

    def bracketed(self, count: int, owner: str) -> list[Any]:
        if not self.take("("):
            raise InputError(f"{owner} needs brackets, as in {owner}(x{', 0' * (count - 1)}).")
        values = [self.nested(self.sum)]
        while self.take(","):
            values.append(self.nested(self.sum))
        if not self.take(")"):
            found = self.ahead[-1]
            fault = f"has an unexpected “{found}”" if found else "lacks a closing bracket"
            raise InputError(f"The formula {fault}.")
        if len(values) != count:
            wanted = "one value, with a point for decimals" if count == 1 else "two values"
            raise InputError(f"{owner} takes {wanted}.")
        return values
