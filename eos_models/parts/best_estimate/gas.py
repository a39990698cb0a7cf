"""Reference equations at their partial densities, joined by first-principles cross virials."""

from collections.abc import Mapping

from ...symbolic import Num, derivative
from .. import lemmon_air
from ..dissolved import DissolvingGas
from ..ideal_gases import IapwsGases
from ..mixture import residual_potentials
from ..published import henry, multifluid
from ..published.cross_virials import second_virial
from ..published.iapws_humid_air import at_partial_densities, lemmon_residual, mixing_part
from ..published.multifluid import EOS_CG


class HumidGas(DissolvingGas):
    """Its equation and ideal gas, and its saturation with the gas that dissolves in the water.

    With no `fractions` it is air, and the gas is that of IAPWS G8-10.
    """

    def __init__(self, fractions: Mapping[str, float] | None) -> None:
        self.fractions, self.solutes = fractions, fractions or henry.AIR
        if fractions is None:
            self.ideal_gas = IapwsGases()
            self.equation = at_partial_densities(lemmon_residual, lemmon_air.R, mixing_part)
        else:
            self.ideal_gas = multifluid.ReferenceGases(fractions)
            self.equation = at_partial_densities(
                lambda T, rho: EOS_CG.residual_helmholtz(T, rho, fractions),
                multifluid.gas_constant(fractions),
                lambda T, rho, x: 2.0 * x * (1.0 - x) * rho * self.cross_virial(T),
            )

    def cross_virial(self, T: Num) -> Num:
        return sum(y * second_virial(gas, T) for gas, y in (self.fractions or {"air": 1.0}).items())

    def potentials(self, T: Num, rho: Num, x_w: Num) -> Mapping[str, Num]:
        dry, water = (1.0 - x_w) * rho, 2.0 * x_w * rho
        if self.fractions is None:
            # Air is one fluid. Its third cross coefficients would change a share of 1e-3 by
            # under 1 % of itself.
            air = derivative(lambda rho: rho * lemmon_residual(T, rho), dry)
            return dict.fromkeys(self.solutes, air + water * self.cross_virial(T))
        own = residual_potentials(EOS_CG.residual_helmholtz, T, dry, self.fractions)
        return {gas: mu + water * second_virial(gas, T) for gas, mu in own.items()}
