"""Perfect-gas air and IF97 steam: g = (1 - x) g_air(T, (1 - x) p) + x g_IF97(T, x p)."""

from ..constants import ATMOSPHERE
from ..model.base import LOWEST_PRESSURE
from ..model.composed import ComposedModel
from ..parts.equations import GibbsEquation
from ..parts.ideal_gases import EnthalpyEntropy, IapwsGases, if97_vapour
from ..symbolic import Num, log, x_log_x
from ..water import if97

# IF97 has a gas constant of its own. Carrying the difference makes x = 1 exactly IF97.
_RATIO = if97.GAS_CONSTANT_RATIO


def _residual_gibbs(T: Num, p: Num, x: Num) -> Num:
    own_constant = (_RATIO - 1.0) * (x_log_x(x) + x * log(p / ATMOSPHERE))
    return _RATIO * x * if97.region_2_residual(T, x * p) + own_constant


class _Gases(IapwsGases):
    def water(self, T: Num) -> EnthalpyEntropy:
        return if97_vapour(T)


EQUATION = GibbsEquation(_residual_gibbs)


class IF97Steam(ComposedModel):
    name = "if97_steam"
    description = "Perfect-gas air and IF97 steam, each at its partial pressure"
    citation = "IAPWS R7-97 (2012); the ideal part of Lemmon et al. (2000) for air"
    # IF97's vapour drifts below 200 K, and perfect-gas air is about 1 % out at 1 MPa.
    T_range, p_range = (200.0, 623.15), (LOWEST_PRESSURE, 1e6)
    T_limits = (130.0, 1073.15)
    cost_rank = 20.0

    equation = "if97_steam"
    ideal_gas = _Gases()
