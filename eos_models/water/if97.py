"""The equations of IAPWS-IF97 (R7-97, revised 2007), in SI units and with no range checks."""

from ..coefficients import column, table
from ..constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE, GAS_CONSTANT, WATER_MOLAR_MASS
from ..symbolic import Num, log, power_series, sqrt
from .potentials import double_series

R = 461.526  # J/(kg K)
GAS_CONSTANT_RATIO = R * WATER_MOLAR_MASS / GAS_CONSTANT
_MPA = 1e6


def _sum(name: str, a: Num, b: Num) -> Num:
    return double_series(table(f"if97_{name}", "I", "J", "n"), a, b)


def _ideal(name: str, tau: Num, p: Num) -> Num:
    terms = [(n, J) for n, J in table(f"if97_{name}_ideal", "n", "J")]
    return log(p / _MPA) + power_series(tau, terms)


def region_1(T: Num, p: Num) -> Num:
    """Gibbs energy of the liquid, J/kg."""
    return R * T * _sum("region1", 7.1 - p / 16.53e6, 1386.0 / T - 1.222)


def region_2_ideal(T: Num, p: Num, name: str = "region2") -> Num:
    """Over R T."""
    return _ideal(name, 540.0 / T, p)


def region_2_residual(T: Num, p: Num, name: str = "region2") -> Num:
    """Over R T. Humid air uses it above p_ws too, where it beats the metastable equation."""
    return _sum(f"{name}_residual", p / _MPA, 540.0 / T - 0.5)


def region_2(T: Num, p: Num, name: str = "region2") -> Num:
    """Gibbs energy of the vapour, J/kg."""
    return R * T * (region_2_ideal(T, p, name) + region_2_residual(T, p, name))


def region_2_metastable(T: Num, p: Num) -> Num:
    return region_2(T, p, "region2_metastable")


def region_3(T: Num, rho: Num) -> Num:
    """Helmholtz energy near the critical point, J/kg."""
    (_, _, n_1), *terms = table("if97_region3", "I", "J", "n")
    delta = rho / CRITICAL_DENSITY
    return R * T * (n_1 * log(delta) + double_series(terms, delta, CRITICAL_TEMPERATURE / T))


def region_5(T: Num, p: Num) -> Num:
    """Gibbs energy of hot steam, J/kg."""
    tau = 1000.0 / T
    return R * T * (_ideal("region5", tau, p) + _sum("region5_residual", p / _MPA, tau))


def saturation_pressure(T: Num) -> Num:
    n = [0.0, *column("if97_region4", "n")]
    theta = T + n[9] / (T - n[10])
    A = (theta + n[1]) * theta + n[2]
    B = (n[3] * theta + n[4]) * theta + n[5]
    C = (n[6] * theta + n[7]) * theta + n[8]
    return _MPA * (2.0 * C / (sqrt(B * B - 4.0 * A * C) - B)) ** 4


def saturation_temperature(p: Num) -> Num:
    n = [0.0, *column("if97_region4", "n")]
    beta = sqrt(sqrt(p / _MPA))
    E = (beta + n[3]) * beta + n[6]
    F = (n[1] * beta + n[4]) * beta + n[7]
    G = (n[2] * beta + n[5]) * beta + n[8]
    D = 2.0 * G / (-F - sqrt(F * F - 4.0 * E * G))
    return (n[10] + D - sqrt((n[10] + D) ** 2 - 4.0 * (n[9] + n[10] * D))) / 2.0


def boundary_23_pressure(T: Num) -> Num:
    n = column("if97_b23", "n")
    return _MPA * (n[0] + (n[1] + n[2] * T) * T)
