"""The lines of a chart, as states of the model. Nothing here draws."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..boundary.kinds import BelowFreezing
from ..errors import quietly
from ..interface.base import HumidAirModel
from ..states.state import State
from ..units import from_si, to_si, unit_in


class Window(NamedTuple):
    """The part of the plane that a chart shows, in SI."""

    p: float
    T: tuple[float, float]
    W_max: float
    below_freezing: BelowFreezing

    def state(self, model: HumidAirModel, **inputs: Any) -> State:
        with quietly():
            return model.state(p=self.p, errors="nan", below_freezing=self.below_freezing, **inputs)


def levels(model: HumidAirModel, window: Window, name: str, units: str) -> Any:
    """Round values of a quantity that cross the window, in SI."""
    if name == "RH":
        wettest = np.nan_to_num(window.state(model, T=window.T[1], W=window.W_max).RH, nan=1.0)
        hot = [0.01, 0.02, 0.05] if wettest < 0.1 else []
        return np.array([*hot, *np.arange(1, 10) / 10])
    W = np.fmin(window.state(model, T=window.T[1], W=0.0).W_sat, window.W_max)
    corners = window.state(model, T=np.array(window.T), W=np.array([0.0, W]))[name]
    unit = unit_in(name, units)
    low, high = from_si(corners, unit, name)
    if not low < high:
        return np.array([])
    ticks = np.array(
        MaxNLocator(11 if name == "v" else 15, steps=[1, 2, 5, 10]).tick_values(low, high)
    )
    return to_si(ticks[(ticks >= low - 1e-9) & (ticks <= high + 1e-9)], unit, name)


def line(model: HumidAirModel, window: Window, name: str, level: float) -> State:
    """Where a quantity has one value, in order of rising W."""
    if name == "RH":
        top = np.fmin(window.state(model, RH=level, W=window.W_max).T, window.T[1])
        return window.state(model, T=np.linspace(window.T[0], max(top, window.T[0]), 300), RH=level)
    saturated = window.state(model, RH=1.0, **{name: level}).W
    W = np.linspace(0.0, np.fmin(saturated * (1.0 - 1e-7), window.W_max), 120)
    return window.state(model, W=W, **{name: level})
