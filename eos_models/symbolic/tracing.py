"""Records a function's arithmetic by calling it with symbols."""

from _thread import _local
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from .expression import Expr, Num, operand


class Graph(NamedTuple):
    inputs: list[Expr]
    outputs: list[Num]


class _Mode(_local):
    is_program = False
    """Whether this thread is tracing a solver, and not one of the formulas that it calls."""


mode = _Mode()


@contextmanager
def _tracing(is_program: bool) -> Iterator[None]:
    before, mode.is_program = mode.is_program, is_program
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        mode.is_program = before


def trace(function: Callable[..., object], arity: int, is_program: bool = False) -> Graph:
    inputs = [Expr() for _ in range(arity)]
    with _tracing(is_program):
        result = function(*inputs)
    return Graph(
        inputs, [operand(x) for x in (result if isinstance(result, tuple | list) else (result,))]
    )
