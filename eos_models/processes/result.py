"""What a process returns, and the checks and steps that all processes share."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arguments import as_floats, element_label
from ..errors import InputError, StateError, quietly
from ..states.state import State


@dataclass(frozen=True, eq=False)
class Process:
    """Flows are positive into the air, in W and kg/s. Both balances close:

    mass_flow (h_out - h_in) = heat + work + water_enthalpy, and mass_flow (W_out - W_in) = water.
    """

    inlets: tuple[State, ...]
    outlet: State
    mass_flow: Any
    """Of dry air, through the outlet."""
    heat: Any = 0.0
    work: Any = 0.0
    water: Any = 0.0
    water_enthalpy: Any = 0.0
    """The enthalpy flow that `water` carries."""

    @property
    def inlet(self) -> State:
        return self.inlets[0]

    @property
    def condensate(self) -> Any:
        """The water drained off, kg/s."""
        return plain(np.maximum(-self.water, 0.0) + 0.0)


def plain(value: Any) -> Any:
    return value if np.ndim(value) else float(value)


def refuse_where(bad: Any, message: str, value: Any) -> None:
    """Raise with the message, whose {} takes the first offending value."""
    if np.any(bad):
        position = int(np.argmax(bad))
        first = np.broadcast_to(value, np.shape(bad)).flat[position]
        raise StateError(message.format(f"{first:.8g}{element_label(position, np.shape(bad))}"))


def number(name: str, value: Any, unit: str, low: float = -np.inf, high: float = np.inf) -> Any:
    value = as_floats(name, value, unit)
    limits = f" and from {low:g} to {high:g}" if high < np.inf else f" and at least {low:g}"
    message = f"{name} must be finite{limits if low > -np.inf else ''}, not {{}}."
    refuse_where((value < low) | (value > high) | np.isinf(value), message, value)
    return value


def flow(value: Any) -> Any:
    value = number("mass_flow", value, "kg/s")
    refuse_where(value <= 0.0, "mass_flow must be positive, not {}.", value)
    return value


def one_of(**choices: Any) -> tuple[str, Any]:
    given = [(name, value) for name, value in choices.items() if value is not None]
    if len(given) != 1:
        raise InputError(f"Give exactly one of {', '.join(choices)}; got {len(given)}.")
    return given[0]


def air_stream(state: Any) -> State:
    if not isinstance(state, State):
        raise InputError(f"A process starts from a State, made by model.state; not {state!r:.60}.")
    if type(state) is not State:
        raise InputError("A process takes states of floats or NumPy arrays, not of xarray inputs.")
    refuse_where(state.x_w == 1.0, "A process needs some dry air, but x_w is {}.", state.x_w)
    return state


def like(state: State, supersaturated: str = "fog", **inputs: Any) -> State:
    """A state of the same model and conventions, and by default of the same pressure."""
    inputs = {"p": state.p, "below_freezing": state.below_freezing, **inputs}
    solved: State = state.model.state(supersaturated=supersaturated, **inputs)
    return solved


def condensed_enthalpy(state: State, T: Any, **conventions: Any) -> Any:
    """Of the model's liquid water or ice at T and the state's pressure, J/kg."""
    with quietly():
        dry = like(state, T=T, W=0.0, **conventions)
    return plain(np.reshape(dry._flat("h_condensed"), dry.shape))
