"""Saturation curves: one formula over liquid and one over ice."""

from typing import Any

import numpy as np

from ..arguments import as_floats
from ..constants import TRIPLE_TEMPERATURE
from ..correlations.base import Correlation
from ..errors import ModelError, require_choice
from ..symbolic import Num
from .base import Part


class SaturationCurve(Part):
    """Made of two `Correlation`s of T. Call it to get p_ws in Pa for floats or arrays."""

    def __init__(self, liquid: Correlation, ice: Correlation) -> None:
        if not (isinstance(liquid, Correlation) and isinstance(ice, Correlation)):
            raise ModelError("A saturation curve is made of two functions marked @correlation.")
        self.liquid, self.ice = liquid, ice
        self.T_range = ice.ranges["T"].stated[0], liquid.ranges["T"].stated[1]

    def pressure(self, T: Num, ice: bool) -> Num:
        return (self.ice if ice else self.liquid).traced(T)

    def __call__(self, T: Any, below_freezing: str = "ice") -> Any:
        require_choice("below_freezing= choice", below_freezing, ("ice", "liquid"))
        T = as_floats("T", T)
        ice = (T < TRIPLE_TEMPERATURE) & (below_freezing == "ice")
        if np.ndim(T) == 0:
            return self.ice(T) if ice else self.liquid(T)
        over_ice = self.ice(np.where(ice, T, np.nan))
        return np.where(ice, over_ice, self.liquid(np.where(ice, np.nan, T)))

    def __repr__(self) -> str:
        return f"<SaturationCurve {self.liquid.__qualname__}, {self.ice.__qualname__}>"
