"""The parts that a `ComposedModel` is made of, and the catalogues that name them."""

from .condensed import CONDENSED_WATER, CondensedWater
from .enhancement import ENHANCEMENTS, Enhancement
from .equations import EQUATIONS, Departure, GasEquation, GibbsEquation, HelmholtzEquation
from .ideal_gases import IDEAL_GASES, IdealGas
from .saturation_curves import SATURATION_CURVES, SaturationCurve

__all__ = [
    "CONDENSED_WATER",
    "ENHANCEMENTS",
    "EQUATIONS",
    "IDEAL_GASES",
    "SATURATION_CURVES",
    "CondensedWater",
    "Departure",
    "Enhancement",
    "GasEquation",
    "GibbsEquation",
    "HelmholtzEquation",
    "IdealGas",
    "SaturationCurve",
]
