"""All that the solvers know of a model."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple, Protocol

from ..parts.gas_limits import GasLimits
from ..parts.uncertainty import Doubt
from ..symbolic import Num
from ..symbolic.calculus import recorded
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
    _coldest_liquid: float
    _gas_limits: GasLimits | None
    _doubts: Sequence[Doubt]

    @property
    def _formulas(self) -> "Formulas": ...

    @property
    def transport_part(self) -> Transport | None: ...

    def gas(self, T: Num, p: Num, x_w: Num) -> Gas: ...

    def saturation_pressure(self, T: Num, ice: bool) -> Num: ...

    def enhancement_factor(self, T: Num, p: Num, ice: bool) -> Num: ...

    def condensed_water(self, T: Num, p: Num, ice: bool) -> tuple[Num, Num]: ...


class Formulas:
    """A model's formulas, each traced once, so that all its results follow from the same ones."""

    def __init__(self, model: Physics) -> None:
        self._gas = cache(lambda: recorded(model.gas, 3))
        self._pressure = _by_phase(lambda T, ice: [model.saturation_pressure(T, ice)], 1)
        self._enhancement = _by_phase(lambda T, p, ice: [model.enhancement_factor(T, p, ice)], 2)
        self._condensed = _by_phase(model.condensed_water, 2)

    def trace_now(self) -> None:
        """For a model that its author may edit. What cannot be traced fails once it is needed."""
        with suppress(Exception):
            self._gas()
            for ice in (False, True):
                for record in (self._pressure, self._enhancement, self._condensed):
                    record(ice)

    def gas(self, T: Num, p: Num, x_w: Num) -> Gas:
        return Gas(*self._gas()(T, p, x_w))

    def saturation_pressure(self, T: Num, ice: bool) -> Num:
        return self._pressure(ice)(T)[0]

    def enhancement_factor(self, T: Num, p: Num, ice: bool) -> Num:
        return self._enhancement(ice)(T, p)[0]

    def condensed_water(self, T: Num, p: Num, ice: bool) -> tuple[Num, Num]:
        v, h = self._condensed(ice)(T, p)
        return v, h


def _by_phase(
    formula: Callable[..., Sequence[Num]], arity: int
) -> Callable[[bool], Callable[..., list[Num]]]:
    return cache(lambda ice: recorded(lambda *args: formula(*args, ice), arity))
