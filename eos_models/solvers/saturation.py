"""Saturation over ice or liquid, and the two temperatures defined by it."""

from collections.abc import Callable, Sequence
from math import nan, nextafter
from typing import Any, NamedTuple

from ..constants import COLDEST_ICE, COLDEST_LIQUID, CRITICAL_TEMPERATURE, TRIPLE_TEMPERATURE
from ..symbolic import Num
from ..symbolic.elementwise import amend, at_most, choose, filled, negate
from . import estimates
from .kernels import ByPhase, Kernels
from .roots import ABOVE, BELOW, FOUND, find_root

T_TOLERANCE = 1e-7  # K
WARMEST_ICE = nextafter(TRIPLE_TEMPERATURE, 0.0)
BETWEEN_PHASES = 5.0
"""An outcome: the residual changes sign in the step from ice to liquid."""


class Air(NamedTuple):
    """A model's kernels with the caller's conventions."""

    kernels: Kernels
    supercooled: bool
    metastable: bool

    @property
    def coldest_saturation(self) -> float:
        return COLDEST_LIQUID if self.supercooled else COLDEST_ICE

    def at(self, formulas: ByPhase, T: Num, *args: Num, outputs: int = 1) -> Any:
        """Evaluate a formula over whichever phase belongs to each T."""
        if self.supercooled:
            return formulas[False](T, *args)
        ice = T < TRIPLE_TEMPERATURE
        if type(ice) is bool:
            return formulas[ice](T, *args)
        if not ice.any():
            return formulas[False](T, *args)
        result = amend(negate(ice), (nan,) * outputs if outputs > 1 else nan, formulas[0], T, *args)
        return amend(ice, result, formulas[True], T, *args)

    def saturation(self, T: Num, p: Num) -> Num:
        return self.at(self.kernels.saturation, T, p)


def root_over_phases(
    air: Air, residuals: Sequence[Callable[..., Num]], guess: Num, high: Num, *args: Any
) -> tuple[Num, Num]:
    """A temperature up to `high` that solves residuals[ice]; the liquid one if there are two."""

    def over_liquid(guess: Num, high: Num, *args: Any) -> tuple[Num, Num]:
        low = COLDEST_LIQUID if air.supercooled else TRIPLE_TEMPERATURE
        return find_root(residuals[False], guess, (low, high), args, T_TOLERANCE)

    def over_ice(guess: Num, high: Num, *args: Any) -> tuple[Num, Num]:
        limits = (COLDEST_ICE, at_most(high, WARMEST_ICE))
        T, outcome = find_root(residuals[True], guess, limits, args, T_TOLERANCE)
        between = (outcome == ABOVE) & (high >= TRIPLE_TEMPERATURE)
        return choose(between, TRIPLE_TEMPERATURE, T), choose(between, BETWEEN_PHASES, outcome)

    high = filled(guess, high) if type(high) is float else high
    if air.supercooled:
        return over_liquid(guess, high, *args)
    result = amend(high >= TRIPLE_TEMPERATURE, (nan, BELOW), over_liquid, guess, high, *args)
    return amend(result[1] == BELOW, result, over_ice, guess, high, *args)  # type: ignore[no-any-return]


def _temperature(T: Num, outcome: Num) -> Num:
    # Between the phases ice and liquid form together, at the triple point.
    return choose((outcome == FOUND) | (outcome == BETWEEN_PHASES), T, nan)


def saturation_temperature(
    air: Air, p: Num, x_s: Num, high: Num = CRITICAL_TEMPERATURE
) -> tuple[Num, Num]:
    """The T at which x_s > 0 saturates, and the outcome."""
    guess = estimates.dew_point(x_s * p)
    return root_over_phases(air, air.kernels.dew_residual, guess, high, p, x_s)


def dew_point(air: Air, p: Num, x: Num, high: Num = CRITICAL_TEMPERATURE) -> Num:
    """NaN for dry air."""

    def solve(p: Num, x: Num, high: Num) -> Num:
        return _temperature(*saturation_temperature(air, p, x, high))

    return amend(x > 0.0, nan, solve, p, x, high)


def wet_bulb(air: Air, T: Num, p: Num, x: Num, h: Num, high: Num) -> Num:
    guess = estimates.wet_bulb(T, p, x)
    return _temperature(*root_over_phases(air, air.kernels.wet_bulb_residual, guess, high, p, x, h))
