"""`@process`: passes a process's states and numbers through the boundary, and labels its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, wraps
from inspect import signature
from operator import attrgetter
from typing import Any, TypeVar, cast

import numpy as np

from ..boundary.layout import Layout
from ..boundary.numbers import as_floats
from ..boundary.receiving import receive
from ..compiled.choice import as_one_call
from ..errors import InputError, require_choice
from ..states.deferred import DeferredStates
from ..states.state import State, solved_of
from ..symbolic.elementwise import Mask, Values
from ..units.containers import columns_of, is_pandas
from .result import FLOWS, Compression, Process
from .steps import RUN, Run, plain

_Function = TypeVar("_Function", bound=Callable[..., object])
_UNITS = {
    **FLOWS,
    **dict.fromkeys(("T", "T_dp", "T_cooler", "T_water", "T_steam", "T_moisture", "T_wick"), "K"),
    **dict.fromkeys(("p", "p_steam"), "Pa"),
    **dict.fromkeys(("RH", "bypass", "efficiency", "lewis", "n"), "1"),
    "W": "kg/kg",
    "h_moisture": "J/kg",
    "sensible_heat": "W",
    **dict.fromkeys(("moisture", "mass_flows"), "kg/s"),
}
_LISTS = ("inlets", "mass_flows")


def process(function: _Function) -> _Function:
    """The function then sees only SI floats, plain arrays, and states of those."""

    parameters = signature(function)

    @wraps(function)
    def labelled(*args: object, **keywords: object) -> object:
        call = _Call(function, parameters.bind(*args, **keywords).arguments)
        values, layout = receive(call.given, call.units)
        if layout.lazy:
            return _deferred(call, list(values.values()), layout)
        return call.run(values, layout)

    return cast("_Function", labelled)


class _Call:
    """A call taken apart into arrays that can be aligned, and the way to put it together again."""

    def __init__(self, function: Callable[..., object], arguments: Mapping[str, Any]) -> None:
        self.function, self.errors = function, arguments.get("errors", "raise")
        require_choice("errors= choice", self.errors, ("raise", "nan"))
        self.given: dict[str, object] = {}
        self.units: dict[str, str] = {}
        self.makers = {name: self._maker(name, name, value) for name, value in arguments.items()}

    def _maker(
        self, name: str, key: str, value: Any
    ) -> Callable[[Mapping[str, Values], Layout], object]:
        if key == "mass_flows":
            value = _one_for_each_inlet(value)
        if key in _LISTS and not isinstance(value, State) and np.iterable(value):
            items = [self._maker(name, f"{name}[{i}]", item) for i, item in enumerate(value)]
            return lambda *aligned: [make(*aligned) for make in items]
        if isinstance(value, State):
            pieces, rebuild = solved_of(value).for_aligning()
            keys = [key + "'" * i for i in range(len(pieces))]
            self.given |= dict(zip(keys, pieces, strict=True))
            self.units |= dict.fromkeys(keys, "")
            return lambda values, layout: (
                State(rebuild(*(values[k] for k in keys)))
                if layout.labelled or solved_of(value).layout.labelled
                else value
            )
        if name not in _UNITS or value is None:
            return lambda values, layout: value
        self.given[key], self.units[key] = value, _UNITS[name]
        return lambda values, layout: values[key]

    def on_chunks(self, pick: Callable[[Any], Any], *chunks: Values) -> Any:
        values, layout = receive(dict(zip(self.given, chunks, strict=True)), self.units)
        layout.labelled = True  # The chunks are parts of the states, which must be cut to match.
        return pick(self.run(values, layout))

    def run(self, values: Mapping[str, Values], layout: Layout) -> Any:
        token = RUN.set(run := Run(layout, self.errors))
        try:
            with np.errstate(all="ignore"), as_one_call():
                arguments = {name: make(values, layout) for name, make in self.makers.items()}
                result = self.function(**arguments)
        finally:
            RUN.reset(token)
        if not layout.labelled and not np.any(run.refused):
            return result
        numbers = [
            plain(np.where(run.refused, np.nan, np.broadcast_to(values, layout.shape)))
            for values in _numbers_of(result)
        ]
        return _labelled(result, layout, numbers, partial(_state, layout, run.refused))


def _one_for_each_inlet(flows: Any) -> Any:
    """Iterating over a table would give its keys, and over a Series would lose its unit."""
    if isinstance(flows, Mapping):
        raise InputError("mass_flows must be a list, in the order of the inlets; not a mapping.")
    if columns := columns_of(flows):
        return columns
    return as_floats("mass_flows", flows, "kg/s") if is_pandas(flows) else flows


def _numbers_of(result: object) -> list[Values]:
    """All of a result but its states: a process's flows, or a psychrometer's reading."""
    if isinstance(result, Process):
        return [getattr(result, name) for name in FLOWS]
    return [] if isinstance(result, State) else [cast("Values", result)]


def _labelled(
    result: object, layout: Layout, numbers: Sequence[object], state: Callable[..., State]
) -> object:
    """`numbers` replace its own. `state` gets what picks a state from a result, and that state."""
    if isinstance(result, State):
        return state(lambda same: same, result)
    if not isinstance(result, Process):
        return layout.label(numbers[0], "T_wick", "K")
    changes: dict[str, Any] = {
        name: layout.label(values, name, unit)
        for values, (name, unit) in zip(numbers, FLOWS.items(), strict=True)
    }
    for name in ("outlet", "discharge")[: 1 + isinstance(result, Compression)]:
        changes[name] = state(attrgetter(name), getattr(result, name))
    changes["inlets"] = tuple(
        state(partial(_inlet, i), inlet) for i, inlet in enumerate(result.inlets)
    )
    return replace(result, **changes)


def _inlet(position: int, result: Process) -> State:
    return result.inlets[position]


def _state(layout: Layout, refused: Mask, pick: object, state: State) -> State:
    return State(solved_of(state).taken(plain(Layout(state.shape).positions()), layout, refused))


def _deferred(call: _Call, arrays: Sequence[Values], layout: Layout) -> object:
    def state(pick: Callable[[object], State], sample: State) -> State:
        recipe = partial(call.on_chunks, lambda result: solved_of(pick(result)))
        return State(DeferredStates(solved_of(sample), recipe, arrays, layout))

    sample = call.on_chunks(lambda same: same, *[np.empty(0)] * len(arrays))
    # The flows come from one task, so that computing several runs the process only once.
    kinds = [float] * len(_numbers_of(sample))
    numbers = layout.map(partial(call.on_chunks, _numbers_of), arrays, kinds) if kinds else []
    return _labelled(sample, layout, numbers, state)
