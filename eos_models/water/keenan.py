"""The equations of Keenan, Keyes, Hill and Moore (1969), in SI units and with no range checks."""

from ..coefficients import rows
from ..constants import CELSIUS_ZERO
from ..symbolic import Num, exp, log, polynomial

R = 461.51  # J/(kg K)
CRITICAL_TEMPERATURE = 374.136 + CELSIUS_ZERO
CRITICAL_DENSITY = 317.0  # kg/m3, where the loop of the equation's isotherms closes


def helmholtz(T: Num, density: Num) -> Num:
    """J/kg."""
    listed = rows("keenan_1969")
    A = {(int(r["i"]), int(r["j"])): float(r["value"]) for r in listed if r["symbol"] == "A"}
    C = [float(r["value"]) for r in listed if r["symbol"] == "C"]
    rho, tau = density / 1e3, 1000.0 / T
    Q: Num = 0.0
    for j in range(1, 8):
        t_j, r_j = (1.0, 0.634) if j == 1 else ((tau - 1.544912) * (tau - 2.5) ** (j - 2), 1.0)
        series = polynomial(rho - r_j, [A.get((i, j), 0.0) for i in range(1, 9)])
        Q += t_j * (series + exp(-4.8 * rho) * (A[9, j] + A[10, j] * rho))
    psi_0 = polynomial(1.0 / tau, C[:6]) + (C[6] + C[7] / tau) * log(T)
    return 1e3 * psi_0 + R * T * (log(rho) + rho * Q)


def saturation_pressure(T: Num) -> Num:
    """Their own equation, which the steam tables use in place of equal Gibbs energies."""
    F = (-741.9242, -29.72100, -11.55286, -0.8685635, 0.1094098, 0.439993, 0.2520658, 0.05218684)
    series = polynomial(0.65 - 0.01 * (T - CELSIUS_ZERO), F)
    return 22.088e6 * exp(0.01 / T * (CRITICAL_TEMPERATURE - T) * series)
