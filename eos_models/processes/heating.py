"""Heating, cooling and mixing, at constant pressure."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError, quietly
from ..states.state import State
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


def heat(inlet: State, *, T: Any = None, heat: Any = None, mass_flow: Any = 1.0) -> Process:
    """Heat to the temperature T, or by `heat` watts, with no water added or drained."""
    inlet, mass_flow = air_stream(inlet), flow(mass_flow)
    if one_of(T=T, heat=heat)[0] == "T":
        outlet = like(inlet, T=T, W=inlet.W)
    else:
        outlet = like(inlet, h=inlet.h + number("heat", heat, "W") / mass_flow, W=inlet.W)
    message = "At T = {} K the air is below its dew point. Use cool(), which drains the water."
    refuse_where((outlet.condensate > 0.0) & (outlet.T < inlet.T), message, outlet.T)
    return Process((inlet,), outlet, mass_flow, heat=mass_flow * (outlet.h - inlet.h))


def cool(inlet: State, *, T: Any, bypass: Any = 0.0, mass_flow: Any = 1.0) -> Process:
    """Pass the air over a coil at T. What condenses leaves at T, as frost if that is freezing.

    The share `bypass` misses the coil and mixes with the rest, so the outlet is warmer than T.
    """
    inlet, mass_flow = air_stream(inlet), flow(mass_flow)
    T, bypass = number("T", T, "K"), number("bypass", bypass, "1", 0.0, 1.0)
    refuse_where(T > inlet.T, "A coil at T = {} K is warmer than the air. Use heat().", T)
    with quietly():
        chilled = like(inlet, T=T, W=inlet.W)
    drained = chilled.condensate
    outlet = like(inlet, T=T, W=plain(np.where(drained > 0.0, chilled.W_sat, chilled.W)))
    if np.any(bypass != 0.0):
        h, W = ((1.0 - bypass) * outlet[name] + bypass * inlet[name] for name in "hW")
        outlet = like(inlet, h=h, W=W)
    water = mass_flow * (outlet.W - inlet.W) * (drained > 0.0)
    carried = plain(np.where(drained > 0.0, water * condensed_enthalpy(inlet, T), 0.0))
    removed = mass_flow * (outlet.h - inlet.h) - carried
    return Process((inlet,), outlet, mass_flow, removed, water=water, water_enthalpy=carried)


def mix(inlets: Sequence[State], mass_flows: Sequence[Any]) -> Process:
    """Mix streams of one model and pressure adiabatically."""
    if isinstance(inlets, State) or not len(inlets) or len(inlets) != len(mass_flows):
        raise InputError("mix takes a list of states and a list of as many mass flows.")
    first, *others = streams = tuple(map(air_stream, inlets))
    for other in others:
        if other.model != first.model or other.below_freezing != first.below_freezing:
            raise InputError("The streams must share one model and one below_freezing choice.")
        differs = abs(other.p - first.p) > 1e-9 * first.p
        refuse_where(differs, "The streams must share one pressure; one is at {} Pa.", other.p)
    flows = [number("mass_flow", value, "kg/s", 0.0) for value in mass_flows]
    total = flow(sum(flows))
    h, W = (sum(m * s[name] for m, s in zip(flows, streams, strict=True)) / total for name in "hW")
    return Process(streams, like(first, h=h, W=W), total)
