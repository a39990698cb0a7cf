"""Reference equations at their partial densities, joined by first-principles cross virials."""

from collections.abc import Mapping

from ...symbolic import Num, derivative, exp
from .. import lemmon_air
from ..enhancement import EqualFugacity
from ..ideal_gases import IapwsGases
from ..published import henry, multifluid
from ..published.cross_virials import second_virial
from ..published.iapws_humid_air import at_partial_densities, lemmon_residual, mixing_part
from ..published.rp1485 import R

# Without third cross coefficients a gas must be thinner than this, mol/m3. For CO2 it just takes
# in the densest state of Meyer and Harvey (2015), which is 8 % off. For the rest it is
# judgement: about 1.2 times their critical density.
_DENSEST = {
    "CO2": 3200.0,
    "CH4": 12000.0,
    "N2": 13500.0,
    "O2": 16000.0,
    "Ar": 16000.0,
    "H2": 18500.0,
}


class HumidGas(EqualFugacity):
    """Its equation and ideal gas, and its saturation with the gas that dissolves in the water.

    With no `fractions` it is air, and the gas is that of IAPWS G8-10.
    """

    def __init__(self, fractions: Mapping[str, float] | None) -> None:
        self.fractions = fractions
        if fractions is None:
            self.ideal_gas = IapwsGases()
            self.equation = at_partial_densities(lemmon_residual, lemmon_air.R, mixing_part)
        else:
            self.ideal_gas = multifluid.ReferenceGases(fractions)
            self.equation = at_partial_densities(
                lambda T, rho: multifluid.residual_helmholtz(T, rho, fractions),
                multifluid.gas_constant(fractions),
                lambda T, rho, x: 2.0 * x * (1.0 - x) * rho * self.cross_virial(T),
            )
            self.densest = 1.0 / sum(y / _DENSEST[gas] for gas, y in fractions.items())

    def cross_virial(self, T: Num) -> Num:
        return sum(y * second_virial(gas, T) for gas, y in (self.fractions or {"air": 1.0}).items())

    def undissolved(self, T: Num, p: Num, p_ws: Num, x_w: Num) -> Num:
        rho, _ = self.equation.density_and_Z(T, p, x_w)
        dry, total = (1.0 - x_w) * rho, 0.0 * T
        for gas, y in (self.fractions or henry.AIR).items():
            # Air's third cross coefficients would change a share of 1e-3 by under 1 % of itself.
            B = second_virial(gas if self.fractions else "air", T)
            potential = self._residual_potential(gas, T, dry) + 2.0 * x_w * rho * B
            total += y * dry * R * T * exp(potential) / henry.constant(gas, T, p)
        return 1.0 - total

    def _residual_potential(self, gas: str, T: Num, rho: Num) -> Num:
        """Of one component in the dry gas, over R T. Air counts as one fluid."""

        def energy(added: Num) -> Num:
            moles = 1.0 + added
            if self.fractions is None:
                return moles * lemmon_residual(T, moles * rho)
            y = {i: (y + added * (i == gas)) / moles for i, y in self.fractions.items()}
            return moles * multifluid.residual_helmholtz(T, moles * rho, y)

        return derivative(energy, 0.0)
