"""Saturation over ice or liquid, and the two temperatures defined by it."""

from collections.abc import Callable
from functools import partial
from math import nan, nextafter
from typing import NamedTuple, TypeVar

from ..constants import COLDEST_ICE, COLDEST_LIQUID, CRITICAL_TEMPERATURE, TRIPLE_TEMPERATURE
from ..symbolic import Kernel, Num, log
from ..symbolic.elementwise import (
    Values,
    anywhere,
    at_most,
    choose,
    filled,
    negate,
    replace_where,
)
from ..symbolic.roots import ABOVE, BELOW, FAILED, FOUND, find_root
from . import estimates
from .kernels import ByPhase, Kernels

T_TOLERANCE = 1e-7  # K
WARMEST_ICE = nextafter(TRIPLE_TEMPERATURE, 0.0)
BETWEEN_PHASES = 5.0
"""An outcome: the residual changes sign in the step from ice to liquid."""


_Result = TypeVar("_Result")


class Equations(NamedTuple):
    """A model's kernels, with the caller's choices for freezing and for supersaturation."""

    kernels: Kernels
    supercooled: bool
    metastable: bool

    def at(self, formulas: ByPhase[_Result], T: Values, *args: Values, outputs: int = 1) -> _Result:
        """Evaluate a formula over whichever phase belongs to each T."""
        if self.supercooled:
            return formulas[False](T, *args)
        ice = T < TRIPLE_TEMPERATURE
        if isinstance(ice, bool):
            return formulas[ice](T, *args)
        if not anywhere(ice):
            return formulas[False](T, *args)
        result = replace_where(
            negate(ice), (nan,) * outputs if outputs > 1 else nan, formulas[0], T, *args
        )
        return replace_where(ice, result, formulas[True], T, *args)

    def saturation(self, T: Values, p: Values) -> Values:
        return self.at(self.kernels.saturation, T, p)

    def dry_gas_status(self, T: Values, p: Values, x: Values) -> Values:
        """The dry gas's status: ok, condensing, or too dense for this model."""
        x = choose(x <= 1.0, x, 0.0)  # Where it is not, there may be no saturation to give x.
        return self.kernels.dry_gas_status(T, p, x, self.kernels.gas["v"](T, p, x))


# These are kernels of their own, so that a model's long formulas are compiled only once.
@Kernel
def _dew_mismatch(T: Num, x: Num, x_s: Num) -> Num:
    return log(x_s / x) * T * T / estimates.CLAPEYRON


@Kernel
def _wet_bulb_mismatch(T: Num, x: Num, h: Num, x_s: Num, saturated: Num, h_c: Num) -> Num:
    balance = saturated * (1.0 - x) - (h - x * h_c) * (1.0 - x_s)
    return balance / estimates.saturated_heat_capacity(T, x_s)


def dew_residual(kernels: Kernels, ice: bool, T: Values, p: Values, x: Values) -> Values:
    """About T - T_dp."""
    return _dew_mismatch(T, x, kernels.saturation[ice](T, p))


def wet_bulb_residual(
    kernels: Kernels, ice: bool, T: Values, p: Values, x: Values, h: Values
) -> Values:
    """About T - T_wb: the adiabatic-saturation balance times (1 - x)(1 - x_s).

    The factor removes the pole at the boiling point and the false root beyond it.
    """
    return _wet_bulb_mismatch(T, x, h, *kernels.wet_bulb_terms[ice](T, p))


def root_over_phases(
    equations: Equations,
    residual: Callable[..., Values],
    guess: Values,
    high: Values,
    *args: object,
) -> tuple[Values, Values]:
    """A root T of residual(ice, T, *args), up to `high`; the liquid one if there are two."""

    def over_liquid(guess: Values, high: Values, *args: object) -> tuple[Values, Values]:
        low = COLDEST_LIQUID if equations.supercooled else TRIPLE_TEMPERATURE
        return find_root(partial(residual, False), guess, (low, high), args, T_TOLERANCE)

    def over_ice(
        liquid: Values, guess: Values, high: Values, *args: object
    ) -> tuple[Values, Values]:
        limits = (COLDEST_ICE, at_most(high, WARMEST_ICE))
        T, outcome = find_root(partial(residual, True), guess, limits, args, T_TOLERANCE)
        between = (outcome == ABOVE) & (liquid == BELOW) & (high >= TRIPLE_TEMPERATURE)
        return choose(between, TRIPLE_TEMPERATURE, T), choose(between, BETWEEN_PHASES, outcome)

    high = filled(guess, high) if type(high) is float else high
    if equations.supercooled:
        return over_liquid(guess, high, *args)
    result = replace_where(
        high >= TRIPLE_TEMPERATURE, (nan, BELOW), over_liquid, guess, high, *args
    )
    # In thin air the liquid boils at every temperature, and its residual has no value at all.
    colder = (result[1] == BELOW) | (result[1] == FAILED)
    return replace_where(colder, result, over_ice, result[1], guess, high, *args)


def _temperature(T: Values, outcome: Values) -> Values:
    # Between the phases ice and liquid form together, at the triple point.
    return choose((outcome == FOUND) | (outcome == BETWEEN_PHASES), T, nan)


def saturation_temperature(
    equations: Equations, p: Values, x_s: Values, high: Values = CRITICAL_TEMPERATURE
) -> tuple[Values, Values]:
    """The T at which x_s > 0 saturates, and the outcome."""
    guess = estimates.dew_point(x_s * p)
    residual = partial(dew_residual, equations.kernels)
    return root_over_phases(equations, residual, guess, high, p, x_s)


def dew_point(
    equations: Equations, p: Values, x: Values, high: Values = CRITICAL_TEMPERATURE
) -> Values:
    """NaN for dry air."""

    def solve(p: Values, x: Values, high: Values) -> Values:
        return _temperature(*saturation_temperature(equations, p, x, high))

    return replace_where(x > 0.0, nan, solve, p, x, high)


def wet_bulb(
    equations: Equations, T: Values, p: Values, x: Values, h: Values, high: Values
) -> Values:
    guess = estimates.wet_bulb(T, p, x)
    residual = partial(wet_bulb_residual, equations.kernels)
    return _temperature(*root_over_phases(equations, residual, guess, high, p, x, h))
