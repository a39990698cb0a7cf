"""Models from one Helmholtz function of all the components, water among them."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from math import inf
from types import MappingProxyType

from ..coefficients import rows
from ..errors import finite_number
from ..parts.dry_gas import DryGas
from ..parts.gas_limits import GasLimits, densest_for_second_virials
from ..parts.mixture import HumidMixture, MixtureFunction
from ..parts.published.multifluid import ReferenceGases
from ..symbolic import Num
from .base import LOWEST_PRESSURE
from .composed import ComposedModel

# That of CIPM-2007, with the traces counted as carbon dioxide.
_AIR = {"N2": 0.780848, "O2": 0.20939, "Ar": 0.009332, "CO2": 0.00043}
_WITH_THOSE_VIRIALS = ("best_estimate", "iapws_humid_air", "rp1485", "coolprop")


class MixtureModel(ComposedModel):
    """Saturation is equal fugacity with real ice, or real water less the gas dissolved in it."""

    T_range, p_range = (200.0, 623.15), (LOWEST_PRESSURE, 20e6)

    composition: Mapping[str, float] | None = None
    """Mole fractions of the dry gas by formula; air if None."""

    _densest = inf

    def _dry_gas(self, known: Iterable[str]) -> DryGas:
        return DryGas(_AIR if self.composition is None else self.composition, known)

    def _finish_with(
        self, dry: DryGas, a: MixtureFunction, ideal: type[ReferenceGases] = ReferenceGases
    ) -> None:
        gases = ideal(dry.fractions)
        self._use_unless_given({"ideal_gas": gases, "gas_constant": gases.gas_constant})
        gas = HumidMixture(a, dry.fractions, self.gas_constant)
        self._use_unless_given({"equation": gas.equation, "enhancement": gas})
        if self.composition is not None:
            self._gas_limits = GasLimits(dry.fractions, self._densest)
        self._finish_as(dry)


class FittedMixtureModel(MixtureModel):
    """One whose pairs with water need a k. docs/mixture-models.md says how ours were fitted."""

    k_water: float | None = None
    """The interaction parameter of water with every gas. If None each has its fitted one, and a
    gas too dense for that fit is refused."""

    def _finish_fitted(
        self, a: Callable[[Mapping[str, float], Num, Num, Mapping[str, Num]], Num], column: str
    ) -> None:
        k = {row["gas"]: float(row[column]) for row in rows("water_gas_k")}
        dry = self._dry_gas(k)
        if self.k_water is None:
            reason = "its k for water were fitted to the reference's cross virials"
            fitted_to = MappingProxyType(dict.fromkeys(_WITH_THOSE_VIRIALS, reason))
            self._use_unless_given({"fitted_to": fitted_to})
            self._densest = densest_for_second_virials(dry.fractions)
        else:
            k = dict.fromkeys(k, finite_number("k_water", self.k_water))
        self._finish_with(dry, partial(a, {gas: k[gas] for gas in dry.fractions}))
