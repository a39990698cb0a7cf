"""A model put together from parts, any one of which can be swapped."""

from functools import cached_property

from ..constants import ATMOSPHERE, CELSIUS_ZERO
from ..errors import ModelError
from ..parts import (
    CONDENSED_WATER,
    ENHANCEMENTS,
    EQUATIONS,
    IDEAL_GASES,
    SATURATION_CURVES,
    CondensedWater,
    Enhancement,
    GasEquation,
    IdealGas,
    SaturationCurve,
)
from ..parts.dry_gas import DryGas
from ..quantities import common_range
from ..solvers.physics import Gas
from ..symbolic import Num, evaluate, log, x_log_x
from .base import HumidAirModel

# A published model keeps its own zero if it is this close to ours; J/mol and J/(mol K).
_ROUNDED_ZERO = 3e-4


class ComposedModel(HumidAirModel):
    """Each part is given by name or as an object, as a class attribute or as a keyword.

    Whatever the parts, h and s of dry air are shifted to zero at 273.15 K and 101325 Pa.
    """

    equation: str | GasEquation = "perfect"
    ideal_gas: str | IdealGas = "iapws"
    saturation_curve: str | SaturationCurve = "iapws"
    enhancement: str | Enhancement = "none"
    condensed: str | CondensedWater = "iapws"

    def _finish(self) -> None:
        super()._finish()
        self._equation = EQUATIONS.resolve(self.equation)
        self._ideal = IDEAL_GASES.resolve(self.ideal_gas)
        self._curve = SATURATION_CURVES.resolve(self.saturation_curve)
        self._enhancement = ENHANCEMENTS.resolve(self.enhancement)
        self._condensed = CONDENSED_WATER.resolve(self.condensed)
        for name in ("air_molar_mass", "water_molar_mass", "gas_constant"):
            if getattr(self, name) == getattr(HumidAirModel, name) and name not in self.options:
                setattr(self, name, getattr(self._ideal, name))
        # The model is not valid where one of its parts is not.
        parts = self._equation, self._ideal, self._curve, self._enhancement, self._condensed
        for name, what in (("T_range", "temperature"), ("p_range", "pressure")):
            low, high = common_range(getattr(part, name) for part in (self, *parts))
            if low >= high:
                raise ModelError(f"The parts of {self.label} have no range of {what} in common.")
            setattr(self, name, (low, high))
        self._coldest_liquid = max(self._coldest_liquid, *(part.coldest_liquid for part in parts))

    def _finish_as(self, gas: DryGas) -> None:
        """`_finish`, for a model that takes `composition`. Parts made for air are refused."""
        if not gas.is_air:
            self._use_unless_given({"transport": None})
        ComposedModel._finish(self)
        if gas.is_air:
            return
        transport = self.transport_part
        of_air = {
            "equation": self._equation.of_air,
            "enhancement": self._enhancement.of_air,
            "ideal_gas": self._ideal.of_air
            or abs(self._ideal.air_molar_mass / gas.molar_mass - 1.0) > 0.005,
            "air_molar_mass": abs(self.air_molar_mass / gas.molar_mass - 1.0) > 0.005,
            "transport": transport is not None and isinstance(transport.air, str),
        }
        if name := next((name for name, wrong in of_air.items() if wrong), None):
            raise ModelError(
                f"{name}={getattr(self, name)!r} contradicts the composition: it describes air, or "
                "another gas. Leave it out."
            )

    def gas(self, T: Num, p: Num, x_w: Num) -> Gas:
        v, h, s = self._unshifted(T, p, x_w)
        h_0, s_0 = self._dry_air_zero
        return Gas(v, h - (1.0 - x_w) * h_0, s - (1.0 - x_w) * s_0)

    def _unshifted(self, T: Num, p: Num, x_w: Num) -> Gas:
        R, x_a = self.gas_constant, 1.0 - x_w
        (h_a, s_a), (h_w, s_w) = self._ideal.air(T), self._ideal.water(T)
        Z, h_r, s_r = self._equation.departure(T, p, x_w)
        mixing = x_log_x(x_a) + x_log_x(x_w)
        return Gas(
            v=Z * R * T / p,
            h=x_a * h_a + x_w * h_w + R * T * h_r,
            s=x_a * s_a + x_w * s_w + R * (s_r - log(p / ATMOSPHERE) - mixing),
        )

    @cached_property
    def _dry_air_zero(self) -> tuple[float, float]:
        _, h, s = evaluate(self._unshifted, CELSIUS_ZERO, ATMOSPHERE, 0.0)
        if h + s != h + s:
            raise ModelError(
                f"{self.label} has no gas state for dry air at 273.15 K and 101325 Pa, where h and "
                "s are zero. Check its units, and that it is defined at x_w = 0."
            )
        return (0.0, 0.0) if max(abs(h), abs(s)) < _ROUNDED_ZERO else (h, s)

    def saturation_pressure(self, T: Num, ice: bool) -> Num:
        return self._curve.pressure(T, ice)

    def enhancement_factor(self, T: Num, p: Num, ice: bool) -> Num:
        return self._enhancement.factor(self, T, p, self.saturation_pressure(T, ice), ice)

    def condensed_water(self, T: Num, p: Num, ice: bool) -> tuple[Num, Num]:
        return self._condensed.volume(T, p, ice), self._condensed.enthalpy(T, p, ice)
