"""Solves a block of states for one model, checks the result, and reads properties off it."""

from collections.abc import Sequence
from functools import cached_property, partial
from math import inf, nan
from sys import float_info
from typing import Protocol

from ..constants import COLDEST_ICE, CRITICAL_TEMPERATURE
from ..symbolic.elementwise import (
    Mask,
    Values,
    absolute,
    amend,
    at_least,
    choose,
    everywhere,
    filled,
    is_nan,
    negate,
)
from . import status as st
from .derivatives import Gradients
from .fog import fixes_fog, solve_fog
from .kernels import Kernels
from .lines import X_TOLERANCE, fraction_of_saturation
from .outputs import OUTPUTS
from .pairs import LINES, RELATIVE, fraction_from, solve_pair
from .physics import Physics
from .saturation import Air
from .sensitivity import uncertainties
from .status import Bulbs, Request, Solution

# Rounding error that is forgiven at saturation (relative) and at dryness (absolute).
SATURATED = 1.0 + 1e-9
_DRY = -1e-15
_ON_LIMIT = 1e-6  # K; a solved temperature this near a limit is on it.

_LARGEST, _SMALLEST = float_info.max, float_info.min
_HUMIDITIES = ("RH", "degree_of_saturation", "W", "x_w", "q", "p_w")
_LIMITS = {
    **dict.fromkeys(_HUMIDITIES, (_DRY, _LARGEST)),
    **dict.fromkeys(("x_w", "q"), (_DRY, 1.0)),
    **dict.fromkeys(("p", "v"), (_SMALLEST, _LARGEST)),
    **dict.fromkeys(("h", "s"), (-_LARGEST, _LARGEST)),
    **dict.fromkeys(("T_dp", "T_wb"), (COLDEST_ICE, CRITICAL_TEMPERATURE)),
}


def input_limits(model: Physics, name: str) -> tuple[float, float]:
    return model.T_limits if name == "T" else _LIMITS[name]


def unsolved(status: Values, request: Request) -> Solution:
    fog = nan if request.supersaturated == "fog" else 0.0
    return Solution(status, nan, nan, nan, nan, nan, nan, fog, fog)


class Engine(Protocol):
    """Arguments are floats, or one-dimensional arrays of one length."""

    def solve(self, request: Request, p: Values, a: Values, b: Values) -> Solution: ...

    def output(self, name: str, request: Request, solution: Solution) -> Values: ...

    def uncertainties(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: Bulbs
    ) -> tuple[Values, ...]:
        """The model's own, expanded; NaN where it states none. This takes arrays only."""

    def derivatives(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: Bulbs
    ) -> tuple[Values, ...]:
        """For each name in turn, its slopes in p and the two inputs. This takes arrays only."""


class ModelEngine:
    def __init__(self, model: Physics) -> None:
        self.model, self.kernels = model, Kernels(model)

    def _air(self, request: Request) -> Air:
        return Air(self.kernels, request.supercooled, request.supersaturated == "metastable")

    def output(self, name: str, request: Request, solution: Solution) -> Values:
        solved = solution.status <= st.OUT_OF_RANGE
        return amend(solved, nan, partial(OUTPUTS[name], self._air(request)), solution)

    def uncertainties(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: Bulbs
    ) -> tuple[Values, ...]:
        gas = (solution.status == st.OK) & (solution.condensate == 0.0)
        stated = gas & bool(self.model._doubts and request.second)
        propagate = partial(uncertainties, self._air(request), request, names)
        return amend(stated, (nan,) * len(names), propagate, solution, bulbs)

    def derivatives(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: Bulbs
    ) -> tuple[Values, ...]:
        solved = solution.status <= st.OUT_OF_RANGE
        slopes = partial(self._gradients.by_inputs, self._air(request), request, names)
        return amend(solved, (nan,) * (3 * len(names)), slopes, solution, bulbs)

    @cached_property
    def _gradients(self) -> Gradients:
        return Gradients(self.kernels)

    def solve(self, request: Request, p: Values, a: Values, b: Values) -> Solution:
        valid: Mask = True
        for name, value in (("p", p), (request.first, a), (request.second or request.first, b)):
            low, high = input_limits(self.model, name)
            valid = valid & (value >= low) & (value <= high)
        if valid is True or everywhere(valid):
            return self._solve_valid(request, p, a, b)
        refusal = choose(is_nan(p) | is_nan(a) | is_nan(b), st.MISSING, st.INVALID_INPUT)
        solve = partial(self._solve_valid, request)
        return Solution(*amend(valid, unsolved(refusal, request), solve, p, a, b))

    def _solve_valid(self, request: Request, p: Values, a: Values, b: Values) -> Solution:
        first, second = request.first, request.second
        a = at_least(a, 0.0) if first in _HUMIDITIES else a
        b = at_least(b, 0.0) if second in _HUMIDITIES else b
        air = self._air(request)
        if not second:
            return self._water_content(air, first, p, a)
        solution = self._solve_gas(air, first, second, p, a, b)
        if request.supersaturated == "fog" and fixes_fog(first, second):
            foggy = solution.status == st.SUPERSATURATED
            fog = partial(solve_fog, air, first, second)
            solution = Solution(*amend(foggy, solution, fog, p, a, b))

        model, T, status = self.model, solution.T, solution.status
        inside = self._in_range(air, T, p, 0.0 if first == "T" else _ON_LIMIT)
        for name, value in ((first, a), (second, b)):
            if name in ("T_dp", "T_wb"):  # The model is used at that temperature too.
                if air.supercooled:
                    inside = inside & (value >= model._coldest_liquid)
                if model._gas_limits:
                    status = _unless_no_gas(air, status, value, p, solution.x)
        if model._gas_limits:
            status = _unless_no_gas(air, status, T, p, solution.x)
        fine = inside & (status == st.OK)
        if fine is True or everywhere(fine):
            return solution
        coldest, hottest = model.T_limits
        allowed = (T >= coldest - _ON_LIMIT) & (T <= hottest + _ON_LIMIT)
        marked = choose(inside, st.OK, choose(allowed, st.OUT_OF_RANGE, st.NO_SOLUTION))
        status = choose(status == st.OK, marked, status)
        solved, blank = status <= st.OUT_OF_RANGE, unsolved(status, request)
        kept = (choose(solved, *pair) for pair in zip(solution[1:], blank[1:], strict=True))
        return Solution(status, *kept)

    def _in_range(self, air: Air, T: Values, p: Values, slack: float = 0.0) -> Mask:
        model = self.model
        coldest, hottest = model.T_range
        if air.supercooled:
            coldest = max(coldest, model._coldest_liquid)
        return (
            (T >= coldest - slack)
            & (T <= hottest + slack)
            & (p >= model.p_range[0])
            & (p <= model.p_range[1])
        )

    def _water_content(self, air: Air, name: str, p: Values, value: Values) -> Solution:
        """With no T. The air counts as beyond saturation, so that no dew point is ruled out."""
        x = fraction_from(air, name, value, p)
        dew = value if name == "T_dp" else filled(p, self.model.T_range[1])
        status = choose(self._in_range(air, dew, p), st.OK, st.OUT_OF_RANGE)
        status = choose(x <= 1.0, status, choose(x > 1.0, st.ABOVE_BOILING, st.NO_SOLUTION))
        if name == "T_dp" and self.model._gas_limits:
            status = _unless_no_gas(air, status, dew, p, x)
        x, unknown = choose(status <= st.OUT_OF_RANGE, x, nan), filled(p, nan)
        return Solution(status, unknown, p, x, filled(p, 0.0), unknown, unknown)

    def _solve_gas(
        self, air: Air, first: str, second: str, p: Values, a: Values, b: Values
    ) -> Solution:
        if first == "T" and second in RELATIVE:
            T, x_sat, status = a, air.saturation(a, p), filled(p, st.OK)
            x = fraction_of_saturation(second, b, x_sat)
        else:
            T, x, status = solve_pair(air, first, second, p, a, b)
            x_sat = air.saturation(T, p)

        doubtful = negate((x <= x_sat) & (x <= 1.0) & (status == st.OK))
        slack = X_TOLERANCE if second in LINES else 0.0
        x, status = amend(
            doubtful, (x, status), partial(_judge, air, slack), T, p, x, x_sat, status
        )
        for name, value in ((first, a), (second, b)):
            if name in RELATIVE and not air.metastable:
                x, status = amend(value > SATURATED, (x, status), _too_wet, x)

        v, h = self.kernels.volume_and_enthalpy(T, p, x)
        no_gas = negate((v > 0.0) & (v < inf) & (absolute(h) < inf)) & (status == st.OK)
        return Solution(choose(no_gas, st.NO_SOLUTION, status), T, p, x, x_sat, v, h)


def _unless_no_gas(air: Air, status: Values, T: Values, p: Values, x: Values) -> Values:
    verdict = air.dry_gas_status(T, p, x)
    return choose((verdict == st.OK) | (status == st.DRY_GAS_CONDENSES), status, verdict)


def _too_wet(x: Values) -> tuple[Values, Values]:
    return x * nan, filled(x, st.SUPERSATURATED)


def _judge(
    air: Air, slack: float, T: Values, p: Values, x: Values, x_sat: Values, status: Values
) -> tuple[Values, Values]:
    """Settle x and the status where x is not plainly within saturation."""
    limit = choose(x_sat > 1.0, 1.0, x_sat)
    rounded = (x > limit) & (x <= limit * SATURATED + slack)
    x = choose(rounded, limit, x)
    verdict = choose(x > 1.0, st.ABOVE_BOILING, choose(is_nan(x), st.NO_SOLUTION, st.OK))
    if not air.metastable:
        verdict = choose((x > x_sat) & (x <= 1.0), st.SUPERSATURATED, verdict)
        # Where a model has no saturated state, air below pure water's vapour pressure is still gas.
        unknown = is_nan(x_sat) & (x > 0.0)
        p_ws = amend(unknown, nan, partial(air.at, air.kernels.vapour_pressure), T)
        verdict = choose(unknown & negate(x * p <= p_ws), st.NO_SOLUTION, verdict)
    status = choose(status == st.OK, verdict, status)
    return choose(status == st.OK, x, nan), status
