"""Runs a long formula on few states, where a call of NumPy costs far more than its arithmetic.

Every value is a row of one table, and all the operations of one kind that are ready go in one
call. They are those of the generated code, so the results are the same to the last bit.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .elementwise import Floats
from .expression import Expr, Num
from .runtime import newton_on_arrays

FEW = 128
"""Beyond this many states, gathering the rows costs more than the calls that it saves."""
_CALLS_PER_BATCH = 5
"""A batch costs about as much as this many plain calls."""

Program = Callable[..., None]


def batches_of(order: Sequence[Expr]) -> list[list[Expr]] | None:
    """The operations by depth and kind. None if too few go together for that to pay."""
    depth: dict[Num, int] = {}
    batches = defaultdict(list)
    for position, item in enumerate(order):
        if item.args:
            depth[item] = 1 + max([depth.get(arg, 0) for arg in item.args])
            batches[depth[item], item.op, position if item.op == "root" else 0].append(item)
    if len(depth) <= _CALLS_PER_BATCH * len(batches):
        return None
    return [batches[key] for key in sorted(batches)]


def in_batches(
    inputs: Sequence[Expr],
    outputs: Sequence[Num],
    batches: list[list[Expr]],
    step_of: Callable[[Expr], Program],
) -> Program:
    """f(*results, *arrays), which fills the results."""
    nodes = [*inputs, *(item for batch in batches for item in batch)]
    rows = {item: i for i, item in enumerate(nodes)}
    constants: list[Num] = []

    def row(value: Num) -> int:
        if type(value) is Expr:
            return rows[value]
        constants.append(value)
        return len(rows) + len(constants) - 1

    program = [
        (
            _function(batch[0], step_of),
            np.array([[row(arg) for arg in item.args] for item in batch]).T.copy(),
            slice(rows[batch[0]], rows[batch[-1]] + 1),
        )
        for batch in batches
    ]
    wanted, computed = [row(output) for output in outputs], len(rows)
    column = np.array(constants, float)[:, None]

    def run(*arrays: Floats) -> None:
        table = np.empty((computed + len(column), len(arrays[0])))
        table[computed:] = column
        for position, values in enumerate(arrays[len(wanted) :]):
            table[position] = values
        take = table.take
        for function, arguments, place in program:
            taken = take(arguments, 0)
            if len(taken) == 2:  # Unpacking an array is slow.
                function(taken[0], taken[1], out=table[place])
            else:
                function(*taken, out=table[place])
        for result, position in zip(arrays, wanted, strict=False):
            result[...] = table[position]

    return run


def _function(item: Expr, step_of: Callable[[Expr], Program]) -> Program:
    if item.op == "root":
        return partial(_root, step_of(item))
    function: Program = _where if item.op == "where" else getattr(np, item.op)
    return function


def _where(condition: Floats, a: Floats, b: Floats, out: Floats) -> None:
    out[...] = np.where(condition, a, b)


def _root(step: Program, *arguments: Floats, out: Floats) -> None:
    newton_on_arrays(step, out[0], *[argument[0] for argument in arguments])
