"""A model's formulas and what follows from them, compiled as they are first needed."""

from collections.abc import Callable
from copy import copy
from functools import partial
from math import inf, nan
from operator import is_
from typing import TypeVar

from ..constants import CRITICAL_TEMPERATURE
from ..symbolic import Kernel, Num, derivative, exp, minimum, where
from ..symbolic.elementwise import Values
from ..symbolic.expression import operand
from . import status as st
from .physics import Physics

_Result = TypeVar("_Result")
ByPhase = tuple[Kernel[_Result], Kernel[_Result]]
"""A formula over liquid and the same over ice, indexed by `ice`."""


def _by_phase(formula: Callable[..., Num]) -> ByPhase[Values]:
    return Kernel(partial(formula, False)), Kernel(partial(formula, True))


def several_by_phase(formula: Callable[..., tuple[Num, ...]]) -> ByPhase[tuple[Values, ...]]:
    return Kernel(partial(formula, False)), Kernel(partial(formula, True))


def _remembering(kernel: Kernel[_Result]) -> Callable[..., _Result]:
    """It gives its last result again, if it is given the very same arrays."""
    last: list[tuple[tuple[Values, ...], _Result]] = []

    def call(*args: Values) -> _Result:
        if not last or not all(map(is_, args, last[0][0])):
            last[:] = [(args, kernel(*args))]
        return last[0][1]

    return call


class Kernels:
    """Everything here is per mole, and x is the mole fraction of water."""

    def __init__(self, physics: Physics) -> None:
        self.physics, self.formulas = physics, physics.formulas
        self.M_a, self.M_w = physics.air_molar_mass, physics.water_molar_mass
        self.gas = {name: Kernel(partial(self._gas_property, i)) for i, name in enumerate("vhs")}
        self.volume_and_enthalpy = Kernel(lambda T, p, x: self.formulas.gas(T, p, x)[:2])
        self.cp = Kernel(lambda T, p, x: derivative(lambda T: self.formulas.gas(T, p, x).h, T))
        self.gas_slopes = Kernel(self._gas_slopes)
        self.gas["phi"] = Kernel(lambda *state: exp(self.formulas.ln_fugacity_coefficient(*state)))
        self.own = {name: Kernel(own.formula) for name, own in physics.own_formulas.items()}
        self.transport = {
            name: Kernel(partial(self._transport, name))
            for name in ("viscosity", "conductivity", "diffusivity")
        }
        self.vapour_pressure = _by_phase(lambda ice, T: self.formulas.saturation_pressure(T, ice))
        self.enhancement = _by_phase(self._enhancement)
        self.saturation = _by_phase(self._saturation)
        self.condensed_enthalpy = _by_phase(lambda ice, T, p: self._condensed(ice, T, p)[1])
        self.condensate = several_by_phase(self._condensate)
        self.wet_bulb_terms = several_by_phase(self._wet_bulb_terms)
        self.dry_gas_status = Kernel(self._dry_gas_status)

    def remembering(self) -> "Kernels":
        """A copy for one reading of several outputs, which runs each long formula only once."""
        twin = copy(self)
        vars(twin).update(
            cp=_remembering(self.cp),
            gas_slopes=_remembering(self.gas_slopes),
            gas=self.gas | {"s": _remembering(self.gas["s"])},
            transport={name: _remembering(kernel) for name, kernel in self.transport.items()},
        )
        return twin

    def _dry_gas_status(self, T: Num, p: Num, x: Num, v: Num) -> Num:
        limits, dry = self.physics.gas_limits, 1.0 - x
        if limits is None:
            return st.OK
        # With so little water, a gas that has no root is past the dry gas's own spinodal.
        no_root = (v != v) & (x * p <= self.formulas.saturation_pressure(T, False))
        dense = where(limits.too_dense(dry / v), st.DRY_GAS_TOO_DENSE, st.OK)
        dense = where(no_root, st.DRY_GAS_TOO_DENSE, dense)
        return where(limits.condenses(T, dry * p), st.DRY_GAS_CONDENSES, dense)

    def gibbs(self, T: Num, p: Num, x: Num) -> Num:
        gas = self.formulas.gas(T, p, x)
        return gas.h - T * gas.s

    def _gas_property(self, position: int, T: Num, p: Num, x: Num) -> Num:
        return self.formulas.gas(T, p, x)[position]

    def _gas_slopes(self, T: Num, p: Num, x: Num) -> tuple[Num, Num, Num, Num]:
        """cp, dv/dT, dv/dp and dh/dp, all at frozen composition."""
        v_T, cp = derivative(lambda T: self.formulas.gas(T, p, x)[:2], T)
        v_p, h_p = derivative(lambda p: self.formulas.gas(T, p, x)[:2], p)
        return cp, v_T, v_p, h_p

    def _transport(self, name: str, T: Num, p: Num, x: Num, v: Num) -> Num:
        transport = self.physics.transport
        if transport is None:
            return nan
        if name == "diffusivity":
            return transport.diffusion_coefficient(T, p, x, v)
        return operand(getattr(transport, name)(T, p, x, v))

    def _enhancement(self, ice: bool, T: Num, p: Num) -> Num:
        p_ws = self.formulas.saturation_pressure(T, ice)
        no_saturation = (p_ws >= p) | (T > CRITICAL_TEMPERATURE)
        return where(no_saturation, 1.0, self.formulas.enhancement_factor(T, p, ice))

    def _saturation(self, ice: bool, T: Num, p: Num) -> Num:
        """x at saturation. Above the boiling point it goes on past 1, as p_ws/p."""
        x_s = self._enhancement(ice, T, p) * (self.formulas.saturation_pressure(T, ice) / p)
        return x_s if ice else where(T > CRITICAL_TEMPERATURE, inf, x_s)

    def _condensed(self, ice: bool, T: Num, p: Num) -> tuple[Num, Num]:
        v, h = self.formulas.condensed_water(T, p, ice)
        return self.M_w * v, self.M_w * h

    def _condensate(self, ice: bool, T: Num, p: Num, x_s: Num) -> tuple[Num, Num, Num]:
        """v, h and s of liquid or ice; s is what puts it in equilibrium with the gas."""
        gibbs = partial(self.gibbs, T, p)
        v, h = self._condensed(ice, T, p)
        chemical_potential = gibbs(x_s) + (1.0 - x_s) * derivative(gibbs, x_s)
        return v, h, (h - chemical_potential) / T

    def _wet_bulb_terms(self, ice: bool, T_wb: Num, p: Num) -> tuple[Num, Num, Num]:
        """x_s, the saturated gas's enthalpy less that of its water as condensate, and h_c."""
        x_s = self._saturation(ice, T_wb, p)
        x, h_c = minimum(x_s, 1.0), self._condensed(ice, T_wb, p)[1]
        return x_s, self.formulas.gas(T_wb, p, x).h - x * h_c, h_c
