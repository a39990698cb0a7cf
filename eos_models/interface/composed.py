"""A model put together from parts, any one of which can be swapped."""

from collections.abc import Callable
from functools import cached_property
from typing import cast

from ..constants import ATMOSPHERE, CELSIUS_ZERO
from ..errors import ModelError
from ..parts.model_parts import Parts
from ..solvers.physics import Gas
from ..symbolic import Num, evaluate, log, x_log_x
from ..symbolic.calculus import recorded
from .base import HumidAirModel
from .definition import MadeOfParts

# A published model keeps its own zero if it is this close to ours; J/mol and J/(mol K).
_ROUNDED_ZERO = 3e-4


class ComposedModel(HumidAirModel, MadeOfParts):
    """A model put together from five parts, any of which can be swapped.

    Give each part by its name in a catalogue of `eos_models.parts` or as an object, and as a class
    attribute or a keyword. Whatever the parts, the enthalpy and entropy of dry air are shifted to
    zero at 273.15 K and 101325 Pa.

    Parameters
    ----------
    equation : str or GasEquation, optional
        How the gas departs from perfect gases. The names are in `EQUATIONS`.
    ideal_gas : str or IdealGas, optional
        The enthalpy and entropy of the ideal gases. The names are in `IDEAL_GASES`.
    saturation_curve : str or SaturationCurve, optional
        The vapour pressure of pure water and ice. The names are in `SATURATION_CURVES`.
    enhancement : str or Enhancement, optional
        The enhancement factor. The names are in `ENHANCEMENTS`.
    condensed : str or CondensedWater, optional
        The volume and enthalpy of liquid water and ice. The names are in `CONDENSED_WATER`.
    transport : str, Transport or None, optional
        Viscosity, conductivity and diffusivity. The names are in `TRANSPORTS`.
    **options
        Values for any of the public attributes of the class, such as `T_range` in K.

    Raises
    ------
    ModelError
        If an option is unknown or has a wrong value, or the parts have no range in common.

    Examples
    --------
    >>> air = ComposedModel(saturation_curve="sonntag", enhancement="wmo")
    >>> round(air.state(T=293.15, p=101325.0, RH=1.0).enhancement_factor, 4)
    1.0047
    """

    @property
    def parts_in_use(self) -> Parts:
        """The five parts as objects, however they were chosen."""
        return cast("Parts", self.physics.parts)

    def gas(self, T: Num, p: Num, x_w: Num) -> Gas:
        v, h, s = self._unshifted_record(T, p, x_w)
        h_0, s_0 = self._dry_air_zero
        return Gas(v, h - (1.0 - x_w) * h_0, s - (1.0 - x_w) * s_0)

    def _unshifted(self, T: Num, p: Num, x_w: Num) -> Gas:
        R, x_a = self.gas_constant, 1.0 - x_w
        parts = self.parts_in_use
        (h_a, s_a), (h_w, s_w) = parts.ideal_gas.air(T), parts.ideal_gas.water(T)
        Z, h_r, s_r = parts.equation.departure(T, p, x_w)
        mixing = x_log_x(x_a) + x_log_x(x_w)
        return Gas(
            v=Z * R * T / p,
            h=x_a * h_a + x_w * h_w + R * T * h_r,
            s=x_a * s_a + x_w * s_w + R * (s_r - log(p / ATMOSPHERE) - mixing),
        )

    @cached_property
    def _unshifted_record(self) -> Callable[..., list[Num]]:
        """One tracing serves for the gas and for its zero."""
        return recorded(self._unshifted, 3)

    @cached_property
    def _dry_air_zero(self) -> tuple[float, float]:
        _, h, s = evaluate(self._unshifted_record, CELSIUS_ZERO, ATMOSPHERE, 0.0)
        if h + s != h + s:
            raise ModelError(
                f"{self.label} has no gas state for dry air at 273.15 K and 101325 Pa, where h and "
                "s are zero. Check its units, and that it is defined at x_w = 0."
            )
        return (0.0, 0.0) if max(abs(h), abs(s)) < _ROUNDED_ZERO else (h, s)

    def saturation_pressure(self, T: Num, ice: bool) -> Num:
        return self.parts_in_use.saturation_curve.pressure(T, ice)

    def enhancement_factor(self, T: Num, p: Num, ice: bool) -> Num:
        return self.parts_in_use.enhancement.factor(
            self, T, p, self.saturation_pressure(T, ice), ice
        )

    def condensed_water(self, T: Num, p: Num, ice: bool) -> tuple[Num, Num]:
        water = self.parts_in_use.condensed
        return water.volume(T, p, ice), water.enthalpy(T, p, ice)
