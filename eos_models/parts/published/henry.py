"""Henry's constants of IAPWS G7-04 (Fernández-Prini, Alvarez and Harvey 2003)."""

from ...coefficients import rows
from ...constants import CRITICAL_TEMPERATURE, GAS_CONSTANT
from ...symbolic import Num, exp
from ...water import iapws95

AIR = {"N2": 0.7812, "O2": 0.2095, "Ar": 0.0093}
# m3/mol at infinite dilution, after Plyasunov. For O2 and Ar the default is an assumption.
_VOLUMES = {"H2": 26e-6, "CH4": 37e-6}
_DEFAULT_VOLUME = 35e-6


def over_vapour_pressure(gas: str, T: Num) -> Num:
    """Henry's constant over water's vapour pressure."""
    (row,) = (row for row in rows("henry_g7_04") if row["gas"] == gas)
    A, B, C = (float(row[name]) for name in "ABC")
    T_r = T / CRITICAL_TEMPERATURE
    return exp(A / T_r + B * ((1.0 - T_r) ** 0.355 / T_r) + C * (T_r**-0.41 * exp(1.0 - T_r)))


def constant(gas: str, T: Num, p: Num) -> Num:
    """The gas's fugacity over its mole fraction in the liquid, Pa."""
    p_ws, volume = iapws95.auxiliary_pressure(T), _VOLUMES.get(gas, _DEFAULT_VOLUME)
    return p_ws * over_vapour_pressure(gas, T) * exp(volume * (p - p_ws) / (GAS_CONSTANT * T))
