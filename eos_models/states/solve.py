"""`model.state(...)`: from what the caller passed to a `State`."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

import numpy as np

from ..boundary.layout import Layout
from ..boundary.numbers import SIMPLE, precision
from ..boundary.receiving import SCALAR, receive
from ..errors import StateError, warn
from ..quantities import listed
from ..solvers import status as st
from ..solvers.engine import Engine
from ..solvers.rounding import forgive_rounding
from ..solvers.status import Request, Solution
from ..symbolic import BLOCK
from ..symbolic.elementwise import Flags, Values, subset
from . import messages
from .deferred import DeferredState
from .request import make_request
from .running import on_one_state, solve_one, solving_program, stored_fields
from .solver import Solver
from .state import State


def solve_state(
    model: Solver,
    given: Mapping[str, object],
    errors: str = "raise",
    below_freezing: str = "ice",
    supersaturated: str = "refuse",
) -> State:
    for value in given.values():
        if type(value) is not float:
            break
    else:  # The common call with floats has nothing to convert.
        request = make_request(
            tuple(given), str(errors), str(below_freezing), str(supersaturated), True
        )
        floats = cast("Mapping[str, float]", given)
        pair = floats[request.first], floats[request.second or request.first]
        solution = solve_one(model, request, floats["p"], *pair)
        if solution[0] != st.OK:
            _report(model, request, floats, solution, SCALAR, errors)
        return State(model, request, floats, solution, SCALAR)
    if SIMPLE.issuperset(map(type, given.values())):
        given = {name: float(cast("float", value)) for name, value in given.items()}
        return solve_state(model, given, errors, below_freezing, supersaturated)
    given = {name: value for name, value in given.items() if value is not None}
    request = make_request(
        tuple(given), str(errors), str(below_freezing), str(supersaturated), True
    )
    values, layout = receive(given)
    rounding = {name: precision(value) for name, value in given.items()}
    solve = partial(_solved, model, request, errors, rounding if any(rounding.values()) else {})
    if not layout.lazy:
        return solve(values, layout)
    recipe = partial(_from_chunks, solve, tuple(values))
    return DeferredState(
        recipe(*[np.empty(0)] * len(values)), recipe, list(values.values()), layout
    )


def _from_chunks(solve: Callable[..., State], names: Sequence[str], *chunks: Values) -> State:
    return solve(*receive(dict(zip(names, chunks, strict=True))))


def _solved(
    model: Solver,
    request: Request,
    errors: str,
    rounding: Mapping[str, float],
    given: Mapping[str, Values],
    layout: Layout,
) -> State:
    if layout.shape:
        given = {name: layout.flat(values) for name, values in given.items()}
    inputs = given["p"], given[request.first], given[request.second or request.first]
    if rounding and request.second:
        solve = partial(_forgiving, model._engine, rounding)
        solution = (
            _in_blocks(solve, request, inputs)
            if layout.shape
            else on_one_state(solve, request, *inputs)
        )
    elif not layout.shape:
        solution = solve_one(model, request, *inputs)
    elif program := solving_program(model, request, size := np.size(inputs[0])):
        solution = Solution(*program.on_arrays(size, inputs))
    else:
        solution = _in_blocks(model._engine.solve, request, inputs)
    worst = np.max(solution.status, initial=st.OK) if layout.shape else solution.status
    if worst != st.OK:
        _report(model, request, given, solution, layout, errors)
    return State(model, request, given, solution, layout)


def _forgiving(
    engine: Engine, rounding: Mapping[str, float], request: Request, *inputs: Values
) -> Solution:
    return forgive_rounding(engine, request, rounding, inputs, engine.solve(request, *inputs))


def _in_blocks(
    solve: Callable[..., Solution], request: Request, inputs: Sequence[Values]
) -> Solution:
    size = np.size(inputs[0])
    stored: list[np.ndarray] = [
        np.empty(size, np.uint8),
        *(np.empty(size) for _ in range(stored_fields(request) - 1)),
    ]
    with np.errstate(all="ignore"):
        for start in range(0, size, BLOCK):
            block = slice(start, start + BLOCK)
            solved = solve(request, *(np.ascontiguousarray(subset(v, block)) for v in inputs))
            for whole, part in zip(stored, solved, strict=False):
                whole[block] = part
    return Solution(*stored)


def _report(
    model: Solver,
    request: Request,
    given: Mapping[str, Values],
    solution: Solution,
    layout: Layout,
    errors: str,
) -> None:
    """Raise for the first refused element, or warn once for those out of range."""
    status = np.atleast_1d(solution.status)

    def first_of(marked: Flags, what: str) -> tuple[int, str]:
        position = int(np.argmax(marked))
        place = layout.place(position)
        count = f" ({np.count_nonzero(marked)} of {len(status)} states {what})"
        return position, place + count * bool(layout.shape)

    def value_at(values: Values, position: int) -> float:
        return float(np.atleast_1d(values)[position])

    refused = status > st.MISSING
    if errors == "raise" and refused.any():
        position, place = first_of(refused, "fail")
        inputs = {name: value_at(values, position) for name, values in given.items()}
        cause = messages.refusal(model, request, inputs, int(status[position]))
        advice = ' Pass errors="nan" to get NaN and a status for such elements.'
        raise StateError(
            f"{model.label} has no state for {listed(inputs)}{place}. {cause}"
            + advice * bool(layout.shape)
        )
    if (outside := status == st.OUT_OF_RANGE).any():
        position, place = first_of(outside, "are outside")
        inputs = {name: value_at(values, position) for name, values in given.items()}
        warn(
            messages.out_of_range(model, request, inputs, value_at(solution.T, position))
            + f" First{place}." * bool(place)
        )
