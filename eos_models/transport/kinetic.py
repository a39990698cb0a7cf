"""The transport part from kinetic theory: a dilute mixture, plus what density adds to it.

As a check of the mixing, N2, O2 and Ar in the proportions of air meet air's own correlation within
0.8 % in viscosity and 1.6 % in conductivity, from 250 to 600 K and up to 10 MPa.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations
from math import nan

from ..constants import CRITICAL_TEMPERATURE, GAS_CONSTANT, WATER_MOLAR_MASS
from ..correlations.base import Correlation, kelvins, pascals
from ..quantities import common_range
from ..symbolic import Num, minimum, where
from ..water import transport as water
from ..water.iapws95 import auxiliary_pressure
from . import diffusion
from .chapman_enskog import DiluteMixture
from .gases import REFERENCE_GASES, SOURCES
from .gases.forms import ReferenceGas
from .vapour import IAPWS_P_MAX, IAPWS_SOURCES, IAPWS_T_LIMIT, IAPWS_T_RANGE

Fractions = tuple[tuple[str, float], ...]
"""Names in `REFERENCE_GASES`, each with its mole fraction in the dry gas."""

_MIXTURE_P_MAX = 10e6  # Pa; beyond it the rule for a mixture's excess carries too much
_MINOR = 0.01  # So little of a gas may be extrapolated: 10 % in it is about 0.1 % in the whole.


@dataclass(frozen=True)
class KineticTransport:
    """Water and each dry gas are the components of one mixture. Air counts as one gas.

    The members are those of `TransportPart`, and the terms that they are made of.
    """

    fractions: Fractions = (("air", 1.0),)

    @property
    def gases(self) -> list[tuple[ReferenceGas, float]]:
        """Each dry gas, with its mole fraction in the dry gas."""
        return [(REFERENCE_GASES[name], y) for name, y in self.fractions]

    @property
    def T_range(self) -> tuple[float, float]:
        major = (gas.T_range for gas, y in self.gases if y > _MINOR)
        return common_range((IAPWS_T_RANGE, *major))

    @property
    def p_max(self) -> float:
        name, y = max(self.fractions, key=lambda fraction: fraction[1])
        is_pure = name != "air" and y >= 1.0 - _MINOR
        return REFERENCE_GASES[name].p_max if is_pure else _MIXTURE_P_MAX

    @property
    def p_w_max(self) -> float:
        return IAPWS_P_MAX

    @property
    def diffusivity(self) -> Correlation:
        return _ideal_gas_diffusivity(self.fractions)

    @property
    def bibtex(self) -> list[str]:
        """The sources of the theory, of the pure gases, and of their diffusion."""
        sources = ["Hirschfelder1954", *IAPWS_SOURCES]
        for name, _ in self.fractions:
            sources += [*SOURCES[name], *diffusion.sources_of_water_in(name)]
        return sources + ["Neufeld1972"] * (len(self.fractions) > 1)

    def viscosity(self, T: Num, p: Num, x_w: Num, molar_volume: Num) -> Num:
        excess = self.excess_viscosities(T, p, x_w, molar_volume)
        return _with_density(T, x_w, self.dilute(T, x_w).viscosity(), *excess)

    def conductivity(self, T: Num, p: Num, x_w: Num, molar_volume: Num) -> Num:
        excess = self.excess_conductivities(T, p, x_w, molar_volume)
        return _with_density(T, x_w, self.dilute(T, x_w).conductivity(), *excess)

    def diffusion_coefficient(self, T: Num, p: Num, x_w: Num, molar_volume: Num) -> Num:
        # Kinetic theory gives the product with the molar density, so Z scales the coefficient.
        return self.diffusivity.traced(T, p) * (p * molar_volume / (GAS_CONSTANT * T))

    def dilute(self, T: Num, x_w: Num) -> DiluteMixture:
        """The mixture at zero density. Water is its last component."""
        gases = [gas for gas, _ in self.gases]
        nD = {
            (i, j): diffusion.between_dry_gases(gases[i], gases[j], T)
            for i, j in combinations(range(len(gases)), 2)
        }
        for i, (name, _) in enumerate(self.fractions):
            nD[i, len(gases)] = diffusion.water_in(name, T)
        return DiluteMixture(
            x=[*(y * (1.0 - x_w) for _, y in self.fractions), x_w],
            M=[*(gas.molar_mass for gas in gases), WATER_MOLAR_MASS],
            viscosities=[*(gas.dilute_viscosity(T) for gas in gases), water.viscosity(T, 0.0)],
            conductivities=[
                *(gas.dilute_conductivity(T) for gas in gases),
                water.background_conductivity(T, 0.0),
            ],
            diffusion=nD,
        )

    def reduced_density(self, molar_volume: Num) -> Num:
        """The molar density over the dry gas's critical density, mixed by Kay's rule."""
        return sum(y / gas.n_c for gas, y in self.gases) / molar_volume

    def excess_viscosities(self, T: Num, p: Num, x_w: Num, molar_volume: Num) -> tuple[Num, Num]:
        """What density adds, in Pa s: to the dry gas at the whole density, to water at its own.

        Each dry gas is taken at the same reduced density.
        """
        delta, rho_w = self.reduced_density(molar_volume), WATER_MOLAR_MASS * x_w / molar_volume
        dry = sum(y * gas.excess_viscosity(T, delta * gas.n_c) for gas, y in self.gases)
        return dry, water.viscosity(T, rho_w) - water.viscosity(T, 0.0)

    def excess_conductivities(self, T: Num, p: Num, x_w: Num, molar_volume: Num) -> tuple[Num, Num]:
        """As `excess_viscosities`, in W/(m K), with the critical enhancements."""
        delta, rho_w = self.reduced_density(molar_volume), WATER_MOLAR_MASS * x_w / molar_volume
        dry = sum(y * gas.excess_conductivity(T, delta * gas.n_c) for gas, y in self.gases)
        vapour = water.vapour_conductivity(T, rho_w, _at_most_saturated(T, x_w * p))
        return (
            dry + self.critical_enhancement(T, molar_volume),
            vapour - water.background_conductivity(T, 0.0),
        )

    def critical_enhancement(self, T: Num, molar_volume: Num) -> Num:
        """Of the dry gas's conductivity, W/(m K).

        A mixture has one critical region, not one for each gas. So the gas that contributes most
        to its pseudocritical temperature stands for it, at the corresponding state.
        """
        T_c = sum(y * gas.T_c for gas, y in self.gases)
        gas, y = max(self.gases, key=lambda pair: pair[1] * pair[0].T_c)
        n = self.reduced_density(molar_volume) * gas.n_c
        return y * gas.critical_enhancement(T * (gas.T_c / T_c), n)


def _at_most_saturated(T: Num, p_w: Num) -> Num:
    """The pressure at which the vapour's critical term takes its compressibility.

    A compressed gas holds more water than steam alone can. Steam at that partial pressure would
    be near its spinodal, where the term has a pole that the mixture does not.
    """
    return where(T < CRITICAL_TEMPERATURE, minimum(p_w, auxiliary_pressure(T)), p_w)


def _with_density(T: Num, x_w: Num, dilute: Num, dry_excess: Num, vapour_excess: Num) -> Num:
    """This project's own rule. It is exact for the dry gas and for steam."""
    value = dilute + (1.0 - x_w * x_w) * dry_excess + x_w * vapour_excess
    return where(T <= IAPWS_T_LIMIT, value, nan)


@cache
def _ideal_gas_diffusivity(fractions: Fractions) -> Correlation:
    def diffusivity(T: Num, p: Num) -> Num:
        """Diffusivity of water vapour in the dry gas, taken as an ideal gas, m2/s."""
        return diffusion.water_in_mixture(fractions, T) * (GAS_CONSTANT * T) / p

    estimated = sum(y for name, y in fractions if name in diffusion.FULLER_VOLUMES) > _MINOR
    source = "Hellmann (2019 to 2024)" + "; Fuller et al. (1969) for H2 and CH4" * estimated
    stated = (250.0, 600.0 if estimated else 1000.0)
    ranges = {"T": kelvins(*stated, (100.0, 2000.0)), "p": pascals(1.0, 1e300)}
    return Correlation(diffusivity, source, ranges)
