"""Pure water and steam from IF97, IAPWS-95 or Keenan et al. (1969), behind one interface.

>>> from eos_models.water import get_water
>>> round(get_water("if97").state(T=300.0, p=3e6).h)
115331
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .formulations import IAPWS95, IF97, Keenan1969, get_water
    from .interface import Water
    from .state import WaterState
else:

    def __getattr__(name):
        # Models need only the equations beside this file, so the rest waits for its first use.
        if name in __all__:
            return getattr(import_module(".formulations", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = ["IAPWS95", "IF97", "Keenan1969", "Water", "WaterState", "get_water"]
