"""Lets a plugin's formula call NumPy while it is being traced."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .expression import INFIX, LOGICAL, UNARY, Expr, Num, apply
from .functions import exp, log, maximum, minimum, polynomial, sqrt, where

_DIRECT = {*UNARY, *INFIX, *LOGICAL, "power", "minimum", "maximum"}

_UFUNCS: dict[str, Callable[..., Num]] = {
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
    "logical_or": lambda x, y: x | y if type(x) is Expr else y | x,
}


def _clip(x: Num, low: Num = None, high: Num = None) -> Num:
    x = x if low is None else maximum(x, low)
    return x if high is None else minimum(x, high)


_FUNCTIONS: dict[Any, Callable[..., Num]] = {
    np.where: where,
    np.clip: _clip,
    np.polyval: lambda coefficients, x: polynomial(x, list(coefficients)[::-1]),
    np.zeros_like: lambda x, dtype=None: 0.0,
    np.ones_like: lambda x, dtype=None: 1.0,
    np.full_like: lambda x, value, dtype=None: value,
}


def call_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    name = ufunc.__name__
    if method != "__call__" or options or (name not in _DIRECT and name not in _UFUNCS):
        raise TypeError(f"this use of {name} cannot be differentiated, so a formula cannot make it")
    if any(isinstance(item, np.ndarray) and item.ndim for item in inputs):
        # An array of coefficients: one expression for each.
        elements = [np.asarray(item, dtype=object) for item in inputs]
        return np.frompyfunc(ufunc, len(inputs), 1)(*elements)
    values = [item.item() if isinstance(item, np.ndarray | np.generic) else item for item in inputs]
    return apply(name, *values) if name in _DIRECT else _UFUNCS[name](*values)


def call_function(function: Any, args: tuple[Any, ...], options: dict[str, Any]) -> Any:
    if function not in _FUNCTIONS:
        allowed = ", ".join(f"np.{known.__name__}" for known in _FUNCTIONS)
        raise TypeError(
            f"a formula cannot use np.{function.__name__}; it can use arithmetic, ufuncs, {allowed}"
        )
    return _FUNCTIONS[function](*args, **options)
