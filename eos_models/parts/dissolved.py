"""Saturation over water in which the dry gas dissolves, by Henry's law."""

from abc import abstractmethod
from collections.abc import Mapping

from ..symbolic import Num, exp
from .enhancement import EqualFugacity
from .equations import HelmholtzEquation
from .published import henry


class DissolvingGas(EqualFugacity):
    """The solution is ideal, so each mole fraction dissolved lowers water's fugacity as much."""

    equation: HelmholtzEquation
    solutes: Mapping[str, float]
    """Mole fractions in the dry gas."""

    @abstractmethod
    def potentials(self, T: Num, rho: Num, x_w: Num) -> Mapping[str, Num]:
        """Their residual chemical potentials in the humid gas at this density, over R T."""

    def undissolved(self, T: Num, p: Num, p_ws: Num, x_w: Num) -> Num:
        rho, _ = self.equation.density_and_Z(T, p, x_w)
        mu = self.potentials(T, rho, x_w)
        dissolved = sum(
            y * exp(mu[gas]) / henry.constant(gas, T, p) for gas, y in self.solutes.items()
        )
        return 1.0 - (1.0 - x_w) * rho * self.equation.R * T * dissolved
