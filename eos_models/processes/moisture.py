"""Processes that add water: sprays, steam, and the loads of a room."""

from typing import Any

import numpy as np

from ..constants import CELSIUS_ZERO
from ..errors import quietly
from ..solvers.bracketed import root_between
from ..states.state import State
from ..water import get_water
from .result import (
    Process,
    air_stream,
    condensed_enthalpy,
    flow,
    like,
    number,
    one_of,
    plain,
    refuse_where,
)

_TRIAL_WATER = np.array([0.0, *np.geomspace(1e-5, 100.0, 50)])  # kg/kg


def inject_water(
    inlet: State,
    *,
    T_water: Any,
    water: Any = None,
    W: Any = None,
    RH: Any = None,
    T_dp: Any = None,
    mass_flow: Any = 1.0,
) -> Process:
    """Spray in liquid adiabatically: `water` kg/s, or enough to reach W, RH or T_dp."""
    inlet, T_water = air_stream(inlet), number("T_water", T_water, "K", CELSIUS_ZERO)
    h_water = condensed_enthalpy(inlet, T_water, below_freezing="liquid")
    with quietly():
        limit = like(inlet, T=T_water, W=0.0).W_sat
    message = "Water at T_water = {} K boils at this pressure. Use inject_steam()."
    refuse_where(np.isnan(limit) & np.isfinite(T_water + inlet.p), message, T_water)
    return _inject(inlet, h_water, flow(mass_flow), *one_of(water=water, W=W, RH=RH, T_dp=T_dp))


def inject_steam(
    inlet: State,
    *,
    T_steam: Any,
    p_steam: Any = None,
    water: Any = None,
    W: Any = None,
    RH: Any = None,
    T_dp: Any = None,
    mass_flow: Any = 1.0,
) -> Process:
    """As `inject_water`, with IF97 steam: saturated at T_steam, or superheated at p_steam."""
    inlet, if97 = air_stream(inlet), get_water("if97")
    if p_steam is None:
        steam = if97.state(T=T_steam, quality=1.0)
    else:
        steam = if97.state(T=T_steam, p=p_steam)
        liquid = steam.p >= if97.saturation_pressure(steam.T, errors="nan")
        refuse_where(liquid, "At p_steam = {} Pa and T_steam, water is liquid.", steam.p)
    return _inject(inlet, steam.h, flow(mass_flow), *one_of(water=water, W=W, RH=RH, T_dp=T_dp))


def _inject(inlet: State, h_water: Any, mass_flow: Any, name: str, target: Any) -> Process:
    if name == "water":
        added = number("water", target, "kg/s", 0.0) / mass_flow
    elif name == "W":
        added = number("W", target, "kg/kg") - inlet.W
    elif name == "T_dp":
        target = number("T_dp", target, "K")
        with quietly():
            added = like(inlet, T=target, RH=1.0).W - inlet.W
    else:
        added = _water_for_humidity(inlet, h_water, number("RH", target, "1", 0.0, 1.0))
    message = f"The air already holds more water than at {name} = {{}}."
    refuse_where(added < -1e-15, message, target)
    outlet = like(inlet, h=inlet.h + added * h_water, W=inlet.W + added)
    if name == "T_dp":
        message = "The air saturates before it reaches T_dp = {} K."
        refuse_where(outlet.condensate > 1e-12, message, target)
    water = mass_flow * added
    return Process((inlet,), outlet, mass_flow, water=water, water_enthalpy=water * h_water)


def _water_for_humidity(inlet: State, h_water: Any, RH: Any) -> Any:
    def excess(added: Any, p: Any, h: Any, W: Any, h_water: Any, RH: Any) -> Any:
        state = like(inlet, p=p, h=h + added * h_water, W=W + added, errors="nan")
        return state.RH + state.condensate - RH

    args = inlet.p, inlet.h, inlet.W, h_water, RH
    there = abs(inlet.RH - RH) < 1e-12
    # With superheated steam RH rises and falls again, so look for its first crossing.
    trials = _TRIAL_WATER.reshape(-1, *[1] * np.ndim(sum(args)))
    with quietly():
        first = np.argmax(~(excess(trials, *args) < 0.0), axis=0)
    bracket = _TRIAL_WATER[np.maximum(first - 1, 0)], _TRIAL_WATER[first]
    added = plain(np.where(there, 0.0, root_between(excess, *bracket, args)))
    message = "No amount of this water brings the air to RH = {}."
    refuse_where(np.isnan(added) & np.isfinite(sum(args)), message, RH)
    return added


def _loads(air: State, sensible_heat: Any, moisture: Any, T: Any, h: Any) -> tuple[Any, Any, Any]:
    """The sensible heat, the moisture, and the enthalpy flow that the moisture carries."""
    moisture = number("moisture", moisture, "kg/s")
    if h is None and T is None:
        with quietly():
            trace, dry = (like(air, "metastable", T=air.T, W=W) for W in (1e-6, 0.0))
        h = (trace.h - dry.h) / 1e-6
    elif one_of(T_moisture=T, h_moisture=h)[0] == "T_moisture":
        h = get_water("if97").state(T=T, quality=1.0).h
    carried = moisture * number("h_moisture", h, "J/kg")
    return number("sensible_heat", sensible_heat, "W"), moisture, carried


def room_load(
    supply: State,
    *,
    sensible_heat: Any,
    moisture: Any = 0.0,
    T_moisture: Any = None,
    h_moisture: Any = None,
    mass_flow: Any = 1.0,
) -> Process:
    """The air that leaves a room which gains `sensible_heat` (W) and `moisture` (kg/s).

    The moisture is saturated vapour at T_moisture, or has the enthalpy h_moisture (J/kg). With
    neither, it is vapour at the temperature of the air given.
    """
    supply, mass_flow = air_stream(supply), flow(mass_flow)
    heat, water, carried = _loads(supply, sensible_heat, moisture, T_moisture, h_moisture)
    room = like(supply, h=supply.h + (heat + carried) / mass_flow, W=supply.W + water / mass_flow)
    return Process((supply,), room, mass_flow, heat, water=water, water_enthalpy=carried)


def supply_air(
    room: State,
    *,
    sensible_heat: Any,
    moisture: Any = 0.0,
    T_moisture: Any = None,
    h_moisture: Any = None,
    T: Any = None,
    mass_flow: Any = None,
) -> Process:
    """The supply (`inlet`) that holds a room at its state, given the supply's T or its flow.

    The loads are as in `room_load`.
    """
    room = air_stream(room)
    heat, water, carried = _loads(room, sensible_heat, moisture, T_moisture, h_moisture)
    if one_of(T=T, mass_flow=mass_flow)[0] == "T":
        mass_flow = _flow_for(room, number("T", T, "K"), heat + carried, water)
    mass_flow = flow(mass_flow)
    h, W = room.h - (heat + carried) / mass_flow, room.W - water / mass_flow
    refuse_where(W < 0.0, "Even dry air cannot carry the moisture at {} kg/s.", mass_flow)
    supply = like(room, h=h, W=W)
    message = "At {} kg/s the supply would be supersaturated. It must be warmer, with more flow."
    refuse_where(supply.condensate > 0.0, message, mass_flow)
    return Process((supply,), room, mass_flow, heat, water=water, water_enthalpy=carried)


def _flow_for(room: State, T: Any, gain: Any, water: Any) -> Any:
    def enthalpy(W: Any) -> Any:
        with quietly():
            return like(room, "metastable", T=T, W=plain(np.maximum(W, 0.0))).h

    # Along an isotherm h is almost linear in W, so a few secant slopes settle it.
    level = enthalpy(room.W)
    drop: Any = -1e-4
    with np.errstate(all="ignore"):
        for _ in range(8):
            slope = (level - enthalpy(room.W - drop)) / np.minimum(drop, room.W)
            mass_flow = np.divide(gain - np.where(water == 0.0, 0.0, water * slope), room.h - level)
            impossible = (mass_flow <= 0.0) | np.isinf(mass_flow) | (T == room.T)
            refuse_where(impossible, "Air supplied at T = {} K cannot meet these loads.", T)
            drop = np.where(water == 0.0, drop, water / mass_flow)
    return plain(mass_flow)
