"""Lampinen's ideal mixture. He gives no entropy, so it is the integral of his heat capacities."""

from ..model.base import LOWEST_PRESSURE
from ..model.composed import ComposedModel
from ..parts.condensed import HandbookWater
from ..parts.ideal_gases import PolynomialGases
from .ashrae import AIR_CP, VAPOUR_ENTHALPY

# His examples round the molar mass of air, which makes densities 0.12 % high.
_M_A, _VAPOUR_CP = 0.0290, 1850.0

IDEAL_GASES = PolynomialGases(
    [AIR_CP], [_VAPOUR_CP], VAPOUR_ENTHALPY, molar_masses=(_M_A, 0.6220 * _M_A), gas_constant=8.314
)


class Lampinen(ComposedModel):
    name = "lampinen"
    description = "Lampinen's ideal mixture with his vapour-pressure fits"
    citation = "Lampinen, Thermodynamics of humid air"
    T_range, p_range = (213.15, 473.15), (LOWEST_PRESSURE, 2e5)
    cost_rank = 12.0

    ideal_gas = "lampinen"
    saturation_curve = "lampinen"
    condensed = HandbookWater(liquid_cp=_VAPOUR_CP + 2340.0)  # His latent heat is 2501 - 2.34 t.
