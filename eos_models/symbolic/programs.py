"""Traces a solver: code that calls kernels, branches and iterates, rather than one formula.

In its graph a kernel stays a "call", a search is a "loop", and an "item" picks one of their
results. Only the compiled back end runs such a graph.
"""

from _thread import _local
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

import numpy as np

from .calculus import closed
from .expression import Expr, Num, node, operand


class Graph(NamedTuple):
    inputs: list[Expr]
    outputs: list[Num]


class _Mode(_local):
    is_program = False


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
    return Graph(inputs, [operand(x) for x in (result if isinstance(result, tuple) else (result,))])


def _items(whole: Expr, count: int) -> list[Expr]:
    return [node("item", (whole,), (position,)) for position in range(count)]


def call(graph: Graph, owner: object, args: Sequence[object]) -> list[Expr]:
    """The results of the `owner`, a kernel with this graph."""
    whole = node("call", tuple(map(operand, args)), (cast("Num", owner),))
    return _items(whole, len(graph.outputs))


def loop(step: Callable[..., Sequence[Num]], start: Sequence[object], most: int) -> list[Expr]:
    """Repeats `again, *state = step(*state)` until `again` is false, at most `most` times.

    The results are the last `again` and state.
    """
    state = [Expr() for _ in start]
    body, constants = closed(state, [operand(value) for value in step(*state)])
    return _items(node("loop", (*map(operand, start), *constants), (most, *body)), len(body))
