"""`model.state(...)`: from what the caller passed to a `State`."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arguments import as_floats, common_shape, element_label, flattened
from ..errors import InputError, StateError, warn
from ..quantities import listed
from ..solvers import status as st
from ..solvers.status import Request, Solution
from ..symbolic import BLOCK
from . import messages
from .request import make_request
from .solver import Solver
from .state import Layout, State, on_one_state

_SCALAR = Layout((), None)


def solve_state(
    model: Solver, given: dict[str, Any], errors: str, phase: str, supersaturated: str
) -> State:
    plain = True
    for value in given.values():
        if type(value) is not float:
            plain = False
    if not plain:
        given = {name: value for name, value in given.items() if value is not None}
    request = make_request(tuple(given), str(errors), str(phase), str(supersaturated))
    layout = _SCALAR
    if not plain:
        if any(_is_labelled_or_lazy(value) for value in given.values()):
            from .labelled import labelled_state

            options = {"errors": errors, "below_freezing": phase, "supersaturated": supersaturated}
            return labelled_state(model, given, options)
        numbers = {name: as_floats(name, value) for name, value in given.items()}
        shape = common_shape(numbers)
        layout = Layout(shape, _shared_index(given, shape))
        given = {name: flattened(v, shape) for name, v in numbers.items()} if shape else numbers

    inputs = given["p"], given[request.first], given[request.second]
    if layout.shape:
        solution = _solve_in_blocks(model, request, inputs)
        worst = solution.status.max(initial=st.OK)
    else:
        solution = on_one_state(model._engine.solve, request, *inputs)
        worst = solution.status
    if worst != st.OK:
        _report(model, request, given, solution, layout, errors)
    return State(model, request, given, solution, layout)


def _is_labelled_or_lazy(value: Any) -> bool:
    return type(value).__module__.startswith(("xarray.", "dask.array"))


def _shared_index(given: dict[str, Any], shape: tuple[int, ...]) -> Any:
    """The index of the pandas Series among the inputs, if they have one row for each state."""
    series = {name: v for name, v in given.items() if hasattr(v, "iloc") and v.ndim == 1}
    if not series:
        return None
    first, *others = series
    index = series[first].index
    for name in others:
        if not series[name].index.equals(index):
            raise InputError(
                f"{first} and {name} are Series with different indexes, so their rows may not "
                "belong together. Align them, or pass .to_numpy() to pair them by position."
            )
    return index if shape == (len(index),) else None


def _solve_in_blocks(model: Solver, request: Request, inputs: tuple[Any, ...]) -> Solution:
    size = len(inputs[0])
    fields = len(Solution._fields) - (0 if request.supersaturated == "fog" else 2)
    stored: list[Any] = [np.empty(size, np.uint8), *(np.empty(size) for _ in range(fields - 1))]
    with np.errstate(all="ignore"):
        for start in range(0, size, BLOCK):
            block = slice(start, start + BLOCK)
            solved = model._engine.solve(request, *(np.ascontiguousarray(v[block]) for v in inputs))
            for whole, part in zip(stored, solved, strict=False):
                whole[block] = part
    return Solution(*stored)


def _report(
    model: Solver,
    request: Request,
    given: dict[str, Any],
    solution: Solution,
    layout: Layout,
    errors: str,
) -> None:
    """Raise for the first refused element, or warn once for those out of range."""
    status = np.atleast_1d(solution.status)

    def first_of(marked: Any, what: str) -> tuple[int, str]:
        position = int(np.argmax(marked))
        place = element_label(position, *layout)
        count = f" ({np.count_nonzero(marked)} of {len(status)} states {what})"
        return position, place + count * bool(layout.shape)

    def value_at(values: Any, position: int) -> float:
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
        T, p = value_at(solution.T, position), value_at(solution.p, position)
        warn(messages.out_of_range(model, request, T, p) + f" First{place}." * bool(place))
