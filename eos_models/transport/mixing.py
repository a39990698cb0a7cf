"""Rules that mix a property of dry air with that of the vapour. x is water's mole fraction."""

from ..constants import AIR_MOLAR_MASS, WATER_MOLAR_MASS
from ..symbolic import Num, sqrt

Pair = tuple[Num, Num]
"""For air, then for vapour."""

_MOLAR_MASSES = (AIR_MOLAR_MASS, WATER_MOLAR_MASS)


def wilke(
    x: Num, values: Pair, viscosities: Pair, eps: float = 1.0, M: Pair = _MOLAR_MASSES
) -> Num:
    """Wilke's rule for viscosity; for conductivity it is Wassiljewa's, after Mason and Saxena."""

    def phi(i: int, j: int) -> Num:
        bracket = 1.0 + sqrt(viscosities[i] / viscosities[j]) * (M[j] / M[i]) ** 0.25
        return bracket**2 * (eps / sqrt(8.0 * (1.0 + M[i] / M[j])))

    a = 1.0 - x
    return a * values[0] / (a + x * phi(0, 1)) + x * values[1] / (x + a * phi(1, 0))


def mass_weighted(x: Num, values: Pair, viscosities: Pair, power: float) -> Num:
    """Herning and Zipperer's rule (power 1/2) or Friend and Adler's (1/3); Nelson uses both."""
    weight: Num = x * (WATER_MOLAR_MASS / AIR_MOLAR_MASS) ** power
    return ((1.0 - x) * values[0] + weight * values[1]) / (1.0 - x + weight)
