"""The parts that have a name. A new one gets its line here."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from ..correlations import vapour_pressure as formulas
from ..errors import ModelError, require_choice
from ..water import if97
from . import dry_gas
from .base import Part
from .condensed import CondensedWater, GibbsWater, HandbookWater
from .enhancement import Enhancement, EqualFugacity, Greenspan, NoEnhancement, Poynting
from .equations import GasEquation, PerfectGas
from .ideal_gases import IapwsGases, IdealGas
from .published import (
    hyland_wexler,
    hyland_wexler_water,
    iapws_humid_air,
    if97_steam,
    lampinen,
    rp1485,
    tsilingiris,
)
from .saturation_curves import SaturationCurve

_Part = TypeVar("_Part", bound=Part)


class Catalogue(Mapping[str, _Part]):
    def __init__(self, kind: str, base: type, entries: dict[str, _Part]) -> None:
        self._kind, self._base, self._entries = kind, base, entries

    def __getitem__(self, name: str) -> _Part:
        require_choice(self._kind, name, self._entries)
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def resolve(self, part: _Part | str) -> _Part:
        if isinstance(part, str):
            return self[part]
        if not isinstance(part, self._base):
            raise ModelError(
                f"The {self._kind} must be a {self._base.__name__} or one of "
                f"{', '.join(self)}; not {part!r}."
            )
        return part


EQUATIONS = Catalogue[GasEquation](
    "gas equation",
    GasEquation,
    {
        "perfect": PerfectGas(),
        "hyland_wexler": hyland_wexler.EQUATION,
        "rp1485": rp1485.EQUATION,
        "if97_steam": if97_steam.EQUATION,
        "iapws_humid_air": iapws_humid_air.EQUATION,
    },
)
IDEAL_GASES = Catalogue[IdealGas](
    "ideal gas",
    IdealGas,
    {
        "iapws": IapwsGases(),
        "hyland_wexler": hyland_wexler.IDEAL_GASES,
        "coban": dry_gas.STANDARD_GASES,
        "rp1485": rp1485.IDEAL_GASES,
        "lampinen": lampinen.IDEAL_GASES,
        "tsilingiris": tsilingiris.IDEAL_GASES,
    },
)
SATURATION_CURVES = Catalogue[SaturationCurve](
    "saturation curve",
    SaturationCurve,
    {
        "iapws": SaturationCurve(formulas.iapws_liquid, formulas.iapws_ice),
        "iapws95": iapws_humid_air.SATURATION_CURVE,
        "hyland_wexler": SaturationCurve(formulas.hyland_wexler_liquid, formulas.hyland_wexler_ice),
        "saul_wagner": SaturationCurve(formulas.saul_wagner_liquid, formulas.saul_wagner_ice),
        "lampinen": SaturationCurve(formulas.lampinen_31, formulas.lampinen_33),
        "lampinen_32": SaturationCurve(formulas.lampinen_32, formulas.lampinen_33),
        # He gives no curve over ice; his own reaches down to 0 C and refuses below.
        "tsilingiris": SaturationCurve(formulas.tsilingiris_liquid, formulas.tsilingiris_liquid),
    },
)
ENHANCEMENTS = Catalogue[Enhancement](
    "enhancement factor",
    Enhancement,
    {
        "none": NoEnhancement(),
        "poynting": Poynting(),
        "greenspan": Greenspan(),
        "full": hyland_wexler.ENHANCEMENT,
        "rp1485": rp1485.ENHANCEMENT,
        "fugacity": EqualFugacity(),
    },
)
CONDENSED_WATER = Catalogue[CondensedWater](
    "condensed water",
    CondensedWater,
    {
        "iapws": GibbsWater(if97.region_1),
        "iapws95": iapws_humid_air.CONDENSED,
        "hyland_wexler": hyland_wexler_water.CONDENSED,
        "handbook": HandbookWater(),
    },
)
