import numpy as np
import pytest

from mechdesk.model import InputError
from mechdesk.model.formula import evaluate, tabulate

X = np.linspace(1, 2, 5)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("x^1.8", X**1.8),
        ("y = X**2 - 3*x + 1", X**2 - 3 * X + 1),
        ("-x^2", -(X**2)),
        ("2^-x", 2**-X),
        ("2^3^2", 512),
        ("8/4/2 - 1 - 1", -1),
        ("2x(x + 1)", 2 * X * (X + 1)),
        ("sin(2pi x/3) + 1e-1", np.sin(2 * np.pi * X / 3) + 0.1),
        ("max(x, 1.5) × log10(100) − x²", 2 * np.maximum(X, 1.5) - X**2),
        ("cos(rad(60)) + ln(e) + .5", 2),
    ],
)
def test_arithmetic(formula, expected):
    assert evaluate(formula, X) == pytest.approx(expected + 0 * X)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("", "Type a formula"),
        ("x +", "ends too soon"),
        ("(x", "closing bracket"),
        ("x)", "unexpected “\\)”"),
        ("x 2", "unexpected “2”"),
        ("sin x", "needs brackets"),
        ("max(x)", "two values"),
        ("(1,5) x", "point for decimals"),
        ("t^2", "cannot use “t”"),
        ("print(x)", "cannot use “print”"),
        ("x.real", "unexpected “.”"),
        ("1/(x - 1.5)", "at x = 1.5"),
        ("sqrt(-x)", "at x = 1"),
        ("9^9^9^9", "no finite value"),
        ("(" * 100 + "x" + ")" * 100, "nested"),
        ("-" * 300 + "x", "nested"),
        ("x+" * 300 + "x", "longer"),
    ],
)
def test_a_bad_formula_names_its_fault(formula, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(formula, X)


def test_random_text_gives_numbers_or_a_message():
    rng = np.random.default_rng(0)
    words = [*"x12.+-*/^(),e ①é", "sin(", "max(", "pi"]
    read = 0
    for _ in range(3000):
        try:
            values = evaluate("".join(rng.choice(words, rng.integers(1, 8))), X)
        except InputError:
            continue
        read += 1
        assert np.isfinite(values).all() and values.shape == X.shape
    assert read > 100


def test_tabulates_yangs_function():
    crank, rocker = tabulate("x^1.8", (1, 5), (150, 60), (90, 0), 11)
    assert crank[:3] == pytest.approx([150, 141, 132])
    assert rocker[[0, 1, 5, 10]] == pytest.approx([90, 85.6237, 57.2759, 0], abs=1e-4)


def test_a_function_that_returns_spans_the_output_range():
    _, output = tabulate("-sin(x)", (0, np.pi), (0, 180), (10, 50), 5)
    assert output[[0, 2, 4]] == pytest.approx([10, 50, 10])


def test_a_constant_or_an_empty_range_is_refused():
    with pytest.raises(InputError, match="never changes"):
        tabulate("3", (0, 1), (0, 90), (0, 90))
    with pytest.raises(InputError, match="range of x"):
        tabulate("x", (1, 1), (0, 90), (0, 90))
