"""What every formulation of pure water offers, and its checks on input."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arguments import as_floats, common_shape, element_label, flattened
from ..constants import CELSIUS_ZERO, CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from ..errors import InputError, StateError, require_choice
from ..quantities import likely_slips, listed
from ..symbolic import Kernel, Num
from ..symbolic.elementwise import amend
from . import transport
from .potentials import Properties

NO_STATE = Properties(*[np.nan] * len(Properties._fields))
_viscosity = Kernel(transport.viscosity)
_conductivity = Kernel(transport.conductivity_of_state)


@dataclass(frozen=True, eq=False)
class WaterState:
    """SI, per kilogram. u and s are zero for the liquid at the triple point.

    `quality` is NaN in one phase. In two, the heat capacities, the speed of sound and the
    transport properties are NaN, except at a quality of 0 or 1.
    """

    T: Any
    p: Any
    v: Any
    h: Any
    s: Any
    cp: Any
    cv: Any
    speed_of_sound: Any
    quality: Any

    @property
    def rho(self) -> Any:
        return 1.0 / self.v

    @property
    def u(self) -> Any:
        return self.h - self.p * self.v

    @property
    def viscosity(self) -> Any:
        """IAPWS 2008."""
        return _viscosity(self.T, self.rho + 0.0 * self.cp)

    @property
    def conductivity(self) -> Any:
        """IAPWS 2011, in its industrial form."""
        return _conductivity(
            self.T, self.rho + 0.0 * self.cp, self.cp, self.cv, self.speed_of_sound
        )


class Water(ABC):
    """Inputs are SI floats or arrays, and broadcast. Outside its range a formulation refuses."""

    name: str
    citation: str
    T_range: tuple[float, float]
    p_max: float
    critical_temperature = CRITICAL_TEMPERATURE

    # These take and give one-dimensional arrays.
    @abstractmethod
    def _saturation_pressure(self, T: Num) -> Num: ...

    @abstractmethod
    def _saturation_temperature(self, p: Num) -> Num: ...

    @abstractmethod
    def _at_pressure(self, T: Num, p: Num, liquid: Num) -> tuple[Num, ...]: ...

    @abstractmethod
    def _at_density(self, T: Num, rho: Num) -> tuple[Num, ...]: ...

    def describe_range(self) -> str:
        return "{:g} to {:g} K, up to {:g} Pa".format(*self.T_range, self.p_max)

    def saturation_pressure(self, T: Any, *, errors: str = "raise") -> Any:
        def solve(T: Num) -> tuple[Num, ...]:
            return (self._boiling_pressure(T),)

        return self._evaluate(solve, {"T": T}, errors, saturated=True)[0]

    def saturation_temperature(self, p: Any, *, errors: str = "raise") -> Any:
        def solve(p: Num) -> tuple[Num, ...]:
            return (self._boiling_temperature(p),)

        return self._evaluate(solve, {"p": p}, errors, saturated=True)[0]

    def state(
        self,
        *,
        T: Any = None,
        p: Any = None,
        quality: Any = None,
        rho: Any = None,
        errors: str = "raise",
    ) -> WaterState:
        """From T with p, T or p with quality, or T with rho. At exactly p_ws, (T, p) is liquid."""
        named = {"T": T, "p": p, "quality": quality, "rho": rho}
        given = {name: value for name, value in named.items() if value is not None}
        solvers: dict[tuple[str, ...], Any] = {
            ("T", "p"): self._from_T_p,
            ("T", "rho"): self._from_T_rho,
            ("T", "quality"): lambda T, x: self._two_phase(T, self._boiling_pressure(T), x),
            ("p", "quality"): lambda p, x: self._two_phase(self._boiling_temperature(p), p, x),
        }
        if tuple(given) not in solvers:
            raise InputError(
                "Give T with p, T or p with quality, or T with rho; "
                f"not {' with '.join(given) or 'nothing'}."
            )
        return WaterState(*self._evaluate(solvers[tuple(given)], given, errors, "quality" in given))

    def _evaluate(
        self, solve: Any, given: dict[str, Any], errors: str, saturated: bool
    ) -> list[Any]:
        """Run solve on flat arrays. An element with NaN in its first four results is refused."""
        require_choice("errors= choice", errors, ("raise", "nan"))
        numbers = {n: as_floats(n, v, "1" if n == "quality" else None) for n, v in given.items()}
        shape = common_shape(numbers)
        flat = [flattened(value, shape) for value in numbers.values()]
        with np.errstate(all="ignore"):
            results = solve(*flat)
            failed = ~np.isfinite(sum(results[:4]))
        refused = failed & ~np.isnan(flat).any(axis=0)
        if errors == "raise" and refused.any():
            position = int(np.argmax(refused))
            inputs = {name: float(v[position]) for name, v in zip(numbers, flat, strict=True)}
            raise StateError(
                f"{self.name} has no state for {listed(inputs)}{element_label(position, shape)}. "
                + self._limits(saturated, "quality" in given)
                + likely_slips(inputs)
            )
        shaped = [np.where(failed, np.nan, result).reshape(shape) for result in results]
        return shaped if shape else [float(value) for value in shaped]

    def _limits(self, saturated: bool, has_quality: bool) -> str:
        if not saturated:
            return f"It covers {self.describe_range()}."
        ends = np.array([CELSIUS_ZERO, self.critical_temperature])
        span = "{:g} to {:g} K, {:.6g} to {:.6g} Pa".format(*ends, *self._saturation_pressure(ends))
        return f"Its saturation line runs from {span}" + "; quality is 0 to 1" * has_quality + "."

    def _boiling_pressure(self, T: Num) -> Num:
        on_line = (T >= CELSIUS_ZERO) & (T <= self.critical_temperature)
        return self._saturation_pressure(np.where(on_line, T, np.nan))

    def _boiling_temperature(self, p: Num) -> Num:
        ends = np.array([CELSIUS_ZERO, self.critical_temperature])
        low, high = self._saturation_pressure(ends) * [1.0 - 1e-9, 1.0 + 1e-9]
        T = self._saturation_temperature(np.where((p >= low) & (p <= high), p, np.nan))
        return np.clip(T, *ends)  # Rounding error only: p is within the line's ends.

    def _covers(self, T: Num, p: Num) -> Num:
        return (T >= self.T_range[0]) & (T <= self.T_range[1]) & (p > 0.0) & (p <= self.p_max)

    def _from_T_p(self, T: Num, p: Num) -> tuple[Num, ...]:
        liquid = p >= self._boiling_pressure(T)
        _, *rest = amend(self._covers(T, p), NO_STATE, self._at_pressure, T, p, liquid)
        return T, p, *rest, T * np.nan

    def _from_T_rho(self, T: Num, rho: Num) -> tuple[Num, ...]:
        p_ws = self._boiling_pressure(T)
        v_f, v_g = (self._two_phase(T, p_ws, np.full_like(T, x))[2] for x in (0.0, 1.0))
        quality = (1.0 / rho - v_f) / (v_g - v_f)
        p, *rest = self._at_density(T, rho)
        single = T, np.where(self._covers(T, p), p, np.nan), *rest, T * np.nan
        return amend((quality >= 0.0) & (quality <= 1.0), single, self._two_phase, T, p_ws, quality)  # type: ignore[no-any-return]

    def _two_phase(self, T: Num, p: Num, quality: Num) -> tuple[Num, ...]:
        x = np.where((quality >= 0.0) & (quality <= 1.0), quality, np.nan)
        liquid, vapour = (self._saturated(T, p, np.full(len(T), phase)) for phase in (True, False))
        mixed = [(1.0 - x) * f + x * g for f, g in zip(liquid[1:4], vapour[1:4], strict=True)]
        pure = zip(liquid[4:], vapour[4:], strict=True)
        return T, p, *mixed, *(np.select([x == 0.0, x == 1.0], pair, np.nan) for pair in pure), x

    def _saturated(self, T: Num, p: Num, liquid: Num) -> tuple[Num, ...]:
        state = amend(np.isfinite(T + p), NO_STATE, self._at_pressure, T, p, liquid)
        # The isotherm is flat at the critical point, so pressure does not give its density.
        critical = T >= self.critical_temperature - 1e-8
        return amend(critical, tuple(state), self._at_density, T, T * 0.0 + CRITICAL_DENSITY)  # type: ignore[no-any-return]

    def __repr__(self) -> str:
        return f"<Water {self.name}>"
