"""Viscosity (Pa s) and thermal conductivity (W/(m K)) of water, from T (K) and rho (kg/m3)."""

import math
from collections.abc import Sequence

from ..constants import (
    CRITICAL_DENSITY,
    CRITICAL_PRESSURE,
    CRITICAL_TEMPERATURE,
    TRIPLE_TEMPERATURE,
)
from ..symbolic import Num, apply, exp, maximum, piecewise, polynomial, sqrt, where
from ..symbolic.tracing import remembered
from . import iapws95, if97
from .potentials import from_gibbs

# The dilute-gas fits turn back near here, and the viscosity has a pole near 135 K. There is too
# little water in colder air for its properties to matter.
_HELD_BELOW = 200.0  # K

_H = (
    (0.520094, 0.222531, -0.281378, 0.161913, -0.0325372),
    (0.0850895, 0.999115, -0.906851, 0.257399),
    (-1.08374, 1.88797, -0.772479),
    (-0.289555, 1.26613, -0.489837, 0.0, 0.0698452, 0.0, -0.00435673),
    (0.0, 0.0, -0.257040, 0.0, 0.0, 0.00872102),
    (0.0, 0.120573, 0.0, 0.0, 0.0, 0.0, -0.000593264),
)
_L = (
    (1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258),
    (2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245),
    (2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816),
    (-1.21051378, 1.60812989, -0.621178141, 0.0716373224),
    (-2.7203370, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842),
)
_ZETA_JOINTS = (0.310559006, 0.776397516, 1.242236025, 1.863354037)
# fmt: off
_ZETA = (
    (6.53786807199516, -5.61149954923348, 3.39624167361325,
     -2.27492629730878, 10.2631854662709, 1.97815050331519),
    (6.52717759281799, -6.30816983387575, 8.08379285492595,
     -9.82240510197603, 12.1358413791395, -5.54349664571295),
    (5.35500529896124, -3.96415689925446, 8.91990208918795,
     -12.0338729505790, 9.19494865194302, -2.16866274479712),
    (1.55225959906681, 0.464621290821181, 8.93237374861479,
     -11.0321960061126, 6.16780999933360, -0.965458722086812),
    (1.11999926419994, 0.595748562571649, 9.88952565078920,
     -10.3255051147040, 4.66861294457414, -0.503243546373828),
)
# fmt: on


def _iapws_form(T: Num, rho: Num, dilute: Sequence[float], dense: Sequence[Sequence[float]]) -> Num:
    t, d = maximum(T, _HELD_BELOW) / CRITICAL_TEMPERATURE, rho / CRITICAL_DENSITY
    series = polynomial(1.0 / t - 1.0, [polynomial(d - 1.0, row) for row in dense])
    return sqrt(t) / polynomial(1.0 / t, dilute) * exp(d * series)


def viscosity(T: Num, rho: Num) -> Num:
    """IAPWS 2008, in its industrial form."""
    return 1e-4 * _iapws_form(T, rho, (1.67752, 2.20462, 0.6366564, -0.241605), _H)


def background_conductivity(T: Num, rho: Num) -> Num:
    """IAPWS 2011, without the critical term."""
    dilute = (2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4)
    return 1e-3 * _iapws_form(T, rho, dilute, _L)


def crossover(y: Num, delta: Num, cv_over_cp: Num) -> Num:
    """The Olchowy-Sengers function of the critical term, for water and air alike."""
    damping = 1.0 - exp(-1.0 / (1.0 / y + y * y / (3.0 * delta * delta)))
    return 2.0 / math.pi * ((1.0 - cv_over_cp) * apply("arctan", y) + cv_over_cp * y - damping)


def conductivity_of_state(T: Num, rho: Num, cp: Num, cv: Num, speed_of_sound: Num) -> Num:
    """IAPWS 2011, in its industrial form."""
    t, d = T / CRITICAL_TEMPERATURE, rho / CRITICAL_DENSITY
    zeta = (CRITICAL_PRESSURE / CRITICAL_DENSITY) * cp / (cv * speed_of_sound**2)
    zeta_R = 1.0 / piecewise(d, _ZETA_JOINTS, [polynomial(d, a) for a in _ZETA])
    y = (0.13 / 0.40) * (maximum(d * (zeta - 1.5 * zeta_R / t), 0.0) / 0.06) ** (0.630 / 1.239)
    critical = 177.8514e-9 * d * t * (cp / iapws95.R) / viscosity(T, rho) * crossover(y, d, cv / cp)
    return background_conductivity(T, rho) + where(y < 1.2e-7, 0.0, critical / y)


@remembered
def vapour_conductivity(T: Num, rho: Num, p: Num) -> Num:
    """The critical term takes its heat capacities from IF97's vapour at the pressure p."""
    *_, cp, cv, speed = from_gibbs(if97.region_2, T, p)
    whole = conductivity_of_state(T, rho, cp, cv, speed)
    # Under 1 kPa, or below freezing, that term is less than 1e-8 of the whole.
    matters = (p > 1e3) & (T > TRIPLE_TEMPERATURE)
    return where(matters, whole, background_conductivity(T, rho))


def industrial_conductivity(T: Num, rho: Num) -> Num:
    """The industrial equation of the IAPS 1985 release, which Coban misprints."""
    t, d = T / 647.26, rho / 317.7
    L0 = sqrt(t) * polynomial(t, (0.0102811, 0.0299621, 0.0156146, -0.00422464))
    L1 = -0.397070 + 0.400302 * d + 1.06 * exp(-0.171587 * (d + 2.392190) ** 2)
    dt = apply("absolute", t - 1.0) + 0.00308976
    Q = 2.0 + 0.0822994 / dt**0.6
    S = where(t >= 1.0, 1.0 / dt, 10.0932 / dt**0.6)
    L2 = (
        (0.0701309 / t**10 + 0.0118520) * d**1.8 * exp(0.642857 * (1.0 - d**2.8))
        + 0.00169937 * S * d**Q * exp(Q / (1.0 + Q) * (1.0 - d ** (1.0 + Q)))
        - 1.02 * exp(-4.11717 * t**1.5 - 6.17937 / d**5)
    )
    return L0 + L1 + where(d == 0.0, 0.0, L2)
