"""The functions that built-in formulas are written with."""

from collections.abc import Iterable, Sequence

from .expression import Expr, Num, apply, is_constant, node, operand

__all__ = ["apply"]


def exp(x: Num) -> Num:
    return apply("exp", x)


def log(x: Num) -> Num:
    return apply("log", x)


def sqrt(x: Num) -> Num:
    return apply("sqrt", x)


def minimum(a: Num, b: Num) -> Num:
    return apply("minimum", a, b)


def maximum(a: Num, b: Num) -> Num:
    return apply("maximum", a, b)


def where(condition: Num, a: Num, b: Num) -> Num:
    """`a` where the condition holds, else `b`. A branch that no state takes is not computed."""
    return apply("where", condition, a, b)


def piecewise(x: Num, joints: Sequence[float], pieces: Sequence[Num]) -> Num:
    """The piece whose interval holds x; a joint belongs to the piece below it."""
    result = pieces[-1]
    for joint, piece in reversed(list(zip(joints, pieces[:-1], strict=True))):
        result = where(x <= joint, piece, result)
    return result


def x_log_x(x: Num) -> Num:
    """x ln x, with its limit of 0 at x = 0."""
    return where(x == 0.0, 0.0, x * log(x))


def power_series(x: Num, terms: Iterable[tuple[Num, float]]) -> Num:
    """The sum of n x^t over pairs (n, t). Fractional exponents need x > 0."""
    by_exponent: dict[float, Num] = {}
    for n, t in terms:
        by_exponent[float(t)] = by_exponent.get(t, 0.0) + operand(n)
    exponents = tuple(sorted(t for t, n in by_exponent.items() if not is_constant(n, 0.0)))
    if type(x) is not Expr or exponents in ((), (0.0,)):
        return sum((by_exponent[t] * apply("power", x, t) for t in exponents), 0.0)
    return node("series", (x, *(by_exponent[t] for t in exponents)), exponents)


def polynomial(x: Num, coefficients: Iterable[Num], lowest_power: int = 0) -> Num:
    """c0 + c1 x + c2 x^2 + ..., times x^lowest_power."""
    return power_series(x, ((c, i) for i, c in enumerate(coefficients, lowest_power)))
