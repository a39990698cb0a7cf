"""All that the solvers know of a model."""

from typing import NamedTuple, Protocol

from ..symbolic import Num
from ..transport import Transport


class Gas(NamedTuple):
    """Molar volume (m3/mol), enthalpy (J/mol) and entropy (J/(mol K)) of the gas."""

    v: Num
    h: Num
    s: Num


class Physics(Protocol):
    """`HumidAirModel` describes each member."""

    air_molar_mass: float
    water_molar_mass: float
    gas_constant: float
    T_range: tuple[float, float]
    p_range: tuple[float, float]
    T_limits: tuple[float, float]

    @property
    def transport_part(self) -> Transport | None: ...

    def gas(self, T: Num, p: Num, x_w: Num) -> Gas: ...

    def saturation_pressure(self, T: Num, ice: bool) -> Num: ...

    def enhancement_factor(self, T: Num, p: Num, ice: bool) -> Num: ...

    def condensed_water(self, T: Num, p: Num, ice: bool) -> tuple[Num, Num]: ...
