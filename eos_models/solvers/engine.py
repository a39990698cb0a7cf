"""Solves a block of states for one model, checks the result, and reads properties off it."""

from collections.abc import Sequence
from functools import cache, cached_property, partial
from math import nan
from sys import float_info
from typing import Protocol

from ..constants import COLDEST_ICE, CRITICAL_TEMPERATURE
from ..symbolic.elementwise import (
    Mask,
    Values,
    at_least,
    choose,
    everywhere,
    filled,
    is_nan,
    replace_where,
)
from . import status as st
from .checks import SATURATED, checked, gas_state, in_range, unless_no_gas
from .derivatives import derivatives
from .fog import solve_fog
from .gradients import Gradients
from .inputs import HUMIDITIES, LINES, RELATIVE, TOTALS, fixes_fog, is_pair
from .kernels import Kernels
from .lines import X_TOLERANCE, fraction_of_saturation
from .outputs import OUTPUTS
from .pairs import fraction_from, solve_pair
from .physics import Physics
from .saturation import Equations
from .status import DewAndWetBulb, Request, Solution
from .triples.mismatches import SlopeKernels
from .triples.search import solve_triple
from .uncertainty import TermKernels, uncertainties

_DRY = -1e-15  # The rounding error that is forgiven at dryness.
_LARGEST, _SMALLEST = float_info.max, float_info.min
_AMOUNTS = frozenset(HUMIDITIES) - {"T_dp"}
_LIMITS = {
    **dict.fromkeys(TOTALS, (-_LARGEST, _LARGEST)),
    **dict.fromkeys(_AMOUNTS, (_DRY, _LARGEST)),
    **dict.fromkeys(("x_w", "q"), (_DRY, 1.0)),
    **dict.fromkeys(("p", "v", "v_ha", "rho"), (_SMALLEST, _LARGEST)),
    **dict.fromkeys(("T_dp", "T_wb"), (COLDEST_ICE, CRITICAL_TEMPERATURE)),
}


def input_limits(physics: Physics, name: str) -> tuple[float, float]:
    return physics.T_limits if name == "T" else _LIMITS[name]


class Engine(Protocol):
    """Arguments are floats, or one-dimensional arrays of one length."""

    def solve(self, request: Request, *inputs: Values) -> Solution:
        """The three inputs are those that `request.inputs` names."""

    def output(self, name: str, request: Request, solution: Solution) -> Values: ...

    def outputs(
        self, names: Sequence[str], request: Request, solution: Solution
    ) -> tuple[Values, ...]:
        """Several, which share the work that they have in common. This takes arrays only."""

    def uncertainties(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        """The model's own, expanded; NaN where it states none. This takes arrays only."""

    def derivatives(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        """For each name in turn, its slopes in the three inputs. This takes arrays only."""


class ModelEngine:
    def __init__(self, physics: Physics) -> None:
        self.physics, self.kernels = physics, Kernels(physics)
        # Kept by request, since working them out would be a tenth of the time for one state.
        self._equations = cache(self._equations_for)
        self._limits = cache(self._limits_for)

    def _limits_for(self, request: Request) -> list[tuple[float, float]]:
        return [input_limits(self.physics, name) for name in request.inputs]

    def _equations_for(self, request: Request) -> Equations:
        return Equations(self.kernels, request.supercooled, request.supersaturated == "metastable")

    def output(self, name: str, request: Request, solution: Solution) -> Values:
        solved = solution.status <= st.OUT_OF_RANGE
        if solved is True:
            return OUTPUTS[name](self._equations(request), solution)
        return replace_where(
            solved, nan, partial(OUTPUTS[name], self._equations(request)), solution
        )

    def outputs(
        self, names: Sequence[str], request: Request, solution: Solution
    ) -> tuple[Values, ...]:
        equations = self._equations(request)
        if len(names) > 1:
            equations = equations._replace(kernels=self.kernels.remembering())

        def read(solved: Solution) -> tuple[Values, ...]:
            return tuple(OUTPUTS[name](equations, solved) for name in names)

        return replace_where(
            solution.status <= st.OUT_OF_RANGE, (nan,) * len(names), read, solution
        )

    def uncertainties(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        gas = (solution.status == st.OK) & (solution.condensate == 0.0)
        stated = gas & bool(self.physics.uncertainty_terms and request.second)
        propagate = partial(
            uncertainties, self.gradients, self._terms, self._equations(request), request, names
        )
        return replace_where(stated, (nan,) * len(names), propagate, solution, bulbs)

    def derivatives(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        solved = solution.status <= st.OUT_OF_RANGE
        slopes = partial(derivatives, self.gradients, self._equations(request), request, names)
        return replace_where(solved, (nan,) * (3 * len(names)), slopes, solution, bulbs)

    @cached_property
    def gradients(self) -> Gradients:
        return Gradients(self.kernels)

    @cached_property
    def _terms(self) -> TermKernels:
        return TermKernels(self.kernels)

    @cached_property
    def _slopes(self) -> SlopeKernels:
        return SlopeKernels(self.kernels)

    def solve(self, request: Request, *inputs: Values) -> Solution:
        valid: Mask = True
        for position, (low, high) in enumerate(self._limits(request)):
            value = inputs[position]
            valid = valid & (value >= low) & (value <= high)
        solve = self._solve_pair if is_pair(request) else self._solve_triple
        if valid is True or everywhere(valid):
            return solve(request, *inputs)
        a, b, c = inputs
        refusal = choose(is_nan(a) | is_nan(b) | is_nan(c), st.MISSING, st.INVALID_INPUT)
        blank = st.unsolved(refusal, request)
        return Solution(*replace_where(valid, blank, partial(solve, request), *inputs))

    def _solve_triple(self, request: Request, *inputs: Values) -> Solution:
        named = zip(request.inputs, inputs, strict=True)
        values = (at_least(value, 0.0) if name in _AMOUNTS else value for name, value in named)
        return solve_triple(self._slopes, self._equations(request), request, *values)

    def _solve_pair(self, request: Request, *inputs: Values) -> Solution:
        first, second, (p, a, b) = request.first, request.second, inputs
        a = at_least(a, 0.0) if first in _AMOUNTS else a
        b = at_least(b, 0.0) if second in _AMOUNTS else b
        equations = self._equations(request)
        if not second:
            return self._water_content(equations, first, p, a)
        solution = self._solve_gas(equations, first, second, p, a, b)
        if request.supersaturated == "fog" and fixes_fog(request):
            foggy = solution.status == st.SUPERSATURATED
            fog = partial(solve_fog, equations, first, second)
            solution = Solution(*replace_where(foggy, solution, fog, p, a, b))
        return checked(equations, request, solution, inputs)

    def _water_content(self, equations: Equations, name: str, p: Values, value: Values) -> Solution:
        """With no T. The air counts as beyond saturation, so that no dew point is ruled out."""
        x = fraction_from(equations, name, value, p)
        dew = value if name == "T_dp" else filled(p, self.physics.T_range[1])
        status = choose(in_range(equations, dew, p), st.OK, st.OUT_OF_RANGE)
        status = choose(x <= 1.0, status, choose(x > 1.0, st.ABOVE_BOILING, st.NO_SOLUTION))
        if name == "T_dp" and self.physics.gas_limits:
            status = unless_no_gas(equations, status, dew, p, x)
        x, unknown = choose(status <= st.OUT_OF_RANGE, x, nan), filled(p, nan)
        return Solution(status, unknown, p, x, filled(p, 0.0), unknown, unknown)

    def _solve_gas(
        self, equations: Equations, first: str, second: str, p: Values, a: Values, b: Values
    ) -> Solution:
        if first == "T" and second in RELATIVE:
            T, x_sat, status = a, equations.saturation(a, p), filled(p, st.OK)
            x = fraction_of_saturation(second, b, x_sat)
        else:
            T, x, status = solve_pair(equations, first, second, p, a, b)
            x_sat = equations.saturation(T, p)

        for name, value in ((first, a), (second, b)):
            if name in RELATIVE and not equations.metastable:
                x, status = replace_where(value > SATURATED, (x, status), _too_wet, x)
        return gas_state(equations, T, p, x, x_sat, status, X_TOLERANCE if second in LINES else 0.0)


def _too_wet(x: Values) -> tuple[Values, Values]:
    return x * nan, filled(x, st.SUPERSATURATED)
