"""A model's solvers for one call: as Python, or as the machine code traced from that Python."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..compiled.choice import Traceable
from ..solvers.status import Request, Solution
from ..symbolic.elementwise import Values
from .solver import Solver

if TYPE_CHECKING:
    from ..compiled.program import Program

_Result = TypeVar("_Result")


def stored_fields(request: Request) -> int:
    """Of a `Solution`; the last two are zero except in fog."""
    return len(Solution._fields) - (0 if request.supersaturated == "fog" else 2)


def on_one_state(function: Callable[..., _Result], *args: object) -> _Result:
    """Run on floats. Python raises where NumPy gives inf or NaN; then run on arrays instead."""

    def convert(value: object, one: Callable[..., Values]) -> Any:
        return Solution(*map(one, value)) if isinstance(value, Solution) else one(value)

    try:
        return function(*args)
    except ArithmeticError:
        pass
    with np.errstate(all="ignore"):
        numeric = (float, int, Solution)
        arrays = [convert(a, np.atleast_1d) if isinstance(a, numeric) else a for a in args]
        result: _Result = convert(function(*arrays), lambda value: np.asarray(value).item())
    return result


def _kinds(request: Request) -> str:
    return "B".ljust(stored_fields(request), "d")


def _solving(model: Solver, request: Request) -> Traceable:
    kinds = _kinds(request)
    return lambda *inputs: model._engine.solve(request, *inputs)[: len(kinds)], "ddd", kinds


def _reading(model: Solver, key: tuple[str, Request]) -> Traceable:
    return lambda *fields: model._engine.output(*key, Solution(*fields)), _kinds(key[1]), "d"


def solve_one(model: Solver, request: Request, p: Values, a: Values, b: Values) -> Solution:
    if program := model._programs.get(request, None, _solving, model):
        return Solution(*program.on_floats(p, a, b))
    return on_one_state(model._engine.solve, request, p, a, b)


def read_one(model: Solver, name: str, request: Request, solution: Solution) -> Values:
    if program := model._programs.get((name, request), None, _reading, model):
        return program.on_floats(*solution[: program.arity])[0]
    return on_one_state(model._engine.output, name, request, solution)


def solving_program(model: Solver, request: Request, size: int) -> "Program | None":
    return model._programs.get(request, size, _solving, model)


def reading_program(model: Solver, name: str, request: Request, size: int) -> "Program | None":
    return model._programs.get((name, request), size, _reading, model)
