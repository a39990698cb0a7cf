"""Tsilingiris's correlations for humid air from 0 to 100 C at 1 atm.

He gives heat capacities only, so h and s are their integrals. His vapour-pressure fit is 16 %
high at 0 C, so Hyland and Wexler's is the default; `saturation_curve="tsilingiris"` gives his.
"""

from numpy.polynomial import Polynomial

from ..constants import CELSIUS_ZERO
from ..correlations.moist_air import TSILINGIRIS_AIR_CP, TSILINGIRIS_MOLAR_MASSES
from ..errors import require_choice
from ..model.composed import ComposedModel
from ..parts.equations import Departure, GasEquation
from ..parts.ideal_gases import PolynomialGases
from ..parts.saturation_curves import SATURATION_CURVES, SaturationCurve
from ..symbolic import Num, maximum, minimum
from .hyland_wexler import R, steam_pressure_series

_RANGE = (CELSIUS_ZERO, 373.15)
_VAPOUR_CP = Polynomial([1869.10989, -0.2578421578, 1.941058941e-2])  # J/(kg K), in t
_VAPOUR_AT_ZERO = 2500.9e3  # J/kg; IAPWS

IDEAL_GASES = PolynomialGases(
    TSILINGIRIS_AIR_CP,
    [float(c) for c in _VAPOUR_CP(Polynomial([-CELSIUS_ZERO, 1.0])).coef],
    _VAPOUR_AT_ZERO,
    molar_masses=TSILINGIRIS_MOLAR_MASSES,
    gas_constant=R,
)


class _SaturatedSteamFactor(GasEquation):
    """Z from z_v, that of saturated steam at T (his Eq. 14). It does not affect h or s."""

    def __init__(self, curve: SaturationCurve, weighted: bool) -> None:
        self._curve, self._weighted = curve, weighted

    def departure(self, T: Num, p: Num, x_w: Num) -> Departure:
        T = minimum(maximum(T, _RANGE[0]), _RANGE[1])  # Outside his range z_v keeps its last value.
        (A, B), p_ws = steam_pressure_series(T), self._curve.pressure(T, ice=False)
        return Departure(1.0 + (x_w if self._weighted else 1.0) * p_ws * (A + B * p_ws), 0.0, 0.0)


class Tsilingiris(ComposedModel):
    name = "tsilingiris"
    description = "Tsilingiris's correlations for 0 to 100 C at 1 atm"
    citation = "Tsilingiris (2008), Energy Conversion and Management 49"
    T_range, p_range = _RANGE, (8e4, 1.1e5)
    T_limits = (130.0, 623.15)
    cost_rank = 25.0
    consistency_tolerance = 0.2  # Z varies with T, yet h and s ignore it.

    ideal_gas = "tsilingiris"
    saturation_curve = "hyland_wexler"
    enhancement = "greenspan"
    condensed = "handbook"
    transport = "tsilingiris"
    compressibility: str = "weighted"
    """"weighted" is 1 + x (z_v - 1). "steam" is z_v itself, which reproduces his Table 4."""

    def _finish(self) -> None:
        require_choice("compressibility= choice", self.compressibility, ("weighted", "steam"))
        curve = SATURATION_CURVES.resolve(self.saturation_curve)
        equation = _SaturatedSteamFactor(curve, self.compressibility == "weighted")
        self._use_unless_given({"equation": equation})
        super()._finish()
