"""Runs a formula on a handful of states, such as the last of a search, one state at a time.

An operation on floats costs a fifteenth of a call of NumPy. The operations and functions are those
of `stepwise`, so the results are the same to the last bit.
"""

from collections.abc import Callable
from itertools import count

import numpy as np

from .elementwise import Floats
from .runtime import Program

HANDFUL = 8
_CALLS_THAT_REPAY = 30
"""Writing a formula out as Python costs about as much as this many calls on arrays."""


def on_one_float(ufunc: np.ufunc) -> Callable[[float], float]:
    return lambda x: float(ufunc(x))


def one_by_one(
    formula: Callable[[], Callable[..., object]], results: int, otherwise: Callable[[], Program]
) -> Program:
    """f(*results, *arrays), which fills the results. A float may stand for an array."""
    calls = count()

    def run(*arrays: Floats) -> None:
        if next(calls) < _CALLS_THAT_REPAY:
            return otherwise()(*arrays)
        size = len(arrays[0])
        columns = [a.tolist() if type(a) is np.ndarray else [a] * size for a in arrays[results:]]
        try:
            rows = list(map(formula(), *columns))
        except (ZeroDivisionError, TypeError):  # NumPy divides by zero, and takes 1.0 for true.
            return otherwise()(*arrays)
        for result, values in zip(arrays, np.array(rows).reshape(size, -1).T, strict=False):
            result[...] = values

    return run
