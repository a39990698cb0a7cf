"""Coban's Peng-Robinson air, as its component gases or as one gas, with water added."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from ..errors import ModelError, require_choice
from ..interface.base import LOWEST_PRESSURE
from ..interface.composed import ComposedModel
from ..parts.condensed import IncompressibleWater
from ..parts.cubic import DaltonMixture, Mixture, PengRobinson, WithRealSteam
from ..parts.dry_gas import COMPONENTS, ComponentGases, mole_fractions


class _PengRobinsonModel(ComposedModel):
    citation = "Coban, after Peng and Robinson (1976); the pairs with water are this project's"
    T_range, p_range = (200.0, 623.15), (LOWEST_PRESSURE, 10e6)
    T_limits = (130.0, 1073.15)  # The end of IF97's vapour region.

    k_water: float = 0.5
    """The interaction parameter of water with each gas."""
    steam: str = "cubic"
    """"cubic": water is a component. "if97": the same, with pure steam corrected to IF97.
    "dalton": IF97 steam beside the dry gas, with no interaction and no enhancement factor."""

    def _dry_gas(self) -> tuple[Mixture, ComponentGases]:
        raise NotImplementedError

    def _finish(self) -> None:
        require_choice("steam= choice", self.steam, ("cubic", "if97", "dalton"))
        mixture, ideal_gas = self._dry_gas()
        cubic = PengRobinson(mixture, self.k_water)
        parts: dict[str, Any] = {
            "equation": WithRealSteam(cubic) if self.steam == "if97" else cubic,
            "ideal_gas": ideal_gas,
            "condensed": IncompressibleWater(self.steam == "if97"),
            "enhancement": "fugacity",
            "fitted_to": MappingProxyType({"coolprop": "k_water was fitted to its saturation"}),
        }
        if self.steam == "dalton":
            if "k_water" in self.options:
                raise ModelError('k_water has no effect with steam="dalton".')
            parts |= {"equation": DaltonMixture(cubic), "enhancement": "none", "fitted_to": {}}
            parts["consistency_tolerance"] = 0.1  # Added densities follow from no potential.
        self._use_unless_given(parts)
        super()._finish()


class PengRobinsonMixture(_PengRobinsonModel):
    name = "peng_robinson_mixture"
    description = "Peng-Robinson with air as its component gases"
    cost_rank = 60.0

    composition: Mapping[str, float] | None = None
    """Mole fractions of the dry gas by formula; standard air if None."""

    def _dry_gas(self) -> tuple[Mixture, ComponentGases]:
        fractions, air = mole_fractions(self.composition), mole_fractions(None)
        is_air = all(abs(fractions.get(f, 0.0) - air.get(f, 0.0)) < 0.011 for f in COMPONENTS)
        if not is_air:
            self._use_unless_given({"transport": None})  # The transport equations are air's.
        return [(y, COMPONENTS[f]) for f, y in fractions.items()], ComponentGases(fractions)


class PengRobinsonPseudocritical(_PengRobinsonModel):
    name = "peng_robinson_pseudocritical"
    description = "Peng-Robinson with air as one gas"
    cost_rank = 55.0

    def _dry_gas(self) -> tuple[Mixture, ComponentGases]:
        air = COMPONENTS["Air"]
        return [(1.0, air)], ComponentGases(mole_fractions(None), air.M)
