"""The built-in models. Each file says which parts a model has, its range and its source."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from ..interface.base import HumidAirModel

_PLACES = {
    "ideal_gas": "ideal_gas.IdealGasModel",
    "hyland_wexler": "hyland_wexler.HylandWexler",
    "peng_robinson_mixture": "peng_robinson.PengRobinsonMixture",
    "peng_robinson_pseudocritical": "peng_robinson.PengRobinsonPseudocritical",
    "if97_steam": "if97_steam.IF97Steam",
    "rp1485": "rp1485.RP1485",
    "iapws_humid_air": "iapws_humid_air.IapwsHumidAir",
    "ashrae": "ashrae.Ashrae",
    "lampinen": "lampinen.Lampinen",
    "tsilingiris": "tsilingiris.Tsilingiris",
    "best_estimate": "best_estimate.BestEstimate",
    "soave_redlich_kwong": "soave_redlich_kwong.SoaveRedlichKwong",
    "cpa": "cpa.Cpa",
    "pc_saft": "pc_saft.PcSaft",
    "gerg_2008": "gerg_2008.Gerg2008",
    "eos_cg": "eos_cg.EosCg",
}


class _BuiltIn(Mapping[str, type[HumidAirModel]]):
    """A model's file is read when it is asked for, so that more models slow nobody's import."""

    def __getitem__(self, name: str) -> type[HumidAirModel]:
        module, title = _PLACES[name].split(".")
        cls: type[HumidAirModel] = getattr(import_module(f".{module}", __name__), title)
        return cls

    def __contains__(self, name: object) -> bool:
        return name in _PLACES

    def __iter__(self) -> Iterator[str]:
        return iter(_PLACES)

    def __len__(self) -> int:
        return len(_PLACES)


BUILT_IN = _BuiltIn()
