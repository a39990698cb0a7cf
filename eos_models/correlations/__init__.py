"""Small published formulas, in SI units, for floats or arrays.

Each has a `source` and `ranges`. It warns outside its stated range and refuses beyond its limits.
Saturation curves and enhancement factors that a model can use are in `eos_models.parts`.
"""

from . import conde, saturated_air
from .base import Correlation, Range, correlation
from .moist_air import (
    air_dew_pressure,
    air_dew_temperature,
    cipm_density,
    melling_compressibility,
    melting_temperature,
    nelson_cp,
    nelson_density,
    peppers_dew_point,
    rossie_diffusivity,
    standard_pressure,
    standard_temperature,
)
from .vapour_pressure import (
    hyland_wexler_ice,
    hyland_wexler_liquid,
    iapws_ice,
    iapws_liquid,
    lampinen_31,
    lampinen_32,
    lampinen_33,
    melting_pressure,
    saul_wagner_ice,
    saul_wagner_liquid,
    tsilingiris_liquid,
)

__all__ = [
    "Correlation",
    "Range",
    "air_dew_pressure",
    "air_dew_temperature",
    "cipm_density",
    "conde",
    "correlation",
    "hyland_wexler_ice",
    "hyland_wexler_liquid",
    "iapws_ice",
    "iapws_liquid",
    "lampinen_31",
    "lampinen_32",
    "lampinen_33",
    "melling_compressibility",
    "melting_pressure",
    "melting_temperature",
    "nelson_cp",
    "nelson_density",
    "peppers_dew_point",
    "rossie_diffusivity",
    "saturated_air",
    "saul_wagner_ice",
    "saul_wagner_liquid",
    "standard_pressure",
    "standard_temperature",
    "tsilingiris_liquid",
]
