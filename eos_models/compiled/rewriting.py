"""Prepares a graph for machine code: roots become loops, and most divisions multiplications."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from math import nan
from typing import cast

from ..symbolic import Kernel
from ..symbolic.calculus import slot, substitute
from ..symbolic.expression import Expr, Num, in_order, is_constant, looked_up, node
from ..symbolic.functions import where
from ..symbolic.lowering import lower
from ..symbolic.programs import call, loop
from ..symbolic.runtime import MOST_STEPS, newton_step

_WORTH_A_CALL = 800
"""Operations in a step of Newton's method. A longer one is compiled once for all its uses."""


def prepared(outputs: Sequence[Num], exactly: bool) -> list[Num]:
    """Unless `exactly`, a quotient may move by one rounding."""
    lowered = lower(outputs)
    order = in_order(lowered)
    shared = set() if exactly else _by_reciprocal(order)
    new: dict[Expr, Num] = {}
    for item in order:
        args = looked_up(item.args, new)
        if item.op == "root":
            new[item] = _solver(cast("Hashable", item.data[1]), len(args))(*args)
        elif item in shared:
            a, b = args
            new[item] = node("multiply", (a, 1.0 / b))
        elif item.args:
            new[item] = node(item.op, tuple(args), item.data)
    return looked_up(lowered, new)


def _by_reciprocal(order: Sequence[Expr]) -> set[Expr]:
    """Those that share a divisor. In 1 - T/T_c the quotient must be able to be exactly 1."""
    quotients = [item for item in order if item.op == "divide"]
    uses = Counter(item.args[1] for item in quotients)
    near_one = {
        arg
        for item in order
        if item.op in ("add", "subtract")
        and any(is_constant(abs(a), 1.0) for a in item.args if type(a) is float)
        for arg in item.args
    }
    return {
        item
        for item in quotients
        for a, b in [item.args]
        if item not in near_one and not is_constant(a, 1.0) and (type(b) is not Expr or uses[b] > 1)
        if not is_constant(b, 0.0)
    }


@lru_cache(maxsize=256)
def _solver(relative_step: Num, arity: int) -> Callable[..., Num]:
    """A model's kernels share most of their roots, such as that of the density."""

    def solve(start: Num, *constants: Num) -> Num:
        def step(x: Num) -> tuple[Num, Num]:
            slots: dict[Expr, Num] = {slot(i): value for i, value in enumerate([x, *constants])}
            return newton_step(x, substitute([relative_step], slots)[0])

        again, x = loop(step, [start], MOST_STEPS)
        return where(again, nan, x)

    if len(in_order(lower([relative_step]))) <= _WORTH_A_CALL:
        return solve
    kernel = Kernel(solve)
    return lambda *args: call(kernel.graph(arity), kernel, args)[0]
