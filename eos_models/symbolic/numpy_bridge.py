"""Lets a plugin's formula call NumPy while it is being traced."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .expression import FUNCTIONS, INFIX, LOGICAL, UFUNCS, UNARY, Num, apply
from .functions import exp, log, maximum, minimum, polynomial, sqrt, where
from .splines import polynomial_pieces

UFUNCS |= {
    op: partial(apply, op) for op in (*UNARY, *INFIX, *LOGICAL, "power", "minimum", "maximum")
}
UFUNCS |= {
    "negative": lambda x: -x,
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "square": lambda x: x * x,
    "reciprocal": lambda x: 1.0 / x,
    "fabs": abs,
    "sign": lambda x: where(x > 0.0, 1.0, where(x < 0.0, -1.0, 0.0)),
    "float_power": lambda x, y: x**y,
    "hypot": lambda x, y: sqrt(x * x + y * y),
    "exp2": lambda x: 2.0**x,
    "log2": lambda x: log(x) / math.log(2.0),
    "log10": lambda x: log(x) / math.log(10.0),
    "logaddexp": lambda x, y: maximum(x, y) + apply("log1p", exp(-abs(x - y))),
    "tan": lambda x: apply("sin", x) / apply("cos", x),
    "arcsin": lambda x: math.pi / 2.0 - apply("arccos", x),
    "sinh": lambda x: (apply("expm1", x) - apply("expm1", -x)) / 2.0,
    "cosh": lambda x: (exp(x) + exp(-x)) / 2.0,
    "arcsinh": lambda x: log(x + sqrt(x * x + 1.0)),
    "arccosh": lambda x: log(x + sqrt(x * x - 1.0)),
    "arctanh": lambda x: (apply("log1p", x) - apply("log1p", -x)) / 2.0,
    "greater": lambda x, y: x > y,
    "greater_equal": lambda x, y: x >= y,
    "not_equal": lambda x, y: x != y,
    "logical_not": lambda x: ~x,
    "logical_or": lambda x, y: x | y,
}


def _clip(x: Num, low: Num | None = None, high: Num | None = None) -> Num:
    x = x if low is None else maximum(x, low)
    return x if high is None else minimum(x, high)


def _interp(
    x: Num, xp: ArrayLike, fp: ArrayLike, left: float | None = None, right: float | None = None
) -> Num:
    """As in NumPy, it keeps its end values beyond the table unless `left` and `right` say else."""
    xs, ys = (np.asarray(values, float) for values in (xp, fp))
    if xs.ndim != 1 or xs.shape != ys.shape or len(xs) < 2 or not np.all(np.diff(xs) > 0.0):
        raise ValueError("np.interp needs two lists of one length, the first rising")
    inside = polynomial_pieces(x, xs, [np.diff(ys) / np.diff(xs), ys[:-1]])
    below, above = ys[0] if left is None else left, ys[-1] if right is None else right
    return where(x < xs[0], below, where(x > xs[-1], above, inside))


FUNCTIONS |= {
    np.interp: _interp,
    np.where: where,
    np.clip: _clip,
    np.polyval: lambda coefficients, x: polynomial(x, list(coefficients)[::-1]),
    np.zeros_like: lambda x, dtype=None: 0.0,
    np.ones_like: lambda x, dtype=None: 1.0,
    np.full_like: lambda x, value, dtype=None: value,
}
