"""Runs a model's engine: as Python, or as the machine code traced from that Python."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar, cast

import numpy as np

from ..compiled.choice import Programs, Traceable
from ..solvers.engine import Engine
from ..solvers.physics import Physics
from ..solvers.status import Request, Solution
from ..symbolic import BLOCK
from ..symbolic.elementwise import Floats, Mask, Values, subset

if TYPE_CHECKING:
    from ..compiled.program import Program

_Result = TypeVar("_Result", Solution, Values)


class Model(Protocol):
    """All that a state knows of its model. `HumidAirModel` describes each member."""

    physics: Physics

    @property
    def label(self) -> str: ...

    @property
    def _solver(self) -> "Solver": ...

    def describe_range(self) -> str: ...

    def models_at(self, p: Values) -> Sequence[tuple[Mask, "Model"]]: ...


def solver_of(model: Model) -> "Solver":
    """The library's one way to a model's solver, which is no part of the public interface."""
    return model._solver  # noqa: SLF001


class Solver:
    """Chooses the back end for each call. `size` is the number of states, or None for floats."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.programs = engine, Programs()

    def solve(self, request: Request, inputs: Sequence[Values], size: int | None) -> Solution:
        if program := self.programs.get(request, size, _solving, self.engine):
            return Solution(
                *(program.on_floats(*inputs) if size is None else program.on_arrays(size, inputs))
            )
        return solve_in_python(self.engine.solve, request, inputs, size)

    def read_one_state(self, name: str, request: Request, solution: Solution) -> Values:
        if program := self._reader(name, request, None):
            return program.on_floats(*solution[: program.arity])[0]
        return _on_one_state(self.engine.output, name, request, solution)

    def read(
        self, names: Sequence[str], request: Request, solution: Solution, size: int | None
    ) -> dict[str, Values]:
        if size is None:
            return {name: self.read_one_state(name, request, solution) for name in names}
        found: dict[str, Values] = {
            name: program.on_arrays(size, solution[: program.arity])[0]
            for name in names
            if (program := self._reader(name, request, size))
        }
        if rest := [name for name in names if name not in found]:
            rows = read_in_blocks(partial(self.engine.outputs, rest, request), len(rest), solution)
            found.update(zip(rest, rows, strict=True))
        return found

    def _reader(self, name: str, request: Request, size: int | None) -> "Program | None":
        # An output does not depend on which inputs were given, so one program serves them all.
        key = name, request.supercooled, request.supersaturated
        return self.programs.get(key, size, _reading, self.engine)


def _kinds(request: Request) -> str:
    """The type of each field of a `Solution` that is kept. The last two are zero except in fog."""
    return "B".ljust(len(Solution._fields) - (0 if request.supersaturated == "fog" else 2), "d")


def _solving(engine: Engine, request: Request) -> Traceable:
    kinds = _kinds(request)
    return lambda *inputs: engine.solve(request, *inputs)[: len(kinds)], "ddd", kinds


def _reading(engine: Engine, key: tuple[str, bool, str]) -> Traceable:
    name, supercooled, supersaturated = key
    request = Request("T", "x_w", supercooled, supersaturated)
    return lambda *fields: engine.output(name, request, Solution(*fields)), _kinds(request), "d"


def solve_in_python(
    solve: Callable[..., Solution], request: Request, inputs: Sequence[Values], size: int | None
) -> Solution:
    """Arrays go a block at a time, so that the work stays in the processor's cache."""
    if size is None:
        return _on_one_state(solve, request, *inputs)
    stored = [np.empty(size, kind) for kind in _kinds(request)]
    with np.errstate(all="ignore"):
        for start in range(0, size, BLOCK):
            block = slice(start, start + BLOCK)
            solved = solve(request, *(np.ascontiguousarray(subset(v, block)) for v in inputs))
            for whole, part in zip(stored, solved, strict=False):
                whole[block] = part
    return Solution(*stored)


def read_in_blocks(
    read: Callable[..., Sequence[Values]], count: int, solution: Solution, *rest: object
) -> Floats:
    """The `count` results of read(solution, *rest), one in each row."""
    results = np.empty((count, np.size(solution.T)))
    with np.errstate(all="ignore"):
        for start in range(0, results.shape[1], BLOCK):
            block = slice(start, start + BLOCK)
            parts = read(*(subset(item, block) for item in (solution, *rest)))
            for whole, part in zip(results, parts, strict=True):
                whole[block] = part
    return results


def _on_one_state(function: Callable[..., _Result], *args: object) -> _Result:
    """Run on floats. Python raises where NumPy gives inf or NaN; then run on arrays instead."""

    def convert(value: object, one: Callable[..., Values]) -> object:
        return Solution(*map(one, value)) if isinstance(value, Solution) else one(value)

    try:
        return function(*args)
    except ArithmeticError:
        pass
    with np.errstate(all="ignore"):
        numeric = (float, int, Solution)
        arrays = [convert(a, np.atleast_1d) if isinstance(a, numeric) else a for a in args]
        return cast("_Result", convert(function(*arrays), lambda value: np.asarray(value).item()))
