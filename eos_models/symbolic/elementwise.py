"""Branching that reads the same on one float and on a one-dimensional array of them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .expression import Num


def choose(condition: Num, a: Num, b: Num) -> Num:
    if type(condition) is bool:
        return a if condition else b
    return np.where(condition, a, b)


def negate(condition: Num) -> Num:
    return condition ^ True


def is_nan(x: Num) -> Num:
    return x != x


def at_most(x: Num, limit: Num) -> Num:
    """The lesser of the two; x where either is NaN."""
    return choose(x > limit, limit, x)


def at_least(x: Num, limit: Num) -> Num:
    """The greater of the two; x where either is NaN."""
    return choose(x < limit, limit, x)


def filled(like: Num, value: Num) -> Num:
    return np.full(len(like), value) if isinstance(like, np.ndarray) else value


def subset(value: Any, positions: Any) -> Any:
    """The chosen elements of an array, or of each array in a named tuple."""
    if isinstance(value, np.ndarray):
        return value[positions]
    if hasattr(value, "_make"):
        return value._make([subset(item, positions) for item in value])
    return value


def amend(condition: Num, current: Any, function: Callable[..., Any], *args: Any) -> Any:
    """`current`, replaced by function(*args) where the condition holds.

    The function sees only those elements. It and `current` are one value or a tuple of them.
    """
    if type(condition) is bool:
        return function(*args) if condition else current
    count = np.count_nonzero(condition)
    if count == len(condition):
        return function(*args)
    several = isinstance(current, tuple)
    merged = [filled(condition, item) for item in (current if several else (current,))]
    if count:
        positions = np.flatnonzero(condition)
        new = function(*[subset(arg, positions) for arg in args])
        for whole, part in zip(merged, new if several else (new,), strict=True):
            whole[positions] = part
    return tuple(merged) if several else merged[0]
