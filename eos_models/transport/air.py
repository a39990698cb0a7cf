"""Viscosity (Pa s) and thermal conductivity (W/(m K)) of dry air, from T (K) and rho (kg/m3)."""

import math
from collections.abc import Sequence

from ..constants import AIR_MOLAR_MASS
from ..parts import lemmon_air
from ..symbolic import Num, derivative, exp, log, polynomial, power_series, sqrt, where
from ..water.potentials import from_helmholtz, power_terms, pressure
from ..water.transport import crossover


def _kadoya_form(T: Num, rho: Num, dilute: Sequence[float], dense: Sequence[float]) -> Num:
    """Kadoya, Matsunaga and Nagashima (1985)."""
    terms = zip(dilute, (1.0, 0.5, 0.0, -1.0, -2.0, -3.0, -4.0), strict=True)
    return power_series(T / 132.5, terms) + polynomial(rho / 314.3, dense, lowest_power=1)


def kadoya_viscosity(T: Num, rho: Num) -> Num:
    A = (0.128517, 2.60661, -1.0, -0.709661, 0.662534, -0.197846, 0.00770147)
    return 6.1609e-6 * _kadoya_form(T, rho, A, (0.465601, 1.26469, -0.511425, 0.2746))


def kadoya_conductivity(T: Num, rho: Num) -> Num:
    C = (0.239503, 0.00649768, 1.0, -1.92615, 2.00383, -1.07553, 0.229414)
    D = (0.402287, 0.356603, -0.163159, 0.138059, -0.0201725)
    return 25.9778e-3 * _kadoya_form(T, rho, C, D)


def _reduced(T: Num, rho: Num) -> tuple[Num, Num]:
    return lemmon_air.T_R / T, rho / (AIR_MOLAR_MASS * lemmon_air.RHO_R)


def _dilute_viscosity(T: Num) -> Num:
    """In micropascal seconds. The molar mass here is Lemmon's own, by definition."""
    omega = exp(polynomial(log(T / 103.3), (0.431, -0.4623, 0.08406, 0.005341, -0.00331)))
    return 0.0266958 * sqrt(28.9586 * T) / (0.36**2 * omega)


def lemmon_viscosity(T: Num, rho: Num) -> Num:
    """Lemmon and Jacobsen (2004)."""
    dense = power_terms("lemmon_air_viscosity_residual", *_reduced(T, rho))
    return 1e-6 * (_dilute_viscosity(T) + dense)


def lemmon_conductivity(T: Num, rho: Num) -> Num:
    tau, delta = _reduced(T, rho)
    dilute = 1.308 * _dilute_viscosity(T) + 1.405 * tau**-1.1 - 1.036 * tau**-0.3
    dense = power_terms("lemmon_air_conductivity_residual", tau, delta)
    return 1e-3 * (dilute + dense) + where(rho > 0.0, _critical_conductivity(T, rho), 0.0)


def _critical_conductivity(T: Num, rho: Num) -> Num:
    n, f, T_ref = rho / AIR_MOLAR_MASS, lemmon_air.helmholtz, 265.262

    def chi(T: Num) -> Num:
        return 3.78502e6 * n / lemmon_air.RHO_R**2 / derivative(lambda n: pressure(f, T, n), n)

    X = chi(T) - chi(T_ref) * T_ref / T
    xi = 0.11e-9 * (X / 0.055) ** (0.63 / 1.2415)
    *_, cp, cv, _ = from_helmholtz(f, T, n)
    diffusion = 1.01 * 1.380658e-23 * T / (6.0 * math.pi * xi * lemmon_viscosity(T, rho))
    enhancement = n * cp * diffusion * crossover(xi / 0.31e-9, n / lemmon_air.RHO_R, cv / cp)
    return where(X > 0.0, enhancement, 0.0)


def conde_viscosity(T: Num, rho: Num) -> Num:
    return polynomial(T, (0.143387e-5, 0.656244e-7, -0.29905e-10))


def conde_conductivity(T: Num, rho: Num) -> Num:
    return polynomial(T, (0.669881e-3, 0.942482e-4, -0.327450e-7))


def tsilingiris_viscosity(T: Num, rho: Num) -> Num:
    c = (-0.98601, 9.080125e-2, -1.17635575e-4, 1.2349703e-7, -5.7971299e-11)
    return 1e-6 * polynomial(T, c)


def tsilingiris_conductivity(T: Num, rho: Num) -> Num:
    # Eq. 39 is printed in units of 1e-3 W/(m K).
    c = (-2.276501e-3, 1.2598485e-4, -1.4815235e-7, 1.73550646e-10, -1.066657e-13, 2.47663035e-17)
    return polynomial(T, c)
