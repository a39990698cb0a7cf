"""Pure water and steam from IF97, IAPWS-95 or Keenan et al. (1969), behind one interface.

>>> from eos_models.water import get_water
>>> round(get_water("if97").state(T=300.0, p=3e6).h)
115331
"""

from .formulations import IAPWS95, IF97, Keenan1969, get_water
from .interface import Water
from .state import WaterState

__all__ = ["IAPWS95", "IF97", "Keenan1969", "Water", "WaterState", "get_water"]
