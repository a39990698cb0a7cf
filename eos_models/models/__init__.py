"""The built-in models. Each file says which parts a model has, its range and its source."""

from ..interface.base import HumidAirModel
from .ashrae import Ashrae
from .best_estimate import BestEstimate
from .cpa import Cpa
from .eos_cg import EosCg
from .gerg_2008 import Gerg2008
from .hyland_wexler import HylandWexler
from .iapws_humid_air import IapwsHumidAir
from .ideal_gas import IdealGasModel
from .if97_steam import IF97Steam
from .lampinen import Lampinen
from .pc_saft import PcSaft
from .peng_robinson import PengRobinsonMixture, PengRobinsonPseudocritical
from .rp1485 import RP1485
from .soave_redlich_kwong import SoaveRedlichKwong
from .tsilingiris import Tsilingiris

_CLASSES: tuple[type[HumidAirModel], ...] = (
    *(IdealGasModel, HylandWexler, PengRobinsonMixture, PengRobinsonPseudocritical, IF97Steam),
    *(RP1485, IapwsHumidAir, Ashrae, Lampinen, Tsilingiris, BestEstimate),
    *(SoaveRedlichKwong, Cpa, PcSaft, Gerg2008, EosCg),
)
BUILT_IN = {cls.name: cls for cls in _CLASSES}
