"""Runs a formula on many states, one call of NumPy for each operation.

The operations are kept as a list. Compiling them as Python text would cost about 10 microseconds
each and save 0.07 on a call, and most formulas are called too few times to repay that.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, cast

import numpy as np

from .branches import Guard
from .elementwise import Floats
from .expression import INFIX, LOGICAL, UNARY, Expr, Num
from .operations import Operations
from .runtime import Program, apart_on_arrays, loop_on_arrays, with_buffers

_Registers: TypeAlias = list[Any]
"""The results, the arguments, then constants and whatever operations make, and last the buffers."""
_Instruction: TypeAlias = tuple[Callable[..., object], Any, int | None, int]
"""A ufunc and the registers of its arguments and result; with no arguments, f(registers, size)."""


def step_by_step(
    operations: Operations, code_of: Callable[[Expr], Callable[[], Program]]
) -> Program:
    """f(*results, *arrays), which fills the results. A branch that no state takes is skipped."""
    plan = _Plan(operations, code_of)
    fixed, sections = plan.fixed, plan.sections

    def run(size: int, buffers: list[Floats], *arrays: Floats) -> None:
        registers = [*arrays, *fixed, *buffers]
        for tests, instructions in sections:
            for count, side in tests:
                if registers[count] == (0 if side else size):
                    break
            else:
                for function, a, b, out in instructions:
                    if b is not None:
                        function(registers[a], registers[b], registers[out])
                    elif a is not None:
                        function(registers[a], registers[out])
                    else:
                        function(registers, size)

    return with_buffers(run, plan.buffers)


class _Plan:
    """Writes each result into a buffer whose earlier content is no longer needed."""

    def __init__(
        self, operations: Operations, code_of: Callable[[Expr], Callable[[], Program]]
    ) -> None:
        inputs, outputs, order, guards = operations
        self.fixed: _Registers = []
        self.buffers = 0
        self.sections: list[tuple[list[tuple[int, bool]], list[_Instruction]]] = []
        """Instructions, after each condition's count and the side that some state must take."""
        self._branches, self._code_of = operations.branches, code_of
        self._first_fixed = len(outputs) + len(inputs)
        self._places: dict[Num, int] = {item: i for i, item in enumerate(inputs, len(outputs))}
        self._targets = {out: i for i, out in enumerate(outputs) if type(out) is Expr}
        self._last_use = {arg: item for item in order for arg in item.args}
        self._counts = {item.args[0]: self._register() for item in order if item.op == "where"}
        self._free: list[int] = []

        current: Guard | None = None
        for item in order:
            if guards[item] != current:
                current = guards[item]
                tests = [(self._counts[c], side) for c, side in operations.branches(item)]
                self.sections.append((tests, instructions := []))
            if item.args:
                instructions.append(self._instruction(item))
            if item in self._counts:
                instructions.append(_other(_count, self._places[item], self._counts[item]))
        places = [self._places[x] if type(x) is Expr else self._register(x) for x in outputs]
        self.sections.append(([], [_other(_copy, at, i) for i, at in enumerate(places) if at != i]))

    def _register(self, content: object = None) -> int:
        self.fixed.append(content)
        return self._first_fixed + len(self.fixed) - 1

    def _instruction(self, item: Expr) -> _Instruction:
        op, places, free, args = item.op, self._places, self._free, []
        for arg in item.args:
            if type(arg) is Expr:
                place = places[arg]
                if place < 0 and self._last_use[arg] is item and place not in args:
                    free.append(place)
            else:  # A ufunc would otherwise make an array of a constant in every call.
                place = self._register(arg if item.data else np.array(arg))
            args.append(place)
        if item.data or op in LOGICAL:
            out = places[item] = self._register()
            return self._making_its_own_arrays(item, args, out)
        if item not in self._targets and not free:
            self.buffers += 1
            free.append(-self.buffers)
        out = places[item] = self._targets[item] if item in self._targets else free.pop()
        if op in INFIX:
            return getattr(np, op), args[0], args[1], out
        if op == "where":
            return _other(_where, self._counts[item.args[0]], *args, out)
        if op in UNARY:
            return getattr(np, op), args[0], None, out
        return _other(_extreme, getattr(np, op), *args, out)

    def _making_its_own_arrays(self, item: Expr, args: list[int], out: int) -> _Instruction:
        if item.op == "item":
            return _other(_item, args[0], item.data[0], out)
        if item.op == "loop":
            most, *body = item.data
            return _other(_loop, self._code_of(item), cast("int", most), len(body) - 1, args, out)
        if item.op == "apart":
            branches = [(self._places[c], side) for c, side in self._branches(item)]
            return _other(_apart, self._code_of(item), branches, args, out)
        return _other(_condition, getattr(np, item.op), *args, out)


def _other(function: Callable[..., None], *settings: object) -> _Instruction:
    return partial(function, *settings), None, None, 0


def _extreme(ufunc: np.ufunc, a: int, b: int, out: int, registers: _Registers, size: int) -> None:
    ufunc(registers[a], registers[b], out=registers[out])  # NumPy wants the keyword for these.


def _condition(ufunc: np.ufunc, a: int, b: int, out: int, registers: _Registers, size: int) -> None:
    registers[out] = ufunc(registers[a], registers[b])


def _count(condition: int, out: int, registers: _Registers, size: int) -> None:
    registers[out] = np.count_nonzero(registers[condition])


def _copy(source: int, out: int, registers: _Registers, size: int) -> None:
    registers[out][...] = registers[source]


def _item(loop: int, position: int, out: int, registers: _Registers, size: int) -> None:
    registers[out] = registers[loop][position]


def _where(
    count: int, condition: int, a: int, b: int, out: int, registers: _Registers, size: int
) -> None:
    if (taking := registers[count]) == size:
        registers[out][...] = registers[a]
    elif not taking:
        registers[out][...] = registers[b]
    else:
        registers[out][...] = np.where(registers[condition], registers[a], registers[b])


def _loop(
    code: Callable[[], Program],
    most: int,
    count: int,
    args: list[int],
    out: int,
    registers: _Registers,
    size: int,
) -> None:
    registers[out] = loop_on_arrays(code(), most, count, size, *[registers[arg] for arg in args])


def _apart(
    code: Callable[[], Program],
    branches: list[tuple[int, bool]],
    args: list[int],
    out: int,
    registers: _Registers,
    size: int,
) -> None:
    conditions = [(registers[condition], side) for condition, side in branches]
    registers[out] = apart_on_arrays(code, conditions, size, *[registers[arg] for arg in args])
