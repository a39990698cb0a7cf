"""Saturation curves: one formula over liquid and one over ice."""

from math import nan

from ..boundary.kinds import BelowFreezing, Numbers, Result
from ..boundary.receiving import Received, receive
from ..constants import TRIPLE_TEMPERATURE
from ..correlations.base import Correlation
from ..errors import ModelError, require_choice
from ..symbolic import Num
from ..symbolic.elementwise import Values, choose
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

    def __call__(self, T: Numbers, below_freezing: BelowFreezing = "ice") -> Result:
        require_choice("below_freezing= choice", below_freezing, ("ice", "liquid"))

        def evaluate(received: Received) -> list[Values]:
            T = received.values["T"]
            ice = (T < TRIPLE_TEMPERATURE) & (below_freezing == "ice")
            return [choose(ice, self.ice(choose(ice, T, nan)), self.liquid(choose(ice, nan, T)))]

        return receive({"T": T}).apply(evaluate, {"p_ws": "Pa"})[0]

    def __repr__(self) -> str:
        return f"<SaturationCurve {self.liquid.__qualname__}, {self.ice.__qualname__}>"
