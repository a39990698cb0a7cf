"""What must be said about one property of states that were themselves solved."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..constants import COLDEST_STATED_LIQUID
from ..solvers import status as st
from .solver import Solver

if TYPE_CHECKING:
    from .state import State

_VISCOUS = ("viscosity", "conductivity", "kinematic_viscosity", "thermal_diffusivity", "prandtl")
TRANSPORT = (*_VISCOUS, "diffusivity", "schmidt")
_NEED_SATURATION = ("RH", "W_sat", "degree_of_saturation")


def caveat(state: State, name: str, values: Any) -> str:
    """A warning's text, or nothing."""
    if name in TRANSPORT:
        for used, member in state.model._members(state._solution.p):
            if note := _transport_range(state, name, member, used):
                return note
    elif name == "T_dp" and state._request.supercooled and np.any(values < COLDEST_STATED_LIQUID):
        return f"A dew point over liquid water below {COLDEST_STATED_LIQUID} K is an extrapolation."
    undefined = values != values
    if undefined is False or not np.any(undefined):
        return ""
    solution = state._solution
    unexpected = undefined & (solution.status <= st.OUT_OF_RANGE)
    if name == "T_dp":
        unexpected = unexpected & (solution.x > 0.0)
    elif name in _NEED_SATURATION:
        unexpected = unexpected & np.isnan(solution.x_sat)
    if count := np.count_nonzero(unexpected):
        label = state.model.label
        return f"{name} is NaN for {count} state(s): it lies beyond the equations of {label}."
    return ""


def _transport_range(state: State, name: str, model: Solver, used: Any) -> str:
    part, solution = model.transport_part, state._solution
    if part is None:
        return f"{model.label} has no transport part, so its transport properties are NaN."
    ranges = {}
    if name != "diffusivity":
        ranges["the viscosity and conductivity"] = part.T_range, part.p_max
    if name not in _VISCOUS:
        ranges["the diffusivity"] = part.diffusivity.ranges["T"].stated, np.inf
    for what, ((low, high), p_max) in ranges.items():
        outside = (solution.T < low) | (solution.T > high) | (solution.p > p_max)
        # States outside the model's own range have had their warning.
        outside = outside & used & (solution.status == st.OK)
        if outside is not False and (count := np.count_nonzero(outside)):
            pressure = f", up to {p_max:g} Pa" if p_max < np.inf else ""
            span = f"{low:g} to {high:g} K{pressure}"
            return f"{count} state(s) lie outside the range of {what} ({span})."
    return ""
