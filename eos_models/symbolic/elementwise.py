"""Branching that reads the same on one float, on a one-dimensional array, and on symbols.

With symbols every branch is taken, and the choice is left to the compiled code.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from .expression import Expr

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]
Values: TypeAlias = float | Floats
"""One number, or one for each state."""
Mask: TypeAlias = bool | Flags

_Like = TypeVar("_Like")
absolute = cast("Callable[[_Like], _Like]", abs)  # Type checkers lose a union in abs itself.


def _is_symbol(value: object) -> bool:
    return type(value) is Expr


def choose(condition: Mask, a: Values, b: Values) -> Values:
    if type(condition) is bool:
        return a if condition else b
    return np.where(condition, a, b)


def negate(condition: Mask) -> Mask:
    return condition ^ True


def anywhere(condition: Mask) -> bool:
    if isinstance(condition, bool):
        return condition
    return _is_symbol(condition) or bool(np.count_nonzero(condition))


def everywhere(condition: Mask) -> bool:
    if isinstance(condition, bool):
        return condition
    return not _is_symbol(condition) and bool(np.count_nonzero(condition) == condition.size)


def is_nan(x: Values) -> Mask:
    return x != x


def at_most(x: Values, limit: Values) -> Values:
    """The lesser of the two; x where either is NaN."""
    return choose(x > limit, limit, x)


def at_least(x: Values, limit: Values) -> Values:
    """The greater of the two; x where either is NaN."""
    return choose(x < limit, limit, x)


@overload
def filled(like: object, value: Mask) -> Mask: ...
@overload
def filled(like: object, value: Values) -> Values: ...
def filled(like: object, value: Values | Mask) -> Values | Mask:
    return np.full(len(like), value) if isinstance(like, np.ndarray) else value


def subset(value: _Like, positions: Positions | slice) -> _Like:
    """The chosen elements of an array, or of each array in a named tuple."""
    whole: Any = value
    if isinstance(whole, np.ndarray):
        value = whole[positions]  # type: ignore[assignment]
    elif hasattr(whole, "_make"):
        value = whole._make([subset(item, positions) for item in whole])
    return value


def replace_where(
    condition: Mask, current: object, function: Callable[..., _Like], *args: object
) -> _Like:
    """`current`, replaced by function(*args) where the condition holds.

    The function sees only those elements. It and `current` are one value or a tuple of them.
    """
    if isinstance(condition, bool):
        return function(*args) if condition else cast("_Like", current)
    if _is_symbol(condition):
        pairs = zip(_items(function(*args)), _items(current), strict=True)
        chosen = tuple(choose(condition, *cast("tuple[Values, Values]", pair)) for pair in pairs)
        return cast("_Like", chosen if isinstance(current, tuple) else chosen[0])
    count = np.count_nonzero(condition)
    if count == len(condition):
        return function(*args)
    merged = [np.full(len(condition), item) for item in _items(current)]
    if count:
        (positions,) = condition.nonzero()
        new = function(*[subset(arg, positions) for arg in args])
        for whole, part in zip(merged, _items(new), strict=True):
            whole[positions] = part
    return cast("_Like", tuple(merged) if isinstance(current, tuple) else merged[0])


def _items(value: object) -> tuple[object, ...]:
    return value if isinstance(value, tuple) else (value,)
