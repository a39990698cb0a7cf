"""A drop-in for CoolProp's `HAPropsSI`. docs/hapropssi.md lists the deliberate differences.

>>> round(HAPropsSI("H", "T", 298.15, "P", 101325, "R", 0.5))
50423
"""

from typing import Any

import numpy as np

from .arguments import as_floats, common_shape, element_label
from .errors import InputError, StateError, describe_unknown, quietly, warn
from .model.base import HumidAirModel
from .registry import resolve_model
from .solvers.bracketed import root_between
from .solvers.engine import SATURATED
from .solvers.pairs import COMPOSITIONS
from .states.state import State

__all__ = ["HAPropsSI"]

KEYS = {
    "T": ("T", "Tdb", "T_db"),
    "p": ("P",),
    "W": ("W", "Omega", "HumRat"),
    "RH": ("R", "RH", "RelHum"),
    "T_dp": ("D", "Tdp", "T_dp", "DewPoint"),
    "T_wb": ("B", "Twb", "T_wb", "WetBulb"),
    "x_w": ("Y", "psi_w"),
    "p_w": ("P_w",),
    "h": ("H", "Hda", "Enthalpy"),
    "h_ha": ("Hha",),
    "u": ("U", "Uda", "InternalEnergy"),
    "u_ha": ("Uha",),
    "s": ("S", "Sda", "Entropy"),
    "s_ha": ("Sha",),
    "v": ("V", "Vda"),
    "v_ha": ("Vha",),
    "cp": ("C", "cp"),
    "cp_ha": ("Cha", "cp_ha"),
    "cv": ("CV",),
    "cv_ha": ("CVha", "cv_ha"),
    "viscosity": ("M", "mu", "Visc"),
    "conductivity": ("K", "k", "Conductivity"),
    "Z": ("Z",),
    "isentropic_exponent": ("isentropic_exponent",),
    "speed_of_sound": ("speed_of_sound",),
}
"""For each of our quantities, HAPropsSI's keys."""
_NAMES = {key: name for name, keys in KEYS.items() for key in keys}
_SEARCHED = ("u", "h_ha", "u_ha", "s_ha", "v_ha")  # Inputs there, but only outputs of a State.


def HAPropsSI(
    OutputName: str,
    Input1Name: str,
    Input1: Any,
    Input2Name: str,
    Input2: Any,
    Input3Name: str,
    Input3: Any,
    *,
    model: str | HumidAirModel | None = None,
) -> Any:
    """One property from P and two other inputs, on `rp1485` unless `model` is given.

    Every failure is a `ValueError`; NaN is never returned.
    """
    output, values = _name(OutputName), (Input1, Input2, Input3)
    keys = Input1Name, Input2Name, Input3Name
    given = {_name(key): as_floats(key, v, "1") for key, v in zip(keys, values, strict=True)}
    if len(given) < 3 or "p" not in given:
        raise InputError(f"Give P and two other, different inputs; not {', '.join(keys)}.")
    if any(type(value) is not float for value in given.values()) and 0 in common_shape(given):
        raise InputError("The inputs are empty.")
    for key, value in zip(keys, given.values(), strict=True):
        _refuse(value != value, f"{key} is NaN")

    air = resolve_model("rp1485" if model is None else model)
    if model is None:
        with quietly():
            state = _solve(air, given)
        _refuse(state.status == "out_of_range", f"The state is outside {air.describe_range()}")
    else:
        state = _solve(air, given)
    # As in HAPropsSI, excess water stays vapour, but there is then no RH or wet bulb.
    excess = state.RH > SATURATED
    if "RH" in (output, *given) or "T_wb" in (output, *given):
        _refuse(excess, "There is more water than saturation allows (RH is at most 1)")
    elif excess is not False and np.any(excess):
        warn("There is more water than saturation allows. It is taken as vapour, not as fog.")

    result = state[output]
    reason = "Dry air has no dew point" if output == "T_dp" else f"{OutputName} has no value"
    _refuse(result - result != 0.0, reason)
    if not state.shape:
        return result
    return (
        np.array(result)
        if any(hasattr(v, "__array__") and np.ndim(v) for v in values)
        else result.tolist()
    )


def _name(key: Any) -> str:
    if not isinstance(key, str) or key not in _NAMES:
        raise InputError(describe_unknown("key", key, _NAMES))
    return _NAMES[key]


def _refuse(bad: Any, reason: str) -> None:
    if bad is not False and np.any(bad):
        raise StateError(f"{reason}{element_label(int(np.argmax(bad)), np.shape(bad))}.")


def _solve(model: HumidAirModel, given: dict[str, Any]) -> State:
    searched = next((name for name in given if name in _SEARCHED), None)
    if searched is None:
        return model.state(supersaturated="metastable", **given)
    (other,) = set(given) - {"p", searched}
    if other not in ("T", "RH", *COMPOSITIONS):
        raise InputError(f"{KEYS[searched][0]} as an input needs T, R, W, D, Y or P_w beside it.")
    free = "x_w" if other == "T" else "T"

    def excess(x: Any, p: Any, known: Any, target: Any) -> Any:
        inputs = {"p": p, free: x, other: known}
        return model.state(errors="nan", supersaturated="metastable", **inputs)[searched] - target

    args = given["p"], given[other], given[searched]
    limits = (0.0, 1.0 - 1e-9) if free == "x_w" else model.T_limits
    # Too wet has no state: that is a high x_w, a high T at one RH, or a low T at one W.
    x = root_between(excess, *limits, args, undefined=-1.0 if other in COMPOSITIONS else 1.0)
    if free == "x_w":
        with quietly():
            x = np.where(abs(excess(0.0, *args)) <= 1e-12 * abs(args[2]), 0.0, x)  # Dry air.
    _refuse(np.isnan(x), f"No state has these values of {KEYS[other][0]} and {KEYS[searched][0]}")
    return model.state(supersaturated="metastable", **{"p": args[0], free: x, other: args[1]})
