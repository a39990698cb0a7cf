"""Runs a long formula on few states, where a call of NumPy costs far more than its arithmetic.

Every value is a row of one table, and all the operations of one kind that are ready go in one
call. They are those of `stepwise`, so the results are the same to the last bit.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, cast

import numpy as np

from .elementwise import Floats
from .expression import Expr, Num
from .operations import Operations
from .runtime import Program, apart_on_arrays, loop_on_arrays, taking

_NARROW, FEW = 32, 128
"""The widths of a table. With more states, gathering rows costs more than the calls it saves."""
_CALLS_PER_BATCH = 3
"""A batch costs about as much as this many plain calls."""
_Call = tuple[Callable[..., object], Sequence[object]]


class _Room:
    """Memory that tables are laid over, one run at a time. Their views of it are made only once."""

    def __init__(self, numbers: int) -> None:
        self.memory = np.zeros(numbers)
        self.size = 0
        """The number of states in this run. The other columns hold whatever was left there."""


_spare_rooms: list[_Room] = []


class _Batch(NamedTuple):
    function: Callable[..., object]
    arguments: list[int]
    """Their rows, for one operation after another."""
    results: slice
    is_elementwise: bool


def batches_of(operations: Operations) -> list[list[Expr]] | None:
    """The operations by depth and kind. None if too few go together for that to pay."""
    depth: dict[Num, int] = {}
    batches = defaultdict(list)
    for position, item in enumerate(operations.order):
        op, earlier = item.op, item.args
        if op == "item":  # It is a row that its loop has filled.
            depth[item] = depth[earlier[0]]
        elif earlier:
            if alone := op in ("loop", "apart"):  # It waits for the conditions that may skip it.
                earlier += tuple(condition for condition, _ in operations.branches(item))
            deepest = 0
            for value in earlier:
                if (level := depth.get(value, 0)) > deepest:
                    deepest = level
            depth[item] = deepest + 1
            batches[deepest, op, position if alone else 0].append(item)
    if len(depth) <= _CALLS_PER_BATCH * len(batches):
        return None
    return [batches[key] for key in sorted(batches)]


def in_batches(
    operations: Operations, code_of: Callable[[Expr], Callable[[], Program]]
) -> Program | None:
    """f(*results, *arrays), which fills the results. None where batches would not pay."""
    batches = batches_of(operations)
    return None if batches is None else _Table(operations, batches, code_of).run


class _Table:
    """Its rows are the inputs, the results of each batch, and then the constants."""

    def __init__(
        self,
        operations: Operations,
        batches: list[list[Expr]],
        code_of: Callable[[Expr], Callable[[], Program]],
    ) -> None:
        self._rows: dict[Num, int] = {item: i for i, item in enumerate(operations.inputs)}
        places, end = [], len(operations.inputs)
        for batch in batches:
            self._rows.update(zip(batch, range(end, end + len(batch)), strict=True))
            # A loop fills one row for each of its results.
            count = len(batch[0].data) - 1 if batch[0].op == "loop" else len(batch)
            places.append(slice(end, end := end + count))
        self._first_constant = end
        self._constants: list[Num] = []
        self._batches = []
        for batch, place in zip(batches, places, strict=True):
            first, values = batch[0], [arg for item in batch for arg in item.args]
            if is_elementwise := first.op not in ("loop", "apart"):
                function = _WITH_OUT.get(first.op) or getattr(np, first.op)
            else:
                branches = operations.branches(first)
                function = partial(_if_needed, first, code_of(first), [s for _, s in branches])
                values = [*(condition for condition, _ in branches), *values]
            rows = [self._rows.get(value) or self._row(value) for value in values]
            self._batches.append(_Batch(function, rows, place, is_elementwise))
        self._wanted = [self._row(output) for output in operations.outputs]
        self._column = np.array(self._constants, float)[:, None]
        self._height = end + len(self._constants)
        self._with_gathered = self._height + max(len(batch.arguments) for batch in self._batches)
        self._laid_out: dict[tuple[_Room, int], tuple[Floats, list[_Call]]] = {}

    def _row(self, value: Num) -> int:
        if type(value) is not Expr:
            self._constants.append(value)
            return self._first_constant + len(self._constants) - 1
        if value.op == "item":
            return self._rows[value.args[0]] + cast("int", value.data[0])
        return self._rows[value]

    def _lay_out(self, room: _Room, width: int) -> tuple[Floats, list[_Call]]:
        whole = room.memory[: self._with_gathered * width].reshape(-1, width)
        table, spare = whole[: self._height], whole[self._height :]
        calls: list[_Call] = [(np.copyto, (table[self._first_constant :], self._column))]
        for function, arguments, results, is_elementwise in self._batches:
            count = results.stop - results.start
            if not is_elementwise:
                calls.append((function, (room, [table[row] for row in arguments], table[results])))
            elif count == 1:
                calls.append((function, [table[row] for row in (*arguments, results.start)]))
            else:
                rows = np.array(arguments).reshape(count, -1).T.copy()
                gathered = spare[: len(arguments)].reshape(-1, count, width)
                calls.append((table.take, (rows, 0, gathered, "clip")))  # "raise" would buffer.
                calls.append((function, (*gathered, table[results])))
        return table, calls

    def run(self, *arrays: Floats) -> None:
        size, count = len(arrays[0]), len(self._wanted)
        width = _NARROW if size <= _NARROW else FEW
        room = _room_for(self._with_gathered * width)
        try:
            if (room, width) not in self._laid_out:
                self._laid_out[room, width] = self._lay_out(room, width)
            (table, calls), room.size = self._laid_out[room, width], size
            for row, values in enumerate(arrays[count:]):
                table[row, :size] = values
            for function, arguments in calls:
                function(*arguments)
            for result, row in zip(arrays, self._wanted, strict=False):
                result[...] = table[row, :size]
        finally:
            _spare_rooms.append(room)


def _room_for(numbers: int) -> _Room:
    """One that no other run is using: neither another thread's, nor that around this loop."""
    try:
        room = _spare_rooms.pop()
    except IndexError:
        return _Room(2 * numbers)
    return room if len(room.memory) >= numbers else _Room(2 * numbers)


def _where(condition: Floats, a: Floats, b: Floats, out: Floats) -> None:
    out[...] = np.where(condition, a, b)


_WITH_OUT: dict[str, Callable[..., object]] = {
    "where": _where,
    # NumPy wants the keyword for these.
    "minimum": lambda a, b, out: np.minimum(a, b, out=out),
    "maximum": lambda a, b, out: np.maximum(a, b, out=out),
}


def _if_needed(
    item: Expr,
    code: Callable[[], Program],
    sides: Sequence[bool],
    room: _Room,
    rows: Sequence[Floats],
    out: Floats,
) -> None:
    """Runs a loop or a part set apart. Its arguments follow the conditions of its branches."""
    size = room.size
    values = [row[:size] for row in rows]
    branches, args = list(zip(values, sides, strict=False)), values[len(sides) :]
    if item.op == "apart":
        out[:, :size] = apart_on_arrays(code, branches, size, *args)
    elif not branches or taking(branches, size).any():
        most = cast("int", item.data[0])
        out[:, :size] = loop_on_arrays(code(), most, len(out) - 1, size, *args)
    else:
        out[...] = np.nan
