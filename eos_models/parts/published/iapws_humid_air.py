"""IAPWS G8-10: IAPWS-95 vapour and Lemmon's air at their partial densities, plus cross virials.

Saturation is equal chemical potential with IAPWS-95 liquid or ice Ih. No air dissolves.
"""

from collections.abc import Callable

from ...constants import ATMOSPHERE, CELSIUS_ZERO, CRITICAL_TEMPERATURE, TRIPLE_TEMPERATURE
from ...correlations.base import correlation, kelvins
from ...correlations.vapour_pressure import ICE_LIMITS, iapws_ice
from ...symbolic import Num, log, root, where, x_log_x
from ...water import iapws95, ice
from .. import lemmon_air
from ..condensed import GibbsWater
from ..equations import HelmholtzEquation, Potential
from ..saturation_curves import SaturationCurve
from .hyland_wexler import C_aaw, C_aww
from .rp1485 import B_aw, R

_COLDEST_LIQUID = 235.0  # K; IAPWS-95 has no liquid much below this.


def third_cross_terms(T: Num, rho: Num, x: Num, scale: float = 1.0) -> Num:
    """`scale` is the strength of each molecule of the gas, over that of air."""
    a = scale * (1.0 - x)
    return 1.5 * a * x * rho * rho * (a * C_aaw(T) + x * C_aww(T))


def mixing_part(T: Num, rho: Num, x: Num) -> Num:
    """f_mix over R T, per mole."""
    return 2.0 * (1.0 - x) * x * rho * B_aw(T) + third_cross_terms(T, rho, x)


def lemmon_residual(T: Num, rho: Num) -> Num:
    return lemmon_air.residual_part(lemmon_air.T_R / T, rho / lemmon_air.RHO_R)


def _steam_residual(T: Num, rho: Num) -> Num:
    return iapws95.analytic_part(iapws95.T_R / T, rho / iapws95.RHO_R)


def at_partial_densities(
    dry: Callable[[Num, Num], Num], R_dry: float, mixing: Potential
) -> HelmholtzEquation:
    """G8-10's construction, for a dry gas with this residual part and this gas constant."""

    def residual_helmholtz(T: Num, rho: Num, x: Num) -> Num:
        total = mixing(T, rho, x)
        for y, R_i, residual in ((1.0 - x, R_dry, dry), (x, iapws95.R_MOLAR, _steam_residual)):
            # Each fluid has its own gas constant, so its ideal part departs a little from ours.
            r = R_i / R
            own_constant = (r - 1.0) * (x_log_x(y) + y * (log(rho * R * T / ATMOSPHERE) - 1.0))
            total += y * r * (residual(T, y * rho) + log(r)) + own_constant
        return total

    return HelmholtzEquation(residual_helmholtz, R)


def _water(T: Num, rho: Num) -> Num:
    return iapws95.helmholtz(T, rho, iapws95.analytic_part)


def _liquid_gibbs(T: Num, p: Num) -> Num:
    return iapws95.gibbs(_water, T, p, liquid=True)


@correlation("IAPWS-95", T=kelvins(CELSIUS_ZERO, 623.15, (_COLDEST_LIQUID, CRITICAL_TEMPERATURE)))
def iapws95_liquid(T: Num) -> Num:
    # Nearer the critical point the two terms left out of the equation matter, so use the fit.
    return where(T > 640.0, iapws95.auxiliary_pressure(T), iapws95.equilibrium_pressure(_water, T))


@correlation("IAPWS-95 and R10-06", T=kelvins(130.0, TRIPLE_TEMPERATURE, ICE_LIMITS))
def iapws95_ice(T: Num) -> Num:
    return root(lambda p: iapws95.gibbs(_water, T, p, False) - ice.gibbs(T, p), iapws_ice.traced(T))


EQUATION = at_partial_densities(lemmon_residual, lemmon_air.R, mixing_part)._stated(
    T_range=(193.0, 473.15), p_range=(0.0, 5e6), of_air=True
)
SATURATION_CURVE = SaturationCurve(iapws95_liquid, iapws95_ice)
CONDENSED = GibbsWater(_liquid_gibbs, held_below=_COLDEST_LIQUID)
