"""Units as people type them, converted with Pint at the boundary of the SI core.

>>> parse("77 °F", "T"), parse("50%", "RH"), parse("1 atm", "p")
(298.15, 0.5, 101325.0)
"""

from .conversion import SYSTEMS, from_si, parse, to_si, unit_in
from .spellings import UnitError

__all__ = ["SYSTEMS", "UnitError", "from_si", "parse", "to_si", "unit_in"]
