"""Lines of constant h, s, v or wet bulb in the (T, x) plane, and where they cross others."""

from math import nan
from typing import NamedTuple

from ..constants import CRITICAL_TEMPERATURE, GAS_CONSTANT
from ..symbolic.elementwise import (
    Values,
    absolute,
    at_most,
    choose,
    filled,
)
from ..symbolic.roots import find_root
from . import estimates
from .saturation import T_TOLERANCE, Equations, root_over_phases

X_TOLERANCE = 1e-12  # mol/mol
_ROOM_TEMPERATURE = 295.0  # K; a first guess


class Line(NamedTuple):
    """The states whose molar property `kind` equals (1 - x) per_air + x per_water.

    Unlike a value per kilogram of dry air, this form stays finite up to pure steam.
    """

    kind: str
    per_air: Values
    per_water: Values = 0.0
    T_wb: Values | None = None
    x_wb: Values = nan
    """For a line of constant wet bulb, the point at which it meets saturation."""

    def residual(self, equations: Equations, T: Values, p: Values, x: Values) -> Values:
        return (
            equations.kernels.gas[self.kind](T, p, x)
            - (1.0 - x) * self.per_air
            - x * self.per_water
        )

    def slope_in_T(self, T: Values, p: Values) -> Values:
        """A rough value, which puts the residual in kelvins."""
        if self.kind == "v":
            return GAS_CONSTANT / p
        return estimates.HEAT_CAPACITY / T if self.kind == "s" else estimates.HEAT_CAPACITY

    def slope_in_x(self) -> Values:
        """A rough value, which makes the residual a mole fraction."""
        water = {"h": estimates.LATENT_HEAT, "s": estimates.VAPOUR_ENTROPY, "v": 0.0}
        return water[self.kind] + absolute(self.per_air)


def line_of(equations: Equations, name: str, value: Values, p: Values) -> Line:
    if name != "T_wb":
        return Line(name, value * equations.kernels.M_a)
    x_s, saturated, h_c = equations.at(equations.kernels.wet_bulb_terms, value, p, outputs=3)
    return Line("h", saturated / choose(x_s < 1.0, 1.0 - x_s, nan), h_c, value, x_s)


def fraction_on(
    equations: Equations, line: Line, T: Values, p: Values, high: Values = 1.0, sign: float = 1.0
) -> tuple[Values, Values]:
    """x on the line at T, and the outcome."""

    def residual(x: Values, line: Line, T: Values, p: Values) -> Values:
        return line.residual(equations, T, p, x) / (sign * line.slope_in_x())

    return find_root(residual, filled(p, 0.0), (0.0, high), (line, T, p), X_TOLERANCE)


def temperature_on(
    equations: Equations, line: Line, p: Values, x: Values, guess: Values, low: Values
) -> tuple[Values, Values]:
    """T on the line at x, and the outcome."""

    def residual(T: Values, line: Line, p: Values, x: Values) -> Values:
        return line.residual(equations, T, p, x) / line.slope_in_T(T, p)

    limits = (low, equations.kernels.physics.T_limits[1])
    return find_root(residual, guess, limits, (line, p, x), T_TOLERANCE, undefined_side=-1.0)


def fraction_of_saturation(name: str, value: Values, x_s: Values) -> Values:
    """x from RH or the degree of saturation; above 1 where there is no such state."""
    if name == "RH":
        return choose(value > 0.0, value * x_s, 0.0)
    boiling = x_s >= 1.0
    x = value * x_s / choose(boiling, 1.0, 1.0 - x_s + value * x_s)
    return choose(value > 0.0, choose(boiling, 2.0, x), 0.0)


def temperature_at_humidity(
    equations: Equations, line: Line, p: Values, name: str, value: Values
) -> tuple[Values, Values]:
    """T where the line meets an RH or degree of saturation above zero, and the outcome."""

    def residual(ice: bool, T: Values, line: Line, p: Values, value: Values) -> Values:
        x = fraction_of_saturation(name, value, equations.kernels.saturation[ice](T, p))
        slope = line.slope_in_T(T, p) + line.slope_in_x() * x * estimates.CLAPEYRON / (T * T)
        # Far below its limits an equation can have false roots, which a long step would find.
        is_gas = (x <= 1.0) & (T > equations.kernels.physics.T_limits[0] - 1.0)
        return line.residual(equations, T, p, choose(is_gas, x, nan)) / slope

    guess = line.T_wb
    if guess is None:
        guess = at_most(filled(p, _ROOM_TEMPERATURE), estimates.dew_point(0.5 * p))
    return root_over_phases(equations, residual, guess, CRITICAL_TEMPERATURE, line, p, value)
