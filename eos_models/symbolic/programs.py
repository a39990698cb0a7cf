"""Traces a solver: code that calls kernels, branches and iterates, rather than one formula.

In its graph a kernel stays a "call", a search is a "loop", and an "item" picks one of their
results. Only the compiled back end runs such a graph.
"""

from collections.abc import Callable, Sequence
from typing import cast

from .calculus import closed
from .elementwise import Values
from .expression import Expr, Num, node, operand
from .tracing import Graph, mode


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


def repeated(
    step: Callable[..., Sequence[Values]], state: Sequence[Values], times: int
) -> Sequence[Values]:
    """`state = step(*state)` so many times. Traced, it is one loop and not as many copies."""
    if mode.is_program:
        return cast("list[Values]", loop(lambda *now: [True, *step(*now)], state, times)[1:])
    for _ in range(times):
        state = step(*state)
    return state
